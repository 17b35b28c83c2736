package features

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
	"github.com/voltplan/voltplan/notice"
)

// addLogs reads a source's logs. They hold one cell, unless a column or their sheets part them.
func (p *Part) addLogs(ctx context.Context, cell string, paths []string, options LoadOptions) error {
	read, err := readLogs(ctx, cell, paths, options)
	if several, ok := errors.AsType[*cycling.SeveralCells](err); ok {
		return p.addEachCell(ctx, cell, paths, several, options)
	} else if err != nil {
		return err
	}
	if len(paths) > 1 || len(read.otherTests) == 0 {
		p.addLog(read, paths[0])
		return nil
	}
	names := []string{read.files[0].Sheet}
	for _, other := range read.otherTests {
		names = append(names, other.Name)
	}
	p.Notices.Aboutf("several-cells", paths[0], "the sheets %s each hold a log of their own, and are read as a battery each", listed(names))
	read.notices = slices.DeleteFunc(read.notices, func(n notice.Notice) bool {
		return n.Code == "sheet-left-out" && !strings.Contains(n.Message, "hidden")
	})
	for i, name := range names {
		if i > 0 {
			options.Table.Sheet = name
			if read, err = readLogs(ctx, cell, paths, options); err != nil {
				return err
			}
		}
		read.rename(cell + "/" + name)
		p.addLog(read, paths[0])
	}
	return nil
}

// addEachCell reads the rows with each value of a column as a log of their own.
func (p *Part) addEachCell(ctx context.Context, cell string, paths []string, several *cycling.SeveralCells, options LoadOptions) (err error) {
	column := several.Column
	split, err := cycling.SplitCells(ctx, paths, column, options.Table)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, split.Close()) }()
	if len(split.Shares) < 2 {
		return several
	}
	var values []string
	for _, share := range split.Shares {
		values = append(values, share.Value)
	}
	p.Notices.Aboutf("several-cells", paths[0], "%q has the values %s, and each is read as a battery of its own; if they are one, give `Ignore` %s", column, listed(values), quoted(column))
	prefix := cell + "/"
	if slices.ContainsFunc(slices.Concat(cellNames, []string{"barcode", options.Table.Columns["cell"]}), func(known string) bool { return data.Key(known) == data.Key(column) }) {
		prefix = ""
	}
	for _, share := range split.Shares {
		options.Table = share.Options
		if err := p.addLogs(ctx, prefix+share.Value, share.Files, options); err != nil {
			return err
		}
	}
	return nil
}

// addLog adds the history from a cell's logs. If the source also has the
// cycler's summary of that cell, the one that covers more cycles is kept.
func (p *Part) addLog(read logged, file string) {
	h, notices := read.History, read.notices
	p.Files = append(p.Files, read.files...)
	if read.trace != nil {
		p.Traces = append(p.Traces, *read.trace)
	}
	summarises := func(other History) bool { return other.Cell == h.Cell }
	if slices.ContainsFunc(p.Histories, func(other History) bool { return summarises(other) && other.Age() > h.Age() }) {
		p.Notices.Aboutf("file-left-out", file, "the per-cycle table beside this log covers more cycles, and is used instead")
		return
	}
	if slices.ContainsFunc(p.Histories, summarises) {
		notices.Aboutf("file-left-out", file, "this log is used, and not the per-cycle table beside it")
	}
	for i, other := range slices.Backward(p.Histories) {
		if summarises(other) {
			p.Histories, p.Origins = slices.Delete(p.Histories, i, i+1), slices.Delete(p.Origins, i, i+1)
		}
	}
	p.Histories, p.Origins = append(p.Histories, h), append(p.Origins, Origin{File: file})
	p.Notices = append(p.Notices, notices...)
}

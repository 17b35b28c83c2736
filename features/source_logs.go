package features

import (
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
func (p *Part) addEachCell(ctx context.Context, cell string, paths []string, several *cycling.SeveralCells, options LoadOptions) error {
	column := several.Column
	values, err := cycling.CellsIn(paths, column, options.Table)
	if err != nil {
		return err
	}
	if len(values) < 2 {
		return several
	}
	p.Notices.Aboutf("several-cells", paths[0], "%q has the values %s, and each is read as a battery of its own; if they are one, give `Ignore` %s", column, listed(values), quoted(column))
	others := slices.DeleteFunc(slices.Clone(options.Table.Where), func(condition string) bool {
		name, _, _ := strings.Cut(condition, "=")
		return data.Key(name) == data.Key(column)
	})
	for _, value := range values {
		options.Table.Where = append(slices.Clip(others), column+"="+value)
		own := paths
		if len(paths) > 1 {
			own = slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
				found, _ := cycling.CellsIn([]string{path}, column, options.Table) // it has just been read without a fault
				return len(found) == 0
			})
		}
		name := cell + "/" + value
		if slices.ContainsFunc(slices.Concat(cellNames, []string{"barcode", options.Table.Columns["cell"]}), func(known string) bool { return data.Key(known) == data.Key(column) }) {
			name = value
		}
		if err := p.addLogs(ctx, name, own, options); err != nil {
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

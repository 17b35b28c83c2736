package features

import (
	"cmp"
	"context"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
	"github.com/voltplan/voltplan/notice"
)

// read reads a source's tables and logs, telling them apart by content.
func (s Source) read(ctx context.Context, options data.Options) (Part, error) {
	part := Part{File: s.Files[0]}
	var logs []string
	for _, path := range s.Files {
		table, err := readUnlessLog(path, options)
		if err != nil {
			return Part{}, err
		}
		choices, err := choicesOf(table, path, options)
		if err != nil {
			return Part{}, err
		}
		part.Choices = append(part.Choices, choices)
		if choices.Kept == 0 && choices.LeftOut > 0 {
			continue
		}
		if table == nil {
			logs = append(logs, path)
		} else if err := part.addTable(table, s.Cell); err != nil {
			return Part{}, err
		}
	}
	if len(logs) == 0 {
		return part, nil
	}
	h, notices, err := readLogs(ctx, s.Cell, logs, options)
	if err != nil {
		return Part{}, err
	}
	part.addLog(h, logs[0], notices)
	return part, nil
}

// readUnlessLog reads a per-cycle table, and returns nil for a raw log.
func readUnlessLog(path string, options data.Options) (table *data.Table, err error) {
	if isLog, err := cycling.IsLog(path, options); isLog || err != nil {
		return nil, err
	}
	scanner, err := data.Open(path, options, tableColumnNames()...)
	if err != nil {
		return nil, err
	}
	table, err = scanner.Table()
	return table, cmp.Or(err, scanner.Close())
}

// choicesOf tells what the options chose in a table or, if that is nil, in a log.
func choicesOf(table *data.Table, path string, options data.Options) (Choices, error) {
	if table != nil {
		choices := choicesIn(&table.Header, table.Len(), options)
		choices.Grouped = choices.Group != "" && table.Named(choices.Group) != nil
		return choices, nil
	}
	if len(options.Where)+len(options.Ignore) == 0 && options.Columns[groupRole] == "" {
		return Choices{File: path}, nil
	}
	scanner, err := data.Open(path, options, "time", "voltage", "current")
	if err != nil {
		return Choices{}, err
	}
	kept := 0
	for slices.ContainsFunc(scanner.Tallies, func(t data.Tally) bool { return t.Found }) && scanner.Next() {
		kept++
	}
	return choicesIn(&scanner.Header, kept, options), cmp.Or(scanner.Err(), scanner.Close())
}

// addTable adds a table's cells. A later file of the source's own cell whose
// cycles start again goes on where the last one ended.
func (p *Part) addTable(table *data.Table, cell string) error {
	histories, origins, err := readCycleTable(table, cell)
	if err != nil {
		return err
	}
	if last := len(p.Histories) - 1; last >= 0 && p.Histories[last].Cell == cell && histories[0].Cell == cell && !origins[0].Counted && !p.Origins[last].Counted {
		before, h := p.Histories[last], histories[0]
		joined, err := union(before, h)
		if err != nil && h.Cycles[0] <= 1 {
			shift := before.Age() + 1 - h.Cycles[0]
			for i := range h.Cycles {
				h.Cycles[i] += shift
			}
			table.Notef("file-continues-cell", "taken as the cell %s from cycle %d on", cell, h.Cycles[0])
			joined, err = union(before, h)
		}
		if err != nil {
			return table.Errorf(-1, "%v in %s; if these are two cells, rename one", err, p.File)
		}
		p.Histories[last], p.Origins[last].Aircraft = joined, nil
		histories, origins = histories[1:], origins[1:]
	}
	p.Origins = append(p.Origins, origins...)
	p.Histories, p.Notices = append(p.Histories, histories...), append(p.Notices, table.Notices()...)
	return nil
}

// addLog adds the history from a cell's logs. If the source also has the
// cycler's summary of that cell, the one that covers more cycles is kept.
func (p *Part) addLog(h History, file string, notices notice.List) {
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

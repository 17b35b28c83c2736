package features

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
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
		if table == nil {
			logs = append(logs, path)
		} else if err := part.addTable(table, s.Cell); err != nil {
			return Part{}, err
		}
	}
	if len(logs) == 0 {
		return part, nil
	}
	h, warnings, err := readLogs(ctx, s.Cell, logs, options)
	if err != nil {
		return Part{}, err
	}
	part.addLog(h, logs[0], warnings)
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

// addTable adds a table's cells. A later file of the source's own cell whose
// cycles start again goes on where the last one ended.
func (p *Part) addTable(table *data.Table, cell string) error {
	histories, err := readCycleTable(table, cell)
	if err != nil {
		return err
	}
	if last := len(p.Histories) - 1; last >= 0 && p.Histories[last].Cell == cell && histories[0].Cell == cell {
		before, h := p.Histories[last], histories[0]
		joined, err := union(before, h)
		if err != nil && h.Cycles[0] <= 1 {
			shift := before.Age() + 1 - h.Cycles[0]
			for i := range h.Cycles {
				h.Cycles[i] += shift
			}
			table.Warnf("taken as the cell %s from cycle %d on", cell, h.Cycles[0])
			joined, err = union(before, h)
		}
		if err != nil {
			return table.Errorf(-1, "%v in %s; if these are two cells, rename one", err, p.File)
		}
		p.Histories[last], histories = joined, histories[1:]
	}
	p.Histories, p.Warnings = append(p.Histories, histories...), append(p.Warnings, table.Warnings...)
	return nil
}

// addLog adds the history from a cell's logs. If the source also has the
// cycler's summary of that cell, the one that covers more cycles is kept.
func (p *Part) addLog(h History, file string, warnings []string) {
	summarises := func(other History) bool { return other.Cell == h.Cell }
	if slices.ContainsFunc(p.Histories, func(other History) bool { return summarises(other) && other.Age() > h.Age() }) {
		p.Warnings = append(p.Warnings, fmt.Sprintf("%s: the per-cycle table beside this log covers more cycles, and is used instead", file))
		return
	}
	if slices.ContainsFunc(p.Histories, summarises) {
		warnings = append(warnings, fmt.Sprintf("%s: this log is used, and not the per-cycle table beside it", file))
	}
	p.Histories, p.Warnings = append(slices.DeleteFunc(p.Histories, summarises), h), append(p.Warnings, warnings...)
}

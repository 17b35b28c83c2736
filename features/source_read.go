package features

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
)

// read reads a source's tables and logs, telling them apart by content.
func (s Source) read(ctx context.Context, options LoadOptions) (Part, error) {
	part := Part{File: s.Files[0]}
	var logs, tables []string
	for _, path := range s.Files {
		if isLog, err := cycling.IsLog(path, options.Table); err != nil {
			return Part{}, err
		} else if isLog {
			logs = append(logs, path)
		} else {
			tables = append(tables, path)
		}
	}
	for _, path := range tables {
		if len(logs) > 0 && settingsName.MatchString(cellOfFile(filepath.Base(path))) {
			part.Notices.Aboutf("file-left-out", path, "it holds the settings or the steps of the log beside it, and is left out")
			continue
		}
		err := part.addFile(path, s.Cell, options.Table)
		if err != nil && len(logs) > 0 && summaryName.MatchString(cellOfFile(filepath.Base(path))) {
			part.Notices.Addf("file-left-out", path, "%v; the log beside it is used, and not this summary", err)
		} else if err != nil {
			return Part{}, err
		}
	}
	var chosen []string
	for _, path := range logs {
		choices, err := choicesOf(nil, path, options.Table)
		if err != nil {
			return Part{}, err
		}
		part.Choices = append(part.Choices, choices)
		if choices.Kept > 0 || choices.LeftOut == 0 {
			chosen = append(chosen, path)
		}
	}
	if len(chosen) == 0 {
		return part, nil
	}
	err := part.addLogs(ctx, s.Cell, chosen, options)
	return part, err
}

// addFile adds the tables of a file that is no log.
func (p *Part) addFile(path, cell string, options data.Options) error {
	sheets, others, err := readSheets(path, cell, options)
	if err != nil {
		return err
	}
	for _, s := range sheets {
		choices, err := choicesOf(s.Table, path, options)
		if err != nil {
			return err
		}
		p.Choices = append(p.Choices, choices)
		if choices.Kept == 0 && choices.LeftOut > 0 {
			p.Files = append(p.Files, s.Usage("table without a row to keep", 0))
		} else if err := p.addTable(s.Table, s.cell); err != nil {
			if located, ok := errors.AsType[*data.Error](err); ok && len(sheets) > 1 {
				located.File += fmt.Sprintf(", sheet %q", s.Sheet)
			}
			return err
		}
	}
	for _, name := range others {
		p.Files[len(p.Files)-1].LeaveOutSheet(name)
	}
	return nil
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
	histories, origins, usage, err := readCycleTable(table, cell)
	if err != nil {
		return err
	}
	p.Files = append(p.Files, usage)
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

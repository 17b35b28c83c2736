package train

import (
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
)

// ReadTruth labels test cells whose records stop before their end of life. The
// table gives either rul, the cycles left after a cell's last row, or life, its
// whole life. With a cell column the rows are matched by name. A bare column of
// numbers is taken as the rul of each history in turn.
func ReadTruth(path string, options data.Options, histories []features.History) (cells []features.Cell, warnings []string, err error) {
	cells, notices, err := ReadTruthWithNotices(path, options, histories)
	return cells, notices.Messages(), err
}

// ReadTruthWithNotices is [ReadTruth] with a code and a subject for each warning.
func ReadTruthWithNotices(path string, options data.Options, histories []features.History) (cells []features.Cell, notices notice.List, err error) {
	table, err := data.ReadTable(path, options, "cell", "rul", "life")
	if err != nil {
		return nil, nil, err
	}
	values, whole := table.Find("rul", "true_rul", "remaining_useful_life"), false
	if values == nil && table.Headerless && len(table.Columns) == 1 {
		values = table.Columns[0]
	}
	if values == nil {
		values, whole = table.Find("life", "true_life", "cycle_life"), true
	}
	if values == nil {
		return nil, nil, table.Missing("rul")
	}
	rows, err := truthRows(table, histories)
	if err != nil {
		return nil, nil, err
	}
	for i, h := range histories {
		life, err := values.Float(rows[i])
		if err != nil {
			return nil, nil, err
		}
		if !whole {
			life += float64(h.Age())
		}
		if life < float64(h.Age()) {
			return nil, nil, values.Errorf(rows[i], "this ends the life of %s at cycle %v, before its last row, %d", h.Cell, life, h.Age())
		}
		cells = append(cells, features.Cell{History: h, Life: life, Failed: true})
	}
	return cells, table.Notices(), nil
}

// truthRows finds each history's row.
func truthRows(table *data.Table, histories []features.History) ([]int, error) {
	rows := make([]int, len(histories))
	column := table.Find(append([]string{"cell"}, cellAliases...)...)
	if column == nil {
		if table.Len() != len(histories) {
			return nil, table.Errorf(-1, "it has %d lives for %d test cells, and no cell column to match them by", table.Len(), len(histories))
		}
		for i := range rows {
			rows[i] = i
		}
		return rows, nil
	}
	names, known := make([]string, table.Len()), make([]string, len(histories))
	for i, h := range histories {
		known[i] = h.Cell
	}
	for row := range names {
		names[row] = cellAt(column, row, known)
		if names[row] == "" {
			return nil, column.Errorf(row, "the cell is empty")
		}
		if slices.Contains(names[:row], names[row]) {
			return nil, column.Errorf(row, "%s is given twice", names[row])
		}
	}
	for i, h := range histories {
		rows[i] = slices.Index(names, h.Cell)
		if rows[i] < 0 {
			return nil, column.Errorf(-1, "the test cell %s is not in it", h.Cell)
		}
	}
	return rows, nil
}

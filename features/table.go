package features

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// MaxCycle is the highest cycle number that is read.
const MaxCycle = 1_000_000

// readCycleTable reads a table with a row for each cell and cycle. Without a
// cell column it is all one cell, with the name given.
func readCycleTable(t *data.Table, cell string) ([]History, error) {
	if err := checkVersion(t); err != nil {
		return nil, err
	}
	if t.Len() == 0 {
		return nil, t.Errorf(-1, "the table has a header but no rows")
	}
	columns, err := findTableColumns(t)
	if err != nil {
		return nil, err
	}
	rows, err := columns.readRows(t)
	if err != nil {
		return nil, err
	}
	names, groups, err := columns.groupByCell(t, cell)
	if err != nil {
		return nil, err
	}
	histories := make([]History, len(names))
	for i, name := range names {
		if histories[i], err = columns.history(t, name, rows, groups[i]); err != nil {
			return nil, err
		}
	}
	return histories, nil
}

// readRows reads every row but for its cell. Cycles are 0 if there is no column.
func (c *tableColumns) readRows(t *data.Table) ([]cycleRow, error) {
	capacities, err := readCapacities(t, c.capacity)
	if err != nil {
		return nil, err
	}
	charges, err := readCharges(t, c.charge)
	if err != nil {
		return nil, err
	}
	discharges, err := readCharges(t, c.discharge)
	if err != nil {
		return nil, err
	}
	rows := make([]cycleRow, t.Len())
	for i := range rows {
		row := cycleRow{capacityAh: capacities[i], health: math.NaN(), chargeAh: charges[i], dischargeAh: discharges[i], values: make([]float64, len(c.features))}
		for j, column := range c.features {
			if row.values[j], err = column.FloatOrNaN(i); err != nil {
				return nil, err
			}
		}
		if c.cycle != nil {
			if row.cycle, err = c.cycle.Int(i); err != nil {
				return nil, err
			}
			if row.cycle < 0 || row.cycle > MaxCycle {
				return nil, c.cycle.Errorf(i, "%d is not a count of cycles from 0 to the limit of %d", row.cycle, MaxCycle)
			}
		}
		rows[i] = row
	}
	return rows, nil
}

// groupByCell returns the cells in order of appearance, and the rows of each.
func (c *tableColumns) groupByCell(t *data.Table, fileCell string) (names []string, groups [][]int, err error) {
	index := map[string]int{}
	for row := range t.Len() {
		name := fileCell
		if c.cell != nil {
			if name = wholeNumberName(c.cell.Text(row)); name == "" {
				return nil, nil, c.cell.Errorf(row, "the value is empty; every row needs the name of its cell")
			}
		}
		i, known := index[name]
		if !known {
			if i, known = index[cellKey(name)]; known && names[i] != name {
				t.Warnf("line %d: %q is taken as the cell %q", t.Line(row), name, names[i])
			} else if !known {
				i, names, groups = len(names), append(names, strings.Clone(name)), append(groups, nil)
			}
			index[name], index[cellKey(name)] = i, i
		}
		groups[i] = append(groups[i], row)
	}
	return names, groups, nil
}

// wholeNumberName undoes a data frame's writing of unit 7 as 7.0.
func wholeNumberName(name string) string {
	whole := strings.TrimSuffix(name, ".0")
	if _, err := strconv.Atoi(whole); err == nil {
		return whole
	}
	return name
}

// history puts one cell's rows of the table in order.
func (c *tableColumns) history(t *data.Table, name string, all []cycleRow, group []int) (History, error) {
	if c.cycle == nil {
		for i, row := range group {
			all[row].cycle = i + 1
		}
	}
	slices.SortStableFunc(group, func(a, b int) int { return all[a].cycle - all[b].cycle })
	var rows []cycleRow
	for i, row := range group {
		if i == 0 || all[row].cycle != all[group[i-1]].cycle {
			rows = append(rows, all[row])
		} else if !rows[len(rows)-1].absorb(all[row]) {
			return History{}, c.cycle.Errorf(row, "cycle %d of %s is also on line %d, with other values. %s",
				all[row].cycle, name, t.Line(group[i-1]), c.adviceOnRepeats())
		}
	}
	if repeats := len(group) - len(rows); repeats > 0 {
		t.Warnf("%d rows of %s repeat a cycle and were merged with it", repeats, name)
	}
	h := newHistory(name, c.names, rows)
	if last := group[len(group)-1]; !c.date.Empty(last) {
		var err error
		if h.LastSeen, err = c.date.Time(last, time.UTC); err != nil {
			return History{}, err
		}
	}
	return h, nil
}

const adviceOnLogs = "if it is a raw log, name its columns with --column time=NAME,voltage=NAME,current=NAME"

func (c *tableColumns) adviceOnRepeats() string {
	if c.cell == nil {
		return "If the table holds several cells, give --column cell=NAME; " + adviceOnLogs
	}
	return "Keep one row for each cycle; " + adviceOnLogs
}

// readCharges reads a column of ampere-hours, all NaN if it is absent.
func readCharges(t *data.Table, column scaledColumn) ([]float64, error) {
	const largestCellAh = 400 // a column of more, with no unit, is in mAh
	values := slices.Repeat([]float64{math.NaN()}, t.Len())
	if column.Column == nil {
		return values, nil
	}
	for row := range values {
		var err error
		if values[row], err = column.FloatOrNaN(row); err != nil {
			return nil, err
		}
	}
	scale := column.scale
	if usual := medianKnown(values); scale == 0 && math.Abs(usual) > largestCellAh {
		scale = ampereHours["mah"]
		t.Warnf("%q names no unit and is about %.0f, so it is read as mAh; end its name in _Ah or _mAh to say which", column.Name, usual)
	}
	if scale != 0 && scale != 1 {
		for row := range values {
			values[row] /= 1 / scale // dividing by 1000 rounds better than multiplying by 0.001
		}
	}
	return values, nil
}

// medianKnown is the median of the values that are not NaN, or NaN.
func medianKnown(values []float64) float64 {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return math.NaN()
	}
	return median(known)
}

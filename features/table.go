package features

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// MaxCycle is the highest cycle number that is read.
const MaxCycle = 1_000_000

// recordTable is a table of records while it is being read.
type recordTable struct {
	*data.Table
	tableColumns
	// cells are in order of appearance. members has the rows of each, which are
	// put in order of date if they are events, and else stay in the file's.
	cells   []string
	members [][]int
	dates   []time.Time // of every row, or nil
	// estimated says that the capacities come from partial charges.
	estimated  bool
	healthUnit string
	passedOver map[*data.Column]string // why a column is no feature
	cellValues []float64               // the features of the cell in hand
}

// readCycleTable reads a table with a row for each cell and cycle or event.
// Without a cell column it is all one cell, with the name given.
func readCycleTable(table *data.Table, cell string) (_ []History, _ []Origin, usage data.Usage, _ error) {
	t := &recordTable{Table: table, passedOver: map[*data.Column]string{}}
	if err := checkVersion(table); err != nil {
		return nil, nil, usage, err
	}
	if t.Len() == 0 {
		return nil, nil, usage, t.Errorf(-1, "the table has a header but no rows")
	}
	if err := t.understand(cell); err != nil {
		return nil, nil, usage, err
	}
	rows, err := t.readRows()
	if err != nil {
		return nil, nil, usage, err
	}
	t.undoTotals(rows)
	if err := t.checkMeaning(rows); err != nil {
		return nil, nil, usage, err
	}
	t.noteEmptyReadings(rows)
	histories, origins := make([]History, len(t.cells)), make([]Origin, len(t.cells))
	for i, name := range t.cells {
		if histories[i], origins[i], err = t.history(name, rows, t.members[i]); err != nil {
			return nil, nil, usage, err
		}
	}
	return histories, origins, t.usage(histories), nil
}

// understand settles the role of each column, and the rows of each cell.
func (t *recordTable) understand(fileCell string) error {
	if err := t.findRoles(); err != nil {
		return err
	}
	if err := t.groupByCell(fileCell); err != nil {
		return err
	}
	if err := t.readDates(); err != nil {
		return err
	}
	if err := t.settleCycle(); err != nil {
		return err
	}
	t.findFeatures()
	return nil
}

// readRows reads every row but for its cell and its features. Cycles are 0 if there is no column.
func (t *recordTable) readRows() ([]cycleRow, error) {
	capacities, err := t.readCapacitiesOrCharges()
	if err != nil {
		return nil, err
	}
	healths, err := t.readHealths()
	if err != nil {
		return nil, err
	}
	charges, err := readCharges(t.Table, t.charge)
	if err != nil {
		return nil, err
	}
	discharges, err := readCharges(t.Table, t.discharge)
	if err != nil {
		return nil, err
	}
	rows := make([]cycleRow, t.Len())
	for i := range rows {
		row := cycleRow{capacityAh: capacities[i], health: healths[i], chargeAh: charges[i], dischargeAh: discharges[i]}
		row.estimated = !math.IsNaN(row.capacityAh) && (t.estimated || !t.isEstimate.Empty(i))
		if t.dates != nil {
			row.date = t.dates[i]
		}
		if t.cycle != nil {
			if row.cycle, err = t.cycle.Int(i); err != nil {
				return nil, err
			}
			if row.cycle < 0 || row.cycle > MaxCycle {
				return nil, t.cycle.Errorf(i, "%d is not a count of cycles from 0 to the limit of %d", row.cycle, MaxCycle)
			}
		}
		rows[i] = row
	}
	return rows, nil
}

func (t *recordTable) groupByCell(fileCell string) error {
	index := map[string]int{}
	for row := range t.Len() {
		name := fileCell
		if t.cell != nil {
			name = data.PlainName(t.cell.Text(row))
			if name == "" {
				return t.cell.Errorf(row, "the value is empty; every row needs the name of its cell")
			}
		}
		i, known := index[name]
		if !known {
			if i, known = index[cellKey(name)]; known && t.cells[i] != name {
				t.Notef("cell-names-joined", "line %d: %q is taken as the cell %q", t.Line(row), name, t.cells[i])
			} else if !known {
				i, t.cells, t.members = len(t.cells), append(t.cells, strings.Clone(name)), append(t.members, nil)
			}
			index[name], index[cellKey(name)] = i, i
		}
		t.members[i] = append(t.members[i], row)
	}
	return nil
}

// readFeatures gives one cell's rows their features, which the next cell's overwrite.
func (t *recordTable) readFeatures(all []cycleRow, members []int) (err error) {
	width := len(t.features)
	t.cellValues = slices.Grow(t.cellValues[:0], width*len(members))
	for i, row := range members {
		all[row].values = t.cellValues[i*width : (i+1)*width]
		for j, column := range t.features {
			if all[row].values[j], err = column.FloatOrNaN(row); err != nil {
				return err
			}
		}
	}
	return nil
}

// history makes one cell's record from its rows of the table.
func (t *recordTable) history(name string, all []cycleRow, members []int) (History, Origin, error) {
	if err := t.readFeatures(all, members); err != nil {
		return History{}, Origin{}, err
	}
	order := t.mergeRepeats
	if t.cycle == nil {
		order = t.countEvents
	}
	rows, sources, err := order(name, all, members)
	if err != nil {
		return History{}, Origin{}, err
	}
	h := newHistory(name, t.names, rows)
	h.LastSeen = h.DateAt(len(rows) - 1)
	if last := sources[len(sources)-1]; !t.lastSeen.Empty(last) {
		if h.LastSeen, err = t.lastSeen.Time(last, time.UTC); err != nil {
			return History{}, Origin{}, err
		}
	}
	h.Aircraft, h.Group = nameAt(t.aircraft, lastFilled(t.aircraft, sources)), nameAt(t.group, lastFilled(t.group, sources))
	if h.NewCapacityAh, err = t.newCapacityOf(members, h); err != nil {
		return History{}, Origin{}, err
	}
	if h.CutOffV, err = positiveAt(t.cutOff, lastFilled(t.cutOff, sources)); err != nil {
		return History{}, Origin{}, err
	}
	return h, t.origin(sources), nil
}

package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// usage accounts for a table that has been read.
func (t *recordTable) usage(histories []History) data.Usage {
	used := 0
	for _, h := range histories {
		used += len(h.Cycles)
	}
	kind := "table of cycles"
	if t.isStored() {
		kind = "feature table"
	} else if t.cycle == nil {
		kind = "table of events"
	}
	u := t.Usage(kind, used)
	u.LeaveOut(t.Len()-used, "merged with another of the same cycle or time")
	for i, column := range t.Columns {
		use := &u.Columns[i]
		use.Role, use.Unit = t.roleOf(column, use.Unit)
		if use.Role == "" {
			use.Note = cmp.Or(t.passedOver[column], "only numbers the rows, or chooses them")
		}
	}
	return u
}

func (t *recordTable) roleOf(column *data.Column, statedUnit string) (role, unit string) {
	for _, r := range []struct {
		name string
		scaledColumn
	}{{"capacity", t.capacity}, {"capacity when new", t.newCapacity}, {"charge", t.charge}, {"discharge", t.discharge}} {
		if r.Column == column {
			usual := math.Abs(medianKnown(numbersOf(column, slices.Concat(t.members...))))
			if r.scale == 0 && usual > largestCellAh {
				return r.name, "mAh"
			}
			return r.name, cmp.Or(map[float64]string{1e-3: "mAh", 1e-6: "µAh"}[r.scale], "Ah")
		}
	}
	if column == t.health.Column {
		return "health", t.healthUnit
	}
	for _, r := range []struct {
		name   string
		column *data.Column
	}{{"cell", t.cell}, {"cycle", t.cycle}, {"date", t.date}, {"aircraft", t.aircraft}, {"group", t.group},
		{"last data", t.lastSeen}, {"cut-off", t.cutOff}, {"estimate or test", t.isEstimate}} {
		if r.column == column {
			return r.name, ""
		}
	}
	if slices.Contains(slices.Concat(t.cell.Parts(), t.date.Parts(), t.aircraft.Parts(), t.group.Parts()), column) {
		return "part of a join", ""
	}
	if slices.Contains(t.features, column) {
		return "feature", statedUnit
	}
	return "", statedUnit
}

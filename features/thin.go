package features

import "slices"

// Only is the record with just its first row and, for each of some rising cycles,
// the last row up to it. It is what would be known had the battery been looked
// at only then.
func (h History) Only(cycles []int) History {
	rows := []int{0}
	for _, cycle := range cycles {
		rows = append(rows, max(h.RowAt(cycle), 0))
	}
	rows = slices.Compact(rows)
	h.Cycles, h.Values, h.Dates = rowsOf(h.Cycles, rows), rowsOf(h.Values, rows), rowsOf(h.Dates, rows)
	h.CapacityAh, h.Estimated, h.Health = rowsOf(h.CapacityAh, rows), rowsOf(h.Estimated, rows), rowsOf(h.Health, rows)
	h.ChargeAh, h.DischargeAh = rowsOf(h.ChargeAh, rows), rowsOf(h.DischargeAh, rows)
	return h
}

// Every is [History.Only] every so many cycles.
func (h History) Every(cycles int) History {
	var at []int
	for cycle := cycles; cycle <= h.Age(); cycle += cycles {
		at = append(at, cycle)
	}
	return h.Only(at)
}

func rowsOf[T any](column []T, rows []int) (kept []T) {
	for _, row := range rows {
		if row < len(column) {
			kept = append(kept, column[row])
		}
	}
	return kept
}

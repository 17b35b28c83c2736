package features

import (
	"slices"
	"sort"
	"time"
)

// History is the record of one cell, a row for each cycle of which something
// is known. Rows may be sparse, and a value that is not known is NaN.
type History struct {
	Cell string
	// Cycles is how many cycles (missions) the cell had completed at each row.
	// It rises strictly. A test of the new cell is cycle 0.
	Cycles []int
	// CapacityAh is the capacity measured at each row, NaN between tests.
	CapacityAh []float64
	// Estimated marks the capacities that come from the state of charge, and from
	// no test. It is nil where none does.
	Estimated []bool
	// Health is the state of health that the battery reported at each row, as
	// a share on its maker's own scale, or nil where the source has none.
	Health []float64
	// ChargeAh and DischargeAh are the charge put in and taken out in each
	// row's cycle, or nil where the source has none. Models do not read them.
	ChargeAh, DischargeAh []float64
	// Names are the features, and Values[row][i] is the value of Names[i].
	Names  []string
	Values [][]float64
	// Dates says when each row's cycle ended, with zero for a row without a
	// date. It is nil where the source has none.
	Dates []time.Time
	// LastSeen is the date of the last row, or zero where the source has none.
	LastSeen time.Time
	// Simulated marks a record that came from voltplan's simulator.
	Simulated bool
	// Aircraft is where the battery was last fitted, if the source says.
	Aircraft string
	// Group names the batteries that are one observation with this one, and so
	// share its fold. Without a group, those of one Aircraft do.
	Group string
	// NewCapacityAh is the capacity when new, if its owner gave it, or else 0.
	NewCapacityAh float64
	// PerDay is the cycles that it flies a day, if its owner gave them, or else 0.
	PerDay float64
	// CutOffV is the voltage at which its capacity tests end, or 0 if unknown.
	CutOffV float64

	shelved *shelved // stands in for Values; see [Shelf]
}

// Age is the number of cycles completed at the last row.
func (h History) Age() int {
	if len(h.Cycles) == 0 {
		return 0
	}
	return h.Cycles[len(h.Cycles)-1]
}

// RowAt is the last row at or before a cycle, or -1 if there is none.
func (h History) RowAt(cycle int) int {
	return sort.SearchInts(h.Cycles, cycle+1) - 1
}

// Kin is equal for batteries that are one observation: those of one group or,
// without a group, of one aircraft.
func (h History) Kin() string {
	switch {
	case h.Group != "":
		return "group " + h.Group
	case h.Aircraft != "":
		return "aircraft " + h.Aircraft
	}
	return "cell " + h.Cell
}

// IsEstimate reports whether a row's capacity is an estimate.
func (h History) IsEstimate(row int) bool { return row < len(h.Estimated) && h.Estimated[row] }

// DateAt is the date of a row, or zero if it has none.
func (h History) DateAt(row int) time.Time {
	if row < 0 || row >= len(h.Dates) {
		return time.Time{}
	}
	return h.Dates[row]
}

// Until is the record as it stood after a cycle. It shares memory with h.
func (h History) Until(cycle int) History {
	rows := h.RowAt(cycle) + 1
	if rows < len(h.Cycles) {
		h.LastSeen = h.DateAt(rows - 1)
	}
	h.Health, h.Dates = head(h.Health, rows), head(h.Dates, rows)
	h.Cycles, h.Values = head(h.Cycles, rows), head(h.Values, rows)
	h.CapacityAh, h.Estimated = head(h.CapacityAh, rows), head(h.Estimated, rows)
	h.ChargeAh, h.DischargeAh = head(h.ChargeAh, rows), head(h.DischargeAh, rows)
	return h
}

// StartsWith tells whether the first rows of h hold just the data of another.
func (h History) StartsWith(other History) bool {
	same := func(a, b []float64) bool { return slices.Compare(a, b) == 0 } // NaN equals NaN
	h = h.Until(other.Age())
	return slices.Equal(h.Cycles, other.Cycles) && same(h.CapacityAh, other.CapacityAh) &&
		same(h.Health, other.Health) && slices.EqualFunc(h.Values, other.Values, same)
}

func head[T any](column []T, rows int) []T {
	return slices.Clip(column[:min(rows, len(column))])
}

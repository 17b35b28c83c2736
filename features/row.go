package features

import (
	"math"
	"path"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// cycleRow is one row of a [History] while it is being put together.
type cycleRow struct {
	cycle                             int
	capacityAh, chargeAh, dischargeAh float64
	health                            float64
	date                              time.Time
	values                            []float64
	estimated                         bool // the capacity is no test
}

func emptyRow(cycle, features int) cycleRow {
	unknown := math.NaN()
	return cycleRow{cycle, unknown, unknown, unknown, unknown, time.Time{}, slices.Repeat([]float64{unknown}, features), false}
}

// absorb fills the row's gaps from another, and reports whether the two agree.
func (r *cycleRow) absorb(other cycleRow) bool {
	agree := true
	fill := func(value *float64, with float64) {
		if math.IsNaN(*value) {
			*value = with
		}
		agree = agree && (math.IsNaN(with) || *value == with)
	}
	r.estimated = r.estimated || math.IsNaN(r.capacityAh) && other.estimated
	fill(&r.capacityAh, other.capacityAh)
	fill(&r.chargeAh, other.chargeAh)
	fill(&r.dischargeAh, other.dischargeAh)
	fill(&r.health, other.health)
	if other.date.After(r.date) {
		r.date = other.date
	}
	for i := range r.values {
		fill(&r.values[i], other.values[i])
	}
	return agree
}

// level is the row's health, or else its capacity: what falls as a battery wears.
func (r cycleRow) level() float64 {
	if math.IsNaN(r.health) {
		return r.capacityAh
	}
	return r.health
}

// newHistory takes rows in rising order of cycle.
func newHistory(cell string, names []string, rows []cycleRow) History {
	h := History{Cell: cell, Names: names, Simulated: strings.HasPrefix(path.Base(cell), SimulatedPrefix)}
	h.Cycles = columnOf(rows, func(r *cycleRow) int { return r.cycle })
	block := make([]float64, 0, len(rows)*len(names)) // one object for the collector, and not one a row
	h.Values = columnOf(rows, func(r *cycleRow) []float64 {
		block = append(block, r.values...)
		return slices.Clip(block[len(block)-len(r.values):])
	})
	h.CapacityAh = columnOf(rows, func(r *cycleRow) float64 { return r.capacityAh })
	if slices.ContainsFunc(rows, func(r cycleRow) bool { return !math.IsNaN(r.chargeAh) || !math.IsNaN(r.dischargeAh) }) {
		h.ChargeAh = columnOf(rows, func(r *cycleRow) float64 { return r.chargeAh })
		h.DischargeAh = columnOf(rows, func(r *cycleRow) float64 { return r.dischargeAh })
	}
	if slices.ContainsFunc(rows, func(r cycleRow) bool { return !math.IsNaN(r.health) }) {
		h.Health = columnOf(rows, func(r *cycleRow) float64 { return r.health })
	}
	if slices.ContainsFunc(rows, func(r cycleRow) bool { return !r.date.IsZero() }) {
		h.Dates = columnOf(rows, func(r *cycleRow) time.Time { return r.date })
	}
	if slices.ContainsFunc(rows, func(r cycleRow) bool { return r.estimated }) {
		h.Estimated = columnOf(rows, func(r *cycleRow) bool { return r.estimated })
	}
	return h
}

// columnOf leaves no room to spare, since a fleet's histories are all held at once.
func columnOf[T any](rows []cycleRow, value func(*cycleRow) T) []T {
	column := slices.Grow([]T(nil), len(rows))
	for i := range rows {
		column = append(column, value(&rows[i]))
	}
	return column
}

// rows returns the history's rows with the features named, NaN where it lacks one.
func (h History) rows(names []string) []cycleRow {
	columns, rows := h.columns(names), make([]cycleRow, len(h.Cycles))
	for i, cycle := range h.Cycles {
		row := emptyRow(cycle, len(names))
		row.capacityAh, row.chargeAh, row.dischargeAh = valueAt(h.CapacityAh, i), valueAt(h.ChargeAh, i), valueAt(h.DischargeAh, i)
		row.health, row.date, row.estimated = valueAt(h.Health, i), h.DateAt(i), h.IsEstimate(i)
		for j, column := range columns {
			row.values[j] = h.value(i, column)
		}
		rows[i] = row
	}
	return rows
}

// columns are the positions of some features, or -1.
func (h History) columns(names []string) []int {
	columns := make([]int, len(names))
	for i, name := range names {
		columns[i] = h.column(name)
	}
	return columns
}

// value is NaN in the column -1.
func (h History) value(row, column int) float64 {
	if column < 0 {
		return math.NaN()
	}
	return h.Values[row][column]
}

func valueAt(column []float64, row int) float64 {
	if row >= len(column) {
		return math.NaN()
	}
	return column[row]
}

// allNames lists the features of any of the histories, in order of appearance.
func allNames(histories ...History) []string {
	var names []string
	seen := map[string]bool{}
	for _, h := range histories {
		for _, name := range h.Names {
			if key := featureKey(name); !seen[key] {
				names, seen[key] = append(names, name), true
			}
		}
	}
	return names
}

// featureKey is equal for the names that [History.Select] takes as one.
func featureKey(name string) string { return strings.ToLower(punctuation.Replace(name)) }

// cellKey is equal for names that differ only as one name is typed twice.
func cellKey(name string) string {
	return strings.ToLower(strings.TrimRight(norm.NFKC.String(name), "."))
}

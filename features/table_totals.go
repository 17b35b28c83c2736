package features

import (
	"math"
	"slices"
)

// undoTotals turns running totals, as a cycler's summary has where its counters
// are never reset, into the charge of each cycle.
func (t *recordTable) undoTotals(rows []cycleRow) {
	if t.isStored() {
		return
	}
	noted := map[string]bool{}
	for _, role := range []struct {
		column scaledColumn
		value  func(*cycleRow) *float64
	}{
		{t.capacity, func(r *cycleRow) *float64 { return &r.capacityAh }},
		{t.charge, func(r *cycleRow) *float64 { return &r.chargeAh }},
		{t.discharge, func(r *cycleRow) *float64 { return &r.dischargeAh }},
	} {
		for _, members := range t.members {
			if role.column.Column == nil {
				break
			}
			var cycles []float64
			var values []*float64
			for i, row := range slices.SortedStableFunc(slices.Values(t.chronological(members)), func(a, b int) int { return rows[a].cycle - rows[b].cycle }) {
				cycle := rows[row].cycle
				if t.cycle == nil {
					cycle = i + 1
				}
				if value := role.value(&rows[row]); !math.IsNaN(*value) {
					cycles, values = append(cycles, float64(cycle)), append(values, value)
				}
			}
			if differenced(cycles, values) && !noted[role.column.Name] {
				noted[role.column.Name] = true
				t.Notef("running-total", "%q rises by about one cycle's charge a cycle, so it is a running total; each cycle gets its rise", role.column.Name)
			}
		}
	}
}

// differenced replaces totals by their rise a cycle, and reports whether they were such:
// they rise by like steps, each a large part of the first or enough to add up to the last.
func differenced(cycles []float64, totals []*float64) bool {
	const alikeShare, largeShare = 0.7, 0.3
	var rises, spans []float64
	for i := 1; i < len(totals); i++ {
		span := max(cycles[i]-cycles[i-1], 1)
		rises, spans = append(rises, (*totals[i]-*totals[i-1])/span), append(spans, span)
	}
	if len(rises) < 2 {
		return false
	}
	last, usual, usualSpan := len(totals)-1, medianKnown(rises), medianKnown(spans)
	within := func(value, of float64) bool { return value > of/2 && value < 2*of }
	alike := len(slices.DeleteFunc(slices.Clone(rises), func(rise float64) bool { return !within(rise, usual) }))
	addsUp := within(usual*cycles[last], *totals[last]) && usualSpan == 1
	if float64(alike) < alikeShare*float64(len(rises)) || usual*usualSpan < largeShare**totals[0] && !addsUp {
		return false
	}
	for i := last; i >= 0; i-- {
		switch restarts := i == 0 || rises[i-1] < 0; {
		case restarts && *totals[i] < 1.5*usual:
		case restarts || spans[i-1] > usualSpan && usualSpan == 1 || rises[i-1] == 0:
			*totals[i] = math.NaN()
		default:
			*totals[i] = rises[i-1]
		}
	}
	return true
}

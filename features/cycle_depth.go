package features

import (
	"cmp"
	"math"
	"slices"
)

// windowToleranceShare of a cell's range of voltage is how far a test may end from the others.
const windowToleranceShare = 0.05

// fullDischarges marks the cycles that measure capacity: those that go from the
// cell's usual top voltage to its usual cut-off.
func fullDischarges(cycles []*cycle) []bool {
	const narrowestShare = 0.1 // of the top voltage; a narrower window is a pulse
	var deep []int
	var windowsV []float64
	for i, c := range cycles {
		if windowV := c.topV - c.discharge.voltage.min(); c.discharge.ah > 0 && !c.mayBeFlight && windowV > narrowestShare*math.Abs(c.topV) {
			deep, windowsV = append(deep, i), append(windowsV, windowV)
		}
	}
	full := make([]bool, len(cycles))
	if len(deep) == 0 || len(deep) == 1 && (cycles[deep[0]].endsLog || !cycles[deep[0]].precharged) {
		return full // there is nothing to hold a lone, unproven discharge against
	}
	toleranceV := windowToleranceShare * median(windowsV)
	bottom := func(i int) float64 { return cycles[i].discharge.voltage.min() }
	cutoffV := lowestRecurring(deep, bottom, toleranceV)
	deep = slices.DeleteFunc(deep, func(i int) bool { return math.Abs(bottom(i)-cutoffV) > toleranceV })
	charged := slices.DeleteFunc(slices.Clone(deep), func(i int) bool { return !cycles[i].precharged })
	if len(charged) == 0 {
		charged = deep
	}
	topV := -lowestRecurring(charged, func(i int) float64 { return -cycles[i].topV }, toleranceV)
	for _, i := range deep {
		if cycles[i].precharged {
			full[i] = cycles[i].topV >= topV-toleranceV
		} else { // it may have relaxed after a charge that the log lacks
			full[i] = math.Abs(cycles[i].topV-topV) <= 2*toleranceV
		}
	}
	return full
}

// lowestRecurring is the lowest value that two cycles share, one of them in the
// later half of the log. So it is that of the check-ups between shallow cycles,
// but not that of the formation. If none recurs it is the lowest of all.
func lowestRecurring(cycles []int, value func(cycle int) float64, tolerance float64) float64 {
	later := cycles[len(cycles)/2]
	sorted := slices.Clone(cycles)
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(value(a), value(b)) })
	for i := 1; i < len(sorted); i++ {
		if a, b := sorted[i-1], sorted[i]; value(b)-value(a) <= tolerance && max(a, b) >= later {
			return value(a)
		}
	}
	return value(sorted[0])
}

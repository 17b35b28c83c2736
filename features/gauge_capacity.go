package features

import (
	"math"
	"slices"
	"sort"

	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// How far the state of charge must move to measure capacity by. Under load it is
// less sure, above all in the cold and near empty.
const (
	leastRise  = 0.2
	leastFall  = 0.3
	wholeSwing = 0.95 // from full to empty, as in a capacity test
)

// estimate is the sum of the swings that stand on one row.
type estimate struct{ ah, share float64 }

// capacityAh is NaN without a swing.
func (e estimate) capacityAh() float64 { return e.ah / e.share }

// estimateCapacities gives rows the charge that flowed over the change in state of
// charge: of their charges, or of their discharges in a log without one to go by.
// A discharge that the voltages took for a test stays one only if it was whole.
func estimateCapacities(rows []logRow, swings []swing, kind logKind, cell string) (notices notice.List) {
	rises, falls := make([]estimate, len(rows)), make([]estimate, len(rows))
	whole := make([]bool, len(rows))
	estimates, noun, least, unsound := falls, "discharge", leastFall, 0
	for _, s := range swings {
		middle := (s.from.place + s.to.place) / 2
		i := min(sort.Search(len(rows), func(i int) bool { return rows[i].end >= middle }), len(rows)-1)
		whole[i] = whole[i] || s.share() < 0 && s.depth() >= wholeSwing
		if !s.isSound() {
			unsound++
			continue
		}
		sum := &falls[i]
		if s.share() > 0 {
			sum, estimates, noun, least = &rises[i], rises, "charge", leastRise
		}
		sum.ah, sum.share = sum.ah+s.ah(), sum.share+s.share()
	}
	if hidesFade(rows, estimates) {
		notices.Aboutf("gauge-unsound", cell, "the state of charge is counted against a fixed capacity while the discharges fade, so it is not used")
		return notices
	}
	estimated := 0
	for i := range rows {
		row := &rows[i]
		if !math.IsNaN(row.capacityAh) && (whole[i] || kind == ofMissions) {
			continue
		}
		row.capacityAh, row.bottomV = estimates[i].capacityAh(), math.NaN()
		if !math.IsNaN(row.capacityAh) {
			row.estimated = true
			estimated++
		}
	}
	if unsound > 0 {
		notices.Aboutf("gauge-unsound", cell, "the state of charge jumps, or moves against the current, in %s; no capacity is estimated there", words.Count(unsound, "swing"))
	}
	if estimated > 0 {
		notices.Aboutf("capacity-estimated", cell, "the capacity of %s is estimated from a %s of at least %.0f points of the state of charge, and is only as good as that", words.Count(estimated, "cycle"), noun, 100*least)
	} else if unsound == 0 && len(rows) > 1 && !slices.ContainsFunc(rows, func(row logRow) bool { return row.capacityAh > 0 }) {
		notices.Aboutf("capacity-unknown", cell, "the state of charge never rises by %.0f points or falls by %.0f, so the capacity is not known", 100*leastRise, 100*leastFall)
	}
	return notices
}

// hidesFade reports whether most rows are tests whose results move, while the
// estimates stand still. The state of charge then says nothing of the battery.
func hidesFade(rows []logRow, estimates []estimate) bool {
	const movedFactor = 10
	var testsAh, estimatesAh []float64
	for i, row := range rows {
		if estimateAh := estimates[i].capacityAh(); !math.IsNaN(row.capacityAh + estimateAh) {
			testsAh, estimatesAh = append(testsAh, row.capacityAh), append(estimatesAh, estimateAh)
		}
	}
	if len(testsAh) < 3 || 2*len(testsAh) <= len(rows) {
		return false
	}
	const leastFade = 0.01
	moved := func(values []float64) float64 { return slices.Max(values)/slices.Min(values) - 1 }
	return moved(testsAh) > max(leastFade, movedFactor*moved(estimatesAh))
}

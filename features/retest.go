package features

import (
	"fmt"
	"math"
	"slices"
)

// Agreement is the share within which two tests confirm each other.
const Agreement = 0.02

// RepeatHolds tells whether a repeat takes the place of the last of some tests,
// which are capacities or healths in order of cycle. A lower one always does. A
// higher one must show the first to be wrong: it differs from it, is trusted, and
// lies nearer to the path of the tests before. Else a slip would clear a spent battery.
func RepeatHolds(cycles []int, levels []float64, repeat float64) bool {
	const run = 5
	last := len(levels) - 1
	first, cycle := levels[last], cycles[last]
	if repeat <= first || last == 0 || last >= run && cycle-cycles[last-run] <= run*medianCycles {
		return true // a higher reference flatters nothing, and one reading of many decides nothing
	}
	if repeat-first <= Agreement*repeat {
		return false
	}
	sound := EndOfLife{}.Review(History{Cycles: cycles, CapacityAh: append(slices.Clone(levels[:last]), repeat)}).Sound
	before := sound.Until(cycle - 1).readings()
	if len(before) == 0 {
		return false
	}
	from, to := before[max(len(before)-confirmations, 0)], before[len(before)-1]
	expected := to.capacityAh - max(from.capacityAh-to.capacityAh, 0)*float64(cycle-to.cycle)/float64(max(to.cycle-from.cycle, 1))
	return repeat <= expected || !math.IsNaN(sound.CapacityAh[last]) && repeat-expected < expected-first
}

// repeatLast takes a later row of the same cycle into the last of some rows. Its
// values win, but for a test that does not hold. It reports whether the two agree
// and, if not, whether the later is a repeated test.
func repeatLast(rows []cycleRow, later cycleRow) (agree, retest bool) {
	r := &rows[len(rows)-1]
	winner, loser := later, *r
	winner.values = slices.Clone(later.values)
	if !repeatHolds(rows, later, func(r cycleRow) float64 { return r.capacityAh }) || !repeatHolds(rows, later, func(r cycleRow) float64 { return r.health }) {
		winner, loser = loser, winner
	}
	*r = winner
	return r.absorb(loser), !math.IsNaN(winner.level()) && !math.IsNaN(loser.level())
}

func repeatHolds(rows []cycleRow, later cycleRow, level func(cycleRow) float64) bool {
	const lookBack = 16
	if !(level(later) > level(rows[len(rows)-1])) {
		return true
	}
	var cycles []int
	var levels []float64
	for i := len(rows) - 1; i >= 0 && len(levels) < lookBack; i-- {
		if !math.IsNaN(level(rows[i])) {
			cycles, levels = append(cycles, rows[i].cycle), append(levels, level(rows[i]))
		}
	}
	slices.Reverse(cycles)
	slices.Reverse(levels)
	return RepeatHolds(cycles, levels, level(later))
}

// keptTest says which of the tests at a cycle a history has kept.
func (h History) keptTest(cycle int) string {
	row := h.RowAt(cycle)
	reads := fmt.Sprintf("%.4g Ah", h.CapacityAh[row])
	if math.IsNaN(h.CapacityAh[row]) {
		reads = fmt.Sprintf("%.4g%%", 100*valueAt(h.Health, row))
	}
	return "the test that reads " + reads + " is kept: if it is the wrong one, take it out"
}

// clash is two rows of one cycle that disagree.
type clash struct {
	place          int // among the cell's cycles
	earlier, later int // rows of the table
	retest         bool
	overruled      bool // the earlier test holds
}

// areRetests reports whether clashes are a test repeated here and there, and not
// two cells under one name, or the samples of a log.
func areRetests(clashes []clash, cycles int) bool {
	const mostInARow = 2
	places := make([]int, len(clashes))
	for i, c := range clashes {
		places[i] = c.place
		if !c.retest {
			return false
		}
	}
	places = slices.Compact(places)
	for i := mostInARow; i < len(places); i++ {
		if places[i]-places[i-mostInARow] == mostInARow {
			return false
		}
	}
	return 2*len(places) <= cycles && len(clashes) <= cycles && !slices.Equal(head(places, 2), []int{0, 1})
}

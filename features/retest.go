package features

import (
	"math"
	"slices"
)

// update takes in a later row of the same cycle, whose values win. It reports
// whether the two agree and, if not, whether the later is a repeated test.
func (r *cycleRow) update(later cycleRow) (agree, retest bool) {
	earlier := *r
	*r = later
	r.values = slices.Clone(later.values)
	return r.absorb(earlier), !math.IsNaN(earlier.level()) && !math.IsNaN(later.level())
}

// clash is two rows of one cycle that disagree.
type clash struct {
	place          int // among the cell's cycles
	earlier, later int // rows of the table
	retest         bool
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

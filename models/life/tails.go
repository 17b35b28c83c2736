package life

import (
	"math"
	"slices"
)

// WithTails is [FromQuantiles] for a few quantiles, at least two and all strictly
// between 0 and 1, that come with no word on what lies beyond them. Replacement is
// decided at a chance near one in a thousand, so a life must not be taken for
// impossible just because it is below the lowest quantile.
//
// Each tail goes on as a logistic distribution's: in a straight line against the
// log-odds, as steep as the steeper of its last step and its way from the middle.
func WithTails(cycles, probabilities []float64) Distribution {
	const furthestOdds, step = 14, 0.5 // in log-odds: about one in a million
	odds := func(i int) float64 { return math.Log(probabilities[i] / (1 - probabilities[i])) }
	slope := func(i, j int) float64 { return (cycles[j] - cycles[i]) / (odds(j) - odds(i)) }
	last := len(cycles) - 1
	// The steps between close quantiles are mostly noise, so the last is a tenth of them.
	stride := max(last/10, 1)
	below := max(slope(0, stride), slope(0, (last+1)/2))
	above := max(slope(last-stride, last), slope(last/2, last))
	xs, ps := slices.Clone(cycles), slices.Clone(probabilities)
	for out := step; odds(0)-out > -furthestOdds; out += step {
		xs, ps = append(xs, cycles[0]-below*out), append(ps, 1/(1+math.Exp(out-odds(0))))
	}
	for out := step; odds(last)+out < furthestOdds; out += step {
		xs, ps = append(xs, cycles[last]+above*out), append(ps, 1/(1+math.Exp(-out-odds(last))))
	}
	slices.Sort(xs)
	slices.Sort(ps)
	return FromQuantiles(xs, ps)
}

package life

import (
	"math"
	"slices"
	"sort"
)

// Mix is the distribution of a life that follows one of some distributions,
// each with a chance. The chances sum to one, and a part with none need not be known.
func Mix(parts []Distribution, chances []float64) Distribution {
	cycles, probabilities := sum(parts, chances, func(d Distribution) curve { return curve{d.cycles, d.probabilities} })
	for i := range probabilities {
		probabilities[i] = min(probabilities[i], 1) // against rounding
	}
	probabilities[len(probabilities)-1] = 1
	return Distribution{cycles, probabilities}
}

// Average is the distribution whose every quantile is the weighted mean of some
// others'. Unlike their [Mix], it is no wider for their disagreeing.
func Average(parts []Distribution, weights []float64) Distribution {
	probabilities, cycles := sum(parts, weights, func(d Distribution) curve { return curve{d.probabilities, d.cycles} })
	return Distribution{cycles, probabilities}
}

// curve is a rising piecewise-linear function. Two knots at one x are a jump.
type curve struct{ xs, ys []float64 }

// sum returns the knots of the weighted sum of the parts' curves.
func sum(parts []Distribution, weights []float64, curveOf func(Distribution) curve) (xs, ys []float64) {
	var knots []float64
	for i, part := range parts {
		if weights[i] > 0 {
			knots = append(knots, curveOf(part).xs...)
		}
	}
	slices.Sort(knots)
	var reached float64
	for _, x := range slices.Compact(knots) {
		var before, after float64
		for i, part := range parts {
			if weights[i] > 0 {
				from, to := curveOf(part).around(x)
				before, after = before+weights[i]*from, after+weights[i]*to
			}
		}
		reached = max(reached, before)
		xs, ys = append(xs, x), append(ys, reached)
		if after > reached {
			reached = after
			xs, ys = append(xs, x), append(ys, reached)
		}
	}
	return xs, ys
}

// around is the curve's value on each side of an x.
func (c curve) around(x float64) (before, after float64) {
	before = interpolate(c.xs, c.ys, x)
	if next := sort.SearchFloat64s(c.xs, math.Nextafter(x, math.Inf(1))); next > 0 && c.xs[next-1] == x {
		return before, c.ys[next-1]
	}
	return before, before
}

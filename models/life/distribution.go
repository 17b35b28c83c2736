// Package life describes how much life a battery has left, and what each
// choice of replacement day costs given that. It is the contract between the
// models, which make a [Forecast], and the planners, which take its costs.
package life

import (
	"math"
	"slices"
	"sort"
)

// Distribution is a distribution of remaining useful life (RUL) in cycles,
// which is never negative. Whatever a model predicts is held in this one form,
// a piecewise-linear distribution function, so that every mean, score and
// expected cost is an exact sum. The zero value is "not known".
type Distribution struct {
	// Both rise. Two knots at one cycle are a point mass. The probability runs
	// from 0 to 1.
	cycles, probabilities []float64
}

// FromQuantiles returns the distribution through the given quantiles, with
// both lists rising. The probability beyond the outer two is put on them, and
// that of a negative life on zero.
func FromQuantiles(cycles, probabilities []float64) Distribution {
	d := Distribution{
		cycles:        slices.Concat(cycles[:1], cycles, cycles[len(cycles)-1:]),
		probabilities: slices.Concat([]float64{0}, probabilities, []float64{1}),
	}
	return d.cutBelow(0, false)
}

// Known tells whether d holds a distribution.
func (d Distribution) Known() bool { return len(d.cycles) > 0 }

// Below is the probability that the life left is less than a number of cycles.
func (d Distribution) Below(cycles float64) float64 {
	return interpolate(d.cycles, d.probabilities, cycles)
}

// Quantile is the life that is reached with probability 1 − p.
func (d Distribution) Quantile(p float64) float64 {
	return interpolate(d.probabilities, d.cycles, p)
}

// Interval90 returns the 5% and 95% quantiles. They are NaN for a point
// estimate of some life left, which says nothing of its spread.
func (d Distribution) Interval90() (low, high float64) {
	if d.IsPoint() && d.cycles[0] > 0 {
		return math.NaN(), math.NaN()
	}
	return d.Quantile(0.05), d.Quantile(0.95)
}

// interpolate evaluates a rising piecewise-linear function, taking the lower
// value at a jump. It is NaN if there are no knots.
func interpolate(xs, ys []float64, x float64) float64 {
	return interpolateAt(xs, ys, x, sort.SearchFloat64s(xs, x))
}

// interpolateAt is interpolate, given the first knot that is not below x.
func interpolateAt(xs, ys []float64, x float64, i int) float64 {
	switch {
	case len(xs) == 0:
		return math.NaN()
	case i == 0:
		return ys[0]
	case i == len(xs):
		return ys[i-1]
	default:
		return ys[i] - (ys[i]-ys[i-1])*(xs[i]-x)/(xs[i]-xs[i-1])
	}
}

// Mean is the expected life left.
func (d Distribution) Mean() float64 {
	if !d.Known() {
		return math.NaN()
	}
	var mean float64
	for i := 1; i < len(d.cycles); i++ {
		mean += (d.probabilities[i] - d.probabilities[i-1]) * (d.cycles[i] + d.cycles[i-1]) / 2
	}
	return mean
}

// CRPS is the continuous ranked probability score against the true life: the
// integral of (F(x) − 1{x ≥ truth})². For a point it is the absolute error.
func (d Distribution) CRPS(truth float64) float64 {
	if !d.Known() {
		return math.NaN()
	}
	squared := func(from, to, width float64) float64 { return width * (from*from + from*to + to*to) / 3 }
	score := max(d.cycles[0]-truth, 0) + max(truth-d.cycles[len(d.cycles)-1], 0)
	for i := 1; i < len(d.cycles); i++ {
		x0, x1, p0, p1 := d.cycles[i-1], d.cycles[i], d.probabilities[i-1], d.probabilities[i]
		if x0 == x1 {
			continue
		}
		split := min(max(truth, x0), x1)
		p := p0 + (p1-p0)*(split-x0)/(x1-x0)
		score += squared(p0, p, split-x0) + squared(1-p, 1-p1, x1-split)
	}
	return score
}

// After is the life left after more cycles are flown with no news of the
// battery, which may have reached its end in the meantime.
func (d Distribution) After(cycles float64) Distribution { return d.cutBelow(cycles, false) }

// Surviving is the life left after more cycles, given that the battery lasted them.
func (d Distribution) Surviving(cycles float64) Distribution { return d.cutBelow(cycles, true) }

// OrEnded is d, but for a chance that life has ended already.
func (d Distribution) OrEnded(chance float64) Distribution {
	if !(chance > 0) || !d.Known() {
		return d
	}
	if chance >= 1 {
		return Point(0)
	}
	mixed := Distribution{slices.Concat([]float64{0, 0}, d.cycles), []float64{0, chance}}
	for _, p := range d.probabilities {
		mixed.probabilities = append(mixed.probabilities, chance+(1-chance)*p)
	}
	return mixed
}

// cutBelow moves the origin to a cycle. The probability below it is dropped
// or, without drop, put on the new zero.
func (d Distribution) cutBelow(origin float64, drop bool) Distribution {
	if !d.Known() {
		return d
	}
	first, lost := sort.SearchFloat64s(d.cycles, origin), d.Below(origin)
	if first == len(d.cycles) || lost >= 1 {
		return Point(0)
	}
	cut := Distribution{make([]float64, 0, len(d.cycles)-first+2), make([]float64, 0, len(d.cycles)-first+2)}
	add := func(cycles, p float64) {
		cut.cycles, cut.probabilities = append(cut.cycles, cycles), append(cut.probabilities, p)
	}
	if first > 0 {
		add(0, 0)
		if !drop {
			add(0, lost)
		}
	}
	for i := first; i < len(d.cycles); i++ {
		p := d.probabilities[i]
		if drop {
			p = (p - lost) / (1 - lost)
		}
		add(d.cycles[i]-origin, p)
	}
	return cut
}

// Capped is the distribution of the lesser of the life left and a limit.
func (d Distribution) Capped(limit float64) Distribution {
	kept := sort.SearchFloat64s(d.cycles, limit)
	if kept == len(d.cycles) {
		return d
	}
	return Distribution{
		cycles:        append(slices.Clip(d.cycles[:kept]), limit, limit),
		probabilities: append(slices.Clip(d.probabilities[:kept]), d.Below(limit), 1),
	}
}

// IsPoint tells whether d is a single value, with no spread.
func (d Distribution) IsPoint() bool {
	return d.Known() && d.cycles[0] == d.cycles[len(d.cycles)-1]
}

package life

import "math"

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

// sum returns the knots of the weighted sum of the parts' curves, in one sweep along them all.
func sum(parts []Distribution, weights []float64, curveOf func(Distribution) curve) (xs, ys []float64) {
	var terms []term
	x, knots := math.Inf(1), 0
	for i, part := range parts {
		if c := curveOf(part); weights[i] > 0 {
			terms, x, knots = append(terms, term{curve: c, weight: weights[i]}), min(x, c.xs[0]), knots+len(c.xs)
		}
	}
	xs, ys = make([]float64, 0, knots), make([]float64, 0, knots)
	for reached, more := 0.0, knots > 0; more; {
		var before, after float64
		next := math.Inf(1)
		more = false
		for i := range terms {
			t := &terms[i]
			from, to := t.pass(x)
			before, after = before+t.weight*from, after+t.weight*to
			if t.passed < len(t.xs) {
				next, more = min(next, t.xs[t.passed]), true
			}
		}
		reached = max(reached, before)
		xs, ys = append(xs, x), append(ys, reached)
		if after > reached {
			reached = after
			xs, ys = append(xs, x), append(ys, reached)
		}
		x = next
	}
	return xs, ys
}

// term is a curve of a sum, and how many of its knots the sweep has passed.
type term struct {
	curve
	weight float64
	passed int
}

// pass moves over the knots at an x, which is not beyond the next knot, and
// returns the curve's value on each side of it.
func (t *term) pass(x float64) (before, after float64) {
	before = interpolateAt(t.xs, t.ys, x, t.passed)
	after = before
	for ; t.passed < len(t.xs) && !(t.xs[t.passed] > x); t.passed++ {
		after = t.ys[t.passed]
	}
	return before, after
}

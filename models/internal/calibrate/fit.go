package calibrate

import (
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/models/family"
)

// A cell's errors run together through its life, so its rows count as only this
// many independent observations against the priors.
const looksPerCell = 4

// The priors of the calibration, each a normal. They hold it near "no bias, no
// skew, one scale, fairly heavy tails" until there are cells enough to say more.
const (
	biasPrior    = 0.1 // in root mean squares of the held-out error
	shapePrior   = 1.0
	skewPrior    = 0.2
	usualDissent = 1.0
	dissentPrior = 0.7 // of its logarithm
	usualFreedom = 10.0
	freedomPrior = 0.5 // of its logarithm
)

const (
	calibrationParameters = 11
	leastFreedom          = 2.0
	// Replacement is decided at a chance near one in a thousand, and no hundred
	// cells can show that the lower tail is still light so far out.
	mostLowerFreedom = 6.0
	leastLogError    = 1e-3 // no error is taken to be smaller
)

// Observation is an estimate for a held-out cell, and the truth.
type Observation struct {
	Mean, Dissent, Truth float64
	// Censored says that the truth is only known to be more.
	Censored bool
	// Weight sums to at most one over a cell's observations.
	Weight float64
}

// Fit finds the errors of greatest likelihood under the priors. The observations
// come from so many independent failures, and some of them must not be censored.
// lowest stands for no life left, and halfway for half of a typical life.
func Fit(observations []Observation, lowest, halfway float64, failures int) Errors {
	var squares, weight float64
	highest := halfway
	for _, o := range observations {
		if !o.Censored {
			squares, weight = squares+looksPerCell*o.Weight*(o.Truth-o.Mean)*(o.Truth-o.Mean), weight+looksPerCell*o.Weight
		}
		highest = max(highest, o.Mean)
	}
	spread := max(math.Sqrt(squares/weight), leastLogError)

	// The parameters x are each a standard normal under the priors.
	errorsOf := func(x []float64) Errors {
		freedom := func(x float64) float64 { return leastFreedom + (usualFreedom-leastFreedom)*math.Exp(freedomPrior*x) }
		return Errors{
			Middle: (highest + lowest) / 2, Width: (highest - lowest) / 2,
			Bias:     [2]float64{biasPrior * spread * x[0], biasPrior * spread * x[1]},
			LogScale: [4]float64{math.Log(spread) + shapePrior*x[2], shapePrior * x[3], shapePrior * x[4], shapePrior * x[5] / 2},
			Skew:     [2]float64{skewPrior * x[6], skewPrior * x[7]},
			Dissent:  usualDissent * math.Exp(dissentPrior*x[8]),
			Freedom:  [2]float64{freedom(x[9]), freedom(x[10])},
		}
	}
	e := errorsOf(minimise(func(x []float64) float64 {
		return floats.Dot(x, x)/2 - logLikelihood(errorsOf(x), observations, lowest)
	}, make([]float64, calibrationParameters)))

	// A scale that was learned from n failures is itself uncertain, as a t with
	// n − 1 degrees of freedom describes. That adds to the weight of the tails.
	n := float64(max(failures, family.LeastFailures))
	for side, freedom := range e.Freedom {
		e.Freedom[side] = max(1/(1/freedom+1/(n-1)), leastFreedom)
	}
	e.Freedom[0] = min(e.Freedom[0], mostLowerFreedom)
	return e
}

// logLikelihood is that of the observations, none of which could have been
// below lowest: a cell past its end gives no row.
func logLikelihood(errs Errors, observations []Observation, lowest float64) (sum float64) {
	const negligible = 8 // scales below the centre, beyond which too little is cut off to count
	var peak [2]float64
	for side, nu := range errs.Freedom {
		peak[side] = distuv.StudentsT{Sigma: 1, Nu: nu}.LogProb(0)
	}
	for _, o := range observations {
		centre, below, above := errs.At(o.Mean, o.Dissent)
		side, scale := 0, below
		if o.Truth > centre {
			side, scale = 1, above
		}
		nu, z := errs.Freedom[side], math.Hypot(o.Truth-centre, leastLogError)/scale
		switch {
		case !o.Censored:
			sum += looksPerCell * o.Weight * (peak[side] - math.Log(scale) - (nu+1)/2*math.Log1p(z*z/nu))
		case side == 1:
			sum += looksPerCell * o.Weight * math.Log(distuv.StudentsT{Sigma: 1, Nu: nu}.Survival(z))
		case z < negligible:
			sum += looksPerCell * o.Weight * math.Log(distuv.StudentsT{Sigma: 1, Nu: nu}.CDF(z))
		}
		if cut := (centre - lowest) / below; cut < negligible {
			sum -= looksPerCell * o.Weight * math.Log(distuv.StudentsT{Sigma: 1, Nu: errs.Freedom[0]}.CDF(max(cut, 0)))
		}
	}
	return sum
}

// minimise descends from a start and returns the best point that it saw.
func minimise(loss func([]float64) float64, start []float64) []float64 {
	const iterations, tolerance = 40, 0.01 // in nats
	problem := optimize.Problem{Func: loss, Grad: func(gradient, x []float64) { fd.Gradient(gradient, loss, x, nil) }}
	settings := &optimize.Settings{MajorIterations: iterations, Converger: &optimize.FunctionConverge{Absolute: tolerance, Iterations: 3}}
	// A line search that stalls on the loss's kinks is reported as an error,
	// but still leaves the best point so far.
	result, _ := optimize.Minimize(problem, start, settings, &optimize.BFGS{Linesearcher: &optimize.Backtracking{}})
	if result == nil || !(result.F <= loss(start)) {
		return start
	}
	return result.X
}

package train

import (
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/optimize"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
)

// A cell's errors run together through its life, so its rows count as only this
// many independent observations against the priors.
const looksPerCell = 4

// The priors of the calibration, each a normal. They hold it near "no bias, no
// skew, one scale, fairly heavy tails" until there are cells enough to say more.
const (
	biasPrior     = 0.1 // standard deviations of the held-out error
	shapePrior    = 1.0
	skewPrior     = 0.2
	usualDissent  = 1.0
	dissentPrior  = 0.7
	usualFreedom  = 8.0
	freedomPrior  = 0.5 // of its logarithm
	leastFreedom  = 2.0
	leastLogError = 1e-3 // no scale is taken to be smaller
)

// calibrate fits the ensemble's errors to the held-out blends, by maximum
// likelihood under the priors.
func (f *autoFit) calibrate(blends []blend) {
	e := f.ensemble
	type observation struct {
		blend
		truth, weight float64
	}
	var observations []observation
	var squares, weight float64
	highest := e.Log(e.Trends.Life / 2)
	for i, row := range f.rows {
		lives := f.lives[row.cell]
		for _, life := range lives {
			o := observation{blends[i], e.Log(life - row.anchor), looksPerCell * row.weight / float64(len(lives))}
			observations = append(observations, o)
			squares, weight = squares+o.weight*(o.truth-o.mean)*(o.truth-o.mean), weight+o.weight
			highest = max(highest, o.mean)
		}
	}
	spread := max(math.Sqrt(squares/weight), leastLogError)
	// A scale learned from n failures is itself uncertain, which is what a t
	// with n − 1 degrees of freedom describes. The tails are never lighter.
	mostFreedom := max(float64(len(features.Failures(f.cells))-1), leastFreedom)

	// The parameters x are each a standard normal under the priors.
	errorsOf := func(x []float64) models.Errors {
		return models.Errors{
			Middle: (highest + e.Log(0)) / 2, Width: (highest - e.Log(0)) / 2,
			Bias:     [2]float64{biasPrior * spread * x[0], biasPrior * spread * x[1]},
			LogScale: [4]float64{math.Log(spread) + shapePrior*x[2], shapePrior * x[3], shapePrior * x[4], shapePrior * x[5] / 2},
			Skew:     [2]float64{skewPrior * x[6], skewPrior * x[7]},
			Dissent:  usualDissent * math.Exp(dissentPrior*x[8]),
			Freedom:  min(leastFreedom+(usualFreedom-leastFreedom)*math.Exp(freedomPrior*x[9]), mostFreedom),
		}
	}
	loss := func(x []float64) float64 {
		errs := errorsOf(x)
		nu := errs.Freedom
		upper, _ := math.Lgamma((nu + 1) / 2)
		lower, _ := math.Lgamma(nu / 2)
		total := weight * (lower - upper + math.Log(nu)/2)
		for _, o := range observations {
			centre, scale, above := errs.At(o.mean, o.dissent)
			if o.truth > centre {
				scale = above
			}
			z := math.Hypot(o.truth-centre, leastLogError) / scale
			total += o.weight * (math.Log(scale) + (nu+1)/2*math.Log1p(z*z/nu))
		}
		for _, v := range x {
			total += v * v / 2
		}
		return total
	}
	e.Errors = errorsOf(minimise(loss, make([]float64, 10)))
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

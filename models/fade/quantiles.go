package fade

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// weighted is a value on one of a tracker's paths, and how likely it is.
type weighted struct {
	value, weight float64
	filter        int
}

// byValue leaves out the care that cmp.Compare takes of NaN, which is half its time.
func byValue(a, b weighted) int {
	switch {
	case a.value < b.value:
		return -1
	case a.value > b.value:
		return 1
	}
	return 0
}

// stratum is one of the few paths that stand for all, and the draws along it.
type stratum struct {
	// below is the share of the paths that rank under it.
	below float64
	// zs are in standard deviations, and each has a weight.
	zs, weights []float64
}

// strata lie most closely in the tails. Together they have drawCount draws.
var strata, drawCount = func() (all []stratum, draws int) {
	const (
		reach, pathStep, zStep = 3.6, 0.3, 0.6 // in standard deviations of a normal
		lowestZ                = -4.8
		tailFreedom            = 8 // of the Student's t on one path
	)
	for i := 0; float64(i)*pathStep <= 2*reach; i++ {
		rank := float64(i)*pathStep - reach
		s := stratum{below: distuv.UnitNormal.CDF(rank)}
		// Each starts at another z, so that together they leave no gaps.
		for z := lowestZ + zStep*math.Mod(float64(i)*math.Phi, 1); z < reach; z += zStep {
			s.zs, s.weights = append(s.zs, z+(z*z*z+z)/(4*tailFreedom)), append(s.weights, math.Exp(-(rank*rank+z*z)/2))
		}
		all, draws = append(all, s), draws+len(s.zs)
	}
	return all, draws
}()

// quantiles returns those of a quantity over all paths. along gives its values on
// one path, at each of some standard deviations. The paths are ranked by their medians.
func (t *Tracker) quantiles(probabilities []float64, along func(f *filter, zs, values []float64)) []float64 {
	const negligible = -12
	ranked, draws := make([]weighted, 0, len(t.filters)), make([]weighted, 0, drawCount)
	median, values := []float64{0}, []float64{0}
	var total, below float64
	for i := range t.filters {
		if f := &t.filters[i]; f.logWeight > negligible {
			along(f, median, values)
			ranked = append(ranked, weighted{values[0], math.Exp(f.logWeight), i})
			total += ranked[len(ranked)-1].weight
		}
	}
	slices.SortFunc(ranked, byValue)
	for _, s := range strata {
		for len(ranked) > 1 && below+ranked[0].weight < total*s.below {
			below, ranked = below+ranked[0].weight, ranked[1:]
		}
		values = append(values[:0], s.zs...)
		along(&t.filters[ranked[0].filter], s.zs, values)
		for i, value := range values {
			draws = append(draws, weighted{value: value, weight: s.weights[i]})
		}
	}
	return quantilesOf(draws, probabilities)
}

// quantilesOf sorts draws and interpolates between them, at rising probabilities.
func quantilesOf(draws []weighted, probabilities []float64) []float64 {
	slices.SortFunc(draws, byValue)
	var total float64
	middles := make([]float64, len(draws))
	for i, d := range draws {
		middles[i], total = total+d.weight/2, total+d.weight
	}
	quantiles := make([]float64, len(probabilities))
	for i, p := range probabilities {
		next, _ := slices.BinarySearch(middles, p*total)
		next = min(max(next, 1), len(draws)-1)
		share := min(max((p*total-middles[next-1])/(middles[next]-middles[next-1]), 0), 1)
		quantiles[i] = draws[next-1].value + share*(draws[next].value-draws[next-1].value)
	}
	return quantiles
}

package maintenance

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const replicates = 1000

// bootstrap sets the outcomes' intervals and ties. A replicate draws cells and
// runs with replacement, the same for every policy. Had the fleet held those
// cells, its cost a day would have been their costs over their days in service,
// so nothing has to be simulated again. That leaves out how the other mix of
// cells would have changed the queue.
func (c *Comparison) bootstrap(runs [][]Run, cellOf []int) {
	rng := rand.New(rand.NewPCG(c.Simulation.Seed, math.MaxUint64))
	regrets := make([][]float64, len(runs))
	for range replicates {
		cellCounts, runCounts := resample(c.Cells, rng), resample(c.Simulation.Runs, rng)
		rates := make([]float64, len(runs))
		for policy := range runs {
			var cost, days float64
			for i, run := range runs[policy] {
				for battery := 0; battery < len(cellOf) && runCounts[i] > 0; battery++ {
					weight, tally := runCounts[i]*cellCounts[cellOf[battery]], run.Tallies[battery]
					cost, days = cost+weight*c.Simulation.cost(tally), days+weight*float64(tally.Days)
				}
			}
			rates[policy] = cost / days
		}
		if !(rates[0] > 0) || floats.HasNaN(rates) { // these runs never met these cells
			continue
		}
		for policy, rate := range rates {
			regrets[policy] = append(regrets[policy], rate/rates[0]-1)
		}
	}
	for i := range c.Outcomes {
		c.Outcomes[i].resampled = regrets[i]
	}
	for i := range c.Outcomes {
		o := &c.Outcomes[i]
		o.RegretLow, o.RegretHigh = interval90(slices.Clone(regrets[i]))
		for j, other := range c.Outcomes {
			if low, high := o.less(other); i != j && low <= 0 && high >= 0 {
				o.Ties = append(o.Ties, other.Policy)
			}
		}
	}
}

// resample counts how often each of n items comes up in n draws.
func resample(n int, rng *rand.Rand) []float64 {
	counts := make([]float64, n)
	for range n {
		counts[rng.IntN(n)]++
	}
	return counts
}

// interval90 sorts the values and returns their 5th and 95th percentiles.
func interval90(values []float64) (low, high float64) {
	if len(values) == 0 {
		return math.NaN(), math.NaN()
	}
	slices.Sort(values)
	return stat.Quantile(0.05, stat.Empirical, values, nil), stat.Quantile(0.95, stat.Empirical, values, nil)
}

package auto

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	selectionBags  = 10   // resamples of the cells, whose choices are averaged
	selectionSteps = 5    // members picked in each
	leastWeight    = 0.05 // a member with less is dropped
)

// choose sets the ensemble's members and their weights, one set for early in
// life and one for late, and returns the candidates that they come from.
func (f *autoFit) choose(candidates []*candidate) []*candidate {
	sample := f.sample(false)
	early, late := slices.Clone(sample.Weights), slices.Clone(sample.Weights)
	for row, target := range sample.Targets {
		const overlap = 0.02 // so that neither stage is ever without rows
		var consensus float64
		for _, c := range candidates {
			consensus += c.heldOut[row] / float64(len(candidates))
		}
		lateness := f.ensemble.Lateness(min(consensus, target))
		early[row] *= 1 - lateness + overlap
		late[row] *= lateness + overlap
	}
	earlyShares := f.selectShares(candidates, sample.Targets, early, f.random(1))
	lateShares := f.selectShares(candidates, sample.Targets, late, f.random(2))

	var chosen []*candidate
	f.ensemble.Members = nil
	for i, c := range candidates {
		if earlyShares[i] > 0 || lateShares[i] > 0 {
			m := c.member
			chosen = append(chosen, c)
			f.ensemble.Members = append(f.ensemble.Members,
				Member{Name: m.Name, FromBirth: m.FromBirth, Scale: m.Scale, Early: earlyShares[i], Late: lateShares[i]})
		}
	}
	return chosen
}

// selectShares is bagged ensemble selection (Caruana and others, 2004): again
// and again, add the candidate that most lowers the blend's held-out error.
// Resampling the cells keeps a few of them from deciding.
func (f *autoFit) selectShares(candidates []*candidate, targets, weights []float64, rng *rand.Rand) []float64 {
	shares := make([]float64, len(candidates))
	for range selectionBags {
		cellWeights := make([]float64, len(f.cells))
		for i := range cellWeights {
			cellWeights[i] = rng.ExpFloat64()
		}
		sum := make([]float64, len(targets))
		for picked := 1.0; picked <= selectionSteps; picked++ {
			losses := make([]float64, len(candidates))
			for i, c := range candidates {
				for row, opinion := range c.heldOut {
					err := (sum[row]+opinion)/picked - targets[row]
					losses[i] += cellWeights[f.rows[row].cell] * weights[row] * math.Abs(err) * math.Sqrt(math.Abs(err))
				}
			}
			best := floats.MinIdx(losses)
			floats.Add(sum, candidates[best].heldOut)
			shares[best] += 1.0 / (selectionBags * selectionSteps)
		}
	}
	least := min(leastWeight, floats.Max(shares))
	for i, share := range shares {
		if share < least {
			shares[i] = 0
		}
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}

package neural

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/models/neural/internal/encode"
)

// heldBackShare is the share of the training cells that decide when to stop.
const heldBackShare = 0.2

// holdBack sets aside cells for early stopping, at least one that failed. They
// are spread evenly over the lives, since a few drawn freely may all be alike.
func holdBack(cells []features.Cell, rng *rand.Rand) (fitted, held []features.Cell) {
	for _, failed := range []bool{true, false} {
		group := slices.DeleteFunc(slices.Clone(cells), func(c features.Cell) bool { return c.Failed != failed })
		slices.SortStableFunc(group, func(a, b features.Cell) int { return cmp.Compare(a.Life, b.Life) })
		count := int(math.Round(heldBackShare * float64(len(group))))
		if failed {
			count = max(count, 1)
		}
		from := 0
		for stratum := range count {
			to := (stratum + 1) * len(group) / count
			pick := from + rng.IntN(to-from)
			held = append(held, group[pick])
			fitted = slices.Concat(fitted, group[from:pick], group[pick+1:to])
			from = to
		}
		fitted = append(fitted, group[from:]...)
	}
	return fitted, held
}

// pool is examples to draw from, each with its own chance.
type pool struct {
	examples []network.Example
	upTo     []float64 // the running sum of their weights
}

func newPool(cells []features.Cell, window encode.Window, goal objective) *pool {
	p, total := &pool{}, 0.0
	for _, cell := range cells {
		cycles := encode.SpreadCycles(cell)
		for i, input := range network.Narrow(window.Encode(cell.History, cycles)) {
			left := cell.Life - float64(cycles[i])
			target := goal.target(left, !cell.Failed)
			if target == nil {
				continue
			}
			weight := 1.0
			if goal.weight != nil {
				weight = goal.weight(left)
			}
			total += weight
			p.examples, p.upTo = append(p.examples, network.Example{Input: input, Target: target}), append(p.upTo, total)
		}
	}
	return p
}

// at is the example at a share of the way through the pool's weight.
func (p *pool) at(share float64) network.Example {
	return p.examples[sort.SearchFloat64s(p.upTo, share*p.upTo[len(p.upTo)-1])]
}

// draw fills batch at random.
func (p *pool) draw(batch []network.Example, rng *rand.Rand) {
	for i := range batch {
		batch[i] = p.at(rng.Float64())
	}
}

// spread returns count examples that stand for the pool without chance.
func (p *pool) spread(count int) []network.Example {
	examples := make([]network.Example, count)
	for i := range examples {
		examples[i] = p.at((float64(i) + 0.5) / float64(count))
	}
	return examples
}

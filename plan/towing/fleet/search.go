package fleet

import (
	"context"
	"math"
	"math/rand/v2"
)

const (
	movesPerTask = 5000
	minMoves     = 200_000
	maxMoves     = 5_000_000
	// The heat falls between these shares of a mean task's energy.
	startHeat = 0.05
	endHeat   = 0.002
	stages    = 100
	// A class of up to this many tasks gets further tries at a fleet, each from a higher heat.
	retryTasks = 100
	retries    = 2
	reheat     = 5
)

// search looks for a fleet from the bound upwards, in steps that grow with the
// energy lacking, and then narrows down. It returns nil if it finds none below known.
func (p *problem) search(ctx context.Context, b *bound, known int, effort float64, rng *rand.Rand) (best [][]int) {
	moves := int(effort * float64(min(max(movesPerTask*len(p.tasks), minMoves), maxMoves)))
	start, tooFew := b.duties, b.vehicles-1
	for step := 1; tooFew+1 < known && ctx.Err() == nil; {
		a := annealer{problem: p, rng: rng, vehicleOf: make([]int, len(p.tasks))}
		for _, tasks := range start {
			a.add(tasks)
		}
		for len(a.shifts) < tooFew+min(step, (known-tooFew)/2) {
			a.add(nil)
		}
		a.anneal(ctx, moves, startHeat)
		for try := 1; try <= retries && a.lacking > 0 && len(p.tasks) <= retryTasks; try++ {
			a.anneal(ctx, moves, startHeat*math.Pow(reheat, float64(try)))
		}
		if a.lacking == 0 {
			best = a.duties()
			known = len(best)
		} else {
			start, tooFew, step = a.duties(), len(a.shifts), max(1, int(a.lackKWh()/p.Pack.CapacityKWh/3))
		}
	}
	return best
}

// anneal stops once no vehicle lacks energy. It gives up halfway if they still
// lack more than two batteries' worth.
func (a *annealer) anneal(ctx context.Context, moves int, heat float64) {
	meanKWh := 0.0
	for _, task := range a.tasks {
		meanKWh += task.EnergyKWh / float64(len(a.tasks))
	}
	for stage := 0; stage < stages && ctx.Err() == nil && len(a.shifts) > 1; stage++ {
		if stage == stages/2 && a.lackKWh() > 2*a.Pack.CapacityKWh {
			return
		}
		heatKWh := meanKWh * heat * math.Pow(endHeat/heat, float64(stage)/stages)
		for move := 0; move < moves/stages && a.lacking > 0; move++ {
			a.try(heatKWh)
		}
	}
}

package fleet

import (
	"context"
	"math"

	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

const (
	// skipCostKWh is the cost of leaving a task out. It is above all energy of a
	// day, so that the cover leaves out as few as it can.
	skipCostKWh = 1e9
	// proofKWh is by how much a fleet must fall short to count as too small.
	proofKWh = 0.1
	// boundWork limits the rounds of pricing, times the vehicles and the pairs of tasks.
	boundWork      = 1.5e9
	maxBoundRounds = 40
)

// bound is a number of vehicles below which no fleet will do.
//
// Without batteries that is a minimum path cover. With them, a fleet is too small
// if even the cover that spends least on energy, at some prices, spends more than
// its batteries allow: see [duty.Relaxation].
type bound struct {
	*duty.Relaxation
	tasks     int
	unlimited int
	vehicles  int
	// duties are those of the tightest round. They do every task in time, and use
	// little energy when it is scarce, but may run a battery empty.
	duties [][]int
	load   float64 // their cost over what their batteries allow
}

func (p *problem) newBound() *bound {
	b := &bound{Relaxation: duty.NewRelaxation(p.Model, p.tasks), tasks: len(p.tasks)}
	b.round(1)
	return b
}

// raise tries new prices until the bound reaches a known fleet, or its rounds are used up.
func (b *bound) raise(ctx context.Context, known int, effort float64) {
	rounds := min(effort*boundWork/float64(b.vehicles*b.tasks*b.tasks), maxBoundRounds*math.Sqrt(effort))
	for round := 0; round < max(int(rounds), 3) && b.vehicles < known && ctx.Err() == nil; round++ {
		b.round(2 / float64(round+3))
	}
}

// round finds the bound at the present prices, and then moves a share of them.
func (b *bound) round(share float64) {
	b.Restart(func(int) float64 { return skipCostKWh })
	for vehicles := 1; ; vehicles++ {
		b.AddVehicle()
		duties, left, cost := b.Paths()
		if left > 0 {
			continue
		}
		if b.unlimited == 0 {
			b.unlimited = vehicles
		}
		allowed := float64(vehicles) * b.Allowance()
		if vehicles < b.vehicles || cost > allowed+proofKWh && vehicles < b.tasks {
			continue
		}
		if load := cost / allowed; vehicles > b.vehicles || load > b.load {
			b.vehicles, b.duties, b.load = vehicles, duties, load
		}
		b.Reprice(duties, share)
		return
	}
}

package dispatch

import (
	"context"
	"math"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// boundRounds is how many sets of prices are tried.
const boundRounds = 60

// startFromBound returns a saving that the oracle cannot exceed, and leaves the
// vehicles with the paths that prove it, as a start.
//
// It puts a price on energy in place of the batteries' limits, and pays each
// vehicle the most that its energy can cost: see [duty.Relaxation]. Any prices
// give a bound, and it keeps the lowest.
func (s *shift) startFromBound(ctx context.Context) (boundEUR float64) {
	for f := range s.flights {
		s.observe(f, 0)
	}
	s.refresh()
	tasks, totalEUR, totalKWh := make([]towing.Task, len(s.order)), 0.0, 0.0
	saving := func(task int) float64 { return max(s.flights[s.order[task]].savingEUR, 0) }
	for i, f := range s.order {
		tasks[i] = s.flights[f].task()
		totalEUR, totalKWh = totalEUR+saving(i), totalKWh+tasks[i].EnergyKWh
	}
	r, fleet := duty.NewRelaxation(s.actual, tasks), float64(len(s.vehicles))
	const nearlyFree = 1e-9 // the first round's price, in case energy is not scarce
	r.Scale(nearlyFree)
	boundEUR = totalEUR
	for round := 0; round < boundRounds && totalEUR > 0 && ctx.Err() == nil; round++ {
		r.Restart(saving)
		for range s.vehicles {
			r.AddVehicle()
		}
		paths, _, costEUR := r.Paths()
		if mostEUR := totalEUR - costEUR + fleet*r.Allowance(); mostEUR < boundEUR || round == 0 {
			boundEUR = min(mostEUR, boundEUR)
			s.adoptTasks(paths)
		}
		share := 2 / float64(round+4)
		load := r.Reprice(paths, share) / (fleet * s.Pack.CapacityKWh)
		if round == 0 {
			if load <= 1 {
				break
			}
			r.Scale(totalEUR / totalKWh / 4 / nearlyFree)
			continue
		}
		r.Scale(math.Pow(min(max(load, 0.5), 2), share))
	}
	return boundEUR
}

// adoptTasks gives the vehicles paths of places in order.
func (s *shift) adoptTasks(paths [][]int) {
	for v := range s.vehicles {
		s.vehicles[v].path = nil
	}
	for v, path := range paths {
		for _, rank := range path {
			s.vehicles[v].path = append(s.vehicles[v].path, s.order[rank])
		}
	}
}

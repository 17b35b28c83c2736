// Command fleet times the fleet simulation on simulated forecasts. It prints
// them as JSON, with the draws and outcomes of the first runs, for
// fleet_runs.py to repeat.
package main

import (
	"context"
	"encoding/json"
	"log"
	"math/rand/v2"
	"os"
	"time"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

const sharedRuns = 2

type result struct {
	Seconds float64       `json:"seconds"`
	Runs    int           `json:"runs"`
	Days    int           `json:"days"`
	Slots   int           `json:"slots"`
	Costs   [][][]float64 `json:"costs"` // by battery, age in days and choice
	Shared  []run         `json:"shared"`
}

type run struct {
	Aircraft []aircraft `json:"aircraft"`
	Replaced int        `json:"replaced"`
	Failed   int        `json:"failed"`
}

type aircraft struct {
	FirstAge  int   `json:"first_age"`
	Batteries []int `json:"batteries"`
}

func main() {
	sim := maintenance.DefaultSimulation()
	batteries := forecastBatteries(sim.Stakes)
	start := time.Now()
	runs, err := sim.Run(context.Background(), batteries)
	if err != nil {
		log.Fatal(err)
	}
	r := result{Seconds: time.Since(start).Seconds(), Runs: sim.Runs, Days: sim.Days(), Slots: sim.Slots}
	for _, battery := range batteries {
		r.Costs = append(r.Costs, battery.Costs)
	}
	for i, outcome := range runs[:sharedRuns] {
		shared := run{Aircraft: draws(sim, batteries, i)}
		for _, tally := range outcome.Tallies {
			shared.Replaced, shared.Failed = shared.Replaced+tally.Replaced, shared.Failed+tally.Failed
		}
		r.Shared = append(r.Shared, shared)
	}
	if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
		log.Fatal(err)
	}
}

// forecastBatteries have lives and errors like those of the eVTOL cells. A
// little noise in the costs leaves each morning one best plan, so that two
// solvers must agree.
func forecastBatteries(stakes life.Stakes) []maintenance.Battery {
	const count, shortest, longest, errorCycles, noise = 32, 400, 900, 25, 0.1
	rng, batteries := rand.New(rand.NewPCG(1, 1)), make([]maintenance.Battery, count)
	for i := range batteries {
		b, bias := &batteries[i], errorCycles*rng.NormFloat64()
		b.Life = shortest + (longest-shortest)*rng.Float64()
		for age := range stakes.DaysLeft(b.Life) + 1 {
			left := b.Life + bias - float64(age)*stakes.PerDay
			costs := stakes.ExpectedCosts(life.Mixture(life.Normal{Weight: 1, Mean: left, StdDev: errorCycles}))
			for choice := range costs {
				costs[choice] += noise * rng.Float64()
			}
			b.Costs = append(b.Costs, costs)
		}
	}
	return batteries
}

// draws repeats those of [maintenance.Simulation.Run]. Should they drift apart,
// the peer's counts differ from ours and the benchmark stops.
func draws(sim maintenance.Simulation, batteries []maintenance.Battery, run int) []aircraft {
	fleet := make([]aircraft, sim.Aircraft)
	for i := range fleet {
		rng := rand.New(rand.NewPCG(sim.Seed, uint64(run)<<32|uint64(i)))
		first := rng.IntN(len(batteries))
		fleet[i] = aircraft{rng.IntN(max(len(batteries[first].Costs)-sim.Window, 1)), []int{first}}
		for range sim.Days() {
			fleet[i].Batteries = append(fleet[i].Batteries, rng.IntN(len(batteries)))
		}
	}
	return fleet
}

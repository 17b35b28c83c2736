// Command fleet times the fleet simulation on simulated forecasts. It prints
// them as JSON, with the draws and outcome of the first run, for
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

type result struct {
	Seconds float64       `json:"seconds"`
	Runs    int           `json:"runs"`
	Days    int           `json:"days"`
	Slots   int           `json:"slots"`
	Costs   [][][]float64 `json:"costs"` // by battery, age in days and choice
	First   run           `json:"first"`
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
	r.First.Aircraft = firstDraws(sim, batteries)
	for _, tally := range runs[0].Tallies {
		r.First.Replaced += tally.Replaced
		r.First.Failed += tally.Failed
	}
	if err := json.NewEncoder(os.Stdout).Encode(r); err != nil {
		log.Fatal(err)
	}
}

// forecastBatteries have lives and errors like those of the eVTOL cells. A
// little noise in the costs breaks the ties that two solvers would settle
// differently, except between two draws of one battery at one age.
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

// firstDraws repeats those of the first run of [maintenance.Simulation.Run].
func firstDraws(sim maintenance.Simulation, batteries []maintenance.Battery) []aircraft {
	fleet := make([]aircraft, sim.Aircraft)
	for i := range fleet {
		rng := rand.New(rand.NewPCG(sim.Seed, uint64(i)))
		first := rng.IntN(len(batteries))
		fleet[i] = aircraft{rng.IntN(max(len(batteries[first].Costs)-sim.Window, 1)), []int{first}}
		for range sim.Days() {
			fleet[i].Batteries = append(fleet[i].Batteries, rng.IntN(len(batteries)))
		}
	}
	return fleet
}

package maintenance

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/life"
)

// Simulation is a fleet that is planned afresh, by default every morning, for some years.
type Simulation struct {
	life.Stakes
	Aircraft int // each with one battery
	Slots    int // replacements a day
	Years    float64
	Runs     int
	Seed     uint64
	Solver   Solver
	// TestCost and ReplanEvery are as in a [Routine].
	TestCost    float64
	ReplanEvery int
}

// DefaultSimulation is the study's.
func DefaultSimulation() Simulation {
	return Simulation{Stakes: life.DefaultStakes(), Aircraft: 25, Slots: 1, Years: 10, Runs: 100, Seed: 1}
}

// Days is the length of a run.
func (s Simulation) Days() int { return int(s.Years * 365) }

// Validate reports settings that make no sense, or that would never finish.
func (s Simulation) Validate() error {
	const mostAircraft, mostRuns, mostYears, mostAircraftDays = 100_000, 10_000, 1000, 2e10
	switch {
	case s.Aircraft < 1 || s.Aircraft > mostAircraft:
		return data.Invalidf("the fleet (`Aircraft`) is %d: want 1 to %d", s.Aircraft, mostAircraft)
	case s.Slots < 0:
		return data.Invalidf("the slots a day (`Slots`) are %d: want 0 or more", s.Slots)
	case !(s.Years <= mostYears) || s.Days() < 1:
		return data.Invalidf("the years (`Years`) are %v: want at least a day, up to %d years", s.Years, mostYears)
	case s.Runs < 1 || s.Runs > mostRuns:
		return data.Invalidf("the runs (`Runs`) are %d: want 1 to %d", s.Runs, mostRuns)
	case float64(s.Aircraft)*float64(s.Days())*float64(s.Runs) > mostAircraftDays:
		return data.Invalidf("aircraft × days × runs is above the limit of %g: lower `Aircraft`, `Years` or `Runs`", mostAircraftDays)
	}
	return cmp.Or(s.Stakes.Validate(), checkRoutine(&s.TestCost, s.ReplanEvery, s.Window))
}

// Battery is one that the simulation can draw, as a policy sees it.
type Battery struct {
	// Life is its true life in cycles.
	Life float64
	// Costs are the policy's on each morning: from the first, at an age of 0
	// days, to that on which it fails, at DaysLeft(Life).
	Costs [][]float64
	// Tests are those that it has on each day that it flies, or nil for none.
	Tests []int
}

// Tally is what became of the batteries of one kind in one run.
type Tally struct {
	Replaced int     // in time
	Failed   int     // and replaced at once, outside the hangar
	Days     int     // aircraft-days spent on them, the day of replacement included
	LifeUsed float64 // the shares of their lives that were flown, summed
	Tests    int
}

// wasteBins divide the share of life that is thrown away, from 0 to 1.
const wasteBins = 50

// Run is the outcome of one run.
type Run struct {
	Tallies []Tally // by battery
	// Wasted counts the replacements in time by the share of life thrown away,
	// in steps of 2%.
	Wasted [wasteBins]int
}

// Run simulates the fleet. Each aircraft draws its batteries from a stream of
// its own, so every policy meets the same ones in the same order. First ages
// are uniform, short of the last window of life: no policy is blamed for a
// failure that it had no time to prevent.
func (s Simulation) Run(ctx context.Context, batteries []Battery) ([]Run, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if len(batteries) == 0 {
		return nil, data.Invalidf("there is no battery to draw")
	}
	slots := slices.Repeat([]int{s.Slots}, s.Window)
	favourites := make([][]int, len(batteries))
	for i, b := range batteries {
		if len(b.Costs) != s.DaysLeft(b.Life)+1 {
			return nil, data.Invalidf("battery %d has costs for %d mornings, not %d", i, len(b.Costs), s.DaysLeft(b.Life)+1)
		}
		if err := (Problem{Costs: b.Costs, Slots: slots}).validate(); err != nil {
			return nil, err
		}
		for _, costs := range b.Costs {
			favourites[i] = append(favourites[i], favourite(costs))
		}
	}
	return parallel.Map(ctx, s.Runs, func(run int) (Run, error) {
		f := fleet{Simulation: s, batteries: batteries, favourites: favourites, flow: newFlow(s.Window), wanted: make([]int, s.Window)}
		f.problem.Slots, f.outcome.Tallies = slots, make([]Tally, len(batteries))
		err := f.run(ctx, run)
		return f.outcome, err
	})
}

// start draws the aircraft's first batteries and their ages.
func (s Simulation) start(batteries []Battery, run int) []aircraft {
	fleet := make([]aircraft, s.Aircraft)
	for i := range fleet {
		a := &fleet[i]
		a.draws = rand.New(rand.NewPCG(s.Seed, uint64(run)<<32|uint64(i)))
		a.battery = a.draws.IntN(len(batteries))
		a.age = a.draws.IntN(max(len(batteries[a.battery].Costs)-s.Window, 1))
	}
	return fleet
}

// FirstMorning is the first problem of the first run, for batteries that
// [Simulation.Run] accepts.
func (s Simulation) FirstMorning(batteries []Battery) Problem {
	p := Problem{Slots: slices.Repeat([]int{s.Slots}, s.Window)}
	for _, a := range s.start(batteries, 0) {
		p.Costs = append(p.Costs, batteries[a.battery].Costs[a.age])
	}
	return p
}

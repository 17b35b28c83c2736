package maintenance

import (
	"context"
	"math/rand/v2"
)

// fleet is the state of one run.
type fleet struct {
	Simulation
	batteries  []Battery
	favourites [][]int // by battery and age
	aircraft   []aircraft
	outcome    Run

	// Space for each morning's problem, over the aircraft that want a day.
	problem Problem
	asking  []*aircraft
	wanted  []int
	flow    *flow
}

type aircraft struct {
	draws        *rand.Rand
	battery, age int
	today        bool // it is in the hangar
	booked       int  // in how many days it will be, or 0
}

func (f *fleet) run(ctx context.Context, run int) error {
	f.aircraft = f.start(f.batteries, run)
	for day := range f.Days() {
		if day%max(f.ReplanEvery, 1) == 0 {
			if err := f.planMorning(ctx); err != nil {
				return err
			}
		}
		for i := range f.aircraft {
			f.fly(&f.aircraft[i])
		}
	}
	return nil
}

// book fixes a day, unless the next plan can still book it.
func (f *fleet) book(a *aircraft, day int) {
	a.booked = day
	if day > max(f.ReplanEvery, 1) {
		a.booked = Postponed
	}
}

// planMorning books the coming slots. A battery that would rather be postponed
// is postponed in every optimum, and if no day is oversubscribed every other
// gets its favourite.
func (f *fleet) planMorning(ctx context.Context) error {
	f.asking, f.problem.Costs = f.asking[:0], f.problem.Costs[:0]
	clear(f.wanted)
	crowded := false
	for i := range f.aircraft {
		a := &f.aircraft[i]
		if choice := f.favourites[a.battery][a.age]; choice < f.Window && !a.today {
			f.asking, f.problem.Costs = append(f.asking, a), append(f.problem.Costs, f.batteries[a.battery].Costs[a.age])
			f.wanted[choice]++
			f.book(a, choice+1)
			crowded = crowded || f.wanted[choice] > f.Slots
		}
	}
	switch {
	case f.Solver.HiGHS != nil:
		assignment, _, err := f.Solver.Solve(ctx, f.problem)
		for i, day := range assignment.Days {
			f.book(f.asking[i], day)
		}
		return err
	case crowded:
		if !f.flow.solve(f.problem) {
			return errNoRoom
		}
		for i, choice := range f.flow.choices {
			f.book(f.asking[i], dayOf(choice, f.Window))
		}
	}
	return ctx.Err()
}

// fly takes an aircraft through the day.
func (f *fleet) fly(a *aircraft) {
	battery, tally := &f.batteries[a.battery], &f.outcome.Tallies[a.battery]
	tally.Days++
	switch {
	case a.today:
		used := min(float64(a.age)*f.PerDay/battery.Life, 1)
		tally.Replaced++
		tally.LifeUsed += used
		f.outcome.Wasted[min(int((1-used)*wasteBins), wasteBins-1)]++
	case a.age == len(battery.Costs)-1:
		tally.Failed++
		tally.LifeUsed++
	default:
		if battery.Tests != nil {
			tally.Tests += battery.Tests[a.age]
		}
		a.age, a.today, a.booked = a.age+1, a.booked == 1, max(a.booked-1, 0)
		return
	}
	*a = aircraft{draws: a.draws, battery: a.draws.IntN(len(f.batteries))}
}

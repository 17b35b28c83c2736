// Package fleet finds the fewest towing vehicles that do every tow of a day, and
// proves how many are needed at least.
//
// Each weight class is a problem of its own: to cover its tows with chains that
// a vehicle can drive in time and on its battery, charging in the gaps as the
// policy allows.
package fleet

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing"
)

// Options steer the search. The zero value is the built-in method.
type Options struct {
	Seed uint64
	// Effort scales the length of the search. Zero stands for 1.
	Effort float64
	// Solver, if not nil, goes on from the built-in plan with the MILP, in
	// windows where a class has many tows.
	Solver *mip.Solver
	// TimeLimit bounds the solver's work on each class. Without it, a number of nodes does.
	TimeLimit time.Duration
}

// Plan is a fleet and what each of its vehicles does.
type Plan struct {
	Classes  []Class          `json:"classes"` // those that have tows
	Vehicles []towing.Vehicle `json:"vehicles"`
}

// Class is the size of one class's fleet.
type Class struct {
	Name  string `json:"class"`
	Tows  int    `json:"tows"`
	Fleet int    `json:"fleet"`
	// LowerBound is proven: no fleet under these rules and timings is smaller.
	LowerBound int `json:"lower_bound"`
	// Unlimited is the fleet that would do if batteries never ran down.
	Unlimited   int `json:"unlimited_battery_fleet"`
	GreedyFleet int `json:"greedy_fleet"`
	// GreedyUntowed is how many tows the greedy rule leaves undone with Fleet vehicles.
	GreedyUntowed int `json:"greedy_untowed"`
}

// Total adds up the classes.
func (p *Plan) Total() Class {
	total := Class{Name: "all"}
	for _, c := range p.Classes {
		total.Tows += c.Tows
		total.Fleet += c.Fleet
		total.LowerBound += c.LowerBound
		total.Unlimited += c.Unlimited
		total.GreedyFleet += c.GreedyFleet
		total.GreedyUntowed += c.GreedyUntowed
	}
	return total
}

// Size finds a small fleet for tows that keep to the given timings. It is never
// larger than the greedy rule's. If some tow is beyond any vehicle, the error
// wraps [plan.ErrInfeasible] and names the flight.
func Size(ctx context.Context, day *towing.Day, timings []towing.Timing, opt Options) (*Plan, error) {
	opt.Effort = cmp.Or(opt.Effort, 1)
	if !(opt.Effort > 0 && opt.Effort <= 1000) {
		return nil, data.Invalidf("the effort is %v: want above 0, up to 1000", opt.Effort)
	}
	problems, err := newProblems(day, timings)
	if err != nil {
		return nil, err
	}
	parts, err := parallel.Map(ctx, len(problems), func(i int) (Plan, error) { return problems[i].size(ctx, opt) })
	if err != nil {
		return nil, err
	}
	p := &Plan{}
	for _, part := range parts {
		p.Classes, p.Vehicles = append(p.Classes, part.Classes...), append(p.Vehicles, part.Vehicles...)
	}
	return p, Check(day, timings, p)
}

func (p *problem) size(ctx context.Context, opt Options) (Plan, error) {
	bound := p.newBound()
	duties := p.smallestGreedy(bound.unlimited)
	class := Class{Name: p.name, Tows: len(p.tasks), Unlimited: bound.unlimited, GreedyFleet: len(duties)}
	bound.raise(ctx, len(duties), opt.Effort)
	if found := p.search(ctx, bound, len(duties), opt.Effort, rand.New(rand.NewPCG(opt.Seed, uint64(p.class)))); found != nil {
		duties = found
	}
	class.LowerBound = bound.vehicles
	if opt.Solver != nil {
		var err error
		if duties, class.LowerBound, err = p.solve(ctx, duties, class.LowerBound, opt); err != nil {
			return Plan{}, fmt.Errorf("size the %s fleet: %w", p.name, err)
		}
	}
	_, class.GreedyUntowed = p.greedy(len(duties))
	class.Fleet = len(duties)
	slices.SortFunc(duties, func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
	result := Plan{Classes: []Class{class}}
	for i, tasks := range duties {
		result.Vehicles = append(result.Vehicles, p.vehicle(fmt.Sprintf("%s-%d", p.name, i+1), tasks))
	}
	return result, ctx.Err()
}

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
	"math"
	"math/rand/v2"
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
	// AddedForLimits is how many of Fleet it takes to keep to the plugs and the site's power.
	AddedForLimits int `json:"added_for_limits,omitempty"`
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
		total.AddedForLimits += c.AddedForLimits
		total.GreedyUntowed += c.GreedyUntowed
	}
	return total
}

// Size finds a small fleet for tows that keep to the given timings, and spreads
// its charging as flat as it can. The fleet is larger than the greedy rule's only
// where the plugs or the site's power, which that ignores, ask for more vehicles.
// If some tow is beyond any vehicle, or no plan is found within those limits, the
// error wraps [plan.ErrInfeasible] and says which.
func Size(ctx context.Context, day *towing.Day, timings []towing.Timing, opt Options) (*Plan, error) {
	return size(ctx, day, timings, opt, true)
}

func size(ctx context.Context, day *towing.Day, timings []towing.Timing, opt Options, spread bool) (*Plan, error) {
	opt.Effort = cmp.Or(opt.Effort, 1)
	if !(opt.Effort > 0 && opt.Effort <= 1000) {
		return nil, data.Invalidf("the effort is %v: want above 0, up to 1000", opt.Effort)
	}
	problems, err := newProblems(day, timings)
	if err != nil {
		return nil, err
	}
	parts, err := parallel.Map(ctx, len(problems), func(i int) (sized, error) { return problems[i].size(ctx, opt) })
	if err != nil {
		return nil, err
	}
	s := site{day: day}
	for i, part := range parts {
		for _, tasks := range part.duties {
			s.rotas = append(s.rotas, &rota{problem: problems[i], tasks: tasks})
		}
	}
	if !spread {
		s.settle(math.MaxInt, false, 1)
	} else if err := s.arrange(ctx); err != nil {
		return nil, err
	}
	p := &Plan{}
	for i, part := range parts {
		vehicles := s.vehicles(problems[i])
		part.Fleet, part.AddedForLimits = len(vehicles), len(vehicles)-len(part.duties)
		_, part.GreedyUntowed = problems[i].greedy(part.Fleet)
		p.Classes, p.Vehicles = append(p.Classes, part.Class), append(p.Vehicles, vehicles...)
	}
	return p, Check(day, timings, p)
}

// sized is a class's duties before the chargers are shared out.
type sized struct {
	Class
	duties [][]int
}

func (p *problem) size(ctx context.Context, opt Options) (sized, error) {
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
			return sized{}, fmt.Errorf("size the %s fleet: %w", p.name, err)
		}
	}
	return sized{class, duties}, ctx.Err()
}

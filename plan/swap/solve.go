package swap

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip"
)

// Options steer the solving of a day.
type Options struct {
	// Solver, unless nil, has HiGHS go on from the built-in method's plan.
	Solver *mip.Solver
	// TimeLimit stops HiGHS. Without one it stops after a fixed number of nodes.
	TimeLimit time.Duration
	// Seed is that of the built-in method's random moves.
	Seed uint64
}

// effort is how hard the built-in method tries.
type effort int

const (
	rough    effort = iota // one pass through the day, to rank sizes
	thorough               // that, and then local search
)

// Solve plans one day, bounds the cost from below, and checks the plan.
//
// Departures that get no battery and energy that is left uncharged are part of
// the cost, and warned of. The error wraps [plan.ErrInfeasible] only if the
// rules set a longest delay, and no plan was found within it.
func Solve(ctx context.Context, p Problem, opt Options) (Plan, error) {
	if err := p.validate(); err != nil {
		return Plan{}, err
	}
	g := newGrid(p.Day, p.Rules).sized(p.Size)
	best := g.solve(ctx, thorough, opt.Seed)
	boundEUR := g.lowerBoundEUR(ctx, best.CostEUR)
	if err := ctx.Err(); err != nil {
		return Plan{}, err
	}
	if opt.Solver != nil {
		var err error
		if best, err = g.improve(ctx, best, opt); err != nil {
			return Plan{}, err
		}
		boundEUR = max(boundEUR, *best.LowerBoundEUR)
	}
	if g.breaches(best.Outcome) {
		return Plan{}, fmt.Errorf("%w: with %g kW and %d spares, the best plan found for %s on %s has a delay of %d min, over the %g allowed; add power or spares",
			plan.ErrInfeasible, p.Size.PowerKW, p.Size.Spares, p.Day.Hub, p.Day.Date(), best.MaxDelayMin, *p.Rules.MaxDelayMin)
	}
	best.LowerBoundEUR = new(min(boundEUR, best.CostEUR))
	best.Notices = append(best.Notices, g.shortfalls(best.Outcome, p.Day.Hub)...)
	best.Warnings = best.Notices.Messages()
	return best, Check(p, best)
}

// solve is the built-in method. If ctx is cancelled it returns what it has.
func (g *grid) solve(ctx context.Context, e effort, seed uint64) Plan {
	s := newSearch(g)
	s.serve(0, g.steps)
	if e == rough {
		return s.charging().plan()
	}
	s.cheapen(ctx)
	first, firstEUR, delayEUR := slices.Clone(s.deadlines), s.costEUR(), s.delayEUR(s.supply)
	s.reduceDelays(ctx, rand.New(rand.NewPCG(seed, 0)))
	if s.delayEUR(s.supply) < delayEUR-dustEUR {
		s.cheapen(ctx)
	}
	if s.costEUR() > firstEUR {
		s.adopt(first)
	}
	return s.charging().plan()
}

func (g *grid) shortfalls(o Outcome, hub string) notice.List {
	var notices notice.List
	if o.Unserved > 0 {
		notices.Addf("departures-unserved", hub, "%d of %d departures get no battery, and count as delayed until the day ends: add power or spares", o.Unserved, len(g.due))
	}
	if late := g.unavoidableKWh(); o.UnchargedKWh > late+fullKWh*float64(len(g.batteries)) {
		notices.Addf("energy-uncharged", hub, "%.0f kWh are still uncharged when the day ends: add power", o.UnchargedKWh)
	} else if o.UnchargedKWh > 0 {
		notices.Addf("energy-too-late", hub, "%.0f kWh arrive too late to be charged by 03:00 at any power", o.UnchargedKWh)
	}
	return notices
}

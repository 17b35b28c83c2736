// Package route times a day's tows so that no two that move come within their
// clearance, in a straight line, with as little delay as it can find.
//
// A tow keeps to its path and never stops once it moves. A departure gives way
// by waiting at its stand or by slowing down. An arrival can only slow down; it
// holds at its runway exit where nothing else works.
package route

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing"
)

// toleranceS is the least time that matters: anything less is rounding.
const toleranceS = 1e-4

// Options steer the search. The zero value is the built-in method.
type Options struct {
	Seed uint64
	// Solver, if not nil, improves the plan by MILPs over windows of the day.
	Solver *mip.Solver
	// TimeLimit bounds the solver's work. Without it, a number of nodes does.
	TimeLimit time.Duration
}

// Plan is a conflict-free timing for each tow of a day.
type Plan struct {
	Timings []towing.Timing `json:"timings"`
	DelaysS []float64       `json:"delays_s"` // at the drop-off, against the unhindered time
	Holds   []Hold          `json:"holds"`
	Delay   Delay           `json:"delay"`
	Greedy  Delay           `json:"greedy"` // under the greedy rule
	// Optimal tells that the solver proved the plan best.
	Optimal bool `json:"optimal"`
}

// Delay sums up a plan's delays.
type Delay struct {
	MeanS float64 `json:"mean_s"`
	MaxS  float64 `json:"max_s"`
	Holds int     `json:"holds"`
}

// Hold is an arrival's wait at its runway exit.
type Hold struct {
	Tow   int     `json:"tow"`
	WaitS float64 `json:"wait_s"`
}

// Greedy routes the tows one by one in the order of their start, each around
// those already fixed. It is the study's rule.
func Greedy(ctx context.Context, day *towing.Day) (*Plan, error) {
	t, err := greedyTraffic(ctx, day)
	if err != nil {
		return nil, err
	}
	p := t.plan()
	p.Greedy = p.Delay
	return p, Check(day, p)
}

// Solve starts from the greedy rule's plan, and again and again takes a delayed
// tow and some in its way out and puts them back in another order. It looks for
// the least holding, then the lowest largest delay, then the least total delay.
func Solve(ctx context.Context, day *towing.Day, opt Options) (*Plan, error) {
	t, err := greedyTraffic(ctx, day)
	if err != nil {
		return nil, err
	}
	greedy := t.plan().Delay
	if err := t.improve(ctx, rand.New(rand.NewPCG(opt.Seed, 0))); err != nil {
		return nil, err
	}
	optimal := false
	if opt.Solver != nil {
		if optimal, err = t.solveWindows(ctx, opt); err != nil {
			return nil, fmt.Errorf("route: %w", err)
		}
	}
	p := t.plan()
	p.Greedy, p.Optimal = greedy, optimal
	return p, Check(day, p)
}

func greedyTraffic(ctx context.Context, day *towing.Day) (*traffic, error) {
	if err := day.Validate(); err != nil {
		return nil, err
	}
	t := newTraffic(day)
	for _, tow := range t.byStart {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.place(tow, t.fit(tow))
	}
	return t, nil
}

func (t *traffic) plan() *Plan {
	p := &Plan{Holds: []Hold{}}
	for tow, run := range t.runs {
		p.Timings = append(p.Timings, run.passS)
		p.DelaysS = append(p.DelaysS, run.delayS)
		p.Delay.MeanS += run.delayS / float64(len(t.runs))
		p.Delay.MaxS = max(p.Delay.MaxS, run.delayS)
		if run.holdS > toleranceS {
			p.Holds = append(p.Holds, Hold{tow, run.holdS})
		}
	}
	p.Delay.Holds = len(p.Holds)
	return p
}

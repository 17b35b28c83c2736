package mip

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
)

// Options steer one solve. The zero value solves to optimality.
type Options struct {
	// Start is a value for every column. HiGHS ignores a start that is not
	// feasible; [Model.Evaluate] tells.
	Start []float64
	// Gap is the relative distance to the bound at which a solution counts as
	// optimal.
	Gap float64
	// TimeLimit stops the solve, perhaps a little late. Zero is no limit.
	TimeLimit time.Duration
	// NodeLimit stops branch and bound at the same point on every run. Zero is
	// no limit, and 1 stops after the root.
	NodeLimit int
	// Relax treats integer columns as continuous, which gives duals.
	Relax bool
}

// Status is how a solve ended.
type Status string

// The ways in which a solve ends.
const (
	Optimal    Status = "optimal"    // within the gap
	Infeasible Status = "infeasible" // no values meet the constraints
	Unbounded  Status = "unbounded"  // the objective has no lowest value
	Stopped    Status = "stopped"    // by a limit or the context, with or without values
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Values is the best solution found, with integer columns rounded, or nil.
	Values []float64
	// Objective is the cost of Values, or +Inf without them.
	Objective float64
	// Bound is a cost below which no solution lies, -Inf if none is known.
	Bound float64
	// Duals has, for each row, the objective's change per unit of the row's
	// bound. Only a linear program that was solved to optimality has them.
	Duals []float64
}

// Solve minimises the model on one thread. It may be called from several
// goroutines at once. An infeasible or unbounded model is a status, not an
// error. If ctx is cancelled, Solve returns within a second with what it has, as
// Stopped, together with the context's error.
func (s *Solver) Solve(ctx context.Context, m *Model, opt Options) (Result, error) {
	if err := m.validate(); err != nil {
		return Result{}, err
	}
	if !(opt.Gap >= 0) || opt.TimeLimit < 0 || opt.NodeLimit < 0 {
		return Result{}, notice.Invalidf("the solver's gap (%g), time limit (%v) and node limit (%d) cannot be negative", opt.Gap, opt.TimeLimit, opt.NodeLimit)
	}
	if opt.Start != nil && len(opt.Start) != len(m.columns) {
		return Result{}, fmt.Errorf("mip: the start has %d values for %d columns", len(opt.Start), len(m.columns))
	}
	if err := ctx.Err(); err != nil {
		return without(Stopped), err
	}
	if len(m.columns) == 0 {
		return solveEmpty(m), nil
	}
	// The solve may outlive this call, after which the caller is free to go on building.
	model := *m
	opt.Start = slices.Clone(opt.Start)
	result, err := waitFor(ctx, stopGrace, func() (Result, error) { return s.solve(ctx, &model, opt) })
	if err == nil && result.Status == Stopped {
		err = ctx.Err()
	}
	return result, err
}

// stopGrace is how long a cancelled solve has to hand over its best solution.
const stopGrace = 500 * time.Millisecond

// waitFor runs solve, and leaves it behind once ctx has been done for grace.
// HiGHS does not ask whether to go on during a MILP's first linear program,
// which can take minutes. It stops, and is freed, the next time that it asks.
func waitFor(ctx context.Context, grace time.Duration, solve func() (Result, error)) (Result, error) {
	var result Result
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = solve()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
			return without(Stopped), nil
		}
	}
	return result, err
}

func (s *Solver) solve(ctx context.Context, m *Model, opt Options) (Result, error) {
	// HiGHS's scheduler belongs to the thread that first ran it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	h := instance{api: s.api, handle: s.api.create()}
	defer h.destroy(h.handle)

	h.configure(opt)
	h.load(m, opt)
	if h.err != nil {
		return Result{}, h.err
	}
	switch status := h.runUntil(ctx); status {
	case modelOptimal:
		return h.result(Optimal, m)
	case modelTimeLimit, modelIterationLimit, modelSolutionLimit, modelInterrupt:
		return h.result(Stopped, m)
	case modelInfeasible:
		return without(Infeasible), nil
	case modelUnbounded:
		return without(Unbounded), nil
	case modelUnboundedOrInfeasible:
		return s.unboundedOrInfeasible(ctx, m, opt)
	default:
		return Result{}, fmt.Errorf("HiGHS failed with model status %d", status)
	}
}

// unboundedOrInfeasible settles what presolve left open: without its costs, an
// unbounded model has a solution.
func (s *Solver) unboundedOrInfeasible(ctx context.Context, m *Model, opt Options) (Result, error) {
	free, costed := Model{rows: m.rows}, false
	for _, c := range m.columns {
		costed = costed || c.cost != 0
		c.cost = 0
		free.columns = append(free.columns, c)
	}
	if !costed {
		return without(Infeasible), nil
	}
	result, err := s.solve(ctx, &free, opt)
	if result.Values != nil {
		return without(Unbounded), err
	}
	return without(result.Status), err
}

// solveEmpty solves a model without columns, whose rows HiGHS would not look at.
func solveEmpty(m *Model) Result {
	if _, err := m.Evaluate(nil); err != nil {
		return without(Infeasible)
	}
	return Result{Status: Optimal, Values: []float64{}, Objective: m.Offset, Bound: m.Offset, Duals: make([]float64, len(m.rows))}
}

// without is a result that has no solution.
func without(status Status) Result {
	return Result{Status: status, Objective: math.Inf(1), Bound: math.Inf(-1)}
}

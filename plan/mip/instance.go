package mip

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/ebitengine/purego"
)

// instance is one HiGHS object. It lives for one solve, since HiGHS adds up the
// time of an object's runs.
type instance struct {
	*api
	handle   uintptr
	integral bool  // whether any column is an integer
	err      error // from the first call that failed
}

func (h *instance) check(what string, status int32) {
	if status == callFailed && h.err == nil {
		h.err = fmt.Errorf("HiGHS refused %s", what)
	}
}

func (h *instance) configure(opt Options) {
	h.check("to be silent", h.setBool(h.handle, "output_flag", 0))
	h.check("a single thread", h.setInt(h.handle, "threads", 1))
	h.check("the gap", h.setDouble(h.handle, "mip_rel_gap", opt.Gap))
	if opt.TimeLimit > 0 {
		h.check("the time limit", h.setDouble(h.handle, "time_limit", opt.TimeLimit.Seconds()))
	}
	if opt.NodeLimit > 0 {
		h.check("the node limit", h.setInt(h.handle, "mip_max_nodes", min(opt.NodeLimit, math.MaxInt32)))
	}
	if opt.Start != nil {
		// This search for a first solution takes milliseconds even on a tiny
		// model. Versions that lack it refuse the option, which is as good.
		h.setBool(h.handle, "mip_heuristic_run_feasibility_jump", 0)
	}
}

func (h *instance) load(m *Model, opt Options) {
	h.loadColumns(m.columns, opt.Relax)
	h.loadRows(m.rows)
	h.check("the objective's constant", h.setOffset(h.handle, m.Offset))
	if opt.Start != nil && h.integral {
		h.check("the start", h.setSolution(h.handle, opt.Start, nil, nil, nil))
	}
}

func (h *instance) loadColumns(columns []column, relax bool) {
	n := len(columns)
	cost, lower, upper, integrality := make([]float64, n), make([]float64, n), make([]float64, n), make([]int, n)
	for j, c := range columns {
		cost[j], lower[j], upper[j] = c.cost, c.lower, c.upper
		if c.integer && !relax {
			integrality[j], h.integral = 1, true
		}
	}
	h.check("the columns", h.addCols(h.handle, n, cost, lower, upper, 0, nil, nil, nil))
	if h.integral {
		h.check("the integer columns", h.setIntegrality(h.handle, 0, n-1, h.ints(integrality)))
	}
}

func (h *instance) loadRows(rows []row) {
	var lower, upper, coefs []float64
	var starts, columns []int
	for _, r := range rows {
		lower, upper, starts = append(lower, r.lower), append(upper, r.upper), append(starts, len(coefs))
		for _, t := range r.terms {
			columns, coefs = append(columns, int(t.Var)), append(coefs, t.Coef)
		}
	}
	h.check("the rows", h.addRows(h.handle, len(rows), lower, upper, len(coefs), h.ints(starts), h.ints(columns), coefs))
}

// cancelled holds the handles of the running instances that should stop.
var cancelled sync.Map

// interrupt is the callback through which HiGHS asks whether to go on. There is
// one for the process, because callbacks are few and never freed. The first
// field of its input struct is the answer.
var interrupt = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(_, _, _ uintptr, stop *int32, handle uintptr) uintptr {
		if _, ok := cancelled.Load(handle); ok {
			*stop = 1
		}
		return 0
	})
})

// runUntil solves until HiGHS or ctx is done, and returns the model's status.
func (h *instance) runUntil(ctx context.Context) int32 {
	if ctx.Done() != nil {
		h.setCallback(h.handle, interrupt(), h.handle)
		for _, kind := range []int{callbackSimplexInterrupt, callbackIPMInterrupt, callbackMIPInterrupt} {
			h.startCallback(h.handle, kind)
		}
		marked := make(chan struct{})
		unwatch := context.AfterFunc(ctx, func() {
			cancelled.Store(h.handle, true)
			close(marked)
		})
		defer func() {
			if !unwatch() { // a later instance may get the same handle
				<-marked
				cancelled.Delete(h.handle)
			}
		}()
	}
	h.run(h.handle) // a failure shows in the model's status
	return h.modelStatus(h.handle)
}

func (h *instance) result(status Status, m *Model) (Result, error) {
	result := without(status)
	var solution int64
	h.check("to give the solution's status", h.getIntInfo(h.handle, "primal_solution_status", &solution))
	if h.integral {
		h.check("to give the bound", h.getDoubleInfo(h.handle, "mip_dual_bound", &result.Bound))
	}
	if solution != solutionFeasible {
		return result, h.err
	}
	result.Values = make([]float64, len(m.columns))
	if status == Optimal && !h.integral {
		result.Duals = make([]float64, len(m.rows))
	}
	h.check("to give the solution", h.getSolution(h.handle, result.Values, nil, nil, result.Duals))
	result.Objective = m.Offset
	for j, c := range m.columns {
		if c.integer && h.integral {
			result.Values[j] = math.Round(result.Values[j])
		}
		result.Objective += c.cost * result.Values[j]
	}
	if result.Duals != nil || result.Bound > result.Objective {
		result.Bound = result.Objective
	}
	return result, h.err
}

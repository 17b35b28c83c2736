package dispatch

import (
	"context"
	"fmt"

	"github.com/voltplan/voltplan/plan/mip"
)

const (
	// milpFlights is how many flights a MILP may rearrange. A plan with no more
	// is solved whole.
	milpFlights = 24
	wholeNodes  = 200
	windowNodes = 1
)

// solve improves the plan as a MILP. Of a large plan it frees the flights that are
// due first and keeps the later links; the oracle, which plans once, goes through
// the whole day in that way.
func (p *planner) solve(ctx context.Context, opt Options) error {
	limits := mip.Options{TimeLimit: opt.TimeLimit, NodeLimit: wholeNodes}
	if len(p.order) > milpFlights {
		limits.NodeLimit = windowNodes
	}
	for from := 0; from < len(p.order); from += milpFlights * 3 / 4 {
		if _, err := p.solveWindow(ctx, opt.Solver, from, from+milpFlights, limits); err != nil {
			return fmt.Errorf("dispatch: %w", err)
		}
		if !p.punctual || from+milpFlights >= len(p.order) {
			break
		}
	}
	return nil
}

// solveWindow frees the flights of ranks from to to-1, and takes the solver's plan if it is better.
func (p *planner) solveWindow(ctx context.Context, solver *mip.Solver, from, to int, limits mip.Options) (mip.Status, error) {
	m := p.newProgram(from, to)
	limits.Start = m.Start
	result, err := solver.Solve(ctx, &m.Model, limits)
	if err != nil || result.Values == nil {
		return result.Status, err
	}
	paths, gainEUR := m.paths(result.Values), 0.0
	for v, path := range paths {
		gainEUR += p.value(&p.vehicles[v], path) - p.vehicles[v].worthEUR
	}
	for v, path := range paths {
		if gainEUR > 0 {
			p.assign(v, path, p.value(&p.vehicles[v], path))
		}
	}
	return result.Status, nil
}

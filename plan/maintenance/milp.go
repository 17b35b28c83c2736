package maintenance

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/plan/mip"
)

// Solver says how a [Problem] is solved. The zero value is [Problem.Solve].
type Solver struct {
	// HiGHS, if not nil, solves the problem as a MILP instead.
	HiGHS *mip.Solver
	// TimeLimit, if positive, stops HiGHS. The built-in method then answers.
	TimeLimit time.Duration
}

// Solve returns an assignment of least cost. HiGHS is given no start, so that it
// confirms the built-in method independently. proved is false if it was stopped.
func (s Solver) Solve(ctx context.Context, p Problem) (a Assignment, proved bool, err error) {
	if s.HiGHS == nil || len(p.Costs) == 0 {
		a, err = p.Solve()
		return a, true, err
	}
	if err := p.validate(); err != nil {
		return a, false, err
	}
	model, picks := p.milp(nil)
	result, err := s.HiGHS.Solve(ctx, model, mip.Options{TimeLimit: s.TimeLimit})
	switch {
	case err != nil:
		return a, false, err
	case result.Status == mip.Infeasible:
		return a, true, errNoRoom
	case result.Status != mip.Optimal:
		a, err = p.Solve()
		return a, false, err
	}
	days := make([]int, len(p.Costs))
	for column, pick := range picks {
		if result.Values[column] == 1 {
			days[pick.battery] = pick.day
		}
	}
	return p.assignment(days), true, nil
}

// MILP returns the problem as an integer program. The batteries' names, which
// may be nil, go into those of its rows and columns.
func (p Problem) MILP(names []string) *mip.Model {
	model, _ := p.milp(names)
	return model
}

// pick is what a column of the MILP stands for.
type pick struct{ battery, day int }

func (p Problem) milp(names []string) (*mip.Model, []pick) {
	model, window := &mip.Model{Name: "replacements"}, len(p.Slots)
	var picks []pick
	byChoice := make([][]mip.Term, window+1)
	for battery, costs := range p.Costs {
		name := fmt.Sprint(battery)
		if names != nil {
			name = names[battery]
		}
		var terms []mip.Term
		for choice, cost := range costs {
			if math.IsInf(cost, 1) {
				continue
			}
			column := fmt.Sprintf("replace[%s,%d]", name, choice+1)
			if choice == window {
				column = fmt.Sprintf("postpone[%s]", name)
			}
			term := model.Binary(column, cost).Times(1)
			terms, byChoice[choice] = append(terms, term), append(byChoice[choice], term)
			picks = append(picks, pick{battery, dayOf(choice, window)})
		}
		model.Equal(fmt.Sprintf("once[%s]", name), 1, terms...)
	}
	delivered := 0
	for day, slots := range p.Slots {
		model.AtMost(fmt.Sprintf("slots[%d]", day+1), float64(slots), byChoice[day]...)
		if p.Deliveries == nil {
			continue
		}
		// Stock can only run out on the eve of a delivery, or at the end.
		delivered += p.Deliveries[day]
		if day+1 == window || p.Deliveries[day+1] > 0 {
			model.AtMost(fmt.Sprintf("spares[%d]", day+1), float64(delivered), slices.Concat(byChoice[:day+1]...)...)
		}
	}
	return model, picks
}

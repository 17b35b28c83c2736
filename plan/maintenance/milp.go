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
	a, proved, err = s.byHiGHS(ctx, p.single())
	if err == nil && !proved {
		a, err = p.Solve()
	}
	return a, proved, err
}

// byHiGHS returns no assignment unless it is proved.
func (s Solver) byHiGHS(ctx context.Context, v visits) (a Assignment, proved bool, err error) {
	if err := v.validate(); err != nil {
		return a, false, err
	}
	model, picks := v.milp(nil)
	result, err := s.HiGHS.Solve(ctx, model, mip.Options{TimeLimit: s.TimeLimit})
	switch {
	case err != nil:
		return a, false, err
	case result.Status == mip.Infeasible:
		return a, true, errNoRoom
	case result.Status != mip.Optimal:
		return a, false, nil
	}
	days := make([]int, len(v.Costs))
	for column, pick := range picks {
		if result.Values[column] == 1 {
			days[pick.job] = pick.day
		}
	}
	return v.assignment(days), true, nil
}

// single is the problem with each battery a job, and nothing paid for a visit.
func (p Problem) single() visits {
	v := visits{Problem: p}
	for battery := range p.Costs {
		v.batteries = append(v.batteries, []int{battery})
	}
	return v
}

// MILP returns the problem as an integer program. The batteries' names, which
// may be nil, go into those of its rows and columns.
func (p Problem) MILP(names []string) *mip.Model {
	model, _ := p.single().milp(names)
	return model
}

// pick is what one of the MILP's first columns stands for.
type pick struct{ job, day int }

func (v visits) milp(names []string) (*mip.Model, []pick) {
	model, window := &mip.Model{Name: "replacements"}, len(v.Slots)
	nameOf := func(job int) string {
		if names == nil {
			return fmt.Sprint(job)
		}
		return names[job]
	}
	var picks []pick
	columns := map[pick]mip.Var{}
	slots, spares := make([][]mip.Term, window+1), make([][]mip.Term, window+1)
	for job, costs := range v.Costs {
		var terms []mip.Term
		for choice, cost := range costs {
			if math.IsInf(cost, 1) {
				continue
			}
			name := fmt.Sprintf("replace[%s,%d]", nameOf(job), choice+1)
			if choice == window {
				name = fmt.Sprintf("postpone[%s]", nameOf(job))
			}
			column, at := model.Binary(name, cost), pick{job, dayOf(choice, window)}
			terms, slots[choice] = append(terms, column.Times(1)), append(slots[choice], column.Times(1))
			spares[choice] = append(spares[choice], column.Times(float64(len(v.batteries[job]))))
			picks, columns[at] = append(picks, at), column
		}
		model.Equal(fmt.Sprintf("once[%s]", nameOf(job)), 1, terms...)
	}
	delivered := 0
	for day, count := range v.Slots {
		model.AtMost(fmt.Sprintf("slots[%d]", day+1), float64(count), slots[day]...)
		if v.Deliveries == nil {
			continue
		}
		// Stock can only run out on the eve of a delivery, or at the end.
		delivered += v.Deliveries[day]
		if day+1 == window || v.Deliveries[day+1] > 0 {
			model.AtMost(fmt.Sprintf("spares[%d]", day+1), float64(delivered), slices.Concat(spares[:day+1]...)...)
		}
	}
	for _, jobs := range v.aircraft {
		for day := 1; day <= window && v.cost > 0; day++ {
			visit := model.Binary(fmt.Sprintf("visit[%s,%d]", nameOf(jobs[0]), day), v.cost)
			for _, job := range jobs {
				if column, allowed := columns[pick{job, day}]; allowed {
					model.AtMost(fmt.Sprintf("visited[%s,%d]", nameOf(job), day), 0, column.Times(1), visit.Times(-1))
				}
			}
		}
	}
	return model, picks
}

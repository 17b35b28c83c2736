package maintenance

import (
	"context"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/mip"
)

// How many nodes the search for visits may take: for the plan, and for each
// question about it.
const planNodes, questionNodes = 300_000, 5_000

// solve sets each entry's day and the objective. It returns the day that each
// would have had with nothing in its way, where that depends on the others.
func (s *Schedule) solve(ctx context.Context, solver Solver) (wanted []int, err error) {
	if s.hasVisits() {
		return s.solveVisits(ctx, solver)
	}
	problem := s.Problem()
	assignment, proved, err := solver.Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	if !proved {
		s.Notices.Addf("solver-stopped", "", "HiGHS reached the time limit, so this is the built-in method's plan, which is optimal too")
	}
	s.adopt(assignment.Days, assignment.Cost)
	x := newExchanges(problem, assignment.Days)
	for day := range s.Slots {
		s.SlotWorth = append(s.SlotWorth, x.slotWorth(day+1))
	}
	s.SpareWorth = x.spareWorth()
	return nil, nil
}

func (r *Record) adopt(days []int, cost float64) {
	for i, day := range days {
		r.Entries[i].Day = day
	}
	r.Objective = cost
}

func (s *Schedule) solveVisits(ctx context.Context, solver Solver) (wanted []int, err error) {
	v := s.visits(s.Problem())
	best, bound, err := v.solve(planNodes)
	if solver.HiGHS != nil {
		if exact, proved, failure := solver.byHiGHS(ctx, v); proved || failure != nil {
			best, bound, err = exact, exact.Cost, failure
		}
	}
	if err != nil {
		return nil, err
	}
	s.adopt(v.batteryDays(best.Days), best.Cost)
	s.Gap = max(best.Cost-bound, 0)

	saving := func(more visits) float64 {
		other, _, _ := more.solve(questionNodes)
		return max(best.Cost-other.Cost, 0)
	}
	for day := range s.Slots {
		more := v
		more.Slots = slices.Clone(v.Slots)
		more.Slots[day]++
		s.SlotWorth = append(s.SlotWorth, saving(more))
	}
	if v.Deliveries != nil {
		more := v
		more.Deliveries = slices.Clone(v.Deliveries)
		more.Deliveries[0]++
		s.SpareWorth = saving(more)
	}
	free := Problem{Slots: slices.Repeat([]int{math.MaxInt32}, len(s.Slots))}
	for _, e := range s.Entries {
		free.Costs = append(free.Costs, s.freeCosts(e))
	}
	unhindered, _, err := s.visits(free).solve(planNodes)
	if err != nil {
		return nil, err
	}
	return v.batteryDays(unhindered.Days), nil
}

// MILP returns the record's problem as an integer program, with its visits.
func (r *Record) MILP() *mip.Model {
	v := r.visits(r.Problem())
	if !r.hasVisits() {
		v = r.Problem().single()
	}
	names := make([]string, len(v.batteries))
	for job, batteries := range v.batteries {
		names[job] = r.Entries[batteries[0]].Asset
	}
	model, _ := v.milp(names)
	return model
}

package maintenance

import (
	"math"
	"slices"
)

// visits is a [Problem] in which an aircraft's jobs gain by sharing a day. A row
// of its Costs is a job: one battery or, if they are matched, all of an aircraft's.
type visits struct {
	Problem
	// aircraft lists the jobs of each, and batteries the entries of each job.
	// A job takes one slot, and a spare for each battery.
	aircraft, batteries [][]int
	// cost is paid for each day on which an aircraft comes in.
	cost float64
}

// hasVisits tells whether an aircraft's batteries bear on each other.
func (r *Record) hasVisits() bool { return r.Matched || r.VisitCost > 0 }

// visits joins the batteries of a problem, which are the record's entries.
func (r *Record) visits(p Problem) visits {
	v, index := visits{Problem: Problem{Slots: p.Slots, Deliveries: p.Deliveries}, cost: r.VisitCost}, map[string]int{}
	for battery, e := range r.Entries {
		at, known := index[e.Aircraft]
		if !known {
			at, index[e.Aircraft], v.aircraft = len(v.aircraft), len(v.aircraft), append(v.aircraft, nil)
		}
		if !known || !r.Matched {
			v.aircraft[at] = append(v.aircraft[at], len(v.Costs))
			v.Costs, v.batteries = append(v.Costs, make([]float64, len(p.Slots)+1)), append(v.batteries, nil)
		}
		job := v.aircraft[at][len(v.aircraft[at])-1]
		v.batteries[job] = append(v.batteries[job], battery)
		for choice, cost := range p.Costs[battery] {
			v.Costs[job][choice] += cost
		}
	}
	return v
}

// assignment prices a day for each job.
func (v visits) assignment(days []int) Assignment {
	a := v.Problem.assignment(days)
	for _, jobs := range v.aircraft {
		for i, job := range jobs {
			if days[job] != Postponed && !slices.ContainsFunc(jobs[:i], func(other int) bool { return days[other] == days[job] }) {
				a.Cost += v.cost
			}
		}
	}
	return a
}

// batteryDays gives each battery the day of its job.
func (v visits) batteryDays(jobDays []int) []int {
	days := make([]int, len(slices.Concat(v.batteries...)))
	for job, batteries := range v.batteries {
		for _, battery := range batteries {
			days[battery] = jobDays[job]
		}
	}
	return days
}

// apart is a problem whose every answer is allowed here: each job pays for a visit
// of its own, and needs as many spares as the largest. It is the same problem if exact.
func (v visits) apart() (p Problem, exact bool) {
	p, exact = Problem{Slots: v.Slots}, len(v.aircraft) == len(v.Costs) || v.cost == 0
	size := 1
	for job, costs := range v.Costs {
		costs = slices.Clone(costs)
		for day := range v.Slots {
			costs[day] += v.cost
		}
		p.Costs, size = append(p.Costs, costs), max(size, len(v.batteries[job]))
	}
	spares := 0
	for _, delivered := range v.Deliveries {
		p.Deliveries = append(p.Deliveries, (spares+delivered)/size-spares/size)
		spares += delivered
		exact = exact && !slices.ContainsFunc(v.batteries, func(batteries []int) bool { return len(batteries) < size })
	}
	return p, exact
}

// solve returns the best assignment that a search of some nodes finds, and a
// cost that none is below. The two are equal unless the nodes ran out.
func (v visits) solve(nodes int) (best Assignment, bound float64, err error) {
	p, exact := v.apart()
	start, err := p.Solve()
	if exact {
		return start, start.Cost, err
	}
	best = Assignment{Cost: math.Inf(1)}
	if err == nil {
		best = v.assignment(start.Days)
	}
	s := newVisitSearch(v, best)
	if bound = s.run(nodes); s.best.Days == nil {
		return s.best, 0, errNoRoom
	}
	return s.best, bound, nil
}

package swap

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/mip"
)

// Where HiGHS stops.
const (
	milpGap   = 1e-4
	milpNodes = 2000 // unless there is a time limit
)

// MILP returns the day as a mixed-integer linear program.
func (p Problem) MILP() (*mip.Model, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	m := newMILP(newGrid(p.Day, p.Rules).sized(p.Size))
	m.Name = p.Day.Hub + "-" + p.Day.Date()
	return &m.Model, nil
}

// milp is a day's model, with what it takes to turn plans into values and back.
type milp struct {
	mip.Model
	*grid
	charge    [][]mip.Var // by battery, then step from its first
	held      [][]mip.Var // the same, summed up to and including the step
	full      [][]mip.Var // by battery, then time from its earliest
	uncharged []mip.Var
	waiting   []waiting
}

// waiting counts the departures that are more than some lag late at a time.
type waiting struct {
	mip.Var
	time, demand int
}

func newMILP(g *grid) *milp {
	m := &milp{grid: g}
	loads, supplies := make([][]mip.Term, g.steps), make([][]mip.Term, g.steps)
	for b, n := range g.batteries {
		m.addBattery(b)
		for i, v := range m.charge[b] {
			loads[n.first+i] = append(loads[n.first+i], v.Times(1))
		}
		for i, v := range m.full[b] {
			supplies[n.earliest+i] = append(supplies[n.earliest+i], v.Times(1))
		}
	}
	for t, ceiling := range g.supplyCeiling() {
		m.AtMost(fmt.Sprintf("power[%d]", t), g.stationKWh, loads[t]...)
		m.addDemand(t, ceiling, supplies[t])
	}
	return m
}

func (m *milp) addBattery(b int) {
	n := m.batteries[b]
	var charge, held, full []mip.Var
	for t := n.earliest; t < m.steps; t++ {
		full = append(full, m.Binary(fmt.Sprintf("full[%d,%d]", b, t), 0))
		if i := t - n.earliest; i > 0 {
			m.AtMost(fmt.Sprintf("stays_full[%d,%d]", b, t), 0, full[i-1].Times(1), full[i].Times(-1))
		}
	}
	var sofar []mip.Term // minus the energy charged before the step
	for t := n.first; t < m.steps; t++ {
		at := fmt.Sprintf("[%d,%d]", b, t)
		if t > n.first {
			m.AtMost("on_course"+at, 0, append(sofar, m.course(n, full, t)...)...)
		}
		x, sum := m.Continuous("charge"+at, m.prices[t], 0, m.limitKWh(b, t)), m.Continuous("held"+at, 0, 0, n.kWh)
		m.Equal("balance"+at, 0, append(sofar, sum.Times(1), x.Times(-1))...)
		if t >= n.earliest { // implied for whole values, this tightens the relaxation
			m.AtMost("rests_when_full"+at, m.limitKWh(b, t), x.Times(1), full[t-n.earliest].Times(m.limitKWh(b, t)))
		}
		charge, held, sofar = append(charge, x), append(held, sum), []mip.Term{sum.Times(-1)}
	}
	left := m.Continuous(fmt.Sprintf("uncharged[%d]", b), m.rules.UnchargedEURPerKWh, 0, n.kWh)
	m.Equal(fmt.Sprintf("energy[%d]", b), -n.kWh, append(sofar, left.Times(-1))...)
	m.charge, m.held, m.full, m.uncharged = append(m.charge, charge), append(m.held, held), append(m.full, full), append(m.uncharged, left)
}

// course is the energy that a battery must have by time t: all of it if it is
// full by then, and a step's charge less for each step that it is full later.
func (m *milp) course(n need, full []mip.Var, t int) []mip.Term {
	var terms []mip.Term
	for k := max(t, n.earliest); k < m.steps; k++ {
		kWh := n.kWh - float64(k-t)*m.chargeKWh
		if kWh <= dustKWh {
			break
		}
		if k+1 < m.steps {
			kWh = min(kWh, m.chargeKWh) // being full at k implies the later terms
		}
		terms = append(terms, full[k-n.earliest].Times(kWh))
	}
	return terms
}

func (m *milp) addDemand(t, ceiling int, supply []mip.Term) {
	m.AtMost(fmt.Sprintf("ceiling[%d]", t), float64(ceiling-m.stock), supply...)
	for _, rate := range m.rates {
		if t < rate.lag || m.demand[t-rate.lag] <= m.stock {
			break
		}
		eur, most := rate.eur, math.Inf(1)
		if rate.lag >= m.allowedSteps() {
			eur, most = 0, 0
		}
		at := fmt.Sprintf("[%d,%d]", t, rate.lag)
		w := waiting{m.Integer("waiting"+at, eur, 0, most), t, m.demand[t-rate.lag]}
		m.AtLeast("supply"+at, float64(w.demand-m.stock), append(supply, w.Times(1))...)
		m.waiting = append(m.waiting, w)
	}
}

// values states a plan in the model's terms.
func (m *milp) values(p Plan) []float64 {
	values, supply := make([]float64, m.Columns()), slices.Repeat([]int{m.stock}, m.steps)
	for _, c := range p.Charges {
		values[m.charge[c.Battery][c.Step-m.batteries[c.Battery].first]] = c.KWh
	}
	for b, n := range m.batteries {
		kWh := 0.0
		for i, v := range m.held[b] {
			if t := n.first + i; t >= n.earliest && kWh >= n.kWh-fullKWh {
				values[m.full[b][t-n.earliest]] = 1
				supply[t]++
			}
			kWh += values[m.charge[b][i]]
			values[v] = kWh
		}
		values[m.uncharged[b]] = max(n.kWh-kWh, 0)
	}
	for _, w := range m.waiting {
		values[w.Var] = float64(max(w.demand-supply[w.time], 0))
	}
	return values
}

func (m *milp) deadlines(values []float64) []int {
	deadlines := slices.Repeat([]int{m.steps}, len(m.batteries))
	for b, full := range m.full {
		if i := slices.IndexFunc(full, func(v mip.Var) bool { return values[v] == 1 }); i >= 0 {
			deadlines[b] = m.batteries[b].earliest + i
		}
	}
	return deadlines
}

// improve has HiGHS go on from a plan, and returns the better of the two with
// HiGHS's bound. Only HiGHS's deadlines are taken over: the energy is placed
// anew, free of its tolerances.
func (g *grid) improve(ctx context.Context, best Plan, opt Options) (Plan, error) {
	m := newMILP(g)
	options := mip.Options{Gap: milpGap, TimeLimit: opt.TimeLimit}
	if opt.TimeLimit == 0 {
		options.NodeLimit = milpNodes
	}
	if !g.breaches(best.Outcome) {
		options.Start = m.values(best)
	}
	result, err := opt.Solver.Solve(ctx, &m.Model, options)
	if err != nil {
		return Plan{}, err
	}
	if s := newSearch(g); result.Values != nil && s.adopt(m.deadlines(result.Values)) {
		if found := s.charging().plan(); found.CostEUR < best.CostEUR-dustEUR || g.breaches(best.Outcome) {
			best = found
		}
	}
	if result.Status == mip.Stopped {
		best.Notices.Addf("solver-stopped", "", "HiGHS stopped before it proved the plan optimal: a long `TimeLimit` lets it go on")
		best.Warnings = best.Notices.Messages()
	}
	best.LowerBoundEUR = &result.Bound
	return best, nil
}

package dispatch

import (
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

const (
	// milpFlights is how many flights a MILP may rearrange. A plan with no more
	// is solved whole.
	milpFlights = 40
	milpNodes   = 200
)

// solve improves the plan as a MILP. Of a large plan it frees the flights that are
// due first and keeps the later links; the oracle, which plans once, goes through
// the whole day in that way.
func (p *planner) solve(ctx context.Context, opt Options) error {
	for from := 0; from < len(p.order); from += milpFlights * 3 / 4 {
		if _, err := p.solveWindow(ctx, opt.Solver, from, from+milpFlights, mip.Options{TimeLimit: opt.TimeLimit, NodeLimit: milpNodes}); err != nil {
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
	if m.Columns() == 0 {
		return mip.Optimal, nil
	}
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

// program is the study's MILP: a flow from each vehicle's position through
// flights, with the charge at each pick-up. Its nodes are the flights, by rank,
// after the vehicles, which count down from -1.
type program struct {
	duty.Program
	*planner
	before, after map[int]int // the nodes' neighbours in the present plan
	levels        map[int]duty.Level
	into, outOf   map[int][]mip.Var
	links         []link
}

type link struct {
	from, to int
	chosen   []mip.Var
}

func (p *planner) newProgram(from, to int) *program {
	m := &program{
		Program: duty.Program{Rules: p.Model}, planner: p, before: map[int]int{}, after: map[int]int{},
		levels: map[int]duty.Level{}, into: map[int][]mip.Var{}, outOf: map[int][]mip.Var{},
	}
	nodes := m.addLevels(from, to)
	for i, a := range nodes {
		for _, b := range nodes[i+1:] {
			// A link is free if it could replace those that enter or leave the window.
			leaves, enters := a >= from || m.after[a] >= from, b < to || m.before[b] < to
			if b >= 0 && (m.after[a] == b || a < to && b >= from && leaves && enters) {
				m.addLink(a, b)
			}
		}
		m.addFlow(a)
	}
	return m
}

// addLevels adds the charge of each vehicle, of each planned flight and of each
// flight of the window, and returns those nodes in order.
func (m *program) addLevels(from, to int) (nodes []int) {
	startKWh := map[int]float64{}
	for i := range m.vehicles {
		v, node, at := &m.vehicles[i], -1-i, -1
		m.levels[node], nodes = m.Level(fmt.Sprintf("vehicle_%d", i), v.KWh, v.KWh, v.KWh), append(nodes, node)
		kWh := v.KWh
		for _, f := range v.path {
			_, gap := m.step(v, at, f)
			startKWh[f], _ = m.After(gap, kWh)
			m.after[node], m.before[m.rank[f]] = m.rank[f], node
			node, at, kWh = m.rank[f], f, startKWh[f]-m.flights[f].energyKWh
		}
		m.after[node] = len(m.order)
	}
	for rank, f := range m.order {
		if m.owner[f] < 0 {
			m.after[rank] = -1
		}
		if energyKWh := m.flights[f].energyKWh; (m.owner[f] >= 0 || rank >= from && rank < to) && energyKWh <= m.Pack.CapacityKWh {
			m.levels[rank], nodes = m.Level(fmt.Sprintf("kwh_%d", f), energyKWh, m.Pack.CapacityKWh, startKWh[f]), append(nodes, rank)
		}
	}
	return nodes
}

// left is the charge with which a vehicle leaves a node.
func (m *program) left(node int) duty.Level {
	if node < 0 {
		return m.levels[node]
	}
	return m.levels[node].Less(m.flights[m.order[node]].energyKWh)
}

func (m *program) addLink(a, b int) {
	var v *vehicle
	f, g := -1, m.order[b]
	if a < 0 {
		v = &m.vehicles[-1-a]
	} else {
		f = m.order[a]
	}
	if arc, gap := m.step(v, f, g); arc.open {
		chosen := m.Arc(fmt.Sprintf("next_%d_%d", a, b), float64(arc.lossEUR)-m.flights[g].worth(), gap, m.left(a), m.levels[b], m.after[a] == b)
		m.links, m.outOf[a], m.into[b] = append(m.links, link{a, b, chosen}), append(m.outOf[a], chosen...), append(m.into[b], chosen...)
	}
}

// addFlow lets at most one vehicle through a node, once all its links are in.
func (m *program) addFlow(node int) {
	last := m.Choice(fmt.Sprintf("last_%d", node), 0, m.after[node] == len(m.order))
	out := duty.Sum(1, append(m.outOf[node], last)...)
	if node < 0 {
		m.Equal(fmt.Sprintf("leave_%d", node), 1, out...)
		return
	}
	m.AtLeastIf(last, m.left(node), m.lastKWh(m.order[node]))
	m.AtMost(fmt.Sprintf("once_%d", node), 1, out...)
	m.Equal(fmt.Sprintf("flow_%d", node), 0, append(out, duty.Sum(-1, m.into[node]...)...)...)
}

func (m *program) paths(values []float64) [][]int {
	next := map[int]int{}
	for _, l := range m.links {
		if slices.ContainsFunc(l.chosen, func(v mip.Var) bool { return values[v] == 1 }) {
			next[l.from] = l.to
		}
	}
	paths := make([][]int, len(m.vehicles))
	for v := range paths {
		for rank, ok := next[-1-v]; ok; rank, ok = next[rank] {
			paths[v] = append(paths[v], m.order[rank])
		}
	}
	return paths
}

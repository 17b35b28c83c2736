package dispatch

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// program is the study's MILP for a window of flights: a flow from each vehicle's
// position through flights, with the charge at each pick-up. Its nodes are the
// flights, by rank, after the vehicles, which count down from -1.
//
// What a path does before the window is kept, and what it does after it goes
// whole to one vehicle. So those parts are one node each.
type program struct {
	duty.Program
	*planner
	heads       [][]int       // each vehicle's flights before the window
	tails       map[int][]int // a path's flights after the window, by the rank of the first
	after       map[int]int   // each node's successor in the present plan, or endNode
	levels      map[int]duty.Level
	into, outOf map[int][]mip.Var
	links       []link
}

const endNode = math.MaxInt

type link struct {
	from, to int
	chosen   []mip.Var
}

func (p *planner) newProgram(from, to int) *program {
	m := &program{
		Program: duty.Program{Rules: p.Model}, planner: p, tails: map[int][]int{}, after: map[int]int{},
		levels: map[int]duty.Level{}, into: map[int][]mip.Var{}, outOf: map[int][]mip.Var{},
	}
	for v := range p.vehicles {
		m.addPath(v, from, to)
	}
	for rank := from; rank < min(to, len(p.order)); rank++ {
		if f := p.order[rank]; p.owner[f] < 0 && p.flights[f].energyKWh <= p.Pack.CapacityKWh {
			m.addLevel(f, p.flights[f].energyKWh, 0)
		}
	}
	nodes := slices.Sorted(maps.Keys(m.levels))
	for i, a := range nodes {
		for _, b := range nodes[i+1:] {
			if b >= 0 && a < to {
				m.addLink(a, b)
			}
		}
		m.addFlow(a)
	}
	return m
}

func (m *program) addLevel(f int, leastKWh, startKWh float64) {
	m.levels[m.rank[f]] = m.Level(fmt.Sprintf("kwh_%d", f), leastKWh, m.Pack.CapacityKWh, startKWh)
}

// addPath adds the nodes of a vehicle's present path.
func (m *program) addPath(i, from, to int) {
	v, node, at, kWh := &m.vehicles[i], -1-i, -1, m.vehicles[i].KWh
	reach := func(f int) float64 {
		_, gap := m.step(v, at, f)
		startKWh, _ := m.After(gap, kWh)
		at, kWh = f, startKWh-m.flights[f].energyKWh
		return startKWh
	}
	k := 0
	for ; k < len(v.path) && m.rank[v.path[k]] < from; k++ {
		reach(v.path[k])
	}
	m.heads, m.levels[node] = append(m.heads, v.path[:k]), m.Level(fmt.Sprintf("vehicle_%d", i), kWh, kWh, kWh)
	for ; k < len(v.path) && node < to; k++ {
		f := v.path[k]
		leastKWh, startKWh := m.flights[f].energyKWh, reach(f)
		m.after[node], node = m.rank[f], m.rank[f]
		if node >= to {
			m.tails[node], leastKWh = v.path[k:], m.leastKWh(v.path[k:], startKWh)
		}
		m.addLevel(f, leastKWh, startKWh)
	}
	m.after[node] = endNode
}

// follow gives the worth of a tail after its first flight, and whether a charge at
// that one's pick-up lasts to the end of the day.
func (m *program) follow(tail []int, kWh float64) (worthEUR float64, lasts bool) {
	kWh -= m.flights[tail[0]].energyKWh
	lasts = kWh >= 0
	for k, g := range tail[1:] {
		a, gap := m.step(nil, tail[k], g)
		kWh, _ = m.After(gap, kWh)
		kWh -= m.flights[g].energyKWh
		worthEUR, lasts = worthEUR+m.flights[g].worth()-float64(a.lossEUR), lasts && kWh >= 0
	}
	return worthEUR, lasts && kWh >= m.lastKWh(tail[len(tail)-1])
}

// leastKWh is the least charge with which a tail can start, given one that is enough.
func (m *program) leastKWh(tail []int, enoughKWh float64) float64 {
	const marginKWh = 1e-3 // above the solver's tolerance
	lowKWh, highKWh := 0.0, enoughKWh
	for highKWh-lowKWh > marginKWh {
		if _, lasts := m.follow(tail, (lowKWh+highKWh)/2); lasts {
			highKWh = (lowKWh + highKWh) / 2
		} else {
			lowKWh = (lowKWh + highKWh) / 2
		}
	}
	return min(highKWh+marginKWh, enoughKWh)
}

// leaves is the last flight of a node, or -1, and the charge with which a vehicle leaves it.
func (m *program) leaves(node int) (flight int, left duty.Level) {
	if node >= 0 {
		return m.order[node], m.levels[node].Less(m.flights[m.order[node]].energyKWh)
	}
	if head := m.heads[-1-node]; len(head) > 0 {
		return head[len(head)-1], m.levels[node]
	}
	return -1, m.levels[node]
}

func (m *program) addLink(a, b int) {
	var v *vehicle
	if a < 0 {
		v = &m.vehicles[-1-a]
	}
	f, left := m.leaves(a)
	arc, gap := m.step(v, f, m.order[b])
	if !arc.open {
		return
	}
	worthEUR := m.flights[m.order[b]].worth() - float64(arc.lossEUR)
	if tail := m.tails[b]; tail != nil {
		restEUR, _ := m.follow(tail, 0)
		worthEUR += restEUR
	}
	next, planned := m.after[a]
	chosen := m.Arc(fmt.Sprintf("next_%d_%d", a, b), -worthEUR, gap, left, m.levels[b], planned && next == b)
	m.links, m.outOf[a], m.into[b] = append(m.links, link{a, b, chosen}), append(m.outOf[a], chosen...), append(m.into[b], chosen...)
}

// addFlow lets at most one vehicle through a node, once all its links are in.
func (m *program) addFlow(node int) {
	last := m.Choice(fmt.Sprintf("last_%d", node), 0, m.after[node] == endNode)
	if f, left := m.leaves(node); f >= 0 && m.tails[node] == nil {
		m.AtLeastIf(last, left, m.lastKWh(f))
	}
	out := duty.Sum(1, append(m.outOf[node], last)...)
	if node < 0 {
		m.Equal(fmt.Sprintf("leave_%d", node), 1, out...)
		return
	}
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
		paths[v] = slices.Clone(m.heads[v])
		for rank, ok := next[-1-v]; ok; rank, ok = next[rank] {
			paths[v] = append(paths[v], m.order[rank])
			if m.tails[rank] != nil {
				paths[v] = append(paths[v], m.tails[rank][1:]...)
			}
		}
	}
	return paths
}

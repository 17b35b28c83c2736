package maintenance

import (
	"math"
	"slices"
)

// Solve returns an assignment of least cost, or an error that wraps
// plan.ErrInfeasible.
//
// The problem is a minimum-cost flow: battery → day → the stock of that day →
// the stock of earlier days → delivery. Batteries are added one at a time along
// a shortest path (Ahuja, Magnanti and Orlin, Network Flows, 9.7). The batteries
// already placed are not nodes: for each pair of days a heap offers the one that
// is cheapest to move. With n batteries and k days that takes O(n·k² log n) at
// worst.
func (p Problem) Solve() (Assignment, error) {
	if err := p.validate(); err != nil {
		return Assignment{}, err
	}
	f := newFlow(len(p.Slots))
	if !f.solve(p) {
		return Assignment{}, errNoRoom
	}
	return p.assignment(f.days()), nil
}

// flow is the state of the search, reusable for problems of one window k. Its
// nodes are the days, 0 to k − 1; the sink, k, which is also the choice of
// postponing; and each day's stock, from k + 1.
type flow struct {
	Problem
	sink    int
	choices []int      // of each battery placed
	booked  []int      // replacements on each day
	drawn   []int      // spares used from each day's delivery
	carried []int      // spares brought to each day from the day before
	moves   []moveHeap // by day·(k + 1) + choice

	potential, distance []float64
	settled             []bool
	via                 []arc // by which each node was reached
}

// arc is a step of a path. One between choices moves a battery.
type arc struct{ from, battery int }

const none = -1

func newFlow(window int) *flow {
	nodes := 2*window + 1
	return &flow{
		sink:   window,
		booked: make([]int, window), drawn: make([]int, window), carried: make([]int, window),
		moves:     make([]moveHeap, window*(window+1)),
		potential: make([]float64, nodes), distance: make([]float64, nodes),
		settled: make([]bool, nodes), via: make([]arc, nodes),
	}
}

// solve places every battery, and reports whether there was room.
func (f *flow) solve(p Problem) bool {
	f.Problem, f.choices = p, f.choices[:0]
	clear(f.booked)
	clear(f.drawn)
	clear(f.carried)
	clear(f.potential)
	for i := range f.moves {
		f.moves[i] = f.moves[i][:0]
	}
	for battery, costs := range p.Costs {
		f.choices = append(f.choices, f.sink)
		if postpone := costs[f.sink]; postpone <= slices.Min(costs) && !math.IsInf(postpone, 1) {
			continue
		}
		if !f.search(battery) {
			return false
		}
		f.augment()
	}
	return true
}

func (f *flow) days() []int {
	days := make([]int, len(f.choices))
	for battery, choice := range f.choices {
		days[battery] = dayOf(choice, f.sink)
	}
	return days
}

// search is Dijkstra's method from a new battery to the sink, on costs that the
// potentials keep from being negative.
func (f *flow) search(battery int) bool {
	clear(f.settled)
	for node := range f.distance {
		f.distance[node], f.via[node] = math.Inf(1), arc{none, battery}
	}
	for choice, cost := range f.Costs[battery] {
		f.distance[choice] = cost - f.potential[choice]
	}
	for {
		node := f.sink
		for other, distance := range f.distance {
			if distance < f.distance[node] && !f.settled[other] {
				node = other
			}
		}
		if node == f.sink {
			break
		}
		f.settled[node] = true
		f.leave(node)
	}
	if math.IsInf(f.distance[f.sink], 1) {
		return false
	}
	for node, settled := range f.settled {
		if settled {
			f.potential[node] += f.distance[node] - f.distance[f.sink]
		}
	}
	return true
}

// leave follows every arc out of a node that has room.
func (f *flow) leave(node int) {
	if node < f.sink {
		day := node
		if f.booked[day] < f.Slots[day] {
			f.relax(f.stock(day), arc{day, none}, 0)
		}
		for choice := 0; choice <= f.sink && f.booked[day] > 0; choice++ {
			if m, ok := f.cheapestMove(day, choice); ok {
				f.relax(choice, arc{day, m.battery}, m.cost)
			}
		}
		return
	}
	day, free := node-f.sink-1, arc{node, none}
	if f.drawn[day] < f.Deliveries[day] {
		f.relax(f.sink, free, 0)
	}
	if f.booked[day] > 0 {
		f.relax(day, free, 0)
	}
	if day > 0 {
		f.relax(node-1, free, 0)
	}
	if day+1 < f.sink && f.carried[day+1] > 0 {
		f.relax(node+1, free, 0)
	}
}

// stock is the node from which a day takes its spares.
func (f *flow) stock(day int) int {
	if f.Deliveries == nil {
		return f.sink
	}
	return f.sink + 1 + day
}

func (f *flow) relax(to int, by arc, cost float64) {
	distance := f.distance[by.from] + cost + f.potential[by.from] - f.potential[to]
	if distance < f.distance[to] && !f.settled[to] {
		f.distance[to], f.via[to] = distance, by
	}
}

// augment sends the new battery along the path that search found.
func (f *flow) augment() {
	for to := f.sink; to != none; to = f.via[to].from {
		switch by := f.via[to]; {
		case by.battery != none:
			f.place(by.battery, to)
		case by.from < f.sink: // a day takes a slot
			f.booked[by.from]++
		case to < f.sink: // a day gives one up
			f.booked[to]--
		case to == f.sink:
			f.drawn[by.from-f.sink-1]++
		case to < by.from:
			f.carried[by.from-f.sink-1]++
		default:
			f.carried[to-f.sink-1]--
		}
	}
}

// place gives a battery a choice and offers its moves from there. No path moves
// a postponed battery: a slot only ever becomes dearer.
func (f *flow) place(battery, choice int) {
	f.choices[battery] = choice
	if choice == f.sink {
		return
	}
	costs := f.Costs[battery]
	for other, cost := range costs {
		if other != choice && !math.IsInf(cost, 1) {
			f.moves[choice*(f.sink+1)+other].push(move{cost - costs[choice], battery})
		}
	}
}

// cheapestMove discards the offers of batteries that have left a day.
func (f *flow) cheapestMove(day, choice int) (move, bool) {
	offers := &f.moves[day*(f.sink+1)+choice]
	for len(*offers) > 0 {
		if best := (*offers)[0]; f.choices[best.battery] == day {
			return best, true
		}
		offers.pop()
	}
	return move{}, false
}

package airport

import (
	"container/heap"
	"math"
	"slices"
)

// Passage says which ways a tow can take, from or to one node.
type Passage struct {
	Node       int
	Towards    bool    // the ways lead to the node, and not from it
	SpanM      float64 // of the aircraft
	MaxTurnDeg float64 // by [Line.Turn]; zero for no limit
}

// Taxiways holds the shortest ways of a [Passage].
type Taxiways struct {
	towards bool
	moves   []move // twice a link's index from its From, and one more from its To
	best    []int  // the move by which each node is reached, or -1
}

// move is the way up to the end of one link, taken in one direction.
type move struct {
	before        int // the move that leads to it, or -1
	cost, lengthM float64
	tail          Line // the way's last stretch, on which the next turn depends
}

// Taxiways finds the ways that are wide enough, keep to one-way taxiways, and
// turn no more sharply than allowed. It is Dijkstra's algorithm over links in
// place of nodes, since a turn depends on how a node was reached.
func (n *Network) Taxiways(p Passage) Taxiways {
	t := Taxiways{p.Towards, slices.Repeat([]move{{cost: math.Inf(1)}}, 2*len(n.Links)), slices.Repeat([]int{-1}, len(n.Nodes))}
	at := linksAt(len(n.Nodes), n.Links)
	var queue frontier
	leave := func(node, by int, last move) {
		for _, id := range at[node] {
			link, next := n.Links[id], 2*id
			if link.From != node {
				next++
			}
			m := move{before: by, cost: last.cost + link.LengthM, lengthM: last.lengthM + link.LengthM}
			if link.Runway {
				m.cost += (runwayDetour - 1) * link.LengthM
			}
			if !link.Taxiway || !link.Fits(p.SpanM) || link.OneWay && (link.From == node) == p.Towards || next == by^1 || m.cost >= t.moves[next].cost {
				continue
			}
			line := slices.Concat(last.tail, n.Shape(id, node)[1:])
			if p.MaxTurnDeg == 0 || !line.turnsOver(p.MaxTurnDeg, line.within(len(last.tail)-1, BendM)) {
				m.tail = line[line.within(len(line)-1, 2*BendM):]
				t.moves[next] = m
				heap.Push(&queue, reached{next, m.cost})
			}
		}
	}
	leave(p.Node, -1, move{tail: Line{n.Nodes[p.Node]}})
	for len(queue) > 0 {
		here := heap.Pop(&queue).(reached)
		if here.cost > t.moves[here.node].cost {
			continue
		}
		link := n.Links[here.node/2]
		node := [2]int{link.To, link.From}[here.node%2]
		if t.best[node] < 0 {
			t.best[node] = here.node
		}
		leave(node, here.node, t.moves[here.node])
	}
	return t
}

// within is the last point that lies at least distanceM before the i-th, or the first.
func (l Line) within(i int, distanceM float64) int {
	for ; i > 0 && distanceM > 0; i-- {
		distanceM -= l[i-1].To(l[i])
	}
	return i
}

// turnsOver tells whether the line turns by more than an angle after one of its points.
func (l Line) turnsOver(degrees float64, after int) bool {
	for i := after + 1; i < len(l)-1; i++ {
		if l.Turn(i) > degrees*math.Pi/180 {
			return true
		}
	}
	return false
}

// Path lists the links between the passage's node and another, in the order in
// which a tow takes them. Where there is no way, the length is +Inf.
func (t Taxiways) Path(node int) (links []int, lengthM float64) {
	if t.best[node] < 0 {
		return nil, math.Inf(1)
	}
	for at := t.best[node]; at >= 0; at = t.moves[at].before {
		links = append(links, at/2)
	}
	if !t.towards {
		slices.Reverse(links)
	}
	return links, t.moves[t.best[node]].lengthM
}

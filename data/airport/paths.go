package airport

import (
	"container/heap"
	"math"
	"slices"
)

// runwayDetour is how many metres of taxiway are preferred to one along an idle runway.
const runwayDetour = 10

// Tree holds the shortest ways from one node to all others.
type Tree struct {
	links   []Link
	last    []int // the link by which each node is reached, or -1
	lengthM []float64
}

// TowsFrom finds the ways along the taxiways from a node, whatever their widths
// and bends. [Network.Taxiways] keeps to those too.
func (n *Network) TowsFrom(node int) Tree {
	return shortest(n.Links, linksAt(len(n.Nodes), n.Links), []int{node}, func(link Link, from int) bool {
		return link.Taxiway && (!link.OneWay || link.From == from)
	})
}

// DrivesFrom finds the ways by which a vehicle drives alone from a node.
func (n *Network) DrivesFrom(node int) Tree {
	return shortest(n.Links, linksAt(len(n.Nodes), n.Links), []int{node}, func(link Link, from int) bool {
		return link.Road && (!link.OneWayRoad || link.From == from)
	})
}

// LengthM is the length of the way to a node, or +Inf if there is none.
func (t Tree) LengthM(node int) float64 { return t.lengthM[node] }

// Path lists the links on the way to a node, if there is one.
func (t Tree) Path(node int) (links []int, ok bool) {
	ok = !math.IsInf(t.lengthM[node], 1)
	for t.last[node] >= 0 {
		links = append(links, t.last[node])
		node = t.links[t.last[node]].Other(node)
	}
	slices.Reverse(links)
	return links, ok
}

// shortest is Dijkstra's algorithm. Gonum's breaks ties in map order, and a plan
// must come out the same on every run.
func shortest(links []Link, at [][]int, sources []int, open func(link Link, from int) bool) Tree {
	tree := Tree{links, slices.Repeat([]int{-1}, len(at)), slices.Repeat([]float64{math.Inf(1)}, len(at))}
	cost := slices.Clone(tree.lengthM)
	var queue frontier
	for _, node := range sources {
		cost[node], tree.lengthM[node] = 0, 0
		queue = append(queue, reached{node, 0})
	}
	for len(queue) > 0 {
		here := heap.Pop(&queue).(reached)
		if here.cost > cost[here.node] {
			continue
		}
		for _, id := range at[here.node] {
			link := links[id]
			next := reached{link.Other(here.node), here.cost + link.LengthM}
			if link.Runway {
				next.cost += (runwayDetour - 1) * link.LengthM
			}
			if next.cost < cost[next.node] && open(link, here.node) {
				cost[next.node], tree.last[next.node] = next.cost, id
				tree.lengthM[next.node] = tree.lengthM[here.node] + link.LengthM
				heap.Push(&queue, next)
			}
		}
	}
	return tree
}

type reached struct {
	node int
	cost float64
}

// frontier is a heap of nodes, the cheapest first.
type frontier []reached

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)        { *f = append(*f, x.(reached)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

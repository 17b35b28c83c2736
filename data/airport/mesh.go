package airport

import (
	"math"
	"slices"
)

const (
	cellM = 100 // the side of a cell of the mesh's index
	snapM = 5   // a link is not split this near to one of its ends
)

// mesh is a graph of straight links while it is being mended.
type mesh struct {
	nodes []Point
	links []Link
	cells map[[2]int][]int // the links that pass through each cell
}

func newMesh(nodes []Point, links []Link) *mesh {
	m := &mesh{nodes: slices.Clone(nodes), cells: map[[2]int][]int{}}
	for _, link := range links {
		m.add(link)
	}
	return m
}

func cellOf(p Point) [2]int {
	return [2]int{int(math.Floor(p.X / cellM)), int(math.Floor(p.Y / cellM))}
}

func (m *mesh) addNode(p Point) int {
	m.nodes = append(m.nodes, p)
	return len(m.nodes) - 1
}

func (m *mesh) add(link Link) {
	id := len(m.links)
	m.links = append(m.links, link)
	a, b := m.ends(link)
	steps := math.Ceil(a.To(b)/cellM) + 1
	for step := 0.0; step <= steps; step++ {
		cell := cellOf(a.towards(b, step/steps))
		if ids := m.cells[cell]; len(ids) == 0 || ids[len(ids)-1] != id {
			m.cells[cell] = append(ids, id)
		}
	}
}

func (m *mesh) ends(link Link) (from, to Point) { return m.nodes[link.From], m.nodes[link.To] }

// spot is a point on a link.
type spot struct {
	link      int
	share     float64
	distanceM float64 // from where it was sought
}

// nearest is the spot nearest to p on a link that wanted accepts, if there is
// one within reachM.
func (m *mesh) nearest(p Point, reachM float64, wanted func(Link) bool) (spot, bool) {
	best := spot{link: -1, distanceM: reachM}
	centre, rings := cellOf(p), int(reachM/cellM)+2
	for x := centre[0] - rings; x <= centre[0]+rings; x++ {
		for y := centre[1] - rings; y <= centre[1]+rings; y++ {
			for _, id := range m.cells[[2]int{x, y}] {
				a, b := m.ends(m.links[id])
				share := p.nearestShare(a, b)
				if distanceM := p.To(a.towards(b, share)); distanceM < best.distanceM && wanted(m.links[id]) {
					best = spot{id, share, distanceM}
				}
			}
		}
	}
	return best, best.link >= 0
}

// nodeAt is the node at a spot, for which the link is split unless an end is near.
func (m *mesh) nodeAt(s spot) int {
	link := m.links[s.link]
	a, b := m.ends(link)
	switch {
	case s.share <= 0.5 && s.share*a.To(b) < snapM:
		return link.From
	case (1-s.share)*a.To(b) < snapM:
		return link.To
	}
	return m.split(s)
}

func (m *mesh) split(s spot) int {
	head, tail := m.links[s.link], m.links[s.link]
	a, b := m.ends(head)
	node := m.addNode(a.towards(b, s.share))
	head.To, head.LengthM = node, head.LengthM*s.share
	tail.From, tail.LengthM = node, tail.LengthM*(1-s.share)
	m.links[s.link] = head
	m.add(tail)
	return node
}

// parts labels each node with the connected part that it lies in, counting the
// links that wanted accepts in both directions. main is the longest part's label.
func (m *mesh) parts(wanted func(Link) bool) (label []int, main int) {
	label = make([]int, len(m.nodes))
	for node := range label {
		label[node] = node
	}
	root := func(node int) int {
		for label[node] != node {
			label[node] = label[label[node]]
			node = label[node]
		}
		return node
	}
	for _, link := range m.links {
		if wanted(link) {
			label[root(link.From)] = root(link.To)
		}
	}
	for node := range label {
		label[node] = root(node)
	}
	lengthM := make([]float64, len(label))
	for _, link := range m.links {
		if wanted(link) {
			lengthM[label[link.From]] += link.LengthM
		}
	}
	return label, slices.Index(lengthM, slices.Max(lengthM))
}

// linksAt lists, for each node, the links that end there.
func linksAt(nodes int, links []Link) [][]int {
	at := make([][]int, nodes)
	for id, link := range links {
		if link.Taxiway || link.Road {
			at[link.From] = append(at[link.From], id)
			at[link.To] = append(at[link.To], id)
		}
	}
	return at
}

func isTaxiway(link Link) bool { return link.Taxiway }

func isRoad(link Link) bool { return link.Road }

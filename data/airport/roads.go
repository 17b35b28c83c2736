package airport

import (
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// roadReachM is how far a vehicle crosses the apron between a road and a stop.
const roadReachM = 80

// layRoads makes every stop reachable for a vehicle that drives alone. It uses
// the layout's service roads, and taxiways where those are absent or fall short.
func (b *builder) layRoads() {
	b.keepRoundTrips()
	served, stranded := b.joinRoads()
	switch {
	case len(served) == 0:
		for id, link := range b.links {
			b.links[id].Road = link.Taxiway
		}
		b.repair("no service roads", b.net.Name, "vehicles drive on the taxiways, in both directions")
	case len(stranded) > 0:
		b.borrowTaxiways(served, stranded)
		b.repair("service roads fall short", b.net.Name, "vehicles drive on taxiways to reach %d stops", len(stranded))
	}
}

// keepRoundTrips keeps the largest set of roads on which a vehicle can drive from
// anywhere to anywhere. A one-way road that leads only in or out would strand it.
func (b *builder) keepRoundTrips() {
	roads := simple.NewDirectedGraph()
	for _, link := range b.links {
		if from, to := simple.Node(link.From), simple.Node(link.To); link.Road && from != to {
			roads.SetEdge(simple.Edge{F: from, T: to})
			if !link.OneWayRoad {
				roads.SetEdge(simple.Edge{F: to, T: from})
			}
		}
	}
	circuit := make([]int, len(b.nodes))
	for label, nodes := range topo.TarjanSCC(roads) {
		for _, node := range nodes {
			circuit[node.ID()] = label
		}
	}
	part, main := b.parts(func(link Link) bool { return link.Road && circuit[link.From] == circuit[link.To] })
	lostM := 0.0
	for id, link := range b.links {
		kept := link.Road && part[link.From] == main && part[link.To] == main
		if link.Road && link.OneWayRoad && !kept {
			lostM += link.LengthM
		}
		b.links[id].Road, b.links[id].OneWayRoad = kept, kept && link.OneWayRoad
	}
	if lostM > 0 {
		b.repair("one-way roads left out", b.net.Name, "%.0f m that lead only to or from the other roads", lostM)
	}
}

// joinRoads links each stop to a road that passes near it.
func (b *builder) joinRoads() (served, stranded []int) {
	seen := map[int]bool{}
	var crossings []Link
	for _, stop := range b.net.stops() {
		node := *stop
		if seen[node] {
			continue
		}
		seen[node] = true
		s, ok := b.nearest(b.nodes[node], roadReachM, isRoad)
		if !ok {
			stranded = append(stranded, node)
			continue
		}
		served = append(served, node)
		if junction := b.nodeAt(s); junction != node {
			crossings = append(crossings, Link{From: node, To: junction, LengthM: max(s.distanceM, minLinkM), Road: true})
		}
	}
	for _, link := range crossings {
		b.add(link)
	}
	return served, stranded
}

// borrowTaxiways opens to vehicles the shortest way from each stranded stop to
// one that a road serves.
func (b *builder) borrowTaxiways(served, stranded []int) {
	tree := shortest(b.links, linksAt(len(b.nodes), b.links), served, func(link Link, _ int) bool { return link.Taxiway })
	for _, node := range stranded {
		path, _ := tree.Path(node)
		for _, id := range path {
			b.links[id].Road = true
		}
	}
}

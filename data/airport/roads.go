package airport

// roadReachM is how far a vehicle crosses the apron between a road and a stop.
const roadReachM = 80

// layRoads makes every stop reachable for a vehicle that drives alone. It uses
// the layout's service roads, and taxiways where those are absent or fall short.
func (b *builder) layRoads() {
	part, main := b.parts(isRoad)
	for id, link := range b.links {
		b.links[id].Road = link.Road && part[link.From] == main
	}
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

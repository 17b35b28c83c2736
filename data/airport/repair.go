package airport

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
)

const (
	gapM        = 5   // a taxiway that ends this near to another was meant to meet it
	touchM      = 1   // a stand this near to a taxiway needs no repair
	standReachM = 500 // a stand farther from the taxiways is left out
	curveM      = 40  // how far along its taxiway the curve into a stand reaches
	minLinkM    = 1   // no link that we add is shorter
)

func (p Point) label() string { return fmt.Sprintf("%.0f m east, %.0f m north", p.X, p.Y) }

// closeGaps joins taxiways that end just short of another.
func (b *builder) closeGaps() {
	at := linksAt(len(b.nodes), b.links)
	for node, ids := range at {
		if len(ids) != 1 || !b.links[ids[0]].Taxiway {
			continue
		}
		near := b.within(at, node, 4*gapM)
		s, ok := b.nearest(b.nodes[node], gapM, func(link Link) bool { return link.Taxiway && !near[link.From] && !near[link.To] })
		if ok {
			b.add(Link{From: node, To: b.nodeAt(s), LengthM: max(s.distanceM, minLinkM), Taxiway: true})
			b.repair("taxiway gap closed", b.nodes[node].label(), "%.1f m", s.distanceM)
		}
	}
}

// within is the set of nodes that are joined to start without leaving a circle around it.
func (b *builder) within(at [][]int, start int, radiusM float64) map[int]bool {
	seen := map[int]bool{start: true}
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, id := range at[queue[0]] {
			for _, next := range []int{b.links[id].From, b.links[id].To} {
				if next < len(at) && !seen[next] && b.nodes[next].To(b.nodes[start]) < radiusM {
					seen[next] = true
					queue = append(queue, next)
				}
			}
		}
	}
	return seen
}

// dropIslands keeps the longest connected set of taxiways.
func (b *builder) dropIslands() {
	part, main := b.parts(isTaxiway)
	lostM := make([]float64, len(part))
	for id, link := range b.links {
		if link.Taxiway && part[link.From] != main {
			b.links[id].Taxiway = false
			if !link.Runway && !b.onRunway(b.nodes[link.From], pavementM) {
				lostM[part[link.From]] += link.LengthM
			}
		}
	}
	for node, lengthM := range lostM {
		if lengthM > 0 {
			b.repair("taxiway left out", b.nodes[node].label(), "%.0f m that no open taxiway leads to", lengthM)
		}
	}
}

// joinStands gives each stand a node and a link to the nearest taxiway, and
// each gate its nearest stand. A name that is used twice keeps its first stand.
func (b *builder) joinStands() {
	isStand := map[int]bool{}
	open := func(link Link) bool {
		return link.Taxiway && !link.Runway && !isStand[link.From] && !b.onRunway(b.nodes[link.From].towards(b.nodes[link.To], 0.5), clearM)
	}
	named := map[string]bool{}
	for i, stand := range b.layout.Stands {
		name := stand.Name
		if name == "" || named[Canonical(name)] {
			name = fmt.Sprintf("%s#%d", name, i+1)
		}
		node, ok := b.joinStand(name, stand.Line, open)
		if !ok {
			b.repair("stand left out", name, "more than %d m from the taxiways", standReachM)
			continue
		}
		isStand[node], named[Canonical(name)] = true, true
		b.net.Stands = append(b.net.Stands, Stop{name, node, stand.Reserved})
	}
	for _, gate := range b.layout.Gates {
		if node, ok := b.nearestStand(gate.At); ok && gate.Name != "" && !named[Canonical(gate.Name)] {
			named[Canonical(gate.Name)] = true
			b.net.Gates = append(b.net.Gates, Stop{Name: gate.Name, Node: node})
		}
	}
}

// joinStand puts the stand at the end of its line that is farther from the taxiways.
func (b *builder) joinStand(name string, line []Point, open func(Link) bool) (node int, ok bool) {
	if len(line) == 0 {
		return 0, false
	}
	line = slices.Clone(line)
	slices.Reverse(line)
	s, ok := b.nearest(line[len(line)-1], standReachM, open)
	if other, found := b.nearest(line[0], standReachM, open); found && other.distanceM < s.distanceM-touchM {
		s, ok = other, true
		slices.Reverse(line)
	}
	if !ok {
		return 0, false
	}
	offM := s.distanceM
	if square, ok := b.squarely(line[0], s, open); ok {
		s, line = square, line[:1]
	}
	junction := b.nodeAt(s)
	if len(line) == 1 && line[0].To(b.nodes[junction]) < touchM {
		return junction, true
	}
	lengthM := s.distanceM
	for i := 1; i < len(line); i++ {
		lengthM += line[i-1].To(line[i])
	}
	node = b.addNode(line[0])
	b.add(Link{From: node, To: junction, LengthM: max(lengthM, minLinkM), LimitKmh: apronKmh, Taxiway: true})
	if offM > touchM {
		b.repair("stand joined", name, "%.0f m straight to the nearest taxiway", offM)
	}
	return node, true
}

// squarely is where a stand meets its taxiway at a right angle, if its line curves
// into it elsewhere. Maps draw that curve for one direction, and tows come from both.
func (b *builder) squarely(stand Point, drawn spot, open func(Link) bool) (spot, bool) {
	from, to := b.ends(b.links[drawn.link])
	meets := from.towards(to, drawn.share)
	return b.nearest(stand, stand.To(meets)-touchM, func(link Link) bool {
		from, to := b.ends(link)
		return open(link) && meets.To(from.towards(to, meets.nearestShare(from, to))) < curveM
	})
}

func (b *builder) nearestStand(p Point) (node int, ok bool) {
	nearestM := math.Inf(1)
	for _, stand := range b.net.Stands {
		if distanceM := p.To(b.nodes[stand.Node]); distanceM < nearestM {
			node, nearestM = stand.Node, distanceM
		}
	}
	return node, nearestM < standReachM
}

func (b *builder) joinChargers() error {
	for _, charger := range b.layout.Chargers {
		s, ok := b.nearest(charger.At, standReachM, isRoad)
		if !ok {
			return data.Invalidf("charger %q is more than %d m from any road or taxiway that vehicles use", charger.Name, standReachM)
		}
		node := b.nodeAt(s)
		if s.distanceM > touchM {
			junction := node
			node = b.addNode(charger.At)
			b.add(Link{From: node, To: junction, LengthM: s.distanceM, Road: true})
			b.repair("charger joined", charger.Name, "%.0f m straight to the nearest road", s.distanceM)
		}
		b.net.Chargers = append(b.net.Chargers, Stop{Name: charger.Name, Node: node})
	}
	return nil
}

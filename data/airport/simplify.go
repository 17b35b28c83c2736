package airport

import (
	"math"
	"slices"
)

// joinedM is the length up to which links are joined. A tow has one speed on
// each link, so longer ones would leave it little room to give way.
const joinedM = 300

// simplify writes the mesh into the network, with each run of like links
// between junctions as one link. Maps draw a curve with dozens of nodes.
func (b *builder) simplify() {
	at := linksAt(len(b.nodes), b.links)
	keep := make([]bool, len(b.nodes))
	for node, ids := range at {
		keep[node] = len(ids) > 0 && (len(ids) != 2 || !continues(b.links[ids[0]], b.links[ids[1]], node))
	}
	for _, stop := range b.net.stops() {
		keep[*stop] = true
	}
	var queue []int
	for node := range keep {
		if keep[node] {
			queue = append(queue, node)
		}
	}
	done := make([]bool, len(b.links))
	for ; len(queue) > 0; queue = queue[1:] {
		for _, id := range at[queue[0]] {
			if done[id] {
				continue
			}
			link, end := b.follow(at, keep, done, queue[0], id)
			if !keep[end] {
				keep[end] = true
				queue = append(queue, end)
			}
			if link.From != link.To {
				b.net.Links = append(b.net.Links, link)
			}
		}
	}
	b.renumber(keep)
}

// continues tells whether two links that meet at a node are alike.
func continues(p, q Link, node int) bool {
	alike := p.Taxiway == q.Taxiway && p.Road == q.Road && p.Runway == q.Runway && p.OneWay == q.OneWay && p.LimitKmh == q.LimitKmh
	alike = alike && p.OneWayRoad == q.OneWayRoad && p.MaxSpanM == q.MaxSpanM
	return alike && (!p.OneWay && !p.OneWayRoad || (p.To == node) == (q.From == node))
}

// follow joins the run of links that leaves start by link id.
func (b *builder) follow(at [][]int, keep, done []bool, start, id int) (joined Link, end int) {
	joined, end = b.links[id], start
	backward := joined.To == start
	joined.From, joined.LengthM, joined.Via = start, 0, nil
	for {
		done[id] = true
		joined.LengthM += b.links[id].LengthM
		end = b.links[id].Other(end)
		if keep[end] {
			break
		}
		id = at[end][0] + at[end][1] - id
		if joined.LengthM+b.links[id].LengthM > joinedM && joined.LengthM > joinedM/10 {
			break
		}
		joined.Via = append(joined.Via, rounded(b.nodes[end]))
	}
	joined.To, joined.LengthM = end, max(decimetres(joined.LengthM), 0.1)
	if backward {
		joined.From, joined.To = joined.To, joined.From
		slices.Reverse(joined.Via)
	}
	return joined, end
}

func (b *builder) renumber(keep []bool) {
	number := make([]int, len(keep))
	for node := range keep {
		if keep[node] {
			number[node] = len(b.net.Nodes)
			b.net.Nodes = append(b.net.Nodes, rounded(b.nodes[node]))
		}
	}
	for i := range b.net.Links {
		link := &b.net.Links[i]
		link.From, link.To = number[link.From], number[link.To]
	}
	for _, stop := range b.net.stops() {
		*stop = number[*stop]
	}
}

func decimetres(metres float64) float64 { return math.Round(metres*10) / 10 }

func rounded(p Point) Point { return Point{decimetres(p.X), decimetres(p.Y)} }

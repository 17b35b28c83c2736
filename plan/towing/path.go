package towing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data/airport"
)

// pieceM is the longest link on a tow's path. A tow has one speed on a link and
// gives way before it, so short ones let it slow for a bend and follow closely.
const pieceM = 40

// findPath gives a tow the shortest path between a stand and its runway that it
// fits and can turn along, and tells whether there is one. An arrival rolls on to
// a later exit if the first leads nowhere.
func (p *preparer) findPath(tow *Tow, stand airport.Stop, maxTurnDeg float64) bool {
	runway, _ := p.Airport.Runway(tow.Runway)
	passage := airport.Passage{Towards: !tow.Arrival, SpanM: p.spanClass(tow.SpanM), MaxTurnDeg: maxTurnDeg}
	choices := [][]airport.Access{runway.TakeOffEntries()}
	if tow.Arrival {
		rollM := p.Settings.Classes[tow.Class].RollM
		choices = [][]airport.Access{
			runway.LandingExits(rollM),
			slices.DeleteFunc(slices.Clone(runway.Exits), func(exit airport.Access) bool { return exit.AlongM < rollM }),
		}
	}
	for _, accesses := range choices {
		shortestM := math.Inf(1)
		for _, access := range accesses {
			passage.Node = access.Node
			if _, ok := p.ways[passage]; !ok {
				p.ways[passage] = p.Airport.Taxiways(passage)
			}
			if path, lengthM := p.ways[passage].Path(stand.Node); lengthM < shortestM && access.Node != stand.Node {
				tow.Path, shortestM = path, lengthM
			}
		}
		if !math.IsInf(shortestM, 1) {
			return true
		}
	}
	return false
}

// spanClass is the widest span that fits the same links as spanM, so that aircraft share their searches.
func (p *preparer) spanClass(spanM float64) float64 {
	if _, known := p.spans[spanM]; !known {
		p.spans[spanM] = math.Inf(1)
		for _, link := range p.Airport.Links {
			if link.MaxSpanM > 0 && link.Fits(spanM) {
				p.spans[spanM] = min(p.spans[spanM], link.MaxSpanM)
			}
		}
	}
	return p.spans[spanM]
}

// obstacle says why a tow has no path to any of some stands.
func (p *preparer) obstacle(d draft, stands []airport.Stop) string {
	between := strings.TrimSpace(fmt.Sprintf("between runway %s and its stand %s", d.Runway, d.stand))
	narrow := d.Tow
	narrow.SpanM = 0
	switch {
	case slices.ContainsFunc(stands, func(stand airport.Stop) bool { return p.findPath(&d.Tow, stand, 0) }):
		return fmt.Sprintf("every way %s turns by more than %.0f°", between, p.Settings.MaxTurnDeg)
	case slices.ContainsFunc(stands, func(stand airport.Stop) bool { return p.findPath(&narrow, stand, 0) }):
		return fmt.Sprintf("every way %s is too narrow for its wingspan of %.1f m", between, d.SpanM)
	}
	return "no open taxiway leads " + between
}

// dividePaths cuts the links that tows use into pieces.
func (p *preparer) dividePaths() {
	whole, pieces := slices.Clone(p.Airport.Links), map[int][]int{}
	for i, tow := range p.Tows {
		var path []int
		node := p.Stops[tow.From].Node
		for _, id := range tow.Path {
			if pieces[id] == nil {
				pieces[id] = p.Airport.Divide(id, pieceM)
			}
			path = append(path, pieces[id]...)
			if whole[id].From != node {
				slices.Reverse(path[len(path)-len(pieces[id]):])
			}
			node = whole[id].Other(node)
		}
		p.Tows[i].Path = path
	}
}

// withStops makes stops of the two ends of a tow's path.
func (p *preparer) withStops(tow Tow, stand airport.Stop) Tow {
	links, side := slices.Clone(tow.Path), "entry"
	if tow.Arrival {
		slices.Reverse(links)
		side = "exit"
	}
	node := stand.Node
	for _, link := range links {
		node = p.Airport.Links[link].Other(node)
	}
	tow.From, tow.To = p.stop(stand), p.stop(airport.Stop{Name: tow.Runway + " " + side, Node: node})
	if tow.Arrival {
		tow.From, tow.To = tow.To, tow.From
	}
	return tow
}

// stop is the index of a stop in Day.Stops, to which it is added if it is new.
func (p *preparer) stop(stop airport.Stop) int {
	if index, ok := p.stopAt[stop.Node]; ok {
		return index
	}
	name := stop.Name
	for n := 2; slices.ContainsFunc(p.Stops, func(other airport.Stop) bool { return other.Name == stop.Name }); n++ {
		stop.Name = fmt.Sprintf("%s %d", name, n)
	}
	p.stopAt[stop.Node] = len(p.Stops)
	p.Stops = append(p.Stops, stop)
	return len(p.Stops) - 1
}

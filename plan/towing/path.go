package towing

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data/airport"
)

// findPath gives a tow the shortest path between a stand and its runway, and
// tells whether there is one.
func (p *preparer) findPath(tow *Tow, stand airport.Stop) bool {
	runway, _ := p.Airport.Runway(tow.Runway)
	accesses := runway.TakeOffEntries()
	if tow.Arrival {
		accesses = runway.LandingExits(p.Settings.Classes[tow.Class].RollM)
	}
	shortestM := math.Inf(1)
	for _, access := range accesses {
		from, to := stand.Node, access.Node
		if tow.Arrival {
			from, to = to, from
		}
		if _, ok := p.trees[from]; !ok {
			p.trees[from] = p.Airport.TowsFrom(from)
		}
		if lengthM := p.trees[from].LengthM(to); lengthM < shortestM && from != to {
			shortestM = lengthM
			tow.Path, _ = p.trees[from].Path(to)
		}
	}
	return !math.IsInf(shortestM, 1)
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

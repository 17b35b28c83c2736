package route

import (
	"math"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/plan/towing"
)

// parts is into how many stretches a link is divided, to tell when a tow on it
// has come clear of another link.
const parts = 4

// surroundings knows which of the links in use lie near each other.
type surroundings struct {
	day        *towing.Day
	neighbours [][]neighbour // by link, itself included
	places     [][]int       // scratch: where in one tow's path each link is
}

// neighbour is a link near another. The distances are from each part of the one,
// counted from its From, to the whole of the other.
type neighbour struct {
	link           int
	leastM         float64
	mineM, theirsM [parts]float64
}

func newSurroundings(day *towing.Day) *surroundings {
	network := day.Airport
	s := &surroundings{day: day, neighbours: make([][]neighbour, len(network.Links)), places: make([][]int, len(network.Links))}
	type stretch struct {
		id      int
		line    airport.Line
		parts   [parts]airport.Line
		middle  airport.Point
		radiusM float64
	}
	var used []stretch
	reachM, seen := 0.0, make([]bool, len(network.Links))
	for _, tow := range day.Tows {
		reachM = math.Max(reachM, day.ClearanceM(tow, tow))
		for _, id := range tow.Path {
			if seen[id] {
				continue
			}
			line := network.Shape(id, network.Links[id].From)
			next := stretch{id: id, line: line, middle: line.At(0.5), radiusM: line.LengthM() / 2}
			for k := range parts {
				next.parts[k] = line.Part(float64(k)/parts, float64(k+1)/parts)
			}
			seen[id], used = true, append(used, next)
		}
	}
	for i := range used {
		for j := i; j < len(used); j++ {
			a, b := &used[i], &used[j]
			if a.middle.To(b.middle) >= a.radiusM+b.radiusM+reachM {
				continue
			}
			n := neighbour{link: b.id, leastM: a.line.To(b.line)}
			if n.leastM >= reachM {
				continue
			}
			for k := range parts {
				n.mineM[k], n.theirsM[k] = a.parts[k].To(b.line), b.parts[k].To(a.line)
			}
			s.neighbours[a.id] = append(s.neighbours[a.id], n)
			if i != j {
				s.neighbours[b.id] = append(s.neighbours[b.id], neighbour{a.id, n.leastM, n.theirsM, n.mineM})
			}
		}
	}
	return s
}

// clearAt is the point of a path, in parts of links, after which a tow on its
// k-th link keeps clearanceM from a neighbour, given the parts' distances to that.
func (s *surroundings) clearAt(m *mover, k int, distancesM *[parts]float64, clearanceM float64) int32 {
	forward := s.day.Airport.Links[m.links[k]].From == m.nodes[k]
	done := parts
	for ; done > 1; done-- {
		part := parts - done
		if forward {
			part = done - 1
		}
		if distancesM[part] < clearanceM {
			break
		}
	}
	return int32(k*parts + done)
}

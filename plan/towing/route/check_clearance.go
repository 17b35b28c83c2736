package route

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/plan/towing"
)

// track is a tow's position at each moment at which it changes speed or direction.
type track struct {
	timesS []float64
	points airport.Line
}

func newTrack(day *towing.Day, tow towing.Tow, timing towing.Timing) track {
	line, nodes := day.Line(tow)
	t := track{[]float64{timing[0]}, line}
	for k := range tow.Path {
		lengthM, atM := line[nodes[k]:nodes[k+1]+1].LengthM(), 0.0
		for i := nodes[k] + 1; i < nodes[k+1]; i++ {
			atM += line[i-1].To(line[i])
			t.timesS = append(t.timesS, min(timing[k]+(timing[k+1]-timing[k])*atM/max(lengthM, slackM), timing[k+1]))
		}
		t.timesS = append(t.timesS, timing[k+1])
	}
	return t
}

// at is the position at a time between the i-th sample and the next.
func (t track) at(i int, atS float64) (x, y float64) {
	from, to, share := t.points[i], t.points[i+1], 0.0
	if t.timesS[i+1] > t.timesS[i] {
		share = (atS - t.timesS[i]) / (t.timesS[i+1] - t.timesS[i])
	}
	return from.X + share*(to.X-from.X), from.Y + share*(to.Y-from.Y)
}

// closest is the least distance between two tows while both move, and its time.
// From one sample of either to the next both go straight, so it is exact.
func closest(a, b track) (leastM, atS float64) {
	leastM = math.Inf(1)
	for i, j := 0, 0; i+1 < len(a.timesS) && j+1 < len(b.timesS); {
		fromS, toS := max(a.timesS[i], b.timesS[j]), min(a.timesS[i+1], b.timesS[j+1])
		if toS > fromS {
			apart := func(atS float64) (x, y float64) {
				ax, ay := a.at(i, atS)
				bx, by := b.at(j, atS)
				return ax - bx, ay - by
			}
			x, y := apart(fromS)
			dx, dy := apart(toS)
			dx, dy = dx-x, dy-y
			share := min(max(-(x*dx+y*dy)/max(dx*dx+dy*dy, math.SmallestNonzeroFloat64), 0), 1)
			if distanceM := math.Hypot(x+share*dx, y+share*dy); distanceM < leastM {
				leastM, atS = distanceM, fromS+share*(toS-fromS)
			}
		}
		if a.timesS[i+1] < b.timesS[j+1] {
			i++
		} else {
			j++
		}
	}
	return leastM, atS
}

// checkClearance follows every two tows that move at the same time.
func checkClearance(day *towing.Day, timings []towing.Timing) error {
	tracks := make([]track, len(day.Tows))
	for i, tow := range day.Tows {
		tracks[i] = newTrack(day, tow, timings[i])
		if !slices.IsSorted(tracks[i].timesS) {
			return violation("%s goes back in time", tow.Flight)
		}
		for j, other := range day.Tows[:i] {
			if min(timings[i].EndS(), timings[j].EndS())-max(timings[i].StartS(), timings[j].StartS()) <= slackS {
				continue
			}
			if leastM, atS := closest(tracks[i], tracks[j]); leastM < day.ClearanceM(tow, other)-slackM {
				return violation("%s comes within %.1f m of %s at %s, and their clearance is %.1f m",
					tow.Flight, leastM, other.Flight, day.Time(atS).Format("15:04:05"), day.ClearanceM(tow, other))
			}
		}
	}
	return nil
}

package swap

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/voltplan/voltplan/data"
)

const (
	maxTrafficFactor = 20
	// copySpreadMin is how many minutes earlier or later an added aircraft may fly.
	copySpreadMin = 30
)

// ScaleTraffic returns days with factor times the flights. It keeps each
// aircraft's visits, and adds copies of them that are up to half an hour earlier
// or later. A fraction is met by copying, or below 1 keeping, only some aircraft.
func ScaleTraffic(days []Day, factor float64, rng *rand.Rand) ([]Day, error) {
	if !(factor > 0 && factor <= maxTrafficFactor) {
		return nil, data.Invalidf("the traffic factor is %g, and must be above 0 and at most %d", factor, maxTrafficFactor)
	}
	if factor == 1 {
		return days, nil
	}
	scaled := make([]Day, len(days))
	for i, d := range days {
		scaled[i] = d
		scaled[i].Arrivals, scaled[i].Departures = nil, nil
		visits := d.byAircraft()
		owed := rng.Float64() // carrying the fraction over keeps each day close to the factor
		for _, v := range rng.Perm(len(visits)) {
			owed += factor
			for n := 0; owed >= 1; n, owed = n+1, owed-1 {
				scaled[i].addCopy(visits[v], n, rng)
			}
		}
		scaled[i].settle()
	}
	return scaled, nil
}

// byAircraft splits a day's flights into those of each aircraft.
func (d Day) byAircraft() []*Day {
	var visits []*Day
	known := map[string]*Day{}
	of := func(aircraft string) *Day {
		if known[aircraft] == nil {
			known[aircraft] = new(Day)
			visits = append(visits, known[aircraft])
		}
		return known[aircraft]
	}
	for _, a := range d.Arrivals {
		v := of(a.Aircraft)
		v.Arrivals = append(v.Arrivals, a)
	}
	for _, f := range d.Departures {
		v := of(f.Aircraft)
		v.Departures = append(v.Departures, f)
	}
	return visits
}

// addCopy adds the n-th copy of an aircraft's visits. Copy 0 is the original.
func (d *Day) addCopy(visits *Day, n int, rng *rand.Rand) {
	var suffix string
	var shift time.Duration
	if n > 0 {
		suffix, shift = fmt.Sprintf("+%d", n), time.Duration(rng.IntN(2*copySpreadMin+1)-copySpreadMin)*time.Minute
	}
	moved := func(t time.Time) time.Time {
		return d.Start.Add(min(max(t.Sub(d.Start)+shift, 0), d.End.Sub(d.Start)-time.Second))
	}
	for _, a := range visits.Arrivals {
		d.Arrivals = append(d.Arrivals, Arrival{a.Flight + suffix, a.Aircraft + suffix, a.From, moved(a.Time), a.LacksKWh})
	}
	for _, f := range visits.Departures {
		d.Departures = append(d.Departures, Departure{f.Flight + suffix, f.Aircraft + suffix, f.To, moved(f.Time)})
	}
}

package towing

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/internal/words"
)

const (
	defaultChargers = 5
	maxChargers     = 100
	maxSampledTrips = 2000
)

func (p *preparer) addChargers(rules Rules) error {
	if rules.ChargerCount < 0 || max(rules.ChargerCount, len(rules.Chargers), len(p.Airport.Chargers)) > maxChargers {
		return data.Invalidf("the number of chargers must be from 1 to %d", maxChargers)
	}
	places := p.Airport.Chargers
	if len(rules.Chargers) > 0 {
		places = nil
	}
	for _, name := range rules.Chargers {
		place, ok := p.place(name)
		if !ok {
			return data.Invalidf("charger %q: %s has no stand, gate or charger of that name; %s", name, p.Airport.Name, p.namesLike(name))
		}
		places = append(places, place)
	}
	if len(places) == 0 {
		places, p.Assigned.Chargers = p.placeChargers(cmp.Or(rules.ChargerCount, defaultChargers)), true
	}
	for _, place := range places {
		if stop := p.stop(place); !slices.Contains(p.Chargers, stop) {
			p.Chargers = append(p.Chargers, stop)
		}
	}
	return nil
}

// place finds a charger, stand or gate of the airport by name.
func (d *Day) place(name string) (airport.Stop, bool) {
	for _, stop := range slices.Concat(d.Stops, d.Airport.Chargers, d.Airport.Stands, d.Airport.Gates) {
		if airport.Canonical(stop.Name) == airport.Canonical(name) {
			return stop, true
		}
	}
	return airport.Stop{}, false
}

// namesLike lists some of the airport's places: those whose names hold a text, if any do.
func (d *Day) namesLike(text string) string {
	var all, alike []string
	for _, stop := range slices.Concat(d.Airport.Chargers, d.Airport.Stands, d.Airport.Gates) {
		all = append(all, stop.Name)
		if strings.Contains(airport.Canonical(stop.Name), airport.Canonical(text)) {
			alike = append(alike, stop.Name)
		}
	}
	if len(alike) == 0 {
		alike = all
	}
	return "it has " + words.FirstFew(alike)
}

// Locate returns the index in Stops of a stop, stand, gate or charger, and adds
// it if the day does not use it yet.
func (d *Day) Locate(name string) (stop int, ok bool) {
	place, ok := d.place(name)
	if !ok {
		return 0, false
	}
	stop = slices.IndexFunc(d.Stops, func(s airport.Stop) bool { return s.Node == place.Node })
	if stop < 0 {
		stop, d.Stops = len(d.Stops), append(slices.Clip(d.Stops), place)
	}
	return stop, true
}

// placeChargers chooses the stands that make the ways from one tow's drop-off,
// by a charger, to another's pick-up shortest on average. It adds them one by
// one, and then moves each while that helps. The depot is the best single one.
func (p *preparer) placeChargers(count int) []airport.Stop {
	waysM := p.waysByStand()
	var chosen []int
	for len(chosen) < min(count, len(waysM)) {
		chosen = append(chosen, bestAddition(waysM, chosen))
	}
	for moved := true; moved; {
		moved = false
		for i, old := range chosen {
			others := slices.Delete(slices.Clone(chosen), i, i+1)
			best := bestAddition(waysM, others)
			if shortest := shortestWays(waysM, others); totalWith(shortest, waysM[best]) < totalWith(shortest, waysM[old])-1 {
				chosen[i], moved = best, true
			}
		}
	}
	none := shortestWays(waysM, nil)
	slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(totalWith(none, waysM[a]), totalWith(none, waysM[b])) })
	stops := make([]airport.Stop, len(chosen))
	for i, stand := range chosen {
		stops[i] = p.Airport.Stands[stand]
	}
	return stops
}

// waysByStand gives, for each stand, the length by that stand of a sample of
// trips: from each tow to the one that is scheduled a tenth of the day's tows later.
func (p *preparer) waysByStand() [][]float64 {
	tows := slices.Clone(p.Tows)
	slices.SortFunc(tows, func(a, b Tow) int {
		return cmp.Or(cmp.Compare(a.ScheduledS, b.ScheduledS), cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	waysM := make([][]float64, len(p.Airport.Stands))
	for stand := range waysM {
		tree := p.Airport.DrivesFrom(p.Airport.Stands[stand].Node)
		for i := 0; i < len(tows); i += 1 + len(tows)/maxSampledTrips {
			next := tows[(i+1+len(tows)/10)%len(tows)]
			waysM[stand] = append(waysM[stand], tree.LengthM(p.Stops[tows[i].To].Node)+tree.LengthM(p.Stops[next.From].Node))
		}
	}
	return waysM
}

func bestAddition(waysM [][]float64, chosen []int) (best int) {
	shortest, bestM := shortestWays(waysM, chosen), math.Inf(1)
	for stand := range waysM {
		if totalM := totalWith(shortest, waysM[stand]); totalM < bestM && !slices.Contains(chosen, stand) {
			best, bestM = stand, totalM
		}
	}
	return best
}

func shortestWays(waysM [][]float64, chosen []int) []float64 {
	shortest := slices.Repeat([]float64{math.Inf(1)}, len(waysM[0]))
	for _, stand := range chosen {
		for trip, wayM := range waysM[stand] {
			shortest[trip] = min(shortest[trip], wayM)
		}
	}
	return shortest
}

func totalWith(shortestM, byStandM []float64) (totalM float64) {
	for trip := range shortestM {
		totalM += min(shortestM[trip], byStandM[trip])
	}
	return totalM
}

// ChargerNames lists the chargers, the depot first.
func (d *Day) ChargerNames() []string {
	var names []string
	for _, stop := range d.Chargers {
		names = append(names, d.Stops[stop].Name)
	}
	return names
}

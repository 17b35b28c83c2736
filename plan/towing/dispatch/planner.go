package dispatch

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// promiseEUR is added to the worth of a departure that is frozen as towed, so
// that no plan gives it up.
const promiseEUR = 1e7

// planner gives each vehicle a path: flights in the order of their expected
// times, which it can tow on its battery.
//
// The study shares a flight's saving between the arcs into and out of it. Along a
// path that is the same as counting each saving once, less each arc's loss.
type planner struct {
	rules
	flights  []flight // by schedule, so that their order tells nothing of the future
	vehicles []vehicle
	rng      *rand.Rand

	arcs  []arc // from each flight to each
	order []int // the open flights, by expected time
	rank  []int // each open flight's place in order
	owner []int // each flight's vehicle, or -1
	table labelTable
}

// vehicle is a vehicle's past and its path.
type vehicle struct {
	duty.Log
	plugged  bool
	pluggedS float64 // since when
	grant    grant
	path     []int
	worthEUR float64 // of the path

	firsts []entry // the way from its position to each flight, for this plan
}

// entry is the step from a vehicle's position to its first flight.
type entry struct {
	arc
	gap duty.Gap
}

// believe sets what is expected of a flight, and forgets the arcs that rested on the old belief.
func (p *planner) believe(f int, pickUp distribution) {
	if !slices.Equal(pickUp, p.flights[f].pickUp) {
		p.flights[f].pickUp, p.flights[f].meanS = pickUp, pickUp.mean()
		p.forget(f)
	}
}

func (p *planner) forget(f int) {
	n := len(p.flights)
	clear(p.arcs[f*n : (f+1)*n])
	for g := range n {
		p.arcs[g*n+f] = arc{}
	}
}

// between is the arc from f to g.
func (p *planner) between(f, g int) arc {
	a := &p.arcs[g*len(p.flights)+f]
	if !a.known {
		*a = p.arc(&p.flights[f], &p.flights[g])
	}
	return *a
}

// first is the step from a vehicle's position to flight g. A vehicle on a charger
// goes on charging, and leaves before its minimum time only to keep a promise.
func (p *planner) first(v *vehicle, g int) entry {
	if v.firsts[g].known {
		return v.firsts[g]
	}
	to, from := &p.flights[g], position(v.Stop, v.FreeS)
	e := entry{arc: p.arc(from, to)}
	e.gap = p.gap(from, to, e.charges)
	if v.plugged {
		way := *p.Way(v.Stop, to.from)
		way.Charger, way.ToS, way.ToKWh, way.FromS, way.FromKWh = v.Stop, 0, 0, way.DriveS, way.DriveKWh
		e.gap = duty.Gap{Way: &way, ChargeS: max(to.meanS-v.FreeS-way.DriveS, 0)}
		if untilS := v.pluggedS + p.MinChargeS; untilS > v.FreeS && !to.must {
			e.arc = p.arc(position(v.Stop, untilS), to)
		}
	}
	v.firsts[g] = e
	return e
}

// worth is what towing a flight adds to a path.
func (f *flight) worth() float64 {
	if f.must {
		return f.savingEUR + promiseEUR
	}
	return f.savingEUR
}

// step is the arc and the gap that lead to flight g, from flight f or, if that
// is -1, from the vehicle's position.
func (p *planner) step(v *vehicle, f, g int) (arc, duty.Gap) {
	if f < 0 {
		e := p.first(v, g)
		return e.arc, e.gap
	}
	a := p.between(f, g)
	return a, p.gap(&p.flights[f], &p.flights[g], a.charges)
}

// lastKWh is the charge that must be left if a path ends with flight f.
func (p *planner) lastKWh(f int) float64 {
	last := &p.flights[f]
	return p.LastKWh(last.to, last.meanS+last.lengthS) - duty.ToleranceKWh
}

// value is the worth of a path, given in parts, or -Inf if a vehicle cannot do it.
func (p *planner) value(v *vehicle, parts ...[]int) (worthEUR float64) {
	at, kWh := -1, v.KWh
	for _, part := range parts {
		for _, g := range part {
			a, gap := p.step(v, at, g)
			kWh, _ = p.After(gap, kWh)
			kWh -= p.flights[g].energyKWh
			if !a.open || kWh < 0 || at >= 0 && p.rank[g] <= p.rank[at] {
				return math.Inf(-1)
			}
			at, worthEUR = g, worthEUR+p.flights[g].worth()-float64(a.lossEUR)
		}
	}
	if at >= 0 && kWh < p.lastKWh(at) {
		return math.Inf(-1)
	}
	return worthEUR
}

// assign gives a vehicle a path. Flights of its old one that it still owns become free.
func (p *planner) assign(v int, path []int, worthEUR float64) {
	for _, f := range p.vehicles[v].path {
		if p.owner[f] == v {
			p.owner[f] = -1
		}
	}
	for _, f := range path {
		p.owner[f] = v
	}
	p.vehicles[v].path, p.vehicles[v].worthEUR = path, worthEUR
}

func (p *planner) byRank(f, g int) int { return p.rank[f] - p.rank[g] }

// refresh sorts the flights by what is now expected, and cuts each vehicle's old
// path down to the best part of it that is still possible.
func (p *planner) refresh() {
	p.order = p.order[:0]
	for f := range p.flights {
		p.owner[f] = -1
		if !p.flights[f].closed {
			p.order = append(p.order, f)
		}
	}
	slices.SortStableFunc(p.order, func(f, g int) int { return cmp.Compare(p.flights[f].meanS, p.flights[g].meanS) })
	for rank, f := range p.order {
		p.rank[f] = rank
	}
	for i := range p.vehicles {
		v := &p.vehicles[i]
		clear(v.firsts)
		v.path = slices.DeleteFunc(v.path, func(f int) bool { return p.flights[f].closed })
		slices.SortFunc(v.path, p.byRank)
		path, worthEUR := p.bestPath(v, p.offers(i, nil, 0))
		p.assign(i, path, worthEUR)
	}
}

// keepPromises gives each frozen departure that no path could take to the vehicle
// with the most charge, which will then charge as it must.
func (p *planner) keepPromises() {
	for _, f := range p.order {
		if !p.flights[f].must || p.owner[f] >= 0 {
			continue
		}
		fullest := 0
		for v := range p.vehicles {
			if p.vehicles[v].KWh > p.vehicles[fullest].KWh {
				fullest = v
			}
		}
		path := append(slices.Clone(p.vehicles[fullest].path), f)
		slices.SortFunc(path, p.byRank)
		p.assign(fullest, path, math.Inf(-1))
	}
}

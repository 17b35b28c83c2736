package dispatch

import (
	"context"
	"math"
	"slices"
)

const (
	// soonFlights is how many of the next flights every vehicle looks at in every plan.
	soonFlights = 70
	// windowFlights is how many consecutive flights a later move looks at.
	windowFlights = 50
	// swapsPerMove is how many swaps of two paths' tails go with each move.
	swapsPerMove = 10
	// maxDiscount is the most of a flight's saving by which a vehicle is lured to take it from another.
	maxDiscount = 0.5
	// shakenShare of the moves misjudge each flight, with a deviation of up to maxShake of its saving.
	shakenShare = 0.4
	maxShake    = 0.8
)

// improve offers each vehicle the flights that are due soon, and then makes
// some moves, each of which offers a window of the day to one vehicle.
func (p *planner) improve(ctx context.Context, moves int) {
	if len(p.order) == 0 {
		return
	}
	for _, v := range p.rng.Perm(len(p.vehicles)) {
		p.move(v, p.order[:min(soonFlights, len(p.order))], 0, false)
	}
	for move := 0; move < moves && ctx.Err() == nil; move++ {
		// Half of the windows are the first, and the rest lie anywhere.
		from := 0
		if p.punctual || p.rng.IntN(2) == 0 {
			from = max(p.rng.IntN(len(p.order)+windowFlights/2)-windowFlights/2, 0)
		}
		window := p.order[from:min(from+windowFlights, len(p.order))]
		p.move(p.rng.IntN(len(p.vehicles)), window, maxDiscount*p.rng.Float64(), p.rng.Float64() < shakenShare)
		for range swapsPerMove {
			p.swapTails(window[p.rng.IntN(len(window))])
		}
	}
}

// offers are a vehicle's own flights and those of a window. Another vehicle's
// flight comes at the price of what that would lose, less a discount.
func (p *planner) offers(v int, window []int, discount float64) []offer {
	offers := make([]offer, 0, len(window)+len(p.vehicles[v].path))
	for _, f := range p.vehicles[v].path {
		offers = append(offers, offer{f, p.flights[f].worth(), true})
	}
	for _, f := range window {
		const reluctanceEUR = 1e-3
		switch owner := p.owner[f]; {
		case owner < 0:
			offers = append(offers, offer{flight: f, worthEUR: p.flights[f].worth()})
		case owner != v:
			if worthEUR := p.reliefEUR(owner, f) + discount*p.flights[f].savingEUR - reluctanceEUR; worthEUR > 0 {
				offers = append(offers, offer{flight: f, worthEUR: worthEUR})
			}
		}
	}
	slices.SortFunc(offers, func(a, b offer) int { return p.byRank(a.flight, b.flight) })
	return offers
}

// reliefEUR is by how much the expected losses on a vehicle's path fall without flight f.
func (p *planner) reliefEUR(owner, f int) float64 {
	v := &p.vehicles[owner]
	at, before := slices.Index(v.path, f), -1
	if at > 0 {
		before = v.path[at-1]
	}
	into, _ := p.step(v, before, f)
	if at == len(v.path)-1 {
		return float64(into.lossEUR)
	}
	past, _ := p.step(v, before, v.path[at+1])
	return float64(into.lossEUR + p.between(f, v.path[at+1]).lossEUR - past.lossEUR)
}

// undo is a vehicle's path before a move.
type undo struct {
	vehicle  int
	path     []int
	worthEUR float64
}

func (p *planner) undoOf(v int) undo { return undo{v, p.vehicles[v].path, p.vehicles[v].worthEUR} }

// move gives a vehicle its best path with a window's flights. Each vehicle that
// loses a flight to it then does the same with what is free. All that is undone
// if the plan has lost.
//
// A shaken move misjudges the flights at random, so that the vehicle also gives
// some up. One more vehicle may take those, and the first then chooses again.
func (p *planner) move(v int, window []int, discount float64, shaken bool) {
	offers, changed := p.offers(v, window, discount), []undo{p.undoOf(v)}
	if shaken {
		shake := maxShake * p.rng.Float64()
		for i, o := range offers {
			if p.rank[o.flight] >= p.rank[window[0]] && p.rank[o.flight] <= p.rank[window[len(window)-1]] {
				offers[i].worthEUR += shake * p.flights[o.flight].savingEUR * p.rng.NormFloat64()
			}
		}
		if u := p.rng.IntN(len(p.vehicles)); u != v {
			changed = append(changed, p.undoOf(u))
		}
	}
	path, worthEUR := p.bestPath(&p.vehicles[v], offers)
	for _, f := range path {
		if u := p.owner[f]; u >= 0 && !slices.ContainsFunc(changed, func(c undo) bool { return c.vehicle == u }) {
			changed = append(changed, p.undoOf(u))
		}
	}
	p.assign(v, path, worthEUR)
	loose := slices.Concat(window, changed[0].path)
	slices.SortFunc(loose, p.byRank)
	loose = slices.Compact(loose)
	for _, c := range changed[1:] {
		p.refill(c.vehicle, loose)
	}
	if shaken {
		p.refill(v, loose)
	}
	gainEUR := 0.0
	for _, c := range changed {
		gainEUR += p.vehicles[c.vehicle].worthEUR - c.worthEUR
	}
	if !(gainEUR >= 0) {
		for _, c := range changed {
			p.assign(c.vehicle, c.path, c.worthEUR)
		}
	}
}

// refill gives a vehicle its best path of the flights that it still owns, and
// those of some others that are free.
func (p *planner) refill(v int, others []int) {
	u := &p.vehicles[v]
	u.path = slices.DeleteFunc(slices.Clone(u.path), func(f int) bool { return p.owner[f] != v })
	free := slices.DeleteFunc(slices.Clone(others), func(f int) bool { return p.owner[f] >= 0 })
	path, worthEUR := p.bestPath(u, p.offers(v, free, 0))
	p.assign(v, path, worthEUR)
}

// swapTails has two vehicles trade what they do from flight f on, unless that loses.
func (p *planner) swapTails(f int) {
	i, j := p.rng.IntN(len(p.vehicles)), p.rng.IntN(len(p.vehicles))
	if i == j {
		return
	}
	u, v := &p.vehicles[i], &p.vehicles[j]
	a, _ := slices.BinarySearchFunc(u.path, f, p.byRank)
	b, _ := slices.BinarySearchFunc(v.path, f, p.byRank)
	first := p.value(u, u.path[:a], v.path[b:])
	if math.IsInf(first, -1) {
		return
	}
	if second := p.value(v, v.path[:b], u.path[a:]); first+second >= u.worthEUR+v.worthEUR {
		pathU, pathV := slices.Concat(u.path[:a], v.path[b:]), slices.Concat(v.path[:b], u.path[a:])
		p.assign(i, pathU, first)
		p.assign(j, pathV, second)
	}
}

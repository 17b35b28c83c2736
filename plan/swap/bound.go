package swap

import (
	"context"
	"math"
	"slices"
)

// supplyCeiling is, for each time, a number of full batteries that no plan
// exceeds. It is the lesser of two relaxations: a station without a limit on
// its power, and batteries without one, for which it is best always to charge
// the one that lacks least.
func (g *grid) supplyCeiling() []int {
	arriving := ascending(len(g.batteries), func(b int) int { return g.batteries[b].first })
	finishing := make([]int, g.steps+1)
	for _, n := range g.batteries {
		finishing[min(n.earliest, g.steps)]++
	}
	ceiling := make([]int, g.steps)
	var lacking []float64 // in rising order
	unlimited, pooled := 0, 0
	for t := range ceiling {
		for ; len(arriving) > 0 && g.batteries[arriving[0]].first <= t; arriving = arriving[1:] {
			kWh := g.batteries[arriving[0]].kWh
			i, _ := slices.BinarySearch(lacking, kWh)
			lacking = slices.Insert(lacking, i, kWh)
		}
		for ; len(lacking) > 0 && lacking[0] <= dustKWh; lacking = lacking[1:] {
			pooled++
		}
		unlimited += finishing[t]
		ceiling[t] = g.stock + min(unlimited, pooled)
		for i, left := 0, g.stationKWh; i < len(lacking) && left > 0; i++ {
			given := min(left, lacking[i])
			lacking[i] -= given
			left -= given
		}
	}
	return ceiling
}

// floor is a quick lower bound on the cost and on the energy left uncharged: the
// delay at the ceiling of supply, and the electricity without deadlines.
func (g *grid) floor() Outcome {
	s := newSearch(g)
	eur := g.delayEUR(s.target) + s.energyEUR()
	return Outcome{CostEUR: eur, UnchargedKWh: s.priced.route()}
}

// The subgradient ascent's effort.
const (
	maxAscents     = 200
	ascentBudget   = 2e8 // batteries cubed, summed over the ascents
	ascentPatience = 8   // ascents without a gain before the stride is halved
)

// lowerBoundEUR is a cost that no plan falls below, given one that a plan has.
//
// It replaces the station's power limit by a toll on each step's energy. The
// batteries then no longer compete, and matching them to departures is an
// assignment problem. Any tolls give a bound; a subgradient ascent seeks good ones.
func (g *grid) lowerBoundEUR(ctx context.Context, knownEUR float64) float64 {
	best, r := g.floor().CostEUR, newRelaxation(g, g.supplyCeiling())
	ascents := min(maxAscents, int(ascentBudget/math.Pow(float64(len(r.costs)+1), 3)))
	stride, idle, peak := 1.0, 0, math.Inf(-1)
	for ; ascents > 0 && best < knownEUR-dustEUR && ctx.Err() == nil; ascents-- {
		eur, excessKWh := r.solve()
		idle++
		if eur > peak {
			peak, best, idle = eur, max(best, eur), 0
		} else if idle%ascentPatience == 0 {
			stride /= 2
		}
		norm := 0.0
		for t, kWh := range excessKWh {
			if kWh > 0 || r.tolls[t] > 0 {
				norm += kWh * kWh
			}
		}
		if norm < dustKWh {
			break
		}
		for t, kWh := range excessKWh {
			r.tolls[t] = max(r.tolls[t]+stride*(knownEUR-eur)/norm*kWh, 0)
		}
	}
	return best
}

// relaxation is a day with tolls in place of the power limit. Its rows are the
// batteries, and its columns the departures that the stock does not serve.
// Further rows are no battery, and further columns no departure.
type relaxation struct {
	*grid
	tolls     []float64
	soonest   []int // for each departure, the first time at which any plan serves it
	costs     [][]float64
	deadlines [][]int // at which each cost is reached
}

func newRelaxation(g *grid, ceiling []int) *relaxation {
	r := &relaxation{grid: g, tolls: make([]float64, g.steps)}
	for j := g.stock; j < len(g.due); j++ {
		t, _ := slices.BinarySearch(ceiling, j+1)
		r.soonest = append(r.soonest, max(t, g.due[j]))
	}
	n := max(len(g.batteries), len(r.soonest))
	for range n {
		r.costs, r.deadlines = append(r.costs, make([]float64, n)), append(r.deadlines, make([]int, n))
	}
	return r
}

// solve returns the bound at the present tolls, and each step's load above the limit.
func (r *relaxation) solve() (eur float64, excessKWh []float64) {
	order := ascending(r.steps, func(t int) float64 { return r.prices[t] + r.tolls[t] })
	byDeadline := make([]float64, r.steps+1)
	for b := range r.costs {
		earliest := r.steps
		clear(byDeadline)
		if b < len(r.batteries) {
			earliest = min(r.batteries[b].earliest, r.steps)
			for t := earliest; t <= r.steps; t++ {
				byDeadline[t] = r.chargeEUR(order, b, t, nil)
			}
		}
		for j := range r.costs[b] {
			r.costs[b][j], r.deadlines[b][j] = r.match(byDeadline, earliest, j)
		}
	}
	excessKWh = slices.Repeat([]float64{-r.stationKWh}, r.steps)
	for j, b := range cheapestAssignment(r.costs) {
		eur += r.costs[b][j]
		if b < len(r.batteries) {
			r.chargeEUR(order, b, r.deadlines[b][j], excessKWh)
		}
	}
	for _, toll := range r.tolls {
		eur -= toll * r.stationKWh
	}
	return eur, excessKWh
}

// match is the least cost, and its deadline, of a battery serving column j.
func (r *relaxation) match(byDeadline []float64, earliest, j int) (eur float64, deadline int) {
	if j >= len(r.soonest) {
		return byDeadline[r.steps], r.steps
	}
	eur = math.Inf(1)
	for t := max(earliest, r.soonest[j]); t <= r.steps; t++ {
		wait := r.waitEUR[t-r.due[r.stock+j]]
		if wait+byDeadline[r.steps] >= eur {
			break
		}
		if wait+byDeadline[t] < eur {
			eur, deadline = wait+byDeadline[t], t
		}
	}
	return eur, deadline
}

// chargeEUR is the cost of charging battery b alone by a deadline, taking steps
// in the given order. It adds the energy to loadKWh unless that is nil.
func (r *relaxation) chargeEUR(order []int, b, deadline int, loadKWh []float64) float64 {
	eur, left := 0.0, r.batteries[b].kWh
	for _, t := range order {
		price := r.prices[t] + r.tolls[t]
		if left <= 0 || deadline == r.steps && price > r.rules.UnchargedEURPerKWh {
			break
		}
		if t >= r.batteries[b].first && t < deadline {
			kWh := min(left, r.limitKWh(b, t))
			eur, left = eur+kWh*price, left-kWh
			if loadKWh != nil {
				loadKWh[t] += kWh
			}
		}
	}
	return eur + left*r.rules.UnchargedEURPerKWh
}

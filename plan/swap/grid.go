package swap

import (
	"cmp"
	"math"
	"slices"
	"time"
)

const (
	// dustKWh is an energy that counts as none: the rounding error of a sum.
	dustKWh = 1e-7
	// dustEUR is a saving too small to act on.
	dustEUR = 1e-6
	// breachEUR steers the search away from each step of delay past the service
	// level. It is never part of a reported cost.
	breachEUR = 1e6
)

// grid is a problem in whole time steps. Step t runs from time t to time t+1.
//
// The search gives each arriving battery a deadline: the time at which it must
// be full. The deadline `steps`, the day's end, is no commitment at all.
type grid struct {
	rules     Rules
	steps     int
	prices    []float64
	levels    [][]int // the steps, grouped by price, cheapest first
	batteries []need
	due       []int     // for each departure, the time at which its battery must leave
	demand    []int     // for each time, the departures due by then
	waitEUR   []float64 // what the search charges a departure for so many steps of delay
	rates     []lagRate // the same, as slopes
	overnight int
	chargeKWh float64 // into one battery in one step

	stock      int     // full batteries at the start
	stationKWh float64 // into all batteries in one step
}

// need is an arriving battery.
type need struct {
	kWh      float64
	first    int     // the step in which it reaches the station
	firstKWh float64 // what it can take in the rest of that step
	earliest int     // the time at which it is full if nothing holds it up, perhaps past the day's end
}

// lagRate is the cost of a step for each departure that is more than lag steps late.
type lagRate struct {
	lag int
	eur float64
}

// newGrid lays out a day. It has no size until sized is called.
func newGrid(d Day, r Rules) *grid {
	g := &grid{
		rules: r, steps: len(d.PricesEURPerKWh), prices: d.PricesEURPerKWh, levels: priceLevels(d.PricesEURPerKWh),
		overnight: d.Overnight, chargeKWh: r.ChargeKW * r.Step().Hours(),
	}
	for _, a := range d.Arrivals {
		g.batteries = append(g.batteries, g.newNeed(a.LacksKWh, a.Time.Sub(d.Start)+r.Move()))
	}
	g.demand = make([]int, g.steps)
	for _, f := range d.Departures {
		due := int(max(f.Time.Sub(d.Start)-r.Move(), 0) / r.Step())
		g.due = append(g.due, due)
		for t := due; t < g.steps; t++ {
			g.demand[t]++
		}
	}
	g.tabulateDelay()
	return g
}

func (g *grid) sized(s Size) *grid {
	sized := *g
	sized.stock, sized.stationKWh = g.overnight+s.Spares, s.PowerKW*g.rules.Step().Hours()
	return &sized
}

func (g *grid) newNeed(kWh float64, atStation time.Duration) need {
	step := g.rules.Step()
	n := need{kWh: kWh, first: int(atStation / step), firstKWh: g.rules.ChargeKW * (step - atStation%step).Hours()}
	n.earliest = int((atStation + step - 1) / step)
	if kWh > dustKWh {
		n.earliest = n.first + 1 + int(math.Ceil(max(kWh-dustKWh-n.firstKWh, 0)/g.chargeKWh))
	}
	return n
}

func priceLevels(prices []float64) [][]int {
	var levels [][]int
	for _, t := range ascending(len(prices), func(t int) float64 { return prices[t] }) {
		if n := len(levels); n == 0 || prices[levels[n-1][0]] != prices[t] {
			levels = append(levels, nil)
		}
		levels[len(levels)-1] = append(levels[len(levels)-1], t)
	}
	return levels
}

// ascending returns 0 to n-1 in order of key, and ties in their own order.
func ascending[K cmp.Ordered](n int, key func(int) K) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return order
}

func (g *grid) tabulateDelay() {
	g.waitEUR = make([]float64, g.steps+1)
	slope := 0.0
	for lag := range g.steps {
		next := g.flightDelayEUR(lag+1) - g.flightDelayEUR(lag)
		if lag >= g.allowedSteps() {
			next += breachEUR
		}
		if next > slope+dustEUR {
			g.rates = append(g.rates, lagRate{lag, next - slope})
			slope = next
		}
		g.waitEUR[lag+1] = g.waitEUR[lag] + slope
	}
}

// allowedSteps is the longest delay within the service level.
func (g *grid) allowedSteps() int {
	if g.rules.MaxDelayMin == nil {
		return g.steps
	}
	return int(*g.rules.MaxDelayMin) / g.rules.StepMin
}

func (g *grid) flightDelayEUR(steps int) float64 {
	eur := 0.0
	for _, rate := range g.rules.DelayRates {
		eur += rate.EURPerMin * max(float64(steps*g.rules.StepMin)-rate.AfterMin, 0)
	}
	return eur
}

// delayEUR is the cost of delay, given the full batteries supplied by each time.
func (g *grid) delayEUR(supply []int) float64 {
	eur := 0.0
	for t, supplied := range supply {
		for _, rate := range g.rates {
			if t < rate.lag || g.demand[t-rate.lag] <= supplied {
				break
			}
			eur += rate.eur * float64(g.demand[t-rate.lag]-supplied)
		}
	}
	return eur
}

// limitKWh is the most that battery b can take in step t, once at the station.
func (g *grid) limitKWh(b, t int) float64 {
	if t == g.batteries[b].first {
		return g.batteries[b].firstKWh
	}
	return g.chargeKWh
}

// unavoidableKWh is the energy that arrives too late for any station to charge.
func (g *grid) unavoidableKWh() float64 {
	total := 0.0
	for _, n := range g.batteries {
		if n.first >= g.steps {
			total += n.kWh
		} else {
			total += max(n.kWh-n.firstKWh-float64(g.steps-1-n.first)*g.chargeKWh, 0)
		}
	}
	return total
}

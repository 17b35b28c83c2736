package maintenance

import (
	"math"
	"slices"
)

// exchanges is the cheapest chain of changes to an assignment between any two
// of its days, its days' stocks and "postponed": shortest paths in the residual
// graph of the flow, by Floyd and Warshall's method. The assignment is optimal
// if no chain comes back to its start with a gain, and what one more slot or
// spare is worth is the gain of the best chain that it would close.
//
// It shares nothing with the search, so it can vouch for it.
type exchanges struct {
	window int
	cost   [][]float64 // days from 0, then postponed, then stocks
	slack  float64     // added to each step, so that rounding cannot pass for a gain
}

func newExchanges(p Problem, days []int) exchanges {
	window := len(p.Slots)
	x := exchanges{window: window, cost: make([][]float64, 2*window+1)}
	for i := range x.cost {
		x.cost[i] = slices.Repeat([]float64{math.Inf(1)}, len(x.cost))
	}
	booked, largest := make([]int, window+1), 1.0
	for battery, day := range days {
		from := choice(day, window)
		booked[from]++
		for to, cost := range p.Costs[battery] {
			if to != from && !math.IsInf(cost, 1) {
				x.cost[from][to] = min(x.cost[from][to], cost-p.Costs[battery][from])
				largest = max(largest, math.Abs(cost))
			}
		}
	}
	x.slack = costTolerance * largest
	x.addCapacities(p, booked)
	for _, row := range x.cost {
		for to := range row {
			row[to] += x.slack
		}
	}
	for via, onward := range x.cost {
		for _, row := range x.cost {
			for to := 0; to < len(row) && !math.IsInf(row[via], 1); to++ {
				row[to] = min(row[to], row[via]+onward[to])
			}
		}
	}
	return x
}

func (x exchanges) stock(day int) int { return x.window + 1 + day }

// addCapacities adds the free steps: taking or giving up a slot or a spare.
// Spares that are left over are all held to the end of the window.
func (x exchanges) addCapacities(p Problem, booked []int) {
	left := 0
	for day := range x.window {
		next := x.window // after the last day, a spare is simply not used
		if day+1 < x.window {
			next = x.stock(day + 1)
		}
		if booked[day] < p.Slots[day] {
			x.cost[day][x.stock(day)] = 0
		}
		if booked[day] > 0 {
			x.cost[x.stock(day)][day] = 0
		}
		if p.Deliveries != nil {
			left += p.Deliveries[day] - booked[day]
		}
		if p.Deliveries == nil || left > 0 {
			x.cost[x.stock(day)][next] = 0
		}
		x.cost[next][x.stock(day)] = 0
	}
}

func (x exchanges) optimal() bool {
	for node, row := range x.cost {
		if !(row[node] >= 0) {
			return false
		}
	}
	return true
}

// slotWorth is what one more slot on a day, counted from 1, would save.
func (x exchanges) slotWorth(day int) float64 { return max(-x.cost[x.stock(day-1)][day-1], 0) }

// spareWorth is what one more spare in stock from the start would save.
func (x exchanges) spareWorth() float64 { return max(-x.cost[x.window][x.stock(0)], 0) }

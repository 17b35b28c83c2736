package maintenance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// visitSearch is branch and bound for [visits]. Its bound is Lagrangian: with a
// price on each day's slots and spares, every aircraft can choose alone.
type visitSearch struct {
	visits
	best Assignment
	// open are the aircraft's jobs that might be better off with a day. Every
	// other is postponed, at a cost of settled.
	open    [][]int
	settled float64
	// slotPrice is that of a slot on each day, and stockPrice that of a spare
	// which is used by each day.
	slotPrice, stockPrice []float64

	days         []int
	slots, stock []int     // still free on, and by, each day
	ahead        []float64 // the least priced cost of the aircraft from each on
	nodes        int
}

func newVisitSearch(v visits, start Assignment) *visitSearch {
	window := len(v.Slots)
	s := &visitSearch{
		visits: v, best: start, days: make([]int, len(v.Costs)), slots: slices.Clone(v.Slots),
		slotPrice: make([]float64, window), stockPrice: make([]float64, len(v.Deliveries)),
	}
	spares := 0
	for _, delivered := range v.Deliveries {
		spares += delivered
		s.stock = append(s.stock, spares)
	}
	for _, jobs := range v.aircraft {
		var open []int
		for _, job := range jobs {
			if costs := v.Costs[job]; favourite(costs) < window {
				open = append(open, job)
			} else {
				s.settled += costs[window]
			}
		}
		if open != nil {
			s.open = append(s.open, open)
		}
	}
	// The most urgent choose first.
	urgency := func(jobs []int) (sum float64) {
		for _, job := range jobs {
			sum += min(v.Costs[job][window]-slices.Min(v.Costs[job]), math.MaxFloat32)
		}
		return sum
	}
	slices.SortStableFunc(s.open, func(a, b []int) int { return cmp.Compare(urgency(b), urgency(a)) })
	return s
}

// priced is a job's cost of a choice, with the prices of what it takes.
func (s *visitSearch) priced(job, choice int) float64 {
	cost := s.Costs[job][choice]
	if choice < len(s.Slots) {
		cost += s.slotPrice[choice]
		if s.stock != nil {
			cost += float64(len(s.batteries[job])) * floats.Sum(s.stockPrice[choice:])
		}
	}
	return cost
}

// alone returns the least priced cost of an aircraft's jobs, and sets their
// choices. It tries every way to group them, unless they are many: then the
// visits go unpaid, which is still a bound.
func (s *visitSearch) alone(jobs, choices []int) (least float64) {
	const mostGrouped = 6
	window := len(s.Slots)
	together := func(set int, visit float64) (cost float64, at int) {
		cost = math.Inf(1)
		for choice := range window + 1 {
			sum := visit * float64(min(window-choice, 1))
			for i, job := range jobs {
				if set>>i&1 == 1 {
					sum += s.priced(job, choice)
				}
			}
			if sum <= cost {
				cost, at = sum, choice
			}
		}
		return cost, at
	}
	if len(jobs) > mostGrouped {
		for i, job := range jobs {
			costs := make([]float64, window+1)
			for choice := range costs {
				costs[choice] = s.priced(job, choice)
			}
			choices[i], least = favourite(costs), least+slices.Min(costs)
		}
		return least
	}
	var costs, best [1 << mostGrouped]float64
	var at, first [1 << mostGrouped]int
	all := 1<<len(jobs) - 1
	for set := 1; set <= all; set++ {
		costs[set], at[set] = together(set, s.cost)
		best[set], first[set] = costs[set], set
		for group := (set - 1) & set; group > 0; group = (group - 1) & set {
			if cost := costs[group] + best[set&^group]; cost < best[set] {
				best[set], first[set] = cost, group
			}
		}
	}
	for set := all; set > 0; set &^= first[set] {
		for i := range jobs {
			if first[set]>>i&1 == 1 {
				choices[i] = at[first[set]]
			}
		}
	}
	return best[all]
}

// relax returns the bound at the present prices, and by how much the aircraft's
// own choices overrun each day's slots and stock. It sets ahead.
func (s *visitSearch) relax() (bound float64, overrun []float64) {
	window := len(s.Slots)
	overrun, s.ahead = make([]float64, window+len(s.stock)), make([]float64, len(s.open)+1)
	for i, jobs := range slices.Backward(s.open) {
		choices := make([]int, len(jobs))
		s.ahead[i] = s.ahead[i+1] + s.alone(jobs, choices)
		for j, choice := range choices {
			if choice < window {
				overrun[choice]++
				floats.AddConst(float64(len(s.batteries[jobs[j]])), overrun[min(window+choice, len(overrun)):])
			}
		}
	}
	bound = s.settled + s.ahead[0]
	prices := slices.Concat(s.slotPrice, s.stockPrice)
	for i, room := range slices.Concat(s.slots, s.stock) {
		overrun[i], bound = overrun[i]-float64(room), bound-prices[i]*float64(room)
		if prices[i] == 0 {
			overrun[i] = max(overrun[i], 0)
		}
	}
	return bound, overrun
}

// run raises the bound by subgradient steps, and searches from the prices on the
// way and from the best. It returns a cost that no assignment is below.
func (s *visitSearch) run(nodes int) float64 {
	const steps, stepsToHalve, stepsToDive = 400, 12, 10
	window := len(s.Slots)
	highest, stale, length := math.Inf(-1), 0, 1.0
	prices := make([]float64, window+len(s.stock))
	bestPrices := slices.Clone(prices)
	for step := range steps {
		s.slotPrice, s.stockPrice = prices[:window], prices[window:]
		bound, overrun := s.relax()
		if step%stepsToDive == 0 && s.search(bound, 2*len(s.Costs)) {
			return s.best.Cost
		}
		stale++
		if bound > highest {
			highest, stale = bound, 0
			copy(bestPrices, prices)
		} else if stale%stepsToHalve == 0 {
			length /= 2
		}
		norm := floats.Dot(overrun, overrun)
		if norm == 0 || math.IsInf(s.best.Cost-bound, 0) {
			break
		}
		for i := range prices {
			prices[i] = max(prices[i]+length*(s.best.Cost-bound)/norm*overrun[i], 0)
		}
	}
	s.slotPrice, s.stockPrice = bestPrices[:window], bestPrices[window:]
	if bound, _ := s.relax(); s.search(bound, nodes) {
		return s.best.Cost
	}
	return min(highest, s.best.Cost)
}

// search tells whether so many nodes sufficed to prove the best.
func (s *visitSearch) search(bound float64, nodes int) bool {
	if math.IsInf(bound, 1) {
		return true
	}
	s.nodes = nodes
	s.branch(0, 0, bound-s.ahead[0])
	return s.nodes > 0
}

// branch gives a day to one job of an aircraft. spent is the priced cost of the
// jobs before it, less the worth of all slots and spares.
func (s *visitSearch) branch(aircraft, index int, spent float64) {
	s.nodes--
	if aircraft == len(s.open) {
		if a := s.assignment(slices.Clone(s.days)); a.Cost < s.best.Cost {
			s.best = a
		}
		return
	}
	jobs, window := s.open[aircraft], len(s.Slots)
	if index == len(jobs) {
		s.branch(aircraft+1, 0, spent)
		return
	}
	type option struct {
		choice      int
		cost, bound float64
	}
	var options []option
	job := jobs[index]
	for choice := range window + 1 {
		if !s.fits(job, choice) {
			continue
		}
		o := option{choice: choice, cost: s.priced(job, choice) + s.visit(jobs[:index], choice)}
		o.bound = spent + o.cost + s.ahead[aircraft+1]
		s.days[job] = dayOf(choice, window)
		o.bound += s.rest(jobs[:index+1], jobs[index+1:])
		options = append(options, o)
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.bound, b.bound) })
	for _, o := range options {
		if s.nodes <= 0 || !(o.bound+costTolerance*(1+math.Abs(o.bound)) < s.best.Cost) {
			break
		}
		s.days[job] = dayOf(o.choice, window)
		s.take(job, o.choice, 1)
		s.branch(aircraft, index+1, spent+o.cost)
		s.take(job, o.choice, -1)
	}
	s.days[job] = Postponed
}

// visit is what a choice adds in visits to those of some placed jobs.
func (s *visitSearch) visit(placed []int, choice int) float64 {
	if choice == len(s.Slots) || slices.ContainsFunc(placed, func(job int) bool { return s.days[job] == choice+1 }) {
		return 0
	}
	return s.cost
}

// rest is a bound on an aircraft's other jobs, which may all share a new visit.
func (s *visitSearch) rest(placed, others []int) (sum float64) {
	for _, job := range others {
		least := math.Inf(1)
		for choice := range len(s.Slots) + 1 {
			least = min(least, s.priced(job, choice)+s.visit(placed, choice)/float64(len(others)))
		}
		sum += least
	}
	return sum
}

func (s *visitSearch) fits(job, choice int) bool {
	if choice == len(s.Slots) {
		return true
	}
	return s.slots[choice] > 0 && (s.stock == nil || slices.Min(s.stock[choice:]) >= len(s.batteries[job]))
}

// take books a job on its choice once, or -1 times to free it.
func (s *visitSearch) take(job, choice, times int) {
	if choice == len(s.Slots) {
		return
	}
	s.slots[choice] -= times
	for day := choice; day < len(s.stock); day++ {
		s.stock[day] -= times * len(s.batteries[job])
	}
}

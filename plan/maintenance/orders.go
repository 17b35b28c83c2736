package maintenance

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
)

// Order is the batteries that one month calls for.
type Order struct {
	Month time.Time // its first day; the first month is counted from the start
	// Needed is the replacements, and Supplied the spares in stock or on their way.
	Needed   Estimate
	Supplied int
	// ToOrder is what must arrive by then on top of all that is supplied.
	ToOrder Estimate
}

// Estimate is the median of a count, and its 90% interval.
type Estimate struct{ Median, Low, High int }

func estimate(draws []float64) Estimate {
	low, high := interval90(draws)
	return Estimate{int(stat.Quantile(0.5, stat.Empirical, draws, nil)), int(low), int(high)}
}

// orders looks ahead by drawing the fleet's lives many times. A battery with a
// day is replaced on it, and any other a margin before its drawn end. Those that
// follow live as the training cells did. Lives are drawn independently, so an
// error that the model makes for all of them is not in the intervals.
func (s *Schedule) orders(r Request, assets []priced) []Order {
	const budget, leastDraws, mostDraws = 400_000, 40, 1000
	if r.Months == 0 {
		return nil
	}
	orders := make([]Order, r.Months)
	first := s.Start.AddDate(0, 0, 1-s.Start.Day())
	var monthOf []int // by day, from 0
	for month := range orders {
		orders[month].Month = first.AddDate(0, month, 0)
		days := daysBetween(s.Start, first.AddDate(0, month+1, 0))
		monthOf = append(monthOf, slices.Repeat([]int{month}, days-len(monthOf))...)
	}
	for day, count := range r.Calendar.deliveriesFrom(s.Start, len(monthOf)) {
		orders[monthOf[day]].Supplied += count
	}
	draws := min(max(budget/len(assets), leastDraws), mostDraws)
	needed := s.drawNeeds(r, assets, monthOf, draws)
	stock := make([]float64, draws)
	for month := range orders {
		toOrder := make([]float64, draws)
		for draw := range stock {
			stock[draw] += float64(orders[month].Supplied) - needed[month][draw]
			toOrder[draw], stock[draw] = max(-stock[draw], 0), max(stock[draw], 0)
		}
		orders[month].Needed, orders[month].ToOrder = estimate(needed[month]), estimate(toOrder)
	}
	return orders
}

// drawNeeds returns the replacements by month and draw.
func (s *Schedule) drawNeeds(r Request, assets []priced, monthOf []int, draws int) [][]float64 {
	const safeShare = 0.01 // no margin brings a battery in while its end is less likely than this
	needed := make([][]float64, r.Months)
	for month := range needed {
		needed[month] = make([]float64, draws)
	}
	rng, margin := rand.New(rand.NewPCG(r.Seed, 0)), r.margin(assets)
	for i, p := range assets {
		left := p.Left
		if !left.Known() {
			left = r.NewLife.Surviving(float64(p.Cycles))
		}
		earliest, mostCycles := left.Quantile(safeShare), cmp.Or(float64(p.MaxCycles), math.Inf(1))
		for draw := range draws {
			day := s.Entries[i].Day
			if day == Postponed {
				day = max(p.stakes.DaysLeft(max(left.Quantile(rng.Float64())-margin, earliest)), len(s.Slots)+1)
			}
			if p.Deadline.Day > 0 && s.Entries[i].Day == Postponed {
				day = min(day, max(p.Deadline.Day, len(s.Slots)+1))
			}
			if pin := s.Entries[i].Pin; pin != 0 {
				day = pin
			}
			for ; day <= len(monthOf); day += p.stakes.DaysLeft(min(r.NewLife.Quantile(rng.Float64())-margin, mostCycles)) + 1 {
				needed[monthOf[day-1]][draw]++
			}
		}
	}
	return needed
}

// margin is how many cycles before its end a battery is expected to be
// replaced: about the error of a forecast near the end, for which the sharpest
// in the fleet stands in.
func (r Request) margin(assets []priced) float64 {
	const mostShare = 0.2 // of a life
	margin := math.Inf(1)
	for _, p := range assets {
		if low, high := p.Left.Interval90(); low > 0 && high > low {
			margin = min(margin, high-low)
		}
	}
	if math.IsInf(margin, 1) {
		return 0
	}
	return min(margin, mostShare*r.NewLife.Mean())
}

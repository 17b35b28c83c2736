package life

import (
	"math"

	"github.com/voltplan/voltplan/notice"
)

// Stakes are the terms of the choice that each battery poses every morning:
// replace it on one of the days 1 to Window ahead, or postpone. A battery with
// r whole days of flying left is replaced in time on day d if d ≤ r.
//
// The methods return the Window + 1 costs of that choice: index d − 1 is day d,
// and the last is postponing.
type Stakes struct {
	Replacement float64 `json:"replacement"` // the cost of a replacement in time
	Failure     float64 `json:"failure"`     // the cost of one after end of life
	Window      int     `json:"window"`      // days
	PerDay      float64 `json:"per_day"`     // cycles flown a day
	// Pricing says which costs are learned and planned with. Empty leaves each
	// model and policy its own.
	Pricing Pricing `json:"pricing,omitempty"`
}

// DefaultStakes are the study's.
func DefaultStakes() Stakes { return Stakes{Replacement: 100, Failure: 1000, Window: 10, PerDay: 10} }

// Limits on the stakes.
const (
	MaxWindow = 366    // days that a plan may look ahead
	MaxPerDay = 10_000 // cycles a day
)

// nominalLifeDays is the life over which the study spreads both costs.
const nominalLifeDays = 50

// Validate reports stakes that make no sense.
func (s Stakes) Validate() error {
	const mostCost = 1e12
	switch {
	case !(s.Replacement > 0 && s.Replacement <= mostCost):
		return notice.Invalidf("the cost of a replacement (`ReplacementCost`) is %v: want more than 0, up to %g", s.Replacement, mostCost)
	case !(s.Failure >= s.Replacement && s.Failure <= mostCost):
		return notice.Invalidf("the cost of a failure (`FailureCost`) is %v: want at least that of a replacement, %v, up to %g", s.Failure, s.Replacement, mostCost)
	case s.Window < 1 || s.Window > MaxWindow:
		return notice.Invalidf("the window (`Window`) is %d days: want 1 to %d", s.Window, MaxWindow)
	case !(s.PerDay > 0 && s.PerDay <= MaxPerDay):
		return notice.Invalidf("the missions a day (`PerDay`) are %v: want more than 0, up to %d", s.PerDay, MaxPerDay)
	case s.Pricing != "" && s.Pricing != StudyPricing && s.Pricing != RealPricing:
		return notice.Invalidf("there is no pricing (`Pricing`) %q: choose %s or %s", s.Pricing, StudyPricing, RealPricing)
	}
	return nil
}

// DaysLeft is the whole days of flying in a number of cycles.
func (s Stakes) DaysLeft(cycles float64) int { return int(max(cycles, 0) / s.PerDay) }

// FailsBefore is the probability that day d comes too late.
func (s Stakes) FailsBefore(left Distribution, day int) float64 {
	return left.Below(float64(day) * s.PerDay)
}

// Costs returns the study's costs for a known number of days left: a share of
// the replacement for each day early, and of the failure for each day late.
func (s Stakes) Costs(daysLeft int) []float64 {
	costs := make([]float64, s.Window+1)
	for i := range costs {
		costs[i] = s.lateRate() * float64(max(i+1-daysLeft, 0))
		if i < s.Window {
			costs[i] += s.earlyRate() * float64(max(daysLeft-i-1, 0))
		}
	}
	return costs
}

func (s Stakes) earlyRate() float64 { return s.Replacement / nominalLifeDays }
func (s Stakes) lateRate() float64  { return (s.Failure - s.Replacement) / nominalLifeDays }

// ExpectedCosts returns the expectation of [Stakes.Costs].
func (s Stakes) ExpectedCosts(left Distribution) []float64 {
	costs := make([]float64, s.Window+1)
	for day := s.Outlook(left); day.Number <= len(costs); day.Next() {
		costs[day.Number-1] = s.lateRate() * day.Late
		if day.Number <= s.Window {
			costs[day.Number-1] += s.earlyRate() * day.Early
		}
	}
	return costs
}

// RiskCosts returns costs that price the real stakes: the whole extra cost of a
// failure times its probability, and each day of life thrown away at what a day
// of life costs. Postponing costs what the best later day would.
//
// The study's charge for each day late stays in, since it is what still brings
// in a battery that is nearly sure to fail before any slot. It stops growing
// after the window, where it would only punish a wide forecast.
func (s Stakes) RiskCosts(left Distribution, meanLifeCycles float64) []float64 {
	const furthestDay = 100 * MaxWindow
	rates := s.realRates(meanLifeCycles)
	costs := make([]float64, s.Window+1)
	postpone, late := math.Inf(1), 0.0
	for day := s.Outlook(left); day.Number <= furthestDay; day.Next() {
		if day.Number <= len(costs) {
			late = rates.late * day.Late
		}
		failure := rates.failure*day.Failed + late
		switch cost := failure + rates.early*day.Early; {
		case day.Number <= s.Window:
			costs[day.Number-1] = cost
		case failure >= postpone || day.Failed >= 1: // no later day can cost less
			costs[s.Window] = min(postpone, cost)
			return costs
		default:
			postpone = min(postpone, cost)
		}
	}
	costs[s.Window] = postpone
	return costs
}

// ServiceLife is the cycles that the cost of one replacement buys, failures
// included, if every battery is replaced at the best fixed age.
func (s Stakes) ServiceLife(newLife Distribution) (cycles float64) {
	const steps = 200
	for step := range steps {
		age := newLife.Quantile(float64(step+1) / steps)
		cost := s.Replacement + (s.Failure-s.Replacement)*newLife.Below(age)
		cycles = max(cycles, newLife.Capped(age).Mean()*s.Replacement/cost)
	}
	return cycles
}

// Outlook steps through the days d ahead of a battery with r days left.
type Outlook struct {
	stakes Stakes
	left   Distribution
	Number int     // d
	Failed float64 // P(r < d)
	Early  float64 // E[(r − d)⁺]
	Late   float64 // E[(d − r)⁺]
}

// Outlook starts on day 1.
func (s Stakes) Outlook(left Distribution) Outlook {
	day := Outlook{stakes: s, left: left, Early: s.meanDaysLeft(left)}
	day.Next()
	return day
}

// Next goes on to the day after.
func (o *Outlook) Next() {
	o.Number++
	o.Failed = o.stakes.FailsBefore(o.left, o.Number)
	o.Early = max(o.Early-(1-o.Failed), 0)
	o.Late += o.Failed
}

// meanDaysLeft is the expectation of the whole days left.
func (s Stakes) meanDaysLeft(left Distribution) float64 {
	const narrow = 1e-6 // days: below this the quotient loses its digits
	floorIntegral := func(x float64) float64 {
		whole := math.Floor(x)
		return whole*(whole-1)/2 + whole*(x-whole)
	}
	var mean float64
	for i := 1; i < len(left.cycles); i++ {
		from, to := left.cycles[i-1]/s.PerDay, left.cycles[i]/s.PerDay
		days := math.Floor(from)
		if to-from > narrow && math.Floor(to) > days {
			days = (floorIntegral(to) - floorIntegral(from)) / (to - from)
		}
		mean += days * (left.probabilities[i] - left.probabilities[i-1])
	}
	return mean
}

package life

import "cmp"

// Pricing names a definition of what each choice costs.
type Pricing string

// The pricings.
const (
	StudyPricing Pricing = "study" // [Stakes.ExpectedCosts]
	RealPricing  Pricing = "real"  // [Stakes.RiskCosts]
)

// OrPriced returns the stakes with a pricing, unless they have one.
func (s Stakes) OrPriced(usual Pricing) Stakes {
	s.Pricing = cmp.Or(s.Pricing, usual)
	return s
}

// Priced returns the costs under the stakes' pricing, which is the study's if they have none.
func (s Stakes) Priced(left Distribution, meanLifeCycles float64) []float64 {
	switch {
	case s.Pricing == RealPricing:
		return s.RiskCosts(left, meanLifeCycles)
	case left.IsPoint():
		return s.Costs(s.DaysLeft(left.cycles[0]))
	}
	return s.ExpectedCosts(left)
}

// rates are what a pricing charges for a failure, and for each day early and late.
type rates struct{ failure, early, late float64 }

func (s Stakes) realRates(meanLifeCycles float64) rates {
	return rates{s.Failure - s.Replacement, s.Replacement / max(meanLifeCycles/s.PerDay, 1), s.lateRate()}
}

// CostOfMiss is what [Stakes.Priced] charges for a replacement some cycles after
// the end of life or, if they are negative, before it. The end is known to within
// a positive blur, in cycles, over which the charge for a failure sets in.
func (s Stakes) CostOfMiss(cycles, blur, meanLifeCycles float64) float64 {
	r, daysLate := rates{0, s.earlyRate(), s.lateRate()}, max(cycles, 0)/s.PerDay
	if s.Pricing == RealPricing {
		r, daysLate = s.realRates(meanLifeCycles), min(daysLate, float64(s.Window+1))
	}
	return r.failure*min(max(cycles/blur, 0), 1) + r.early*max(-cycles, 0)/s.PerDay + r.late*daysLate
}

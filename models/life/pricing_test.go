package life

import (
	"math"
	"testing"
)

// What end-to-end training pays for a miss must be what the planner would.
func TestCostOfMissIsThePlannersCost(t *testing.T) {
	for _, pricing := range []Pricing{StudyPricing, RealPricing} {
		s := DefaultStakes().OrPriced(pricing)
		for daysLeft := range 15 {
			for i, want := range s.Priced(Point(float64(daysLeft)*s.PerDay), 530)[:s.Window] {
				if got := s.CostOfMiss(float64(i+1-daysLeft)*s.PerDay, 1, 530); math.Abs(got-want) > 1e-9 {
					t.Errorf("%s: day %d with %d left costs %v, want %v", pricing, i+1, daysLeft, got, want)
				}
			}
		}
	}
}

func TestTailsContinueALogisticDistribution(t *testing.T) {
	logistic := func(p float64) float64 { return 200 + 10*math.Log(p/(1-p)) }
	d := WithTails([]float64{logistic(0.1), logistic(0.5), logistic(0.9)}, []float64{0.1, 0.5, 0.9})
	for _, p := range []float64{1e-4, 1e-3, 0.02, 0.1, 0.9, 0.999} {
		if got := d.Quantile(p); math.Abs(got-logistic(p)) > 0.4 {
			t.Errorf("the quantile %v is %v, want %v", p, got, logistic(p))
		}
	}
}

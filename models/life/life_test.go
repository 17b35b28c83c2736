package life

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestNormalMatchesItsClosedForms(t *testing.T) {
	normal := distuv.Normal{Mu: 200, Sigma: 20}
	d := Mixture(Normal{1, normal.Mu, normal.Sigma})
	checkNear(t, "the mean", d.Mean(), 200, 1e-6)
	for _, x := range []float64{60, 150, 193, 200, 231, 400} {
		z := (x - normal.Mu) / normal.Sigma
		crps := normal.Sigma * (z*(2*distuv.UnitNormal.CDF(z)-1) + 2*distuv.UnitNormal.Prob(z) - 1/math.SqrtPi) // Gneiting and Raftery
		checkNear(t, "the CRPS", d.CRPS(x), crps, 0.05)
		checkNear(t, "the distribution function", d.Below(x), normal.CDF(x), 0.001)
	}
	low, high := d.Interval90()
	checkNear(t, "the 5% quantile", low, normal.Quantile(0.05), 0.15)
	checkNear(t, "the 95% quantile", high, normal.Quantile(0.95), 0.15)
}

func TestCRPSOfSamplesEqualsThePairwiseFormula(t *testing.T) {
	draws := []float64{3, 41, 17, 17, 90}
	for _, truth := range []float64{0, 17, 30, 120} {
		var want float64
		for _, a := range draws {
			want += math.Abs(a-truth) / 5
			for _, b := range draws {
				want -= math.Abs(a-b) / 50
			}
		}
		checkNear(t, "the CRPS", Samples(draws).CRPS(truth), want, 1e-9)
	}
	checkNear(t, "a point's CRPS", Point(12).CRPS(20), 8, 0)
}

func TestAgeingAUniformLife(t *testing.T) {
	d := FromQuantiles([]float64{100, 200}, []float64{0, 1})
	checkNear(t, "the mean after 50", d.After(50).Mean(), 100, 1e-9)
	checkNear(t, "the mean after 150", d.After(150).Mean(), 12.5, 1e-9) // half has ended
	checkNear(t, "the mean given 150", d.Surviving(150).Mean(), 25, 1e-9)
	checkNear(t, "the mean given 300", d.Surviving(300).Mean(), 0, 0)
	checkNear(t, "the mean capped at 150", d.Capped(150).Mean(), 137.5, 1e-9)
	checkNear(t, "the chance of a negative life", Mixture(Normal{1, 0, 10}).Below(0), 0, 0)
	if (Distribution{}).After(3).Known() || !math.IsNaN(Distribution{}.Mean()) {
		t.Error("an unknown life became known")
	}
}

func TestCostsAreTheStudys(t *testing.T) {
	// A day early costs 100/50, and a day late 900/50.
	s := Stakes{Replacement: 100, Failure: 1000, Window: 4, PerDay: 10}
	for daysLeft, want := range map[int][]float64{0: {18, 36, 54, 72, 90}, 2: {2, 0, 18, 36, 54}, 4: {6, 4, 2, 0, 18}, 9: {16, 14, 12, 10, 0}} {
		if got := s.Costs(daysLeft); !slices.Equal(got, want) {
			t.Errorf("with %d days left the costs are %v, want %v", daysLeft, got, want)
		}
	}
}

func TestExpectedAndRiskCostsEqualSumsOverLives(t *testing.T) {
	const lives, horizon, meanLife = 20_000, 120, 450
	rng := rand.New(rand.NewPCG(1, 1))
	for range 12 {
		s := Stakes{Replacement: 100, Failure: 100 + 2000*rng.Float64(), Window: 1 + rng.IntN(12), PerDay: 4 + 10*rng.Float64()}
		d := Mixture(Normal{0.3, 150 * rng.Float64(), 3 + 20*rng.Float64()}, Normal{0.7, 250 * rng.Float64(), 3 + 20*rng.Float64()})
		expected, risk := make([]float64, s.Window+1), make([]float64, horizon)
		for i := range lives {
			left := int(d.Quantile((float64(i)+0.5)/lives) / s.PerDay)
			floats.AddScaled(expected, 1.0/lives, s.Costs(left))
			for day := 1; day <= horizon; day++ {
				cost := s.Replacement / (meanLife / s.PerDay) * float64(left-day)
				if day > left {
					cost = (s.Failure - s.Replacement) * (1 + float64(max(min(day, s.Window+1)-left, 0))/50)
				}
				risk[day-1] += cost / lives
			}
		}
		if got := s.ExpectedCosts(d); !floats.EqualApprox(got, expected, 0.02) {
			t.Errorf("expected costs %v, want %v", got, expected)
		}
		want := append(risk[:s.Window:s.Window], slices.Min(risk[s.Window:]))
		if got := s.RiskCosts(d, meanLife); floats.Distance(got, want, math.Inf(1)) > 0.15 {
			t.Errorf("risk costs %v, want %v", got, want)
		}
	}
}

func TestDearerFailuresWidenTheMargin(t *testing.T) {
	d, last := Mixture(Normal{1, 150, 25}), math.MaxInt
	for _, failure := range []float64{120, 400, 3000, 100_000} {
		s := Stakes{Replacement: 100, Failure: failure, Window: 30, PerDay: 10}
		day := floats.MinIdx(s.RiskCosts(d, 500))
		if day >= last {
			t.Errorf("at a failure cost of %v the best day is %d, no earlier than %d", failure, day, last)
		}
		last = day
	}
}

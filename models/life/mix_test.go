package life

import (
	"math"
	"testing"
)

func TestMixAddsChancesAndAverageAddsQuantiles(t *testing.T) {
	parts := []Distribution{FromQuantiles([]float64{0, 100}, []float64{0, 1}), Point(40), Samples([]float64{10, 70, 300}), {}}
	weights := []float64{0.5, 0.2, 0.3, 0}
	mix, average := Mix(parts, weights), Average(parts, weights)
	for p := 0.013; p < 1; p += 0.02 {
		var below, quantile float64
		for i, part := range parts[:3] {
			below, quantile = below+weights[i]*part.Below(320*p), quantile+weights[i]*part.Quantile(p)
		}
		if got := mix.Below(320 * p); math.Abs(got-below) > 1e-9 {
			t.Errorf("the mix is below %v with a chance of %v, want %v", 320*p, got, below)
		}
		if got := average.Quantile(p); math.Abs(got-quantile) > 1e-9 {
			t.Errorf("the average's quantile at %v is %v, want %v", p, got, quantile)
		}
	}
}

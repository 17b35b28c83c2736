package trend

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/features"
)

func TestHealthsAndTrendsNeverLookAhead(t *testing.T) {
	rng, rule := rand.New(rand.NewPCG(1, 1)), features.EndOfLife{Health: 0.85}
	trends := Trends{Rule: rule, Fade: true, Columns: []string{"x"}, Life: 100}
	for _, every := range []int{1, 3, 50} {
		h := features.History{Names: []string{"x"}}
		for row := range 60 {
			fault := []float64{math.NaN(), 0.7, 1.1, 1, 1, 1, 1, 1}[rng.IntN(8)]
			h.Cycles, h.CapacityAh = append(h.Cycles, row*every), append(h.CapacityAh, fault*(1-float64(row)/400))
			h.Values = append(h.Values, []float64{rng.NormFloat64()})
		}
		healths, inputs := rule.Healths(h), trends.Encode(h, h.Cycles)
		for row, cycle := range h.Cycles {
			past := h.Until(cycle)
			if slices.Compare(rule.Healths(past), healths[:row+1]) != 0 || slices.Compare(trends.Encode(past, []int{cycle})[0], inputs[row]) != 0 {
				t.Fatalf("with a row every %d cycles, cycle %d changes once later rows are known", every, cycle)
			}
		}
	}
}

package age

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/features"
)

func TestSurvivalIsKaplanMeier(t *testing.T) {
	// Of five at risk one fails at 10; one is withdrawn; of three one fails at 30.
	s := NewSurvival([]features.Cell{{Life: 30}, {Life: 10, Failed: true}, {Life: 20}, {Life: 30, Failed: true}, {Life: 60}})
	if want := []float64{1.0 / 5, 1 - 4.0/5*2/3, 1}; !slices.Equal(s.Lives, []float64{10, 30, 60}) || !floats.EqualApprox(s.Failed, want, 1e-12) {
		t.Errorf("the estimate is %+v, want %v", s, want)
	}
	if got := s.Forecast([][]float64{{15}})[0].Life.Mean(); math.Abs(got-(15.0/3+45*2/3)) > 1e-9 {
		t.Errorf("at 15 cycles the mean left is %v, want 35", got)
	}
}

package predictor

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/encode"
	"github.com/voltplan/voltplan/internal/regress"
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

func TestAMemberThatExtrapolatesCountsLess(t *testing.T) {
	// Two members answer 5 and 6 whatever they read. The second reads input 2, trained on −1 to 1.
	ensemble := &Ensemble{Trends: encode.Trends{Life: 500}, Offset: 50, Prior: &Survival{Lives: []float64{500}}}
	scale := regress.NewScale([][]float64{{0, 0, -1}, {0, 0, 1}}, []int{2})
	ensemble.Members = []Member{
		{Early: 0.5, Late: 0.5, Kernel: &regress.Kernel{Coefficients: []float64{5}}},
		{Early: 0.5, Late: 0.5, Kernel: &regress.Kernel{Coefficients: []float64{6, 0}}, Scale: scale},
	}
	for input, want := range map[float64]float64{0.9: 5.5, 4: 5 + 1.0/11} {
		if mean, dissent := ensemble.blend([]float64{0, 0, input}); math.Abs(mean-want)+math.Abs(dissent-0.5) > 1e-9 {
			t.Errorf("at %v the blend is %v ± %v, want %v ± 0.5", input, mean, dissent, want)
		}
	}
}

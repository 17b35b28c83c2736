package auto

import (
	"math"
	"testing"

	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/internal/regress"
	"github.com/voltplan/voltplan/models/internal/trend"
)

func TestAMemberThatExtrapolatesCountsLess(t *testing.T) {
	// Two members answer 5 and 6 whatever they read. The second reads input 2, trained on −1 to 1.
	ensemble := &Ensemble{Trends: trend.Trends{Life: 500}, Offset: 50, Prior: &age.Survival{Lives: []float64{500}}}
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

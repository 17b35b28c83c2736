package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// wavy samples sin(2x) + y/2, in four folds.
func wavy(rng *rand.Rand, rows int) ([][]float64, Sample) {
	scores, s := make([][]float64, rows), Sample{Folds: 4}
	for i := range scores {
		scores[i] = []float64{3*rng.Float64() - 1.5, 3*rng.Float64() - 1.5}
		s.Targets, s.Weights, s.Fold = append(s.Targets, math.Sin(2*scores[i][0])+scores[i][1]/2), append(s.Weights, 0.5+rng.Float64()), append(s.Fold, i%4)
	}
	return scores, s
}

func TestBothLearnersFindACurve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	scores, s := wavy(rng, 600)
	solvers, err := NewKernelBasis(scores, 40, 1, rng).Solvers(s, 1e-6)
	if err != nil {
		t.Fatal(err)
	}
	kernel, _ := solvers[0].Fit(s)
	forest := FitForest(scores, s, -1, 30, rng)
	fresh, truth := wavy(rng, 200)
	var kernelError, forestError float64
	for i, row := range fresh {
		kernelError += math.Abs(kernel.Predict(row)-truth.Targets[i]) / 200
		forestError += math.Abs(forest.Predict(row)-truth.Targets[i]) / 200
	}
	// The best straight line is off by 0.3.
	if kernelError > 0.02 || forestError > 0.12 {
		t.Errorf("the kernel is off by %v and the forest by %v", kernelError, forestError)
	}
}

func TestHeldOutPredictionsIgnoreTheirOwnFold(t *testing.T) {
	scores, s := wavy(rand.New(rand.NewPCG(2, 2)), 200)
	firstFold := func() (predictions []float64) {
		rng := rand.New(rand.NewPCG(3, 3))
		solvers, err := NewKernelBasis(scores, 20, 1, rng).Solvers(s, 1e-3)
		if err != nil {
			t.Fatal(err)
		}
		_, heldOut := solvers[0].Fit(s)
		return []float64{heldOut[0], heldOut[4], FitForest(scores, s, 0, 5, rng).Predict(scores[0])}
	}
	before := firstFold()
	for row := 0; row < len(scores); row += s.Folds {
		s.Targets[row] = 100
	}
	if after := firstFold(); !slices.EqualFunc(before, after, func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }) {
		t.Errorf("the predictions %v became %v", before, after)
	}
}

package network

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

type recordedCase struct {
	True, Predicted, Gradient []float64
	Step, Loss                float64
}

// bench/record_spo.py made the cases. PyEPO computes in float32.
func TestDecisionLossesEqualPyEPO(t *testing.T) {
	for file, lossOf := range map[string]func(step float64) Loss{
		"pyepo.json": func(float64) Loss { return SPOPlus }, "pyepo_pg.json": PerturbationGradient,
	} {
		content, err := os.ReadFile("testdata/" + file)
		if err != nil {
			t.Fatal(err)
		}
		var recorded struct{ Cases []recordedCase }
		if err := json.Unmarshal(content, &recorded); err != nil || len(recorded.Cases) == 0 {
			t.Fatalf("no cases: %v", err)
		}
		for i, c := range recorded.Cases {
			gradient := make([]float64, len(c.True))
			if loss := lossOf(c.Step)(c.Predicted, c.True, gradient); math.Abs(loss-c.Loss) > 1e-4 || !floats.EqualApprox(gradient, c.Gradient, 1e-5) {
				t.Errorf("%s, case %d: loss %g with gradient %v, PyEPO has %g with %v", file, i, loss, gradient, c.Loss, c.Gradient)
			}
		}
	}
}

// Small whole numbers make ties common, where the bound is easiest to break.
func TestSPOPlusBoundsTheRegret(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 5000 {
		choices := 1 + rng.IntN(12)
		costs, predicted, gradient := normals(rng, choices), normals(rng, choices), make([]float64, choices)
		for i := 0; trial%2 == 0 && i < choices; i++ {
			costs[i], predicted[i] = math.Round(costs[i]), math.Round(predicted[i])
		}
		regret := costs[floats.MinIdx(predicted)] - floats.Min(costs)
		if loss := SPOPlus(predicted, costs, gradient); !(loss >= regret-1e-12 && regret >= 0) {
			t.Fatalf("costs %v predicted as %v: loss %g, regret %g", costs, predicted, loss, regret)
		}
		if loss := SPOPlus(costs, costs, gradient); loss != 0 {
			t.Fatalf("costs %v predicted exactly: loss %g", costs, loss)
		}
	}
}

func TestMixtureLossIsTheLikelihood(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		outputs, value := normals(rng, OutputsPerComponent*(1+rng.IntN(4))), rng.NormFloat64()/2
		weights, means, spreads := Mixture(outputs)
		var density, beyond float64
		for i, weight := range weights {
			normal := distuv.Normal{Mu: means[i], Sigma: spreads[i]}
			density, beyond = density+weight*normal.Prob(value), beyond+weight*normal.Survival(value)
		}
		for censored, want := range map[bool]float64{false: density, true: beyond} {
			got := math.Exp(-MixtureLoss(outputs, MixtureTarget(value, censored), make([]float64, len(outputs))))
			if !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("outputs %v, value %g, censored %v: likelihood %g, want %g", outputs, value, censored, got, want)
			}
		}
	}
}

// A cell that outlived its forecast by far must still pull the mean up, where
// the plain probability underflows to zero.
func TestMixtureLossInTheFarTail(t *testing.T) {
	const step = 1e-6
	for _, value := range []float64{20, farTail * (1 + minSpread), 40, 1000} {
		target, gradient := MixtureTarget(value, true), make([]float64, 3)
		want := (MixtureLoss([]float64{0, step, 0}, target, gradient) - MixtureLoss([]float64{0, -step, 0}, target, gradient)) / (2 * step)
		MixtureLoss([]float64{0, 0, 0}, target, gradient)
		if !(want < 0 && math.Abs(gradient[1]/want-1) < 1e-3) {
			t.Errorf("censored at %g: slope %g, want %g", value, gradient[1], want)
		}
	}
}

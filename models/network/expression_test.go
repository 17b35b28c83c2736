package network

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gorgonia.org/gorgonia"
)

// plainExpectedCost is [ExpectedCost] with its gradient worked out on paper.
func plainExpectedCost(outputs, target, gradient []float64) float64 {
	for i, output := range outputs {
		gradient[i] = math.Exp(-output)
	}
	floats.Scale(1/floats.Sum(gradient), gradient)
	expected := floats.Dot(gradient, target)
	for i := range gradient {
		gradient[i] *= expected - target[i]
	}
	return expected
}

func TestExpectedCostEqualsItsClosedFormAndFiniteDifferences(t *testing.T) {
	p := vectorProblem("expected cost", Shape{Steps: 1, Inputs: 3, Hidden: []int{5}}, plainExpectedCost, 4)
	for _, batchSize := range []int{1, 4, 11} { // 4 makes the matrices square
		plain, examples := p.start(t, Adam, batchSize)
		loss, err := Expression(ExpectedCost).Compile(batchSize, 4, 4)
		if err != nil {
			t.Fatal(err)
		}
		trainer, err := NewBatchTrainer(plain.Network(), loss, Adam, batchSize, rand.New(rand.NewPCG(1, 1)))
		if err != nil {
			t.Fatal(err)
		}
		// An earlier batch must leave nothing behind, and a shorter one must do.
		for _, batch := range [][]Example{p.examples(trainer.rng, batchSize), examples, examples[:1]} {
			got, err := trainer.differentiate(batch)
			if err != nil {
				t.Fatal(err)
			}
			checkGradient(t, newReference(trainer, plainExpectedCost, batch), got, trainer.shards.gradient())
		}
	}
}

func TestUnsoundExpressionsAreRefused(t *testing.T) {
	for want, e := range map[string]Expression{
		"one loss for each example": func(outputs, _ *gorgonia.Node) (*gorgonia.Node, error) { return gorgonia.Sum(outputs) },
		"the loss's expression": func(outputs, targets *gorgonia.Node) (*gorgonia.Node, error) {
			return gorgonia.Must(gorgonia.Mul(outputs, targets)), nil
		},
	} {
		if _, err := e.Compile(8, 3, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

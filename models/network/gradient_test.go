package network

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// problem is a network with the loss that trains it.
type problem struct {
	name   string
	shape  Shape
	loss   Loss
	target func(rng *rand.Rand) []float64
}

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func mixtureProblem(name string, shape Shape) problem {
	shape.Outputs = 3 * OutputsPerComponent
	return problem{name, shape, MixtureLoss, func(rng *rand.Rand) []float64 {
		return MixtureTarget(rng.NormFloat64(), rng.IntN(3) == 0)
	}}
}

func vectorProblem(name string, shape Shape, loss Loss, outputs int) problem {
	shape.Outputs = outputs
	return problem{name, shape, loss, func(rng *rand.Rand) []float64 { return normals(rng, outputs) }}
}

var (
	studyDense = Shape{Steps: 2, Inputs: 16, Hidden: []int{24, 122, 116, 116, 90, 38}}
	studyLSTM  = Shape{Recurrent: true, Steps: 2, Inputs: 16, Hidden: []int{64, 64, 64, 64, 64}, Dropout: 0.2}
	study      = []problem{
		mixtureProblem("mdn", studyDense),
		vectorProblem("lstm", studyLSTM, SquaredError, 1),
		vectorProblem("spo", studyLSTM, SPOPlus, 11),
	}
	small = []problem{
		mixtureProblem("small mdn", Shape{Steps: 2, Inputs: 3, Hidden: []int{7, 5, 4}, Dropout: 0.3}),
		vectorProblem("small lstm", Shape{Recurrent: true, Steps: 3, Inputs: 3, Hidden: []int{5, 4}, Dropout: 0.2}, SquaredError, 1),
		vectorProblem("small spo", Shape{Recurrent: true, Steps: 2, Inputs: 2, Hidden: []int{3, 6}}, SPOPlus, 4),
		vectorProblem("linear", Shape{Steps: 1, Inputs: 3}, SquaredError, 2),
		vectorProblem("long sequence", Shape{Recurrent: true, Steps: 8, Inputs: 2, Hidden: []int{3}}, SquaredError, 1),
		vectorProblem("all sizes one", Shape{Recurrent: true, Steps: 1, Inputs: 1, Hidden: []int{1}}, SquaredError, 1),
	}
)

func (p problem) examples(rng *rand.Rand, count int) []Example {
	examples := make([]Example, count)
	for i := range examples {
		for _, value := range normals(rng, p.shape.exampleSize()) {
			examples[i].Input = append(examples[i].Input, float32(value))
		}
		examples[i].Target = p.target(rng)
	}
	return examples
}

// start returns a trainer whose biases too are random, and one batch.
func (p problem) start(tb testing.TB, optimiser Optimiser, batchSize int) (*Trainer, []Example) {
	tb.Helper()
	rng := rand.New(rand.NewPCG(7, 1))
	n, err := New(p.shape, rng)
	if err != nil {
		tb.Fatal(err)
	}
	for i := range n.Weights {
		n.Weights[i] += float32(0.05 * rng.NormFloat64())
	}
	trainer, err := NewTrainer(n, p.loss, optimiser, batchSize, rng)
	if err != nil {
		tb.Fatal(err)
	}
	return trainer, p.examples(rng, batchSize)
}

// Every weight of the small networks is checked, and of the study's networks
// a dozen in each layer. The differences are taken in float64 on the plain
// reference network, so they also show that the fused layers compute it.
func TestGradientsEqualFiniteDifferences(t *testing.T) {
	for _, p := range append(small, study...) {
		batchSizes := []int{1, 11}
		if p.shape.weightCount() < 1000 {
			batchSizes = append(batchSizes, 203) // in three uneven shards
		}
		for _, batchSize := range batchSizes {
			t.Run(fmt.Sprint(p.name, " at batch ", batchSize), func(t *testing.T) {
				trainer, examples := p.start(t, Adam, batchSize)
				// An earlier, different batch must leave nothing behind.
				if _, err := trainer.Step(p.examples(trainer.rng, len(trainer.keys)), 0); err != nil {
					t.Fatal(err)
				}
				loss, err := trainer.differentiate(examples)
				if err != nil {
					t.Fatal(err)
				}
				checkGradient(t, newReference(trainer, p.loss, examples), loss, trainer.shards.gradient())
			})
		}
	}
}

func TestAShortBatchLeavesShardsEmpty(t *testing.T) {
	p := small[0]
	trainer, examples := p.start(t, Adam, 256)
	if _, err := trainer.Step(examples, 0); err != nil {
		t.Fatal(err)
	}
	loss, err := trainer.differentiate(examples[:70])
	if err != nil {
		t.Fatal(err)
	}
	checkGradient(t, newReference(trainer, p.loss, examples[:70]), loss, trainer.shards.gradient())
}

func checkGradient(t *testing.T, ref *reference, loss float64, gradient []float32) {
	t.Helper()
	const step, tolerance = 1e-6, 1e-3
	if want := ref.meanLoss(); math.Abs(loss-want) > 1e-5*(1+math.Abs(want)) {
		t.Fatalf("the loss is %g, want %g", loss, want)
	}
	stride, largest := 1, 0.0
	if len(ref.weights) > 1000 {
		stride = len(ref.weights) / (12 * len(ref.shape.Hidden))
	}
	for i := len(ref.weights) - 1; i >= 0; i -= stride {
		weight := ref.weights[i]
		ref.weights[i] = weight + step
		above := ref.meanLoss()
		ref.weights[i] = weight - step
		want := (above - ref.meanLoss()) / (2 * step)
		ref.weights[i] = weight
		if got := float64(gradient[i]); !(math.Abs(got-want) <= tolerance*math.Abs(want)+5e-7) {
			t.Errorf("weight %d has gradient %g, want %g", i, got, want)
		}
		largest = max(largest, math.Abs(want))
	}
	if largest < 1e-3 {
		t.Errorf("the largest gradient, %g, is too small to check anything", largest)
	}
}

package network

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// MaxBatch is the most examples in a step.
const MaxBatch = 8192

// ErrDiverged is returned when the loss is no longer a number.
var ErrDiverged = errors.New("training diverged")

// Example is an input and what the [Loss] compares its outputs with.
type Example struct {
	Input  []float32
	Target []float64
}

// Optimiser is a rule that turns gradients into steps.
type Optimiser int

// The optimisers, with their authors' constants.
const (
	Adam Optimiser = iota
	RMSprop
)

// descent is the rule's count-th step, counted from 1.
func (o Optimiser) descent(rate float64, count int) kernels.Descent {
	const meanDecay, squareDecay, rmsDecay, epsilon = 0.9, 0.999, 0.9, 1e-8
	if o == RMSprop {
		return kernels.Descent{Rate: float32(rate), SquareDecay: rmsDecay, Epsilon: epsilon}
	}
	// The moments start at zero, and their bias is taken out through the rate.
	meanBias := 1 - math.Pow(meanDecay, float64(count))
	rootBias := math.Sqrt(1 - math.Pow(squareDecay, float64(count)))
	return kernels.Descent{
		Rate: float32(rate * rootBias / meanBias), Epsilon: float32(epsilon * rootBias),
		MeanDecay: meanDecay, SquareDecay: squareDecay,
	}
}

// Trainer fits a copy of a network by stochastic gradient descent. One serves
// one goroutine, and several may run at once.
type Trainer struct {
	// Decay is the share of each weight that a step takes off, for each unit of its rate.
	Decay float64

	shape        Shape
	graph        *graph
	optimiser    Optimiser
	mean, square []float32
	steps        int
	rng          *rand.Rand
}

// NewTrainer starts from the weights of n, for batches of up to batchSize
// examples. Dropout masks are drawn from rng.
func NewTrainer(n *Network, loss Loss, optimiser Optimiser, batchSize int, rng *rand.Rand) (*Trainer, error) {
	return NewBatchTrainer(n, loss.Batched(), optimiser, batchSize, rng)
}

// NewBatchTrainer is [NewTrainer] for a loss of whole batches, such as a compiled [Expression].
func NewBatchTrainer(n *Network, loss BatchLoss, optimiser Optimiser, batchSize int, rng *rand.Rand) (*Trainer, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if batchSize < 1 || batchSize > MaxBatch {
		return nil, data.Invalidf("a batch has 1 to %d examples, not %d", MaxBatch, batchSize)
	}
	g, err := newGraph(n, loss, batchSize)
	if err != nil {
		return nil, fmt.Errorf("build the network's graph: %w", err)
	}
	return &Trainer{
		shape: n.Shape, graph: g, optimiser: optimiser, rng: rng,
		mean: make([]float32, len(g.weights)), square: make([]float32, len(g.weights)),
	}, nil
}

// Step moves the weights against the gradient of the examples' mean loss, at
// the given learning rate. It returns that loss as it was before the move.
func (t *Trainer) Step(examples []Example, rate float64) (float64, error) {
	for i := range t.graph.keys {
		t.graph.keys[i] = t.rng.Uint32()
	}
	loss, err := t.differentiate(examples)
	if err != nil {
		return 0, err
	}
	t.steps++
	if t.Decay > 0 {
		kept := float32(max(1-rate*t.Decay, 0))
		for i := range t.graph.weights {
			t.graph.weights[i] *= kept
		}
	}
	kernels.Descend(t.graph.weights, t.graph.gradient, t.mean, t.square, t.optimiser.descent(rate, t.steps))
	return loss, nil
}

// differentiate returns the mean loss and leaves its gradient in the graph.
func (t *Trainer) differentiate(examples []Example) (float64, error) {
	g := t.graph
	if len(examples) == 0 || len(examples) > g.columns {
		return 0, data.Invalidf("this trainer takes 1 to %d examples a step, not %d", g.columns, len(examples))
	}
	g.examples = len(examples)
	clear(g.shares)
	for column, example := range examples {
		if len(example.Input) != t.shape.exampleSize() || len(example.Target) == 0 {
			return 0, data.Invalidf("an example needs a target and %d inputs", t.shape.exampleSize())
		}
		g.setColumn(g.input, column, example.Input)
		g.scored.Targets[column], g.shares[column] = example.Target, 1/float32(len(examples))
	}
	if err := g.run(); err != nil {
		return 0, fmt.Errorf("run the network's graph: %w", err)
	}
	sum := 0.0
	for _, loss := range g.losses[:len(examples)] {
		sum += float64(loss)
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return 0, ErrDiverged
	}
	return sum / float64(len(examples)), nil
}

// Network returns a copy of the network as it now stands.
func (t *Trainer) Network() *Network {
	return &Network{Shape: t.shape, Weights: slices.Clone(t.graph.weights[:t.shape.weightCount()])}
}

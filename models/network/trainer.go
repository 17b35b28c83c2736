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
// one goroutine, and several may run at once. The work of a large step is shared
// among the idle cores, with the same result on any number of them. The loss is
// only ever called from the caller's goroutine.
type Trainer struct {
	// Decay is the share of each weight that a step takes off, for each unit of its rate.
	Decay float64

	shape                 Shape
	loss                  BatchLoss
	scored                Scored
	shards                shards
	keys                  []uint32 // each example's dropout mask
	optimiser             Optimiser
	weights, mean, square []float32 // padded to whole vectors
	steps                 int
	rng                   *rand.Rand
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
	columns, size := kernels.Padded(batchSize), kernels.Padded(len(n.Weights))
	t := &Trainer{
		shape: n.Shape, loss: loss, scored: NewScored(columns, n.Shape.Outputs), keys: make([]uint32, columns), optimiser: optimiser, rng: rng,
		weights: make([]float32, size), mean: make([]float32, size), square: make([]float32, size),
	}
	copy(t.weights, n.Weights)
	var err error
	if t.shards, err = newShards(n.Shape, t.weights, t.keys); err != nil {
		return nil, fmt.Errorf("build the network's graph: %w", err)
	}
	return t, nil
}

// Step moves the weights against the gradient of the examples' mean loss, at
// the given learning rate. It returns that loss as it was before the move.
func (t *Trainer) Step(examples []Example, rate float64) (float64, error) {
	for i := range t.keys {
		t.keys[i] = t.rng.Uint32()
	}
	loss, err := t.differentiate(examples)
	if err != nil {
		return 0, err
	}
	t.steps++
	if t.Decay > 0 {
		kept := float32(max(1-rate*t.Decay, 0))
		for i := range t.weights {
			t.weights[i] *= kept
		}
	}
	kernels.Descend(t.weights, t.shards.gradient(), t.mean, t.square, t.optimiser.descent(rate, t.steps))
	return loss, nil
}

// differentiate returns the mean loss and leaves its gradient in the shards.
func (t *Trainer) differentiate(examples []Example) (float64, error) {
	if len(examples) == 0 || len(examples) > len(t.keys) {
		return 0, data.Invalidf("this trainer takes 1 to %d examples a step, not %d", len(t.keys), len(examples))
	}
	scored := t.scored.First(len(examples))
	for i, example := range examples {
		if len(example.Input) != t.shape.exampleSize() || len(example.Target) == 0 {
			return 0, data.Invalidf("an example needs a target and %d inputs", t.shape.exampleSize())
		}
		scored.Targets[i] = example.Target
	}
	err := t.shards.forward(examples, scored.Outputs)
	if err == nil {
		err = t.loss(scored)
	}
	if err == nil {
		err = t.shards.backward(scored.Gradients)
	}
	if err != nil {
		return 0, fmt.Errorf("run the network's graph: %w", err)
	}
	sum := 0.0
	for _, loss := range scored.Losses {
		sum += float64(float32(loss)) // the network cannot follow one that is larger
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return 0, ErrDiverged
	}
	return sum / float64(len(examples)), nil
}

// Network returns a copy of the network as it now stands.
func (t *Trainer) Network() *Network {
	return &Network{Shape: t.shape, Weights: slices.Clone(t.weights[:t.shape.weightCount()])}
}

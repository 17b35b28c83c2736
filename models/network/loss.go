package network

import "gonum.org/v1/gonum/floats"

// Loss scores one example's outputs against its target, lower being better,
// and writes the score's derivative by each output into gradient.
type Loss func(outputs, target, gradient []float64) float64

// BatchLoss is a [Loss] that scores many examples at once.
type BatchLoss func(Scored) error

// Scored is a batch of at least one example. A [BatchLoss] reads each one's
// outputs and target, and fills in its loss and gradient.
type Scored struct {
	Outputs, Targets, Gradients [][]float64
	Losses                      []float64
}

// NewScored makes room for some examples, but for their targets.
func NewScored(examples, outputs int) Scored {
	b := Scored{Targets: make([][]float64, examples), Losses: make([]float64, examples)}
	for range examples {
		b.Outputs, b.Gradients = append(b.Outputs, make([]float64, outputs)), append(b.Gradients, make([]float64, outputs))
	}
	return b
}

// First is the batch of the first n examples, in the same memory.
func (b Scored) First(n int) Scored {
	return Scored{b.Outputs[:n], b.Targets[:n], b.Gradients[:n], b.Losses[:n]}
}

// Batched scores the examples one after another.
func (loss Loss) Batched() BatchLoss {
	return func(b Scored) error {
		for i, outputs := range b.Outputs {
			b.Losses[i] = loss(outputs, b.Targets[i], b.Gradients[i])
		}
		return nil
	}
}

// MeanLoss is the mean loss of a network on examples, with dropout off.
func (n *Network) MeanLoss(loss Loss, examples []Example) float64 {
	inputs := make([][]float32, len(examples))
	for i, example := range examples {
		inputs[i] = example.Input
	}
	sum, gradient := 0.0, make([]float64, n.Shape.Outputs)
	for i, outputs := range n.Predict(inputs) {
		sum += loss(outputs, examples[i].Target, gradient)
	}
	return sum / float64(len(examples))
}

// SquaredError is the [Loss] of a point estimate. The target has a value for
// each output.
func SquaredError(outputs, target, gradient []float64) float64 {
	sum := 0.0
	for i, output := range outputs {
		miss := output - target[i]
		sum += miss * miss
		gradient[i] = 2 * miss
	}
	return sum
}

// SPOPlus is the [Loss] of predicted costs, of which the cheapest is chosen
// (Elmachtoub and Grigas, "Smart 'Predict, then Optimize'"). The target holds
// the true costs c, and the outputs the predicted ĉ:
//
//	max(c − 2ĉ) + 2ĉ[argmin c] − min(c)
//
// It is convex in ĉ, and never less than the regret of choosing by ĉ. Ties go
// to the first choice.
func SPOPlus(outputs, target, gradient []float64) float64 {
	best, rival := floats.MinIdx(target), 0
	for i := range outputs {
		if target[i]-2*outputs[i] > target[rival]-2*outputs[rival] {
			rival = i
		}
	}
	clear(gradient)
	gradient[best] += 2
	gradient[rival] -= 2
	return (target[rival] - 2*outputs[rival]) - (target[best] - 2*outputs[best])
}

// PerturbationGradient returns a [Loss] of predicted costs ĉ against true costs c
// (Gupta and Huang, "Decision-Focused Learning with Directional Gradients"). The
// true cost of the choice is the slope of min(ĉ) in the direction of c, and this
// is its backward difference over a positive step h:
//
//	(min(ĉ) − min(ĉ − h·c)) / h
//
// It is never less than that cost, and tends to it as h shrinks. It is not convex.
func PerturbationGradient(step float64) Loss {
	return func(outputs, target, gradient []float64) float64 {
		chosen, rival := floats.MinIdx(outputs), 0
		for i := range outputs {
			if outputs[i]-step*target[i] < outputs[rival]-step*target[rival] {
				rival = i
			}
		}
		clear(gradient)
		gradient[chosen] += 1 / step
		gradient[rival] -= 1 / step
		return (outputs[chosen]-outputs[rival])/step + target[rival]
	}
}

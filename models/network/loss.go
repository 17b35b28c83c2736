package network

import "gonum.org/v1/gonum/floats"

// Loss scores one example's outputs against its target, lower being better,
// and writes the score's derivative by each output into gradient.
type Loss func(outputs, target, gradient []float64) float64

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

package network

import (
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// predictColumns is how many examples pass through the layers together: one
// tile of the matrix product, which keeps a layer's values in the L1 cache.
const predictColumns = 32

// Predict returns the outputs for each example, with dropout off. An example's
// outputs do not depend on the others. It is safe for concurrent use, and
// panics on an example of the wrong length.
func (n *Network) Predict(examples [][]float32) [][]float64 {
	return n.run(examples, nil)
}

// Sample returns the outputs for each example under each of draws dropout
// masks, as outputs[example*draws+draw]. The masks are the same for every
// example and in every call, so they act as a fixed ensemble, and a sample is
// as repeatable as a prediction.
func (n *Network) Sample(examples [][]float32, draws int) [][]float64 {
	keys, masks := make([]uint32, draws), rand.NewPCG(0, 0)
	for i := range keys {
		keys[i] = uint32(masks.Uint64() >> 32)
	}
	return n.run(examples, keys)
}

// run predicts each example once for each key, or just once without keys.
func (n *Network) run(examples [][]float32, keys []uint32) [][]float64 {
	repeats, width := max(len(keys), 1), n.Shape.Outputs
	outputs := make([][]float64, len(examples)*repeats)
	b := &batch{columns: min(predictColumns, kernels.Padded(len(outputs)))}
	if keys != nil {
		b.keys = make([]uint32, b.columns)
	}
	input, forward := b.allocate(n.Shape.exampleSize()), n.forwardPass(b)
	flat := make([]float64, len(outputs)*width)
	for first := 0; first < len(outputs); first += b.columns {
		count := min(b.columns, len(outputs)-first)
		for column := range count {
			example := examples[(first+column)/repeats]
			if len(example) != n.Shape.exampleSize() {
				panic("network: an example does not fit the network's shape")
			}
			b.setColumn(input, column, example)
			if keys != nil {
				b.keys[column] = keys[(first+column)%repeats]
			}
		}
		result := forward(input)
		for column := range count {
			outputs[first+column], flat = flat[:width:width], flat[width:]
			b.getColumn(outputs[first+column], result, column)
		}
	}
	return outputs
}

// forwardPass returns a function that runs the layers on a batch. Prediction
// needs no gradient, so it needs no graph.
func (n *Network) forwardPass(b *batch) func(input []float32) []float32 {
	layers := n.Shape.layers()
	weights, values := splitWeights(n.Weights, layers), make([][]float32, len(layers))
	for i, l := range layers {
		l.reserve(b)
		values[i] = b.allocate(l.outputRows())
	}
	return func(x []float32) []float32 {
		for i, l := range layers {
			l.forward(values[i], x, weights[i])
			x = values[i]
		}
		return x
	}
}

// Narrow converts examples to the precision in which networks compute.
func Narrow(examples [][]float64) [][]float32 {
	narrow := make([][]float32, len(examples))
	for i, example := range examples {
		narrow[i] = make([]float32, len(example))
		for j, value := range example {
			narrow[i][j] = float32(value)
		}
	}
	return narrow
}

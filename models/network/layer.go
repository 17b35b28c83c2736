package network

import (
	"math"
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// layer is one stage of a network, with the memory that it needs for one batch.
//
// Values travel as matrices with a row for each unit and a column for each
// example, one such matrix after another for the steps of a sequence. So vector
// registers run along the batch, whatever the layers' widths, and the weights
// never need transposing.
type layer interface {
	weightCount() int
	initialise(weights []float32, rng *rand.Rand)
	// outputRows is the number of values that it gives for each example.
	outputRows() int
	// reserve makes room for a batch. It comes before the methods below.
	reserve(b *batch)
	forward(y, x, weights []float32)
	// backward turns the gradient of y into that of the weights. It follows
	// forward, and may be called once for each call of that. It may finish on the batch's aside.
	backward(dWeights, x, weights, y, dy []float32)
	// backwardInput gives the gradient of x. It follows backward, if there are
	// any weights.
	backwardInput(dx, weights, dy []float32)
}

// batch is what the layers know of the examples that pass through them.
type batch struct {
	columns int      // a multiple of kernels.Lanes
	keys    []uint32 // each example's dropout mask; nil turns dropout off
	aside   *aside   // of the backward run
}

// matrix views the i-th matrix of the given height in values.
func (b *batch) matrix(values []float32, i, rows int) kernels.Dense {
	size := rows * b.columns
	return kernels.Dense{Data: values[i*size:][:size], Rows: rows, Cols: b.columns}
}

func (b *batch) allocate(rows int) []float32 { return make([]float32, rows*b.columns) }

// setColumn writes one example into values.
func (b *batch) setColumn(values []float32, column int, example []float32) {
	for row, value := range example {
		values[row*b.columns+column] = value
	}
}

// getColumn reads one example out of values.
func (b *batch) getColumn(example []float64, values []float32, column int) {
	for row := range example {
		example[row] = float64(values[row*b.columns+column])
	}
}

// layers lays out the network, without memory.
func (s Shape) layers() []layer {
	var layers []layer
	width := s.exampleSize()
	if s.Recurrent {
		width = s.Inputs
	}
	for i, units := range s.Hidden {
		last := i == len(s.Hidden)-1
		switch {
		case s.Recurrent:
			layers = append(layers, &lstm{inputs: width, units: units, steps: s.Steps, lastOnly: last})
		case last:
			layers = append(layers, &dense{inputs: width, units: units, activation: tanh})
		default:
			layers = append(layers, &dense{inputs: width, units: units, activation: relu})
		}
		if !last && s.Dropout > 0 {
			layers = append(layers, &dropout{rows: layers[len(layers)-1].outputRows(), rate: s.Dropout, depth: i})
		}
		width = units
	}
	return append(layers, &dense{inputs: width, units: s.Outputs, activation: linear})
}

// splitWeights gives each layer its part of all.
func splitWeights(all []float32, layers []layer) [][]float32 {
	parts := make([][]float32, len(layers))
	for i, l := range layers {
		count := l.weightCount()
		parts[i], all = all[:count:count], all[count:]
	}
	return parts
}

// drawGlorot fills weights uniformly at the scale that keeps the variance of
// values and gradients level from layer to layer.
func drawGlorot(weights []float32, inputs, units int, rng *rand.Rand) {
	limit := math.Sqrt(6 / float64(inputs+units))
	for i := range weights {
		weights[i] = float32(limit * (2*rng.Float64() - 1))
	}
}

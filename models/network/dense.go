package network

import (
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// activation is a function applied in place, and the way back through it.
type activation struct {
	apply func(x []float32)
	slope func(dx, y, dy []float32)
}

var (
	relu   = activation{kernels.ReLU, kernels.ReLUSlope}
	tanh   = activation{kernels.Tanh, kernels.TanhSlope}
	linear = activation{func([]float32) {}, func(dx, _, dy []float32) { copy(dx, dy) }}
)

// dense is a fully connected layer. Its weights are a units × inputs matrix
// and then a bias for each unit.
type dense struct {
	inputs, units int
	activation    activation

	*batch
	dSums, transposed []float32
}

func (d *dense) weightCount() int { return d.units * (d.inputs + 1) }
func (d *dense) outputRows() int  { return d.units }

func (d *dense) split(weights []float32) (matrix kernels.Dense, bias []float32) {
	size := d.units * d.inputs
	return kernels.Dense{Data: weights[:size], Rows: d.units, Cols: d.inputs}, weights[size:]
}

func (d *dense) initialise(weights []float32, rng *rand.Rand) {
	matrix, _ := d.split(weights)
	drawGlorot(matrix.Data, d.inputs, d.units, rng)
}

func (d *dense) reserve(b *batch) {
	d.batch, d.dSums, d.transposed = b, b.allocate(d.units), b.allocate(d.inputs)
}

func (d *dense) forward(y, x, weights []float32) {
	matrix, bias := d.split(weights)
	kernels.Product(d.matrix(y, 0, d.units), matrix.Plain(), d.matrix(x, 0, d.inputs), kernels.Start{Bias: bias})
	d.activation.apply(y)
}

func (d *dense) backward(dWeights, x, _, y, dy []float32) {
	d.activation.slope(d.dSums, y, dy)
	dSums := d.matrix(d.dSums, 0, d.units)
	dMatrix, dBias := d.split(dWeights)
	kernels.Product(dMatrix, dSums.Plain(), kernels.Transpose(d.transposed, d.matrix(x, 0, d.inputs)), kernels.Start{})
	clear(dBias)
	kernels.AddRowSums(dBias, dSums)
}

func (d *dense) backwardInput(dx, weights, _ []float32) {
	matrix, _ := d.split(weights)
	kernels.Product(d.matrix(dx, 0, d.inputs), matrix.T(), d.matrix(d.dSums, 0, d.units), kernels.Start{})
}

package network

import (
	"math/rand/v2"

	"github.com/voltplan/voltplan/models/network/internal/kernels"
)

// dropout zeroes values at random and scales up the rest. It stands in for
// Gorgonia's, which seeds from the clock and has a wrong gradient at any rate
// but one half.
type dropout struct {
	rows  int
	rate  float64
	depth int // tells this layer's masks from the others'

	*batch
	mask []float32
}

func (*dropout) weightCount() int                 { return 0 }
func (*dropout) initialise([]float32, *rand.Rand) {}
func (*dropout) backward(_, _, _, _, _ []float32) {}

func (d *dropout) outputRows() int  { return d.rows }
func (d *dropout) reserve(b *batch) { d.batch, d.mask = b, b.allocate(d.rows) }

func (d *dropout) forward(y, x, _ []float32) {
	if d.keys == nil {
		copy(y, x)
		return
	}
	kernels.DropMask(d.mask, d.keys, uint32(d.depth), d.rate)
	kernels.Multiply(y, x, d.mask)
}

func (d *dropout) backwardInput(dx, _, dy []float32) { kernels.Multiply(dx, dy, d.mask) }

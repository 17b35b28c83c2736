// Package network holds voltplan's neural networks: a stack of dense or LSTM
// layers under a linear head.
//
// A [Network] is plain data that can be stored as JSON and used from many
// goroutines. A [Trainer] fits one with Gorgonia, as a graph in which each
// layer is a single fused operation. The package knows nothing of batteries:
// the models prepare the examples, and turn outputs into lives and costs.
package network

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/voltplan/voltplan/data"
)

// Limits on a [Shape], far above any network that a few hundred cells can fit.
const (
	maxLayers  = 32
	maxWidth   = 4096
	maxSteps   = 64
	maxWeights = 20_000_000
)

// Shape is the architecture of a network. An example is Steps vectors of
// Inputs values, the oldest first.
type Shape struct {
	// Recurrent makes the hidden layers LSTMs that run over the steps.
	// Otherwise they are dense and see all steps at once, with ReLU after each
	// but the last, which has tanh.
	Recurrent bool  `json:"recurrent"`
	Steps     int   `json:"steps"`
	Inputs    int   `json:"inputs"`
	Hidden    []int `json:"hidden"` // the width of each hidden layer; a dense network with none is linear
	Outputs   int   `json:"outputs"`
	// Dropout is the share of values dropped between hidden layers, in
	// training and in [Network.Sample].
	Dropout float64 `json:"dropout"`
}

// Validate reports a shape that is empty or beyond the limits.
func (s Shape) Validate() error {
	switch {
	case len(s.Hidden) < 1 && s.Recurrent || len(s.Hidden) > maxLayers:
		return data.Invalidf("a network has 1 to %d hidden layers, not %d", maxLayers, len(s.Hidden))
	case s.Steps < 1 || s.Steps > maxSteps:
		return data.Invalidf("a network reads 1 to %d steps, not %d", maxSteps, s.Steps)
	case !(s.Dropout >= 0 && s.Dropout < 1):
		return data.Invalidf("dropout must be at least 0 and below 1, not %g", s.Dropout)
	}
	for _, width := range append([]int{s.Inputs, s.Outputs}, s.Hidden...) {
		if width < 1 || width > maxWidth {
			return data.Invalidf("a network's input, layers and output have 1 to %d values each, not %d", maxWidth, width)
		}
	}
	if count := s.weightCount(); count > maxWeights {
		return data.Invalidf("the network would have %d weights, and the limit is %d", count, maxWeights)
	}
	return nil
}

func (s Shape) exampleSize() int { return s.Steps * s.Inputs }

func (s Shape) weightCount() int {
	count := 0
	for _, l := range s.layers() {
		count += l.weightCount()
	}
	return count
}

// Network is a shape and its weights.
type Network struct {
	Shape   Shape   `json:"shape"`
	Weights Weights `json:"weights"`
}

// New returns an untrained network whose weights are drawn from rng.
func New(shape Shape, rng *rand.Rand) (*Network, error) {
	if err := shape.Validate(); err != nil {
		return nil, err
	}
	weights := make(Weights, shape.weightCount())
	layers := shape.layers()
	for i, own := range splitWeights(weights, layers) {
		layers[i].initialise(own, rng)
	}
	return &Network{Shape: shape, Weights: weights}, nil
}

// Validate reports weights that do not fit the shape or are not finite. Call
// it on a network read from a file.
func (n *Network) Validate() error {
	if err := n.Shape.Validate(); err != nil {
		return err
	}
	if want := n.Shape.weightCount(); len(n.Weights) != want {
		return data.Invalidf("the network has %d weights where its shape needs %d", len(n.Weights), want)
	}
	for _, weight := range n.Weights {
		if w := float64(weight); math.IsNaN(w) || math.IsInf(w, 0) {
			return data.Invalidf("the network has a weight of %g", w)
		}
	}
	return nil
}

// Weights are those of every layer in turn. As text they are the base64 of
// their little-endian bytes, which is exact and compact.
type Weights []float32

// MarshalText implements [encoding.TextMarshaler].
func (w Weights) MarshalText() ([]byte, error) {
	raw, err := binary.Append(nil, binary.LittleEndian, []float32(w))
	return base64.StdEncoding.AppendEncode(nil, raw), err
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (w *Weights) UnmarshalText(text []byte) error {
	const floatSize = 4
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return err
	}
	if len(raw)%floatSize != 0 {
		return errors.New("the weights end in the middle of a number")
	}
	*w = make(Weights, len(raw)/floatSize)
	_, err = binary.Decode(raw, binary.LittleEndian, []float32(*w))
	return err
}

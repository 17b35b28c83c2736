// Package paired has the two models that put the two ways of planning on equal
// terms. They share their inputs, backbone, size, ensemble, held-out cells and
// calibration, and differ in what their networks minimise: [TwoStage] the
// likelihood of the life left, and [EndToEnd] the cost of the decision.
//
// The fields of its types are the model file's format.
package paired

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/models/auto"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/notice"
)

// The family's kinds.
const (
	TwoStage = "two-stage"
	EndToEnd = "end-to-end"
)

// The backbones.
const (
	Linear = "linear"
	MLP    = "mlp"
	LSTM   = "lstm"
)

// The decision losses.
const (
	SPOPlus      = "spo+"
	PG           = "pg"
	ExpectedCost = "expected"
)

// Backbones lists the backbones.
func Backbones() []string { return []string{Linear, MLP, LSTM} }

// Losses lists the decision losses.
func Losses() []string { return []string{SPOPlus, PG, ExpectedCost} }

// sequenceSteps is how many moments of a battery's life an [LSTM] reads.
const sequenceSteps = 8

// Family fits a [Predictor].
type Family struct{}

// Kinds implements [family.Family].
func (Family) Kinds() []family.Traits {
	of := func(kind string) func(family.Network) (family.Network, error) {
		return func(given family.Network) (family.Network, error) { return settle(kind, given) }
	}
	return []family.Traits{
		{Name: TwoStage, Network: of(TwoStage)},
		{Name: EndToEnd, Network: of(EndToEnd), Gives: family.Decision, Companion: auto.Kind},
	}
}

// Empty implements [family.Family].
func (Family) Empty(string, int) family.Predictor { return &Predictor{} }

// settle is a kind's [family.Traits.Network].
func settle(kind string, n family.Network) (family.Network, error) {
	n.Backbone, n.Loss = cmp.Or(n.Backbone, MLP), cmp.Or(n.Loss, SPOPlus)
	n.Dropout, n.Rate, n.Components = cmp.Or(n.Dropout, new(0.0)), cmp.Or(n.Rate, 0.01), cmp.Or(n.Components, 2)
	n.Batch, n.Steps = cmp.Or(n.Batch, 64), cmp.Or(n.Steps, 1000)
	switch {
	case !slices.Contains(Backbones(), n.Backbone):
		return n, notice.Invalidf("there is no backbone (`Backbone`) %q: choose linear, mlp or lstm", n.Backbone)
	case !slices.Contains(Losses(), n.Loss):
		return n, notice.Invalidf("there is no loss (`Loss`) %q: choose spo+, pg or expected", n.Loss)
	case n.Backbone == Linear:
		n.Hidden, n.Dropout = nil, new(0.0)
	case len(n.Hidden) == 0:
		n.Hidden = []int{32}
	}
	err := cmp.Or(n.Validate(), shapeOf(n, 1, 1).Validate())
	if len(n.Hidden) < 2 { // it acts between layers
		n.Dropout = new(0.0)
	}
	if n.Backbone != LSTM {
		n.Lag = 0
	}
	if kind == TwoStage {
		n.Loss = ""
	} else {
		n.Components = 0
	}
	return n, err
}

func shapeOf(n family.Network, inputs, outputs int) network.Shape {
	shape := network.Shape{Steps: 1, Inputs: inputs, Hidden: n.Hidden, Outputs: outputs, Dropout: *n.Dropout}
	if n.Backbone == LSTM {
		shape.Recurrent, shape.Steps = true, sequenceSteps
	}
	return shape
}

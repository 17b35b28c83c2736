package neural

import (
	"cmp"

	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/models/neural/internal/encode"
	"github.com/voltplan/voltplan/notice"
)

// settings are those of one network.
type settings family.Network

// settle returns a kind's [family.Traits.Network].
func settle(kind string) func(family.Network) (family.Network, error) {
	return func(given family.Network) (family.Network, error) {
		n := settings(given).withDefaults(kind)
		err := n.validate(kind)
		n.Backbone, n.Loss = "", ""
		if len(n.Hidden) < 2 { // it acts between layers
			n.Dropout = new(0.0)
		}
		if kind != MDN {
			n.Components = 0
		}
		return family.Network(n), err
	}
}

// withDefaults fills in what is not set.
func (n settings) withDefaults(kind string) settings {
	hidden, dropout, rate := []int{64, 64, 64, 64, 64}, 0.2, 0.005
	if kind == MDN {
		hidden, dropout, rate = []int{24, 122, 116, 116, 90, 38}, 0, 0.01
	}
	if len(n.Hidden) == 0 {
		n.Hidden = hidden
	}
	n.Dropout, n.Rate = cmp.Or(n.Dropout, &dropout), cmp.Or(n.Rate, rate)
	n.Components, n.Lag = cmp.Or(n.Components, 3), cmp.Or(n.Lag, 50)
	n.Batch, n.Steps = cmp.Or(n.Batch, 32), cmp.Or(n.Steps, 6000)
	return n
}

// validate reports settings with which a kind cannot be trained.
func (n settings) validate(kind string) error {
	if err := family.Network(n).Validate(); err != nil {
		return err
	}
	if kind == LSTMMC && (*n.Dropout == 0 || len(n.Hidden) < 2) {
		return notice.Invalidf("lstm-mc samples the dropout between layers, so it needs `Dropout` above 0 and two or more `Hidden` layers")
	}
	return n.shape(kind, 1, 1).Validate()
}

func (n settings) shape(kind string, inputs, outputs int) network.Shape {
	return network.Shape{
		Recurrent: kind != MDN, Steps: encode.WindowSteps,
		Inputs: inputs, Hidden: n.Hidden, Outputs: outputs, Dropout: *n.Dropout,
	}
}

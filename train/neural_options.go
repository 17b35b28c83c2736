package train

import (
	"cmp"
	"math"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/encode"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/network"
)

// NetworkOptions shape and train the neural kinds of model. Each that is left
// at zero takes the kind's default, which is the study's where it gives one.
type NetworkOptions struct {
	// Hidden are the widths of the hidden layers.
	Hidden []int `json:"hidden,omitempty"`
	// Dropout is the share of values dropped between hidden layers.
	Dropout *float64 `json:"dropout,omitempty"`
	// Components is the number of normals in an mdn's mixture.
	Components int `json:"components,omitempty"`
	// Lag is how many cycles back the earlier half of the input lies.
	Lag int `json:"lag,omitempty"`
	// Rate is the learning rate, which is lowered as progress stalls.
	Rate float64 `json:"rate,omitempty"`
	// Batch is the number of examples in a step.
	Batch int `json:"batch,omitempty"`
	// Steps is the most steps that training may take.
	Steps int `json:"steps,omitempty"`
}

// withDefaults fills in what is not set.
func (n NetworkOptions) withDefaults(kind models.Kind) NetworkOptions {
	hidden, dropout, rate := []int{64, 64, 64, 64, 64}, 0.2, 0.005
	if kind == models.MDN {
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

// validate reports settings with which a kind cannot be trained. The kinds
// that have no network ignore them.
func (n NetworkOptions) validate(kind models.Kind) error {
	const mostComponents, mostSteps = 32, 10_000_000
	if !kind.IsNeural() {
		return nil
	}
	switch n = n.withDefaults(kind); {
	case !(n.Rate > 0 && n.Rate <= 1):
		return data.Invalidf("the learning rate (--rate) is %v: want more than 0, up to 1", n.Rate)
	case n.Components < 1 || n.Components > mostComponents:
		return data.Invalidf("the mixture has %d normals (--components): want 1 to %d", n.Components, mostComponents)
	case n.Lag < 1 || n.Lag > math.MaxInt32:
		return data.Invalidf("the lag (--lag) is %d: want a positive number of cycles", n.Lag)
	case n.Batch < 1 || n.Batch > network.MaxBatch:
		return data.Invalidf("a batch (--batch) has %d examples: want 1 to %d", n.Batch, network.MaxBatch)
	case n.Steps < 1 || n.Steps > mostSteps:
		return data.Invalidf("training is limited to %d steps (--steps): want 1 to %d", n.Steps, mostSteps)
	case kind == models.LSTMMC && (*n.Dropout == 0 || len(n.Hidden) < 2):
		return data.Invalidf("lstm-mc samples the dropout between layers, so it needs --dropout above 0 and two or more --hidden layers")
	}
	return n.shape(kind, 1, 1).Validate()
}

func (n NetworkOptions) shape(kind models.Kind, inputs, outputs int) network.Shape {
	return network.Shape{
		Recurrent: kind != models.MDN, Steps: encode.WindowSteps,
		Inputs: inputs, Hidden: n.Hidden, Outputs: outputs, Dropout: *n.Dropout,
	}
}

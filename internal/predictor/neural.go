package predictor

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/encode"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
)

// The kinds of [Neural], named as the models are.
const (
	MDN    = "mdn"
	LSTM   = "lstm"
	LSTMMC = "lstm-mc"
	SPO    = "spo"
)

// dropoutDraws is how many lives an [LSTMMC] model samples.
const dropoutDraws = 50

// Neural is the predictor of the [MDN], [LSTM], [LSTMMC] and [SPO] kinds.
type Neural struct {
	// Kind says how the network's outputs are read.
	Kind    string          `json:"kind"`
	Window  encode.Window   `json:"window"`
	Network network.Network `json:"network"`
	// An output y stands for Offset + Scale·y cycles of life, or for SPO a
	// cost of Scale·y.
	Offset float64 `json:"offset"`
	Scale  float64 `json:"scale"`
}

// Sources implements models.Predictor.
func (n *Neural) Sources() []string { return n.Window.Sources() }

// Encode implements models.Predictor.
func (n *Neural) Encode(h features.History, cycles []int) [][]float64 {
	return n.Window.Encode(h, cycles)
}

// Forecast implements models.Predictor.
func (n *Neural) Forecast(inputs [][]float64) []life.Forecast {
	forecasts := make([]life.Forecast, len(inputs))
	if n.Kind == LSTMMC {
		samples, lives := n.Network.Sample(network.Narrow(inputs), dropoutDraws), make([]float64, dropoutDraws)
		for i := range forecasts {
			for draw := range lives {
				lives[draw] = n.cycles(samples[i*dropoutDraws+draw][0])
			}
			forecasts[i].Life = life.Samples(lives)
		}
		return forecasts
	}
	for i, outputs := range n.Network.Predict(network.Narrow(inputs)) {
		switch n.Kind {
		case MDN:
			forecasts[i].Life = life.Mixture(n.normals(outputs)...)
		case SPO:
			// SPO+ learns only the differences between costs. The true cost of the
			// best choice is zero, so that is where they are anchored.
			floats.AddConst(-floats.Min(outputs), outputs)
			forecasts[i].Costs = floats.ScaleTo(outputs, n.Scale, outputs)
		default:
			forecasts[i].Life = life.Point(n.cycles(outputs[0]))
		}
	}
	return forecasts
}

func (n *Neural) cycles(output float64) float64 { return n.Offset + n.Scale*output }

func (n *Neural) normals(outputs []float64) []life.Normal {
	weights, means, spreads := network.Mixture(outputs)
	normals := make([]life.Normal, len(weights))
	for i := range normals {
		normals[i] = life.Normal{Weight: weights[i], Mean: n.cycles(means[i]), StdDev: n.Scale * spreads[i]}
	}
	return normals
}

// Validate implements models.Predictor.
func (n *Neural) Validate(names []string) error {
	if err := errors.Join(n.Window.Validate(names), n.Network.Validate()); err != nil {
		return err
	}
	shape := n.Network.Shape
	fits := shape.Steps == encode.WindowSteps && shape.Inputs == len(n.Window.Channels)
	switch n.Kind {
	case MDN:
		fits = fits && shape.Outputs%network.OutputsPerComponent == 0
	case LSTM, LSTMMC:
		fits = fits && shape.Outputs == 1
	}
	if !fits || !(n.Scale > 0) || math.IsInf(n.Scale, 0) {
		return errors.New("its network does not fit its inputs or its kind")
	}
	return nil
}

// Estimates sums up each forecast in one number that is cheap to work out: the
// mean life left in cycles, with dropout off. For [SPO] it is the cost of
// postponing less that of replacing tomorrow, which rises as life runs out.
func (n *Neural) Estimates(inputs [][]float64) []float64 {
	estimates := make([]float64, len(inputs))
	for i, outputs := range n.Network.Predict(network.Narrow(inputs)) {
		switch n.Kind {
		case MDN:
			for _, normal := range n.normals(outputs) {
				// The mean of a normal whose negative part is moved to zero.
				z := normal.Mean / normal.StdDev
				estimates[i] += normal.Weight * normal.StdDev * (z*distuv.UnitNormal.CDF(z) + distuv.UnitNormal.Prob(z))
			}
		case SPO:
			estimates[i] = n.Scale * (outputs[len(outputs)-1] - outputs[0])
		default:
			estimates[i] = max(n.cycles(outputs[0]), 0)
		}
	}
	return estimates
}

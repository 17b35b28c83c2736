package neural

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/models/neural/internal/encode"
)

// dropoutDraws is how many lives an [LSTMMC] model samples.
const dropoutDraws = 50

// Predictor is the fitted part of the [MDN], [LSTM], [LSTMMC] and [SPO] kinds.
type Predictor struct {
	// Kind says how the network's outputs are read.
	Kind    string          `json:"kind"`
	Window  encode.Window   `json:"window"`
	Network network.Network `json:"network"`
	// An output y stands for Offset + Scale·y cycles of life, or for SPO a
	// cost of Scale·y.
	Offset float64 `json:"offset"`
	Scale  float64 `json:"scale"`
}

// Sources implements [family.Predictor].
func (p *Predictor) Sources() []string { return p.Window.Sources() }

// Encode implements [family.Predictor].
func (p *Predictor) Encode(h features.History, cycles []int) [][]float64 {
	return p.Window.Encode(h, cycles)
}

// Forecast implements [family.Predictor].
func (p *Predictor) Forecast(inputs [][]float64) []life.Forecast {
	forecasts := make([]life.Forecast, len(inputs))
	if p.Kind == LSTMMC {
		samples, lives := p.Network.Sample(network.Narrow(inputs), dropoutDraws), make([]float64, dropoutDraws)
		for i := range forecasts {
			for draw := range lives {
				lives[draw] = p.cycles(samples[i*dropoutDraws+draw][0])
			}
			forecasts[i].Life = life.Samples(lives)
		}
		return forecasts
	}
	for i, outputs := range p.Network.Predict(network.Narrow(inputs)) {
		switch p.Kind {
		case MDN:
			forecasts[i].Life = life.Mixture(p.normals(outputs)...)
		case SPO:
			// SPO+ learns only the differences between costs. The true cost of the
			// best choice is zero, so that is where they are anchored.
			floats.AddConst(-floats.Min(outputs), outputs)
			forecasts[i].Costs = floats.ScaleTo(outputs, p.Scale, outputs)
		default:
			forecasts[i].Life = life.Point(p.cycles(outputs[0]))
		}
	}
	return forecasts
}

func (p *Predictor) cycles(output float64) float64 { return p.Offset + p.Scale*output }

func (p *Predictor) normals(outputs []float64) []life.Normal {
	weights, means, spreads := network.Mixture(outputs)
	normals := make([]life.Normal, len(weights))
	for i := range normals {
		normals[i] = life.Normal{Weight: weights[i], Mean: p.cycles(means[i]), StdDev: p.Scale * spreads[i]}
	}
	return normals
}

// Validate implements [family.Predictor].
func (p *Predictor) Validate(names []string) error {
	if err := errors.Join(p.Window.Validate(names), p.Network.Validate()); err != nil {
		return err
	}
	shape := p.Network.Shape
	fits := shape.Steps == encode.WindowSteps && shape.Inputs == len(p.Window.Channels)
	switch p.Kind {
	case MDN:
		fits = fits && shape.Outputs%network.OutputsPerComponent == 0
	case LSTM, LSTMMC:
		fits = fits && shape.Outputs == 1
	}
	if !fits || !(p.Scale > 0) || math.IsInf(p.Scale, 0) {
		return errors.New("its network does not fit its inputs or its kind")
	}
	return nil
}

// Estimates sums up each forecast in one number that is cheap to work out: the
// mean life left in cycles, with dropout off. For [SPO] it is the cost of
// postponing less that of replacing tomorrow, which rises as life runs out.
func (p *Predictor) Estimates(inputs [][]float64) []float64 {
	estimates := make([]float64, len(inputs))
	for i, outputs := range p.Network.Predict(network.Narrow(inputs)) {
		switch p.Kind {
		case MDN:
			for _, normal := range p.normals(outputs) {
				// The mean of a normal whose negative part is moved to zero.
				z := normal.Mean / normal.StdDev
				estimates[i] += normal.Weight * normal.StdDev * (z*distuv.UnitNormal.CDF(z) + distuv.UnitNormal.Prob(z))
			}
		case SPO:
			estimates[i] = p.Scale * (outputs[len(outputs)-1] - outputs[0])
		default:
			estimates[i] = max(p.cycles(outputs[0]), 0)
		}
	}
	return estimates
}

// As implements [family.Twin].
func (p *Predictor) As(kind string) family.Predictor {
	twin := *p
	twin.Kind = kind
	return &twin
}

// Answers implements [family.Bound].
func (p *Predictor) Answers(kind string, stakes *life.Stakes) error {
	if p.Kind != kind || stakes != nil && p.Network.Shape.Outputs != stakes.Window+1 {
		return errors.New("its network does not fit its kind or its window")
	}
	return nil
}

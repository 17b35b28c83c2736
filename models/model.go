// Package models holds trained life models and their file. A [Model] turns a
// battery's history into a [life.Forecast]; package train makes one.
package models

import (
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
)

// Predictor is the fitted part of a model, which its family makes.
type Predictor interface{ family.Predictor }

// Model is a trained model with all that prediction needs.
type Model struct {
	Kind      Kind               `json:"kind"`
	EndOfLife features.EndOfLife `json:"end_of_life"`
	// Features are the columns that the model reads, beside age and capacity.
	Features []string `json:"features"`
	// Cap, if positive, is the most life left that the model predicts.
	Cap float64 `json:"cap,omitempty"`
	// Stakes are those that an [SPO] or [EndToEnd] model was trained for. Other kinds have none.
	Stakes    *life.Stakes `json:"stakes,omitempty"`
	Training  Training     `json:"training"`
	Predictor Predictor    `json:"predictor"`
	// Companion tells the life left and the risk for an [EndToEnd] model, which
	// knows only when to replace. One that was fitted just to be scored has none.
	Companion *Model `json:"companion,omitempty"`
}

// Encode returns the predictor's inputs after each of the cycles. It is an
// error if the history lacks one of the model's features.
func (m *Model) Encode(h features.History, cycles []int) ([][]float64, error) {
	selected, err := h.Select(m.Features)
	if err != nil {
		return nil, err
	}
	return m.Predictor.Encode(selected, cycles), nil
}

// Predict forecasts a battery as it was known after each of the cycles: from
// the rows up to that cycle, and the cycles flown since the last of them.
//
// Where the record starts in mid-life and the capacity when new is not given,
// the forecast takes in the doubt about that.
func (m *Model) Predict(h features.History, cycles []int) ([]life.Forecast, error) {
	p, err := m.pastsOf(h)
	if err != nil {
		return nil, err
	}
	shifted := make([]int, len(cycles))
	for i, cycle := range cycles {
		shifted[i] = cycle + p.shift
	}
	byCycle := make([][]life.Forecast, len(cycles))
	for _, whole := range p.records {
		forecasts, err := m.predictWhole(whole, shifted)
		if err != nil {
			return nil, err
		}
		for i, f := range forecasts {
			byCycle[i] = append(byCycle[i], f)
		}
	}
	forecasts := make([]life.Forecast, len(cycles))
	for i := range forecasts {
		forecasts[i] = m.answer(m.mix(byCycle[i]))
	}
	return forecasts, nil
}

// answer keeps what was trained on the decision from passing for a life.
func (m *Model) answer(f life.Forecast) life.Forecast {
	if m.Kind.Traits().Gives == family.Decision {
		return life.Forecast{Due: f.Life}
	}
	return f
}

// PredictHeldOut is [Model.Predict] for a training cell, by the part of the model
// that has not seen it. Only [TwoStage] and [EndToEnd] have such parts, and the
// other kinds answer as a whole.
func (m *Model) PredictHeldOut(h features.History, cycles []int) ([]life.Forecast, error) {
	part := *m
	if p, ok := m.Predictor.(family.CrossFitted); ok {
		part.Predictor = p.Without(h.Cell)
	}
	return part.Predict(h, cycles)
}

// predictWhole is Predict for a record whose reference capacity is known.
func (m *Model) predictWhole(h features.History, cycles []int) ([]life.Forecast, error) {
	inputs, err := m.Encode(h, cycles)
	if err != nil {
		return nil, err
	}
	forecasts := m.Predictor.Forecast(inputs)
	if m.Cap > 0 {
		for i := range forecasts {
			forecasts[i].Life = forecasts[i].Life.Capped(m.Cap)
		}
	}
	return forecasts, nil
}

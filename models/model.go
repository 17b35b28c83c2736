// Package models holds trained life models and their file. A [Model] turns a
// battery's history into a [life.Forecast]; package train makes one.
package models

import (
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/predictor"
	"github.com/voltplan/voltplan/models/life"
)

// Kind names a way of modelling life.
type Kind string

// The kinds of model.
const (
	Auto   Kind = "auto"           // a calibrated blend of small models, chosen by cross-validation
	MDN    Kind = predictor.MDN    // a mixture density network
	LSTM   Kind = predictor.LSTM   // an LSTM that predicts one life
	LSTMMC Kind = predictor.LSTMMC // the same, sampled with dropout left on
	SPO    Kind = predictor.SPO    // an LSTM that predicts costs, trained end to end with SPO+
	Fade   Kind = "fade"           // the path of health, which needs no failure to learn from
	Age    Kind = "age"            // the baseline, which knows only a battery's age
)

// Kinds lists every kind of model.
func Kinds() []Kind { return []Kind{Auto, MDN, LSTM, LSTMMC, SPO, Age, Fade} }

// ParseKind returns the kind of a name.
func ParseKind(name string) (Kind, error) {
	if !slices.Contains(Kinds(), Kind(name)) {
		return "", data.Invalidf("there is no model %q: choose from %s", name, strings.Trim(fmt.Sprint(Kinds()), "[]"))
	}
	return Kind(name), nil
}

// Predictor is the fitted part of a model, in two steps so that its inputs can
// be varied to explain it. It is safe for concurrent use.
type Predictor interface {
	// Sources names, for each input, what it is derived from: a feature,
	// [features.AgeSource] or [features.CapacitySource].
	Sources() []string
	// Encode returns the inputs as known after each of the cycles, from no
	// later row. The history's features are the model's, in the model's order.
	Encode(h features.History, cycles []int) [][]float64
	// Forecast turns each row of inputs into a forecast, whatever the others are.
	Forecast(inputs [][]float64) []life.Forecast
	// Validate reports parts that do not fit together, as in a damaged file,
	// given the model's features.
	Validate(features []string) error
}

// Model is a trained model with all that prediction needs.
type Model struct {
	Kind      Kind               `json:"kind"`
	EndOfLife features.EndOfLife `json:"end_of_life"`
	// Features are the columns that the model reads, beside age and capacity.
	Features []string `json:"features"`
	// Cap, if positive, is the most life left that the model predicts.
	Cap float64 `json:"cap,omitempty"`
	// Stakes are those for which an [SPO] model predicts costs. Other kinds have none.
	Stakes    *life.Stakes `json:"stakes,omitempty"`
	Training  Training     `json:"training"`
	Predictor Predictor    `json:"predictor"`
}

// newPredictor returns an empty predictor of a kind, to read a file into.
func newPredictor(kind Kind, version int) Predictor {
	switch kind {
	case Auto:
		if version == 1 {
			return &predictor.Ensemble{}
		}
		return &predictor.Blend{}
	case Fade:
		return &predictor.Fade{}
	case Age:
		return &predictor.Survival{}
	case MDN, LSTM, LSTMMC, SPO:
		return &predictor.Neural{}
	default:
		return nil
	}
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
		forecasts[i] = m.mix(byCycle[i])
	}
	return forecasts, nil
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

package family

import (
	"time"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
)

// Predictor is the fitted part of a model, in two steps so that its inputs can
// be varied to explain it. It is safe for concurrent use, and its JSON is its
// part of the model file. The other interfaces here are ones that it may add.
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

// Versioned is a predictor that version 1 of the model file cannot hold.
type Versioned interface {
	// FileVersion is the oldest that can.
	FileVersion() int
}

// Estimator is a predictor with a cheap way to the number that is explained.
type Estimator interface {
	// Estimates returns the mean life left for each row of inputs. A kind that
	// gives [Costs] returns that of postponing less that of replacing tomorrow.
	Estimates(inputs [][]float64) []float64
}

// Centred is a predictor that is explained by its median, unless it is an [Estimator].
type Centred interface {
	// Centre is close to the median of the forecast, and far cheaper.
	Centre(input []float64) float64
}

// Twin is a predictor that serves several kinds: see [Traits.TrainedAs].
type Twin interface {
	// As returns a copy that predicts as another of those kinds.
	As(kind string) Predictor
}

// CrossFitted is a predictor of which a part has not seen each training cell.
type CrossFitted interface {
	// Without returns that part, or the whole for any other cell.
	Without(cell string) Predictor
}

// Bound is a predictor that repeats something of its model, with which it must agree.
type Bound interface {
	// Answers reports a predictor that was made for another kind or other stakes.
	// The stakes are nil unless its answer has some.
	Answers(kind string, stakes *life.Stakes) error
}

// HealthForecaster is a predictor that may have a part which forecasts health.
type HealthForecaster interface {
	// HealthPart returns that part or nil, and whether nothing was learned from failures.
	HealthPart() (part HealthModel, alone bool)
}

// HealthModel forecasts the path of a battery's health.
type HealthModel interface {
	// Health returns quantiles of what a battery would read at each of some later
	// cycles. Where dates has none for a cycle, it goes on at its recent pace.
	Health(h features.History, cycles []int, dates []time.Time, probabilities []float64) [][]float64
	// NewLife is the life of a battery of which nothing is known.
	NewLife() life.Distribution
	// Exponent is the power of age with which a typical battery fades before any knee.
	Exponent() float64
}

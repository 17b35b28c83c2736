// Package fade learns the path along which batteries lose health, and so needs
// none to have failed. Life is where the path meets the limit.
//
// A battery follows one of many possible paths: a power of its age, which may
// turn down at a knee. It strays from that path in level, in rate and for a
// season, and its readings have heavy-tailed errors. A [Tracker] runs a Kalman
// filter along each possible path and weighs them by how well they foresaw the
// readings. [Fit] learns which paths are usual in a fleet, and how far batteries stray.
package fade

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Age is how old a battery is, by use and by the calendar.
type Age struct {
	Cycles float64
	// Days are counted from when it was new. They are NaN without dates.
	Days float64
}

// Reading is a battery's health at an age.
type Reading struct {
	Age
	Health float64
}

// Model is what a fleet has shown of the way in which it fades.
type Model struct {
	// Limit is the health at which life ends.
	Limit float64 `json:"limit"`
	// Start is the health of a new battery, and StartSpread its standard deviation.
	Start       float64 `json:"start"`
	StartSpread float64 `json:"start_spread"`
	// PerDay is the fleet's pace, which turns days into cycles, or 0 without dates.
	PerDay float64 `json:"per_day"`
	// Depth is the loss of health at which paths are timed: about what a battery
	// of the fleet had lost. Deepest is the most that any had.
	Depth   float64 `json:"depth"`
	Deepest float64 `json:"deepest"`
	// Cycles is about how many it took to lose Depth.
	Cycles float64 `json:"cycles"`
	// Mean and Covariance are the normal distribution of a path's traits: the
	// logarithms of the cycles to Depth, the exponent, the share of those cycles
	// for which the loss is still straight, the loss at the knee and the knee's
	// width, and the log odds of the calendar's share in age.
	Mean       [traits]float64          `json:"mean"`
	Covariance [traits * traits]float64 `json:"covariance"`
	Noise      Noise                    `json:"noise"`
}

// Noise is how far readings stray from a battery's path, as standard deviations.
type Noise struct {
	// Reading is the error of one reading.
	Reading float64 `json:"reading"`
	// Season is a departure that passes, as in the cold, over SeasonCycles.
	Season       float64 `json:"season"`
	SeasonCycles float64 `json:"season_cycles"`
	// Level and Rate are departures that stay. They are shares of the loss and
	// of its rate, and build up while the model's Depth is lost.
	Level float64 `json:"level"`
	Rate  float64 `json:"rate"`
}

// Validate reports numbers that cannot be a model's, as in a damaged file.
func (m *Model) Validate() error {
	n := m.Noise
	positive := []float64{m.Start, m.StartSpread, m.Depth, m.Cycles, n.Reading, n.Season, n.SeasonCycles, n.Level, n.Rate}
	if _, factored := m.factor(); !factored || !(slices.Min(positive) > 0) || m.PerDay < 0 || m.Deepest < 0 {
		return errors.New("its fade model is malformed")
	}
	return nil
}

// Exponent is the power of age with which a typical battery fades before any knee.
func (m *Model) Exponent() float64 { return math.Exp(m.Mean[exponentTrait]) }

// factor returns the Cholesky factor of the covariance.
func (m *Model) factor() (lower *mat.TriDense, ok bool) {
	var cholesky mat.Cholesky
	if !cholesky.Factorize(mat.NewSymDense(traits, m.Covariance[:])) {
		return nil, false
	}
	lower = &mat.TriDense{}
	cholesky.LTo(lower)
	return lower, true
}

// span is the loss over which knees are looked for. A maker's own scale of
// health may have its limit far lower than a capacity has.
func (m *Model) span() float64 {
	const usualSpan = 0.2
	return max(m.Start-m.Limit, usualSpan)
}

// clock is an age on two scales of cycles: those flown, and those that the
// fleet flies in as many days.
type clock struct{ flown, calendar float64 }

func (m *Model) clock(age Age) clock {
	if m.PerDay == 0 || math.IsNaN(age.Days) {
		return clock{age.Cycles, age.Cycles}
	}
	return clock{age.Cycles, age.Days * m.PerDay}
}

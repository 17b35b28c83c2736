package life

import (
	"math"
	"time"
)

// Forecast is what a model says of one battery at one moment.
type Forecast struct {
	// Life is the life left, where the model predicts it.
	Life Distribution
	// Costs is the cost of each choice, where the model predicts that instead.
	Costs []float64
	// Due is what an end-to-end model plans with: the cycles that held-out cells
	// had left when it called them in as it does this one. It is no forecast of
	// life, since it was trained only to be right about the day.
	Due Distribution
}

// Condition is what is known of a battery in service, as of its last data.
type Condition struct {
	Asset    string
	Cycles   int       // flown so far
	LastSeen time.Time // the date of the last data, or zero if it has none
	Pace     float64   // the cycles a day that its dates show, or 0
	Health   float64   // the share of its capacity that is left, or NaN
	// Spent says that its measured capacity has reached end of life.
	Spent bool
	// Suspect says why, short of that, it must be tested before it flies again.
	Suspect string
	// Doubts says how it lies outside what the model was trained on, if it does.
	Doubts string
	// LifeFrom names the source of its Life, where that is not the model that assessed it.
	LifeFrom string
	Landing  Landing
	Path     HealthPath
	Forecast
}

// Landing is a battery's worst recent landing. Power can end before capacity does.
type Landing struct {
	// LowestV is the lowest voltage under load, and CutOffV the least that is
	// allowed. Each is 0 where it is not known.
	LowestV, CutOffV float64
}

// thinMargin is the share of the cut-off below which a margin is nearly gone:
// 50 mV for a cell that ends at 2.5 V.
const thinMargin = 0.02

// MarginV is how far the landing stayed above the cut-off, or NaN.
func (l Landing) MarginV() float64 {
	if l.LowestV <= 0 || l.CutOffV <= 0 {
		return math.NaN()
	}
	return l.LowestV - l.CutOffV
}

// Thin tells whether the margin is known, and nearly or wholly gone.
func (l Landing) Thin() bool { return l.MarginV() < thinMargin*l.CutOffV }

// HealthPath is a battery's health, behind it and ahead.
type HealthPath struct {
	Readings []HealthReading
	// Fan is empty where the model does not forecast health.
	Fan []HealthBand
	// Limit is the health at which life ends.
	Limit float64
}

// HealthReading is one reading, with its date or zero.
type HealthReading struct {
	Cycle   int
	Date    time.Time
	Health  float64
	Doubted bool
}

// HealthBand is the median and 90% interval of a later reading.
type HealthBand struct {
	Cycle         int
	Date          time.Time
	P05, P50, P95 float64
}

package life

import "time"

// Forecast is what a model says of one battery at one moment.
type Forecast struct {
	// Life is the life left, where the model predicts it.
	Life Distribution
	// Costs is the cost of each choice, where the model predicts that instead.
	Costs []float64
}

// Condition is what is known of a battery in service, as of its last data.
type Condition struct {
	Asset    string
	Cycles   int       // flown so far
	LastSeen time.Time // the date of the last data, or zero if it has none
	Health   float64   // the share of its capacity that is left, or NaN
	// Spent says that its measured capacity has reached end of life.
	Spent bool
	// Suspect says why, short of that, it must be tested before it flies again.
	Suspect string
	// Doubts says how it lies outside what the model was trained on, if it does.
	Doubts string
	Forecast
}

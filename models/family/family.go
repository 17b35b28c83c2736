// Package family is the contract between a family of life models and the rest
// of voltplan. A family is a package that implements [Family], and package
// models lists them. All else knows a model only by its kind's [Traits] and by
// what its [Predictor] implements.
package family

import (
	"context"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
)

// Family is a way of modelling life, with one kind of model or several.
type Family interface {
	// Kinds describes the family's kinds.
	Kinds() []Traits
	// Fit learns all that it learns from the job's cells. The same job gives
	// the same predictor, on any number of cores.
	Fit(ctx context.Context, job Job) (Fitted, error)
	// Empty returns a predictor to read the JSON of a model file into.
	Empty(kind string, fileVersion int) Predictor
}

// Answer is what a kind's forecasts hold.
type Answer int

// The answers that a model can give.
const (
	Distribution Answer = iota // of the life left
	Point                      // one life left, with no spread
	Costs                      // of each choice, for the stakes that it was trained on
	Decision                   // when to replace, at any pace: the predictor's life becomes [life.Forecast.Due]
)

// HasStakes tells whether a model that gives this answer is trained for some stakes.
func (a Answer) HasStakes() bool { return a == Costs || a == Decision }

// Traits are what can be told of a kind before it is trained. At their zero
// values it learns from failures, reads features and gives a distribution.
type Traits struct {
	// Name is the kind's name in options and in model files.
	Name  string
	Gives Answer
	// Baseline says that it reads no features, and that in cross-validation it
	// learns from whole lives even where the others' records are cut short.
	Baseline bool
	// NeedsNoFailure says that it can learn from health alone while failures are too few.
	NeedsNoFailure bool
	// HealthOnly says that it never learns from anything else.
	HealthOnly bool
	// HealthBy names the kind whose forecast of health it gives, if it gives one.
	HealthBy string
	// TrainedAs names another kind whose training it shares. Their predictors are [Twin]s.
	TrainedAs string
	// Companion names the kind that is trained beside one that gives a [Decision],
	// to tell the life left and the risk.
	Companion string
	// Network is nil unless the kind is neural. It fills in the defaults, clears
	// what the kind ignores, and reports settings that it cannot be trained with.
	Network func(given Network) (Network, error)
}

// Job is what a family is asked to fit. Package train has validated it.
type Job struct {
	Kind string
	// Cells are in order of name, and have just the Features.
	Cells    []features.Cell
	Features []string
	// EndOfLife is the rule by which the cells were labelled.
	EndOfLife features.EndOfLife
	// Cap, if positive, limits the life left that is learned.
	Cap     float64
	Stakes  life.Stakes
	Network Network
	// Loss, unless nil, takes the place of the decision loss that Network names.
	Loss network.Expression
	Seed uint64
	// Progress is to be told how far training has come. It is never nil.
	Progress func(done, total int)
}

// Fitted is the outcome of a [Job].
type Fitted struct {
	Predictor Predictor
	// Notes say what training chose, and Warnings why the model deserves less trust.
	Notes, Warnings []string
}

// Network shapes and trains the neural kinds of model. Each setting that is
// left at zero takes the kind's default, which is the study's where it gives one.
type Network struct {
	// Hidden are the widths of the hidden layers.
	Hidden []int `json:"hidden,omitempty"`
	// Dropout is the share of values dropped between hidden layers.
	Dropout *float64 `json:"dropout,omitempty"`
	// Components is the number of normals in a mixture.
	Components int `json:"components,omitempty"`
	// Lag is the cycles between the moments that a network reads.
	Lag int `json:"lag,omitempty"`
	// Rate is the learning rate, which is lowered as progress stalls.
	Rate float64 `json:"rate,omitempty"`
	// Batch is the number of examples in a step.
	Batch int `json:"batch,omitempty"`
	// Steps is the most steps that training may take.
	Steps int `json:"steps,omitempty"`
	// Backbone is that of a two-stage or end-to-end model: linear, mlp or lstm.
	Backbone string `json:"backbone,omitempty"`
	// Loss is what an end-to-end model minimises: spo+, pg or expected.
	Loss string `json:"loss,omitempty"`
}

package voltplan

import (
	"cmp"
	"context"
	"reflect"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/train"
)

// TrainOptions are those of [Train].
type TrainOptions struct {
	Learning
	// Model is the kind to train; empty for auto.
	Model models.Kind
	// Output is a file for the model; empty for none.
	Output string
}

// TrainResult is a trained model.
type TrainResult struct {
	Model    models.Kind           `json:"model"`
	File     string                `json:"file"`
	Cells    []models.TrainingCell `json:"cells"`
	MeanLife float64               `json:"mean_life"`
	Features []string              `json:"features"`
	Notes    []string              `json:"notes"`

	Trained *models.Model `json:"-"`
	Account
}

// Train fits a model of remaining life. Cells that have not reached end of life
// count too, as censored.
func Train(ctx context.Context, o TrainOptions) (*TrainResult, error) {
	options, r := o.options(), &TrainResult{File: o.Output, Account: newAccount(o.Records)}
	options.Kind = cmp.Or(o.Model, options.Kind)
	if _, err := models.ParseKind(string(options.Kind)); err != nil {
		return nil, err
	}
	if err := Protect(r.Inputs, o.Output); err != nil {
		return nil, err
	}
	cells, err := r.cells(ctx, o.Records, options.EndOfLife)
	if err != nil {
		return nil, err
	}
	m, err := train.Fit(ctx, cells, options)
	if err != nil {
		return nil, err
	}
	if o.Output != "" {
		if err := data.WriteFile(ctx, o.Output, m.Write); err != nil {
			return nil, err
		}
	}
	r.Trained, r.Model, r.Cells, r.MeanLife = m, m.Kind, m.Training.Cells, m.MeanLife()
	r.Features, r.Notes = listOf(m.Features), listOf(m.Training.Notes)
	r.note(m.Notices())
	r.close()
	if !m.Kind.IsNeural() && !reflect.ValueOf(o.Network).IsZero() {
		r.notef("option-without-effect", "", "the network settings have no effect on %s, which has no network: choose one with `Model`", m.Kind)
	}
	if asked := o.Network; m.Kind.IsNeural() {
		// The model was trained, so its settings are sound.
		used, _ := m.Kind.Traits().Network(family.Network(asked))
		if asked.Backbone != "" && used.Backbone == "" {
			r.notef("option-without-effect", "", "`Backbone` has no effect on %s, only on two-stage and end-to-end", m.Kind)
		}
		if asked.Loss != "" && used.Loss == "" {
			r.notef("option-without-effect", "", "`Loss` has no effect on %s, only on end-to-end", m.Kind)
		}
	}
	return r, nil
}

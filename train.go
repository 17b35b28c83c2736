package voltplan

import (
	"cmp"
	"context"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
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
	r.idleSettings(o.Network, m.Kind)
	r.close()
	return r, nil
}

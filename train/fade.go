package train

import (
	"context"
	"fmt"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/predictor"
	"github.com/voltplan/voltplan/models"
)

// FitFleet fits a fade model to the records of batteries in service, whether or
// not any has reached end of life.
func FitFleet(ctx context.Context, fleet []features.History, rule features.EndOfLife) (*models.Model, error) {
	var cells []features.Cell
	for _, h := range fleet {
		if err := rule.Check(h); err != nil {
			return nil, err
		}
		if cell, _, measured := rule.Assess(rule.WithNewCapacity(h)); measured {
			cells = append(cells, cell)
		}
	}
	if len(cells) == 0 {
		return nil, data.Invalidf("no battery has a reading of its capacity or health, so there is no fade to fit: name the column with --column capacity=NAME or health=NAME, or give a --model")
	}
	return Fit(ctx, cells, Options{Kind: models.Fade, EndOfLife: rule})
}

// fitFade makes the model a fade model.
func fitFade(ctx context.Context, m *models.Model, cells []features.Cell) error {
	f, err := predictor.FitFade(ctx, m.EndOfLife, cells)
	if err != nil {
		return err
	}
	if f == nil {
		return data.Invalidf("no training cell has a reading of its capacity or health")
	}
	m.Predictor = f
	lowest := f.Model.Start - f.Model.Deepest
	m.Training.Notes = append(m.Training.Notes, fmt.Sprintf("fade follows health down to %.0f%%: the loss grows with age to the power %.2f, and a reading is off by about %.1f points.",
		100*lowest, f.Model.Exponent(), 100*f.Model.Noise.Reading))
	if lowest > m.EndOfLife.Health {
		m.Training.Warnings = append(m.Training.Warnings, fmt.Sprintf("no battery has been seen below %.0f%% health, so the way down to %.0f%% is extrapolated; the forecasts allow for a knee on it",
			100*lowest, 100*m.EndOfLife.Health))
	}
	return nil
}

// failedKin counts the failures, with those of one group or aircraft as one.
func failedKin(cells []features.Cell) int {
	kin := map[string]bool{}
	for _, cell := range features.Failures(cells) {
		kin[cell.Kin()] = true
	}
	return len(kin)
}

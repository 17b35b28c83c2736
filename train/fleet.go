package train

import (
	"context"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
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
		return nil, data.Invalidf("no battery has a reading of its capacity or health, so there is no fade to fit: name the column with `Columns` capacity=NAME or health=NAME, or give a `Model`")
	}
	return Fit(ctx, cells, Options{Kind: models.Fade, EndOfLife: rule})
}

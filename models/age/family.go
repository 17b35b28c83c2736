// Package age is the baseline among the life models: it knows only how old a
// battery is, and how long the training cells lasted.
package age

import (
	"context"

	"github.com/voltplan/voltplan/models/family"
)

// Kind is the name of the family's one kind.
const Kind = "age"

// Family fits a [Survival].
type Family struct{}

// Kinds implements [family.Family].
func (Family) Kinds() []family.Traits { return []family.Traits{{Name: Kind, Baseline: true}} }

// Empty implements [family.Family].
func (Family) Empty(string, int) family.Predictor { return &Survival{} }

// Fit implements [family.Family].
func (Family) Fit(_ context.Context, job family.Job) (family.Fitted, error) {
	return family.Fitted{Predictor: NewSurvival(job.Cells)}, nil
}

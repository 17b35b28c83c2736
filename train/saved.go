package train

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/notice"
)

// Saved is a model that was trained before, with the name of its file.
type Saved struct {
	File  string
	Model *models.Model
}

// Fits reports a model that answers another question than the options ask.
func (s Saved) Fits(o Options) error {
	own, cause := s.Model.EndOfLife, ""
	switch {
	case own.RunToFailure != o.EndOfLife.RunToFailure:
		cause = "only one of it and this run takes each record to end in failure: give or leave out `RunToFailure`, as when it was trained"
	case !own.RunToFailure && own.Health != o.EndOfLife.Health:
		cause = fmt.Sprintf("it was trained for an end of life of %g, not %g: give `EOL` %[1]g", own.Health, o.EndOfLife.Health)
	case !own.RunToFailure && own.RatedAh != o.EndOfLife.RatedAh:
		cause = fmt.Sprintf("it was trained with another reference capacity: give `Rated` %g", own.RatedAh)
	case s.Model.Cap != o.Cap:
		cause = fmt.Sprintf("its cap is %g and this run's is %g: evaluate it with `Cap` %[1]g, or train it again", s.Model.Cap, o.Cap)
	default:
		return nil
	}
	return &notice.Error{File: s.File, Cause: cause}
}

// Plans reports a model that was trained for other stakes than the options'.
func (s Saved) Plans(o Options) error {
	own, cause := s.Model.Stakes, ""
	switch {
	case own == nil:
		return nil
	case own.Replacement != o.Stakes.Replacement || own.Failure != o.Stakes.Failure:
		cause = fmt.Sprintf("it was trained for other costs: give `ReplacementCost` %g and `FailureCost` %g", own.Replacement, own.Failure)
	case s.Model.Kind.Traits().Gives == family.Costs && (own.Window != o.Stakes.Window || own.PerDay != o.Stakes.PerDay):
		cause = fmt.Sprintf("it was trained for another plan: give `Window` %d and `PerDay` %g", own.Window, own.PerDay)
	default:
		return nil
	}
	return &notice.Error{File: s.File, Cause: cause}
}

// saw tells whether the model was trained on a cell. One of the same name is
// another only if their lives contradict each other, as where two sets both
// number their cells. One of another name is the same if it ended at the very
// same point between two readings.
func (s Saved) saw(cell features.Cell) bool {
	round := math.Abs(math.Remainder(cell.Life*120, 1)) < 1e-6 // a whole number or a simple fraction, as rounded readings give
	return slices.ContainsFunc(s.Model.Training.Cells, func(known models.TrainingCell) bool {
		if known.Cell != cell.Cell {
			return known.Failed && cell.Failed && known.Life == cell.Life && !round
		}
		return couldBe(cell, known.Life, known.Failed)
	})
}

// couldBe tells whether a cell's label agrees with another one.
func couldBe(cell features.Cell, life float64, failed bool) bool {
	const slack = 1.05 // for a label that later readings have moved
	return (!failed || cell.Life <= slack*life) && (!cell.Failed || life <= slack*cell.Life)
}

// EnterSaved adds the models to each fold's Models, under the names of their
// files. So that all are judged on the same cells, it takes out of the tests every
// cell that one of them was trained on, with those of its aircraft or group.
func EnterSaved(folds []Fold, saved []Saved) (kept []Fold, notices notice.List, err error) {
	seen := map[string]bool{} // by kin
	for _, s := range saved {
		for _, fold := range folds {
			// A lone training cell may just share its name with a test cell of another set.
			grouped := slices.DeleteFunc(slices.Clone(fold.Train), func(c features.Cell) bool { return c.Aircraft == "" && c.Group == "" })
			for _, cell := range slices.Concat(grouped, fold.Test) {
				if s.saw(cell) {
					seen[cell.Kin()] = true
				}
			}
		}
		for _, n := range s.Model.Notices() {
			notices.Addf(n.Code, s.File, "%s: %s", s.File, n.Message)
		}
	}
	var left []string
	for _, fold := range folds {
		tested := fold.Test
		fold.Test, fold.Models = nil, map[models.Kind]*models.Model{}
		for _, cell := range tested {
			if seen[cell.Kin()] {
				left = append(left, cell.Cell)
			} else {
				fold.Test = append(fold.Test, cell)
			}
		}
		for _, s := range saved {
			fold.Models[models.Kind(s.File)] = s.Model
		}
		if len(features.Failures(fold.Test)) > 0 {
			kept = append(kept, fold)
		}
	}
	if len(kept) == 0 {
		return nil, nil, notice.Invalidf("a saved model was trained on every test cell that reached end of life, so none is left to judge it by: add newer cells, train it with some held out by `Exclude`, or give its kind in place of its file")
	}
	left = slices.Compact(slices.Sorted(slices.Values(left)))
	if len(left) > 0 {
		notices.Addf("test-cells-seen", sole(left), "no model is judged on the %s that a saved model was trained on: %s", words.Count(len(left), "cell"), words.FirstFew(left))
	}
	return kept, notices, nil
}

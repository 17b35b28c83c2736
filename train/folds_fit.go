package train

import (
	"context"
	"fmt"
	"regexp"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/notice"
)

// Prepare checks that the folds have lives to score. If untilHealth is not 0,
// it cuts each training record where its health first falls below that, as if
// no battery had yet gone further.
func Prepare(folds []Fold, rule features.EndOfLife, untilHealth float64) error {
	if !slices.ContainsFunc(folds, func(f Fold) bool { return len(features.Failures(f.Test)) > 0 }) {
		return data.Invalidf("no test cell reached end of life, so there is no life to score: evaluate `AsOf` scores the forecasts of health instead")
	}
	if untilHealth == 0 {
		return nil
	}
	if rule.RunToFailure || !(untilHealth > rule.Health && untilHealth < 1) {
		return data.Invalidf("`TrainUntil` %v: want a health between the end of life (`EOL`) and 1, without `RunToFailure`", untilHealth)
	}
	for i, fold := range folds {
		folds[i].Whole, folds[i].Train = fold.Train, make([]features.Cell, len(fold.Train))
		for j, cell := range fold.Train {
			folds[i].Train[j] = rule.CutAt(cell, untilHealth)
		}
	}
	return nil
}

// Baseline is what age alone and the simple rules learn from: the training
// cells' whole records, since those that were cut short have no failure.
func (f Fold) Baseline() []features.Cell {
	if f.Whole != nil {
		return f.Whole
	}
	return f.Train
}

// FitFolds trains each kind of model on each fold's training cells, on all
// cores, and sets the folds' Models. The options' Kind is not read. Saved
// models stay. A kind that has a companion is fitted without it.
func FitFolds(ctx context.Context, folds []Fold, kinds []models.Kind, o Options) error {
	var fitted []models.Kind
	for _, kind := range kinds {
		if err := o.Network.validate(kind); err != nil {
			return err
		}
		if !slices.Contains(fitted, kind.TrainedAs()) {
			fitted = append(fitted, kind.TrainedAs())
		}
	}
	for _, fold := range folds {
		if !slices.ContainsFunc(kinds, o.needsFailures) {
			break
		}
		if failed := len(features.Failures(fold.Baseline())); failed < family.LeastFailures && failed+len(features.Failures(fold.Test)) > family.LeastFailures && len(folds) > 1 {
			return data.Invalidf("fold %s leaves %d of the cells that reached end of life to train on, and training needs %d: use more `Folds`", fold.Name, failed, family.LeastFailures)
		}
	}
	trained, err := parallel.MapProgress(ctx, len(folds)*len(fitted), o.Progress, func(job int) (*models.Model, error) {
		fold, options := folds[job%len(folds)], o
		options.Kind, options.Progress = fitted[job/len(folds)], nil
		if options.Kind.Traits().Baseline {
			fold.Train = fold.Baseline()
		}
		model, err := fitAlone(ctx, fold.Train, options)
		if err != nil {
			return nil, fmt.Errorf("fold %s: %w", fold.Name, err)
		}
		return model, nil
	})
	if err != nil {
		return err
	}
	for i := range folds {
		before := folds[i].Models
		folds[i].Models = map[models.Kind]*models.Model{}
		for name, saved := range before {
			if name.Family() == nil {
				folds[i].Models[name] = saved
			}
		}
		for _, kind := range kinds {
			model := trained[slices.Index(fitted, kind.TrainedAs())*len(folds)+i]
			if kind != model.Kind {
				model, _ = model.AsKind(kind)
			}
			folds[i].Models[kind] = model
		}
	}
	return nil
}

// figures match what may differ between two folds' warnings of one thing.
var figures = regexp.MustCompile(`\d+%`)

// FoldWarnings gathers what the folds' models warn of, each thing once, and
// names test cells that are copies of training cells.
func FoldWarnings(folds []Fold) []string { return FoldNotices(folds).Messages() }

// FoldNotices is [FoldWarnings] with a code and a subject for each.
func FoldNotices(folds []Fold) (notices notice.List) {
	if len(folds) > 0 && folds[0].Whole != nil {
		notices.Addf("baselines-see-whole-lives", "", "the baselines (age, and the threshold rule) cannot learn without failures, so they alone have seen the training cells' whole lives")
	}
	seen := map[string]bool{}
	for _, fold := range folds {
		notices = append(notices, fold.overlap()...)
		for _, kind := range models.Kinds() {
			if fold.Models[kind] == nil {
				continue
			}
			for _, n := range fold.Models[kind].Notices() {
				if gist := figures.ReplaceAllString(n.Message, ""); !seen[gist] {
					seen[gist] = true
					notices.Addf(n.Code, n.Subject, "fold %s: %s", fold.Name, n.Message)
				}
			}
		}
	}
	return notices
}

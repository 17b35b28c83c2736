package voltplan

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/train"
)

// Outside is how a model that was made elsewhere takes part in a contest.
type Outside struct {
	// Forecasts are tables of its quantiles or samples: see [train.ReadForecasts].
	Forecasts []string
	// WriteFolds is a file for the folds, which tells its owner what to train on
	// and what to forecast.
	WriteFolds string
}

// savedModels are those of a contest that are given as files.
type savedModels []train.Saved

// orFile parses a name as given or, failing that, loads it as a model's file.
func orFile[T ~string](parse func(string) (T, error), saved *savedModels) func(string) (T, error) {
	return func(name string) (T, error) {
		value, err := parse(name)
		if err == nil || slices.ContainsFunc(*saved, func(s train.Saved) bool { return s.File == name }) {
			return T(name), nil
		}
		if _, missing := os.Stat(name); missing != nil {
			return value, fmt.Errorf("%w, or give the path of a model file", err)
		}
		m, err := models.Load(name)
		*saved = append(*saved, train.Saved{File: name, Model: m})
		return T(name), err
	}
}

// enter writes the folds if that is asked, and adds to them the saved models and
// the outside forecasts.
func (a *Account) enter(ctx context.Context, folds []train.Fold, saved savedModels, outside Outside, o Learning) ([]train.Fold, error) {
	a.Inputs = append(a.Inputs, outside.Forecasts...)
	for _, s := range saved {
		if err := s.Fits(o.options()); err != nil {
			return nil, err
		}
		a.Inputs = append(a.Inputs, s.File)
	}
	if outside.WriteFolds != "" {
		if err := Protect(a.Inputs, outside.WriteFolds); err != nil {
			return nil, err
		}
		if err := data.WriteSheets(ctx, outside.WriteFolds, train.FoldSheet(folds)); err != nil {
			return nil, err
		}
	}
	names := family.Names(slices.Concat(folds[0].Train, folds[0].Test))
	if len(saved) > 0 {
		kept, notices, err := train.EnterSaved(folds, saved)
		if err != nil {
			return nil, err
		}
		folds = kept
		a.note(notices)
	}
	for _, path := range outside.Forecasts {
		forecasts, read, err := train.ReadForecasts(path, o.Tables, names)
		if err != nil {
			return nil, err
		}
		entered, err := forecasts.Enter(folds)
		if err != nil {
			return nil, err
		}
		a.note(read, entered)
	}
	return folds, nil
}

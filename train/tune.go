package train

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/network"
)

// TrialScore is how a trial did in cross-validation. It has no calibration.
type TrialScore struct {
	Trial Trial
	Score
	// Losses are what trials are ranked by, on each fold: the CRPS, or for spo and
	// end-to-end the regret. A fold on which training diverged has NaN.
	Losses   []float64
	Warnings []string
}

// Loss is the mean of the losses.
func (t TrialScore) Loss() float64 { return stat.Mean(t.Losses, nil) }

// Behind is how far the trial's loss is above another's, and the standard error
// of that over the folds. Both saw the same folds, so it is that of a paired difference.
func (t TrialScore) Behind(other TrialScore) (difference, standardError float64) {
	differences := slices.Clone(t.Losses)
	for i := range differences {
		differences[i] -= other.Losses[i]
	}
	mean, spread := stat.MeanStdDev(differences, nil)
	return mean, stat.StdErr(spread, float64(len(differences)))
}

// Tune cross-validates each trial on the folds, on all cores, and returns the
// scores in the trials' order. A trial replaces the options' Kind, Top and
// Network. What state already holds is not done again; it may be nil.
func Tune(ctx context.Context, folds []Fold, trials []Trial, o Options, state *TuneState) ([]TrialScore, error) {
	folds = slices.DeleteFunc(slices.Clone(folds), func(f Fold) bool { return len(features.Failures(f.Test)) == 0 })
	if len(folds) == 0 {
		return nil, data.Invalidf("no test cell reached end of life, so there is nothing to score")
	}
	if o.CustomLoss != nil { // of which no digest can be taken
		state = nil
	}
	digests, err := parallel.Map(ctx, len(folds), func(i int) ([]byte, error) { return foldDigest(folds[i]), nil })
	if err != nil {
		return nil, err
	}
	stored, err := parallel.MapProgress(ctx, len(trials)*len(folds), o.Progress, func(job int) (storedScore, error) {
		trial, fold := trials[job/len(folds)], job%len(folds)
		key, err := scoreKey(digests[fold], trial, o)
		if err != nil {
			return storedScore{}, data.Invalidf("a setting is not a number: %v", err)
		}
		return state.remembered(ctx, key, func() (storedScore, error) { return trial.try(ctx, folds[fold], o) })
	})
	if err != nil {
		return nil, err
	}
	scores := make([]TrialScore, len(trials))
	for i, trial := range trials {
		scores[i] = trial.summarise(stored[i*len(folds):][:len(folds)])
	}
	return scores, nil
}

// try trains and scores on one fold. Settings that diverge lose, and the search goes on.
func (t Trial) try(ctx context.Context, fold Fold, o Options) (storedScore, error) {
	o.Kind, o.Top, o.Network, o.Progress = t.Kind, t.Top, t.Network, nil
	model, err := fitAlone(ctx, fold.Train, o)
	if errors.Is(err, network.ErrDiverged) {
		return storedScore{Warnings: []string{err.Error()}}, nil
	} else if err != nil {
		return storedScore{}, fmt.Errorf("fold %s: %w", fold.Name, err)
	}
	fold.Models = map[models.Kind]*models.Model{t.Kind: model}
	score, err := scoreFold(ctx, fold, t.Kind, scoredPerLife([]Fold{fold}))
	return store(score.Score, FoldWarnings([]Fold{fold})), err
}

func (t Trial) summarise(folds []storedScore) TrialScore {
	summary, scores := TrialScore{Trial: t}, make([]Score, len(folds))
	for i, fold := range folds {
		scores[i] = fold.score()
		loss := scores[i].CRPS
		if givesCosts(t.Kind) {
			loss = scores[i].Regret
		}
		summary.Losses, summary.Warnings = append(summary.Losses, loss), append(summary.Warnings, fold.Warnings...)
	}
	summary.Score = meanScore(scores, false)
	return summary
}

// RankTrials returns the scores with the best first, and those that diverged last.
func RankTrials(scores []TrialScore) []TrialScore {
	rank := func(t TrialScore) float64 {
		if math.IsNaN(t.Loss()) {
			return math.Inf(1)
		}
		return t.Loss()
	}
	return slices.SortedStableFunc(slices.Values(scores), func(a, b TrialScore) int { return cmp.Compare(rank(a), rank(b)) })
}

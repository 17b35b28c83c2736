package voltplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/train"
)

// TuneOptions are those of [Tune].
type TuneOptions struct {
	Learning
	// Grid is the TOML file of settings to try. It must be given.
	Grid string
	// Model is the kind to tune where the grid names none; empty for mdn.
	Model models.Kind
	// Folds is as in [EvaluateOptions].
	Folds string
	// State keeps the finished scores; empty for NAME.state.json beside the grid.
	State string
	// Status, unless nil, hears that a search resumes, or that it can be resumed.
	Status func(message string) `json:"-"`
	Sharding
}

// WithDefaults returns the options with the defaults of the search filled in.
func (o TuneOptions) WithDefaults() TuneOptions {
	o.Model = cmp.Or(o.Model, models.MDN)
	o.defaultShardDir()
	return o
}

// TuneResult is a grid's settings, the best first.
type TuneResult struct {
	Best   Settings `json:"best"`
	Trials []Trial  `json:"trials"`

	Ranked []train.TrialScore `json:"-"`
	// Terms are the end of life, cap and stakes that were given. Best holds under them.
	Terms []train.Setting `json:"-"`
	Account
}

// Settings are a trial's values, by their keys in the grid.
type Settings map[string]any

// Trial is one combination of settings, and its score.
type Trial struct {
	Settings Settings `json:"settings"`
	Score
}

// Tune cross-validates every combination of a grid's settings. Each score is
// saved as soon as it is known, so the same call resumes after an interruption.
func Tune(ctx context.Context, o TuneOptions) (*TuneResult, error) {
	o = o.WithDefaults()
	if _, err := models.ParseKind(string(o.Model)); err != nil {
		return nil, err
	}
	trials, err := train.ReadGrid(o.Grid, train.Trial{Kind: o.Model, Top: o.Top, Network: o.Network})
	if err != nil {
		return nil, err
	}
	r := &TuneResult{Account: newAccount(o.Records, o.Grid)}
	cells, err := r.cells(ctx, o.Records, o.options().EndOfLife)
	if err != nil {
		return nil, err
	}
	folds, err := r.folds(o.Folds, cells, o.Learning)
	if err != nil {
		return nil, err
	}
	scores, err := o.inShards(ctx, folds, trials, r.Inputs)
	if err != nil {
		return nil, err
	}
	for _, score := range scores {
		r.note(notice.Of("trial", "", score.Warnings))
	}
	r.censored(folds, "scored")
	r.close()
	r.Ranked = train.RankTrials(scores)
	if math.IsNaN(r.Ranked[0].Loss()) {
		return nil, errors.New("training diverged with every setting of the grid: try lower rates")
	}
	r.Trials = mapped(r.Ranked, func(t train.TrialScore) Trial {
		settings := Settings{}
		for _, s := range t.Trial.Settings() {
			settings[s.Key] = s.Value
		}
		return Trial{settings, scoreOf(t.Score)}
	})
	r.Best, r.Terms = r.Trials[0].Settings, o.terms(r.Ranked[0].Trial.Kind)
	return r, nil
}

func (o TuneOptions) inShards(ctx context.Context, folds []train.Fold, trials []train.Trial, inputs []string) ([]train.TrialScore, error) {
	whole := o
	whole.Sharding = Sharding{}
	scores, err := sharded(ctx, tasks{Sharding: o.Sharding, job: "tune", options: whole, inputs: inputs, arrow: o.Tables.Arrow, count: len(trials)}, func(share []int) ([]train.TrialScore, error) {
		return o.resume(ctx, folds, pick(trials, share))
	})
	for i := range scores {
		scores[i].Trial = trials[i] // a part's file loses a dropout of zero
	}
	return scores, err
}

// terms lists the options that were given and say what a kind is to learn, by their keys in a settings file.
func (o Learning) terms(kind models.Kind) (terms []train.Setting) {
	all := []train.Setting{{Key: "eol", Value: o.EOL}, {Key: "rated", Value: o.Rated}, {Key: "run-to-failure", Value: o.RunToFailure}, {Key: "cap", Value: o.Cap}}
	if kind.Traits().Gives.HasStakes() {
		all = append(all, []train.Setting{
			{Key: "per-day", Value: o.PerDay}, {Key: "window", Value: o.Window}, {Key: "pricing", Value: string(o.Pricing)},
			{Key: "replacement-cost", Value: o.ReplacementCost}, {Key: "failure-cost", Value: o.FailureCost},
		}...)
	}
	for _, term := range all {
		if value := reflect.ValueOf(term.Value); !value.IsZero() {
			terms = append(terms, train.Setting{Key: term.Key, Value: reflect.Indirect(value).Interface()})
		}
	}
	return terms
}

// statePath gives each shard a file of its own, since they run at once.
func (o TuneOptions) statePath() string {
	path := cmp.Or(o.State, strings.TrimSuffix(o.Grid, filepath.Ext(o.Grid))+".state.json")
	if o.Shard != "" {
		extension := filepath.Ext(path)
		path = strings.TrimSuffix(path, extension) + "-" + strings.Replace(o.Shard, "/", "-of-", 1) + extension
	}
	return path
}

func (o TuneOptions) resume(ctx context.Context, folds []train.Fold, trials []train.Trial) ([]train.TrialScore, error) {
	state, err := train.OpenTuneState(o.statePath())
	if err != nil {
		return nil, err
	}
	tell := func(format string) {
		if o.Status != nil && state.Len() > 0 {
			o.Status(fmt.Sprintf(format, o.statePath(), words.Count(state.Len(), "score")))
		}
	}
	tell("Resuming from %s, which holds %s")
	options := o.options()
	options.Progress = o.Progress.of("Tuning")
	scores, err := train.Tune(ctx, folds, trials, options, state)
	if ctx.Err() != nil {
		tell("%s holds %s: run the same command to go on")
	}
	return scores, err
}

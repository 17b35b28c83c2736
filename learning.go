package voltplan

import (
	"context"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/train"
)

// Stakes are the terms of the replacement decision. Each is nil for that of
// [life.DefaultStakes], or for what the job can tell from the records or the model.
type Stakes struct {
	// PerDay is the missions that an aircraft flies a day.
	PerDay *float64
	// Window is the days that a plan looks ahead.
	Window *int
	// ReplacementCost is that of a replacement in time, and FailureCost that of
	// one after end of life.
	ReplacementCost, FailureCost *float64
}

// over puts the stakes that are given in the place of others.
func (s Stakes) over(base life.Stakes) life.Stakes {
	return life.Stakes{
		PerDay: valueOr(s.PerDay, base.PerDay), Window: valueOr(s.Window, base.Window),
		Replacement: valueOr(s.ReplacementCost, base.Replacement), Failure: valueOr(s.FailureCost, base.Failure),
	}
}

// Limit says when a battery's life ends.
type Limit struct {
	// EOL is the health at which it does; nil for [features.DefaultHealth].
	EOL *float64
	// Rated is the reference capacity in Ah; zero for each battery's own when new.
	Rated float64
}

func (l Limit) rule() features.EndOfLife {
	return features.EndOfLife{Health: valueOr(l.EOL, features.DefaultHealth), RatedAh: l.Rated}
}

// Learning says which cells a job trains on, and how.
type Learning struct {
	Records
	Limit
	// RunToFailure says that each record ends in failure, whatever its capacity.
	RunToFailure bool
	// Stakes are those that an spo or end-to-end model learns, and that a comparison plans with.
	Stakes
	// Pricing is that of the stakes; empty for the study's under its own models
	// and policies, and the real one under two-stage and end-to-end.
	Pricing life.Pricing `json:",omitempty"`
	// Top, Network, CustomLoss and Cap are as in [train.Options].
	Top        int
	Network    train.NetworkOptions
	CustomLoss network.Expression `json:"-"`
	Cap        float64
}

func (o Learning) options() train.Options {
	t := train.DefaultOptions()
	t.EndOfLife = o.rule()
	t.EndOfLife.RunToFailure = o.RunToFailure
	t.Stakes, t.Top, t.Network, t.Cap = o.over(t.Stakes), o.Top, o.Network, o.Cap
	t.Stakes.Pricing, t.CustomLoss = o.Pricing, o.CustomLoss
	t.Seed, t.Progress = valueOr(o.Seed, t.Seed), o.Progress.of("Training")
	return t
}

// cells reads some records and labels them.
func (a *Account) cells(ctx context.Context, o Records, rule features.EndOfLife) ([]features.Cell, error) {
	if err := rule.Validate(); err != nil {
		return nil, err
	}
	histories, read, err := o.histories(ctx)
	if err != nil {
		return nil, err
	}
	cells, labelled, err := rule.LabelWithNotices(histories)
	a.note(read, labelled)
	if rule.RatedAh > 0 && err == nil {
		_, understated := checkReferences(histories, rule, features.Likes{})
		a.note(understated)
	}
	a.restsOn(histories...)
	return cells, err
}

// folds splits the cells as an option says: by a table's file, into a number of
// folds, or if it is empty into five where there are that many.
func (a *Account) folds(option string, cells []features.Cell, o Learning) ([]train.Fold, error) {
	const usual = 5
	n, err := strconv.Atoi(option)
	if option == "" {
		n = max(min(usual, train.MostFolds(cells)), 2)
	} else if err != nil {
		folds, notices, err := train.ReadFoldsWithNotices(option, o.Tables, cells)
		a.note(notices)
		a.Inputs = append(a.Inputs, option)
		return folds, err
	}
	return train.SplitFolds(cells, n, o.options().Seed)
}

// idleSettings warns of the network settings that none of some kinds reads.
func (a *Account) idleSettings(asked train.NetworkOptions, kinds ...models.Kind) {
	var networks []string
	idle := nonZero(asked)
	for _, kind := range kinds {
		if kind.IsNeural() {
			used, _ := kind.Traits().Network(family.Network(asked)) // training reports those that are unsound
			read := nonZero(train.NetworkOptions(used))
			networks, idle = append(networks, string(kind)), slices.DeleteFunc(idle, func(name string) bool { return slices.Contains(read, name) })
		}
	}
	for _, name := range idle {
		switch {
		case networks == nil:
			a.notef("option-without-effect", "", "`%s` has no effect, since no network is trained", name)
		case name == "Dropout":
			a.notef("option-without-effect", "", "`Dropout` has no effect, since it acts between layers: give two or more with `Hidden`")
		default:
			a.notef("option-without-effect", "", "`%s` has no effect on %s, with these settings", name, strings.Join(networks, " or "))
		}
	}
}

// nonZero names the settings that are not zero.
func nonZero(n train.NetworkOptions) (names []string) {
	for field, value := range reflect.ValueOf(n).Fields() {
		if !value.IsZero() && !reflect.Indirect(value).IsZero() {
			names = append(names, field.Name)
		}
	}
	return names
}

// censored names the test cells that cannot be judged, and so are not, say, "drawn".
func (a *Account) censored(folds []train.Fold, done string) {
	if names := train.CensoredTestCells(folds); len(names) > 0 {
		a.notef("test-cells-censored", "", "these test cells never reach end of life and are not %s: %s", done, strings.Join(names, ", "))
	}
}

// parseAll parses a list of names, each once.
func parseAll[T comparable](names []string, parse func(string) (T, error)) ([]T, error) {
	var values []T
	for _, name := range names {
		value, err := parse(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values, nil
}

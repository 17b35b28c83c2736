package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/lifereport"
	"github.com/voltplan/voltplan/train"
)

type tuneOptions struct {
	history           historyFlags
	shards            shardFlags
	kind, grid, state string
	folds, dir        string
}

func (a *app) tuneCommand() *cobra.Command {
	var o tuneOptions
	cmd := &cobra.Command{
		Use:   "tune HISTORY... --grid FILE",
		Short: "Search a grid of model settings by cross-validation",
		Long: `Tune cross-validates every combination of the settings in a TOML file, and ranks
them by CRPS, or for spo by regret. Each key lists the values to try:

  model  = ["mdn", "lstm-mc"]
  hidden = [[32, 32], [64, 64, 64]]
  rate   = [0.001, 0.005]

The other keys are top, dropout, components, lag, batch and steps. What the grid
leaves out follows the flags. Every score is saved as soon as it is known, so the
same command resumes after an interruption, or after the grid is widened.
-o also writes best.toml, for "voltplan train --config".`,
		Example: "  voltplan tune cells.parquet --grid grid.toml -o tuning\n" +
			"  voltplan train cells.parquet --config tuning/best.toml -o fleet.model",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.tune(cmd.Context(), args, o) },
	}
	o.history.add(cmd)
	o.history.addCap(cmd)
	o.shards.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.grid, "grid", "", "the TOML `FILE` of settings to try")
	flags.StringVar(&o.kind, "model", string(models.MDN), "`KIND` of model, where the grid names none")
	flags.StringVar(&o.state, "state", "", "keep finished scores in this `FILE` (default: beside the grid, as NAME.state.json)")
	foldsFlag(cmd, &o.folds)
	outputFlag(cmd, &o.dir)
	completeFrom(cmd, "model", models.Kinds())
	require(cmd, "grid")
	return cmd
}

func (a *app) tune(ctx context.Context, paths []string, o tuneOptions) error {
	kind, err := models.ParseKind(o.kind)
	if err != nil {
		return err
	}
	options := o.history.options
	trials, err := train.ReadGrid(o.grid, train.Trial{Kind: kind, Top: options.Top, Network: options.Network})
	if err != nil {
		return err
	}
	cells, warnings, err := a.loadCells(ctx, paths, o.history)
	if err != nil {
		return err
	}
	folds, more, err := a.makeFolds(o.folds, cells, options.Seed)
	if err != nil {
		return err
	}
	scores, whole, err := a.tuneSharded(ctx, folds, trials, o)
	if !whole {
		return err
	}
	warnings = append(warnings, more...)
	for _, score := range scores {
		for _, warning := range score.Warnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return a.showTuning(ctx, lifereport.Tuning{Ranked: train.RankTrials(scores), Simulated: anySimulated(cells), Warnings: warnings}, o.dir)
}

// tuneSharded follows --shard and --merge, as [sharded] does.
func (a *app) tuneSharded(ctx context.Context, folds []train.Fold, trials []train.Trial, o tuneOptions) (scores []train.TrialScore, whole bool, err error) {
	// A shard's file would lose a dropout of zero, so it has the settings as text too.
	type part struct {
		Settings string
		Score    train.TrialScore
	}
	parts, whole, err := sharded(ctx, a, &o.shards, len(trials), func(jobs []int) (parts []part, err error) {
		share := make([]train.Trial, len(jobs))
		for i, job := range jobs {
			share[i] = trials[job]
		}
		scores, err := a.tuneResumably(ctx, folds, share, o.history.options, o.statePath())
		for _, score := range scores {
			parts = append(parts, part{fmt.Sprint(score.Trial.Settings()), score})
		}
		return parts, err
	})
	for i, p := range parts {
		if p.Settings != fmt.Sprint(trials[i].Settings()) {
			return nil, false, &data.Error{File: o.grid, Cause: "the grid has changed since its shards ran: run them again"}
		}
		p.Score.Trial = trials[i]
		scores = append(scores, p.Score)
	}
	return scores, whole, err
}

// statePath gives each shard a file of its own, since they run at once.
func (o tuneOptions) statePath() string {
	path := o.state
	if path == "" {
		path = strings.TrimSuffix(o.grid, filepath.Ext(o.grid)) + ".state.json"
	}
	if o.shards.shard != "" {
		extension := filepath.Ext(path)
		path = strings.TrimSuffix(path, extension) + "-" + strings.Replace(o.shards.shard, "/", "-of-", 1) + extension
	}
	return path
}

func (a *app) tuneResumably(ctx context.Context, folds []train.Fold, trials []train.Trial, o train.Options, path string) ([]train.TrialScore, error) {
	state, err := train.OpenTuneState(path)
	if err != nil {
		return nil, err
	}
	if state.Len() > 0 {
		a.logf("Resuming from %s, which holds %s", path, report.Count(state.Len(), "score"))
	}
	o.Progress = a.progress("Tuning")
	scores, err := train.Tune(ctx, folds, trials, o, state)
	if ctx.Err() != nil && state.Len() > 0 {
		a.logf("%s holds %s: run the same command to go on", path, report.Count(state.Len(), "score"))
	}
	return scores, err
}

func (a *app) showTuning(ctx context.Context, view lifereport.Tuning, dir string) error {
	if math.IsNaN(view.Ranked[0].Loss()) {
		return errors.New("training diverged with every setting of the grid: try lower rates")
	}
	if view.Simulated {
		view.Warnings = append(view.Warnings, simulatedWarning)
	}
	best := settingsMap(view.Ranked[0].Trial)
	config := outputFile{"best.toml", func(w io.Writer) error {
		return toml.NewEncoder(w).Encode(map[string]any{"version": configVersion, "train": best})
	}}
	if err := a.save(ctx, dir, pageFile(view.Page()), sheetFile(view.Sheet()), config); err != nil {
		return err
	}
	var trials []any
	for _, t := range view.Ranked {
		trials = append(trials, scoreJSON(t.Score, map[string]any{"settings": settingsMap(t.Trial)}))
	}
	return a.show(result{
		answer: view.Answer(), tables: []report.Table{view.Table()}, notes: view.Notes(), warnings: view.Warnings,
		json: map[string]any{"best": best, "trials": trials, "simulated": view.Simulated},
	})
}

func settingsMap(t train.Trial) map[string]any {
	settings := map[string]any{}
	for _, s := range t.Settings() {
		settings[s.Key] = s.Value
	}
	return settings
}

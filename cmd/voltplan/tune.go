package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
)

func (a *app) tuneCommand() *cobra.Command {
	o := lib.TuneOptions{Status: func(message string) { a.logf("%s", message) }}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "tune HISTORY... --grid FILE",
		Short: "Search a grid of model settings by cross-validation",
		Long: `Tune cross-validates every combination of the settings in a TOML file, and ranks
them by CRPS, or spo and end-to-end by regret. Each key lists the values to try:

  model  = ["mdn", "lstm-mc"]
  hidden = [[32, 32], [64, 64, 64]]
  rate   = [0.001, 0.005]

The other keys are top, dropout, components, lag, batch, steps, backbone and loss.
What the grid leaves out follows the flags. Every score is saved as soon as it is
known, so the same command resumes after an interruption, or with a wider grid.
-o also writes best.toml, for "voltplan train --config".`,
		Example: "  voltplan tune cells.parquet --grid grid.toml -o tuning\n" +
			"  voltplan train cells.parquet --config tuning/best.toml -o fleet.model",
		RunE: func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.Tune(cmd.Context(), o)) },
	}
	a.addLearningFlags(cmd, &o.Learning)
	addCapFlag(cmd, &o.Learning)
	bind(cmd, &o.Grid, "grid", "the TOML `FILE` of settings to try")
	bind(cmd, (*string)(&o.Model), "model", "`KIND` of model, where the grid names none")
	bind(cmd, &o.State, "state", "keep finished scores in this `FILE` (default: beside the grid, as NAME.state.json)")
	addFoldsFlag(cmd, &o.Folds)
	addShardingFlags(cmd, &o.Sharding)
	outputFlag(cmd)
	completeFrom(cmd, "model", models.Kinds())
	require(cmd, "grid")
	return cmd
}

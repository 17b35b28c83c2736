package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
)

func (a *app) evaluateCommand() *cobra.Command {
	o, asOf := lib.EvaluateOptions{Models: []string{string(models.Auto)}}, ""
	cmd := &cobra.Command{
		Use:   "evaluate HISTORY...",
		Short: "Score life models on cells that they have not seen",
		Long: `Evaluate cross-validates models by cell, beside a baseline that knows only age.
Every cycle of a test cell's life is predicted from what was known then, or an
even sample of them where over 250 cells are scored.

Model files are scored beside kinds, all on the cells that no file was trained on,
and each is set against the first. So are the --forecasts of a model from elsewhere.

With --test it trains on all of HISTORY and tests on other cells instead. If their
records stop early, --truth gives the life that each had left, and each is scored
at its last row.

Where no battery has failed, --as-of trains on what was known at a date or cycle,
and scores the forecasts of health against the readings that followed. To learn
what that is worth on cells that did fail, --train-until hides their ends.`,
		Example: "  voltplan evaluate cells.parquet --models auto,mdn -o evaluation\n" +
			"  voltplan evaluate train.txt --run-to-failure --test test.txt --truth rul.txt --cap 125",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asOf != "" {
				return a.deliver(cmd)(lib.Backtest(cmd.Context(), lib.BacktestOptions{Learning: o.Learning, Models: o.Models, AsOf: asOf}))
			}
			return a.deliver(cmd)(lib.Evaluate(cmd.Context(), o))
		},
	}
	a.addLearningFlags(cmd, &o.Learning)
	addCapFlag(cmd, &o.Learning)
	bind(cmd, &o.Models, "models", "`KINDS` of model (auto, fade, two-stage, end-to-end, mdn, lstm, lstm-mc, spo) or model files")
	addOutsideFlags(cmd, &o.Outside)
	bind(cmd, &o.Test, "test", "test on the cells of this `FILE` or folder")
	bind(cmd, &o.Truth, "truth", "`FILE` with the true life left of each test cell")
	bind(cmd, &asOf, "as-of", "train on what was known at this `DATE|CYCLE`, and score the health readings that followed")
	addTrainUntilFlag(cmd, &o.TrainUntil)
	addFoldsFlag(cmd, &o.Folds)
	outputFlag(cmd)
	completeFrom(cmd, "models", models.Kinds())
	cmd.MarkFlagsMutuallyExclusive("folds", "test")
	for _, other := range []string{"folds", "test", "truth", "train-until", "run-to-failure", "forecasts", "write-folds"} {
		cmd.MarkFlagsMutuallyExclusive("as-of", other)
	}
	return cmd
}

package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
)

func (a *app) explainCommand() *cobra.Command {
	o := lib.ExplainOptions{Model: string(models.Auto)}
	cmd := &cobra.Command{
		Use:   "explain HISTORY...",
		Short: "Show what a life model's predictions rest on",
		Long: `Explain ranks a model's inputs by their Shapley values over the lives of the cells
in HISTORY. --model is a model file, or a kind of model to train on those cells.

With --battery it also shows what moves that battery's prediction away from the
typical one. The battery is looked up in --fleet, or else in HISTORY.`,
		Example: "  voltplan explain cells.parquet -o explanation\n" +
			"  voltplan explain cells.parquet --model fleet.model --fleet fleet/ --battery PH-12",
		RunE: func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.Explain(cmd.Context(), o)) },
	}
	a.addLearningFlags(cmd, &o.Learning)
	addCapFlag(cmd, &o.Learning)
	bind(cmd, &o.Model, "model", "`FILE|KIND`: a trained model, or a kind to train")
	bind(cmd, &o.Battery, "battery", "explain the prediction for the battery of this `NAME`")
	bind(cmd, (*fileList)(&o.Fleet), "fleet", "`FILE` or folder that holds the battery")
	optional(cmd, &o.Cycle, 0, "cycle", "explain the battery as it was after `N` cycles (default: its last row)")
	outputFlag(cmd)
	return cmd
}

package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
)

func (a *app) trainCommand() *cobra.Command {
	o := lib.TrainOptions{Model: models.Auto}
	cmd := &cobra.Command{
		Use:   "train HISTORY... -o FILE",
		Short: "Train a life model on cells that have been cycled",
		Long: `Train fits a model of remaining life to raw logs or per-cycle tables, given as
files or folders. Cells that have not reached end of life count too, as censored.
The model file holds all that predict and schedule need.

The default, auto, blends the path of health (the fade model), age alone and small
regressions by how they do on held-out cells. It and fade need no failed cell.
Two-stage and end-to-end are the same networks, trained on the life or on the
decision. An end-to-end model keeps the costs that you give it, and suits any pace.
An spo model learns the costs of one set of stakes, so give it the --per-day,
--window and costs that you will plan with.`,
		Example: "  voltplan train cells.parquet -o fleet.model\n  voltplan train logs/ --model mdn --eol 0.8 -o mdn.model",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.Train(cmd.Context(), o)) },
	}
	a.addLearningFlags(cmd, &o.Learning)
	addCapFlag(cmd, &o.Learning)
	bind(cmd, (*string)(&o.Model), "model", "`KIND` of model: auto, fade, two-stage, end-to-end, mdn, lstm, lstm-mc, spo or age")
	cmd.Flags().StringVarP(&o.Output, "output", "o", "", "write the model to `FILE`")
	completeFrom(cmd, "model", models.Kinds())
	require(cmd, "output")
	return cmd
}

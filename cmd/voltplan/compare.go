package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/maintenance"
)

func (a *app) compareCommand() *cobra.Command {
	o := lib.CompareOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "compare HISTORY...",
		Short: "Find which way of planning costs least on your cells",
		Long: `Compare simulates a fleet that is planned every morning for years. Each new
battery is one of your cells, predicted by a model that never saw it. A policy's
regret is what it costs above an oracle that knows every life.

Policies: oracle; the rules age, threshold and margin; the study's point, mean,
target-day, lstm-mc, mdn and spo; two-stage and end-to-end, the same networks
trained on the life or on the decision; and risk, which prices the real stakes
under the auto model. A model file is a policy too, and so are --forecasts.`,
		Example: "  voltplan compare cells.parquet -o comparison\n  voltplan compare cells.parquet --policies age,risk --slots 1,2,3",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.Compare(cmd.Context(), o)) },
	}
	a.addLearningFlags(cmd, &o.Learning)
	bind(cmd, &o.Policies, "policies", "`POLICIES` or model files to set beside the oracle (default all)")
	addOutsideFlags(cmd, &o.Outside)
	bind(cmd, &o.TrainCells, "train-cells", "also learn from only `N` failures; a list gives a curve of regret")
	bind(cmd, &o.LossGrid, "loss-grid", "also try each loss under each pricing")
	bind(cmd, o.Aircraft, "aircraft", "`N` aircraft in the fleet")
	bind(cmd, &o.Slots, "slots", "`N` hangar slots a day; a list shows what capacity is worth")
	bind(cmd, o.Years, "years", "`YEARS` in a run")
	bind(cmd, o.Runs, "runs", "`N` runs")
	bind(cmd, &o.TestEvery, "test-every", "hide all readings but one every so many `CYCLES`")
	bind(cmd, &o.Testing, "testing", "`ROUTINE`: fixed, or planned to test where that pays (default fixed)")
	optional(cmd, &o.TestCost, 0, "test-cost", "`COST` of a capacity test")
	bind(cmd, &o.ReplanEvery, "replan-every", "fix each plan's jobs for this many `DAYS` (default 1)")
	completeFrom(cmd, "testing", []string{"fixed", "planned"})
	addTrainUntilFlag(cmd, &o.TrainUntil)
	addFoldsFlag(cmd, &o.Folds)
	addSolvingFlags(cmd, &o.Solver, &o.TimeLimit)
	bind(cmd, &o.WriteMPS, "write-mps", "write the first morning's problem under the last policy to an MPS `FILE`")
	outputFlag(cmd)
	completeFrom(cmd, "policies", maintenance.Policies())
	return cmd
}

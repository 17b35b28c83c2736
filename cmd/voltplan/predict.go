package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) predictCommand() *cobra.Command {
	var o lib.FleetOptions
	cmd := &cobra.Command{
		Use:   "predict FLEET... | --register FILE",
		Short: "Predict the life left in each battery",
		Long: `Predict gives each battery's remaining life in cycles after its last row: the
mean, the median and a 90% interval. FLEET is raw logs or per-cycle tables, as
files or folders. Without --model it fits a fade model to those records.

Where they have dates it says how old they are, and what is left after the missions
flown since. It grounds the same batteries as schedule does.`,
		Example: "  voltplan predict fleet/\n  voltplan predict fleet/ --model fleet.model --fleet fleet.xlsx -o prediction",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.Predict(cmd.Context(), o)) },
	}
	a.addFleetFlags(cmd, &o)
	addPaceFlag(cmd, &o.Stakes, paceFromDates)
	outputFlag(cmd)
	return cmd
}

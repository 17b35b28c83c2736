package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) towRouteCommand() *cobra.Command {
	o := lib.TowOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "route --airport FILE --flights FILE",
		Short: "Time a day's tows so that they never conflict",
		Long: `Route chooses when each tow passes each node of its path, so that no two moving
tows come within their clearance, in a straight line. It looks for the lowest largest
delay, then the least total delay, and compares with the greedy rule.`,
		Example: "  voltplan tow route " + towExampleInputs + " -o routes",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.TowRoute(cmd.Context(), o)) },
	}
	a.addTowFlags(cmd, &o)
	return cmd
}

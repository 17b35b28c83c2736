package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check DIR",
		Short: "Verify a saved plan",
		Long: `Check recomputes a saved plan's feasibility and cost from the inputs stored with
it, using none of the code that searched for it. DIR is a folder that -o wrote,
or its plan.json. A plan that breaks a rule gives exit code 1.`,
		Example: "  voltplan check week",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.deliver(cmd)(lib.Check(args[0])) },
	}
}

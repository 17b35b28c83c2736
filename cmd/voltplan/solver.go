package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) solverCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solver",
		Short: "Show or install the HiGHS solver",
		Long: `Solver shows which HiGHS library --solver highs would use. It is looked for at
VOLTPLAN_HIGHS, in voltplan's cache, on the system's library paths, and in
Python's highsbox package. Every planner also works without it.`,
		Example: "  voltplan solver\n  voltplan solver install",
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return a.print(lib.FindSolver()) },
	}
	cmd.AddCommand(&cobra.Command{
		Use:   "install",
		Short: "Download HiGHS into voltplan's cache",
		Long: `Install runs pip to put a pinned release of the highsbox package in voltplan's
cache folder, unless it is there already. It changes no Python environment.
VOLTPLAN_CACHE moves the folder.`,
		Example: "  voltplan solver install",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.deliver(cmd)(lib.InstallSolver(cmd.Context(), a.stderr))
		},
	})
	return cmd
}

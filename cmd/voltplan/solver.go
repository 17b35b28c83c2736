package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/plan/mip"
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
		RunE:    func(*cobra.Command, []string) error { return a.showSolver(mip.Open()) },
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
			solver, err := mip.Install(cmd.Context(), a.stderr)
			if err != nil {
				return err
			}
			return a.showSolver(solver, nil)
		},
	})
	return cmd
}

// showSolver takes an absent solver for an answer, not a failure.
func (a *app) showSolver(solver *mip.Solver, absent error) error {
	if absent != nil {
		return a.show(result{answer: absent.Error() + ".", json: map[string]any{"found": false, "reason": absent.Error()}})
	}
	return a.show(result{
		answer: fmt.Sprintf("HiGHS %s is at %s (%s).", solver.Version, solver.Path, solver.Source),
		json:   map[string]any{"found": true, "version": solver.Version, "path": solver.Path, "source": solver.Source},
	})
}

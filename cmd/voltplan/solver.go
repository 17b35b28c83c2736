package main

import (
	"os"
	"path/filepath"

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
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.FindSolver(), nil) },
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

// preferOwnPython puts first on the path the Python of the virtual environment
// that a wheel has put the command in, active or not: its HiGHS is found so.
func preferOwnPython() {
	self, err := os.Executable()
	if err != nil {
		return
	}
	if self, err = filepath.EvalSymlinks(self); err != nil {
		return
	}
	scripts := filepath.Dir(self)
	if _, err := os.Stat(filepath.Join(scripts, "..", "pyvenv.cfg")); err == nil {
		_ = os.Setenv("PATH", scripts+string(os.PathListSeparator)+os.Getenv("PATH")) // the name is valid
	}
}

package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) inspectCommand() *cobra.Command {
	var o lib.InspectOptions
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show what is read of any input, and how",
		Long: `Inspect reads files or folders as every command reads records, and shows each
file's format, each column's role and unit, and what was left out. The warnings
are its guesses. It goes on past a file that would be refused, and lists the
columns of a table of any other kind. With -o it draws each battery's voltage,
current and capacities, with the rejected readings marked.`,
		Example: "  voltplan inspect logs/ -o seen\n  voltplan inspect rig7.csv --column voltage=U_cell",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.deliver(cmd)(lib.Inspect(cmd.Context(), o))
		},
	}
	a.addRecordFlags(cmd, &o.Records)
	outputFlag(cmd)
	return cmd
}

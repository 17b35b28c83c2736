package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) featuresCommand() *cobra.Command {
	o := lib.FeaturesOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "features LOG...",
		Short: "Turn cycling logs into a table with a row for each cycle",
		Long: `Features reads raw logs, as files or folders, and finds each cell's cycles and
capacity tests from the signals. A flight gets 32 features, any other cycle 19.
It knows the eVTOL logs and the exports of Arbin, Maccor, BioLogic, Neware,
Battery Archive and the Battery Data Format, plain or gzipped. The warnings say
what was dropped or repaired. Every command that takes logs takes the table too.`,
		Example: "  voltplan features logs/ -o cells.parquet\n  voltplan features rig7.csv --column voltage=U_cell -o cells.xlsx",
		RunE: func(cmd *cobra.Command, _ []string) error {
			o.SummaryOnly = a.callDir == "" // a caller is handed the table
			result, err := lib.Features(cmd.Context(), o)
			if err == nil && o.Output != "" {
				a.logf("Wrote %s", o.Output)
			}
			return a.deliver(cmd)(result, err)
		},
	}
	cmd.Flags().StringVarP(&o.Output, "output", "o", "", "write the table to `FILE`: .parquet, .csv or .xlsx")
	a.addRecordFlags(cmd, &o.Records)
	addShardingFlags(cmd, &o.Sharding)
	return cmd
}

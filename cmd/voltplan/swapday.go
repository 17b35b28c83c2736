package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) swapDayCommand() *cobra.Command {
	o := lib.SwapDayOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "day --flights FILE --airports FILE --power KW --spares N",
		Short: "Plan one day's charging at a hub",
		Long: `Day decides which battery charges when, and on which flight it leaves, at the
least cost of electricity and delay. It also gives a cost that no plan can beat.
A day runs from 03:00 local time to the next 03:00.`,
		Example: `  voltplan swap day --flights network/flights.csv --airports network/airports.csv \
      --hubs HBN,HBS --hub HBN --date 2026-03-18 --power 560 --spares 4 -o day`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.SwapDay(cmd.Context(), o)) },
	}
	bind(cmd, &o.Hub, "hub", "the `AIRPORT` to plan (default the first of --hubs)")
	bind(cmd, &o.Date, "date", "the `DATE` to plan, such as 2025-10-01 (default the hub's busiest)")
	bind(cmd, &o.Size.PowerKW, "power", "the hub's charging power, in `KW`")
	bind(cmd, &o.Size.Spares, "spares", "the hub's `N` spare batteries")
	a.addSwapFlags(cmd, &o.SwapOptions)
	addPackFlags(cmd, &o.PackOptions)
	addMPSFlag(cmd, &o.WriteMPS)
	require(cmd, "power")
	require(cmd, "spares")
	return cmd
}

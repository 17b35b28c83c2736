package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) towSizeCommand() *cobra.Command {
	o := lib.TowSizeOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "size --airport FILE --flights FILE",
		Short: "Find the smallest fleet that tows every flight",
		Long: `Size routes the day's tows, and then finds the fewest vehicles of each weight
class that do them all, with a number below which no fleet will do. It spreads
their charging as flat as it can, and reports the plugs and the power that takes.
Flights of several days get one fleet. A tow that no vehicle can do, or limits
that no plan keeps, give exit code 3.`,
		Example: "  voltplan tow size " + towExampleInputs + " --reserve-share 0.1 -o fleet\n" +
			"  voltplan tow size " + towExampleInputs + " --sweep --sweep-kwh 100,200,400",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.TowSize(cmd.Context(), o)) },
	}
	a.addTowFlags(cmd, &o.TowOptions)
	addBatteryFlags(cmd, o.Settings)
	bind(cmd, o.DayShare, "day-share", "the `SHARE` of several days on which the fleet must tow every flight")
	bind(cmd, o.Effort, "effort", "search this many `TIMES` as long as usual")
	bind(cmd, &o.Sweep, "sweep", "also size one class's fleet for many batteries, under each policy")
	bind(cmd, &o.SweepKWh, "sweep-kwh", "the battery `SIZES` to sweep (default 25% to 125% of the class's, in steps of 5%)")
	bind(cmd, &o.Class, "class", "the `CLASS` to sweep: narrow, wide or heavy")
	addWearFlags(cmd, &o.WearOptions)
	bind(cmd, o.VehicleCost, "vehicle-cost", "`EUR` a day for a vehicle without its pack, to rank a sweep")
	bind(cmd, o.ChargerCost, "charger-cost", "`EUR` a day for each kW of a vehicle's charger, likewise")
	addPackFlags(cmd, &o.PackOptions)
	addShardingFlags(cmd, &o.Sharding)
	return cmd
}

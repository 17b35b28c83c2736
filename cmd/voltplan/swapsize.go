package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
)

func (a *app) swapSizeCommand() *cobra.Command {
	o := lib.SwapSizeOptions{}.WithDefaults()
	cmd := &cobra.Command{
		Use:   "size --flights FILE --airports FILE",
		Short: "Find each hub's charging power and spare batteries",
		Long: `Size finds the charging power and the number of spare batteries at which each
hub costs least over all days: capital, electricity and delay together. It never
recommends a size that leaves a departure without a battery or energy uncharged.
Beside it stand the sizes that are best for the busiest and the median day alone.
The network's total adds the packs' wear, charging away from the hubs, and delays
that are passed on.`,
		Example: `  voltplan swap size --flights network/flights.csv --airports network/airports.csv --hubs HBN,HBS -o size
  voltplan swap size --flights network/flights.csv --airports network/airports.csv --hubs 2 \
      --health 0.85 --max-delay 15 --seasons --sweep-range 480,610,775`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(lib.SwapSize(cmd.Context(), o)) },
	}
	a.addSwapFlags(cmd, &o.SwapOptions)
	bind(cmd, &o.Capital.PowerEURPerKWDay, "power-cost", "`EUR` a day for each kW of charging power")
	bind(cmd, &o.Capital.SpareEURPerDay, "spare-cost", "`EUR` a day for each spare battery")
	bind(cmd, o.PowerStepKW, "power-step", "power is bought in steps of this many `KW`")
	bind(cmd, &o.BestHubs, "best-hubs", "choose the cheapest `N` hubs that fly as many legs as the busiest N, in place of --hubs")
	addWearFlags(cmd, &o.WearOptions)
	bind(cmd, &o.Seasons, "seasons", "also size for the IATA summer and winter seasons apart")
	bind(cmd, &o.SweepRangeKm, "sweep-range", "also size for each of these ranges in `KM`, such as 480,610,775")
	bind(cmd, &o.SweepTraffic, "sweep-traffic", "also size for each of these traffic `FACTORS`, such as 1,2,3,4")
	addShardingFlags(cmd, &o.Sharding)
	return cmd
}

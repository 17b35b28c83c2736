package main

import (
	"cmp"
	"context"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

// towDispatchFlags hold the options of a replay, and those that make it one plan instead.
type towDispatchFlags struct {
	lib.TowReplayOptions
	planners  []string
	at, state string
}

func (a *app) towDispatchCommand() *cobra.Command {
	o := towDispatchFlags{TowReplayOptions: lib.TowReplayOptions{}.WithDefaults()}
	const inputs = "  voltplan tow dispatch " + towExampleInputs + " --history airport/past-flights.csv"
	cmd := &cobra.Command{
		Use:   "dispatch --airport FILE --flights FILE --vehicles N",
		Short: "Choose whom a fixed fleet tows while flights run early and late",
		Long: `Dispatch replays each day minute by minute under three planners: the oracle knows
every actual time, point believes the latest estimate, and stochastic allows for
the errors that estimates have had. With --at and --state it makes one plan for
a fleet at work, and says what each vehicle should do next.`,
		Example: inputs + " --vehicles 1,2 -o dispatch\n" + inputs + " --simple\n" + inputs + " --at 12:00 --state airport/state.csv",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.deliver(cmd)(o.run(cmd.Context())) },
	}
	o.add(cmd)
	a.addTowFlags(cmd, &o.TowOptions)
	addBatteryFlags(cmd, o.Settings)
	bind(cmd, &o.Costs.FuelEURPerL, "fuel-price", "`EUR` a litre of jet fuel")
	bind(cmd, &o.Costs.CO2EURPerT, "co2-price", "`EUR` a tonne of CO2")
	bind(cmd, &o.Costs.ElectricityEURPerKWh, "electricity-price", "`EUR` a kWh")
	bind(cmd, &o.Costs.DelayEURPerMin, "delay-cost", "`EUR` a minute that a departure waits for its vehicle")
	addWearFlags(cmd, &o.WearOptions)
	addPackFlags(cmd, &o.PackOptions)
	addShardingFlags(cmd, &o.Sharding)
	return cmd
}

func (o *towDispatchFlags) add(cmd *cobra.Command) {
	bind(cmd, &o.Vehicles, "vehicles", "the fleet's size, or several `SIZES` to compare, such as 5,10,20")
	bind(cmd, &o.Class, "class", "the `CLASS` of the vehicles: narrow, wide or heavy")
	bind(cmd, &o.Replan, "replan", "the time between plans, or several `TIMES` to compare, such as 5m,20m,40m").DefValue = "5m"
	bind(cmd, &o.planners, "planners", "`NAMES` among oracle, point and stochastic (default all; with --at, stochastic)")
	bind(cmd, (*fileList)(&o.History), "history", "a `FILE` of past flights or past estimates to learn from; may be repeated (default the other days of --flights)")
	bind(cmd, (*fileList)(&o.Estimates), "estimates", "a `FILE` of the planned days' own estimates: flight, seen_at, estimate; may be repeated")
	minutesFlag(cmd, "notice", dispatch.DefaultTerms().Feed.NoticeS/60, "how far ahead an actual time is known (0 with --estimates or --at, unless given)",
		func(d time.Duration) { o.Notice = &d })
	bind(cmd, o.Freeze, "freeze", "how far ahead a departure stays towed or not towed")
	bind(cmd, &o.Simple, "simple", "size a fleet for the schedule, and count the flights that it leaves untowed")
	bind(cmd, &o.at, "at", "plan once, at this `TIME`, such as 14:05 or \"2025-10-29 14:05\"")
	bind(cmd, &o.state, "state", "with --at, the `FILE` of the vehicles' places and charge")
	completeFrom(cmd, "planners", lib.TowPlanners())
	cmd.MarkFlagsRequiredTogether("at", "state")
}

func (o towDispatchFlags) run(ctx context.Context) (lib.Result, error) {
	for _, name := range o.planners {
		o.Planners = append(o.Planners, dispatch.Planner(name))
	}
	if o.at == "" {
		return lib.TowReplay(ctx, o.TowReplayOptions)
	}
	if len(o.Vehicles) > 0 || o.Simple || o.Sharded() || len(o.Planners) > 1 {
		return nil, notice.Invalidf("--at makes one plan, for the vehicles of --state: leave out --vehicles, --simple and --shard, and name one planner at most")
	}
	return lib.TowAdvise(ctx, lib.TowAdviseOptions{TowDispatchOptions: o.TowDispatchOptions, At: o.at, State: o.state, Planner: cmp.Or(o.Planners...)})
}

package main

import (
	"context"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

// maxTowSweep is the most values that --vehicles and --replan each take.
const maxTowSweep = 50

var towPlanners = []dispatch.Planner{dispatch.Oracle, dispatch.Point, dispatch.Stochastic}

type towDispatchOptions struct {
	towFlags
	class     string
	vehicles  []int
	replans   []time.Duration
	planners  []string
	simple    bool
	at, state string

	history, estimates []string
	terms              dispatch.Terms
	notice, freeze     time.Duration
	shards             shardFlags
}

func (a *app) towDispatchCommand() *cobra.Command {
	var o towDispatchOptions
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
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("notice") && (o.at != "" || len(o.estimates) > 0) {
				o.notice = 0
			}
			return a.towDispatch(cmd.Context(), &o)
		},
	}
	o.addDispatch(cmd)
	o.add(cmd)
	o.addBatteries(cmd)
	o.addCosts(cmd)
	o.shards.add(cmd)
	cmd.MarkFlagsRequiredTogether("at", "state")
	return cmd
}

func (o *towDispatchOptions) addDispatch(cmd *cobra.Command) {
	o.terms = dispatch.DefaultTerms()
	flags := cmd.Flags()
	flags.IntSliceVar(&o.vehicles, "vehicles", nil, "the fleet's size, or several `SIZES` to compare, such as 5,10,20")
	flags.StringVar(&o.class, "class", "narrow", "the `CLASS` of the vehicles: narrow, wide or heavy")
	flags.DurationSliceVar(&o.replans, "replan", []time.Duration{5 * time.Minute}, "the time between plans, or several `TIMES` to compare, such as 5m,20m,40m")
	flags.Lookup("replan").DefValue = "5m"
	flags.StringSliceVar(&o.planners, "planners", nil, "`NAMES` among oracle, point and stochastic (default all; with --at, stochastic)")
	flags.StringArrayVar(&o.history, "history", nil, "a `FILE` of past flights or past estimates to learn from; may be repeated")
	flags.StringArrayVar(&o.estimates, "estimates", nil, "a `FILE` of the planned days' own estimates: flight, seen_at, estimate; may be repeated")
	minutesFlag(flags, &o.notice, "notice", time.Duration(o.terms.Feed.NoticeS)*time.Second, "how far ahead an actual time is known (0 with --estimates or --at, unless given)")
	minutesFlag(flags, &o.freeze, "freeze", time.Duration(o.terms.FreezeS)*time.Second, "how far ahead a departure stays towed or not towed")
	flags.BoolVar(&o.simple, "simple", false, "size a fleet for the schedule, and count the flights that it leaves untowed")
	flags.StringVar(&o.at, "at", "", "plan once, at this `TIME`, such as 14:05 or \"2025-10-29 14:05\"")
	flags.StringVar(&o.state, "state", "", "with --at, the `FILE` of the vehicles' places and charge")
	completeFrom(cmd, "planners", towPlanners)
}

func (o *towDispatchOptions) addCosts(cmd *cobra.Command) {
	flags, c := cmd.Flags(), &o.terms.Costs
	flags.Float64Var(&c.FuelEURPerL, "fuel-price", c.FuelEURPerL, "`EUR` a litre of jet fuel")
	flags.Float64Var(&c.CO2EURPerT, "co2-price", c.CO2EURPerT, "`EUR` a tonne of CO2")
	flags.Float64Var(&c.ElectricityEURPerKWh, "electricity-price", c.ElectricityEURPerKWh, "`EUR` a kWh")
	flags.Float64Var(&c.DelayEURPerMin, "delay-cost", c.DelayEURPerMin, "`EUR` a minute that a departure waits for its vehicle")
}

func (a *app) towDispatch(ctx context.Context, o *towDispatchOptions) error {
	o.terms.Feed.NoticeS, o.terms.FreezeS = o.notice.Seconds(), o.freeze.Seconds()
	o.vehicles, o.replans = slices.Compact(slices.Sorted(slices.Values(o.vehicles))), slices.Compact(slices.Sorted(slices.Values(o.replans)))
	if err := o.validate(); err != nil {
		return err
	}
	solver, err := o.solver.open()
	if err != nil {
		return err
	}
	opt := dispatch.Options{Planner: dispatch.Stochastic, Seed: o.seed, Solver: solver, TimeLimit: o.solver.timeLimit}
	if o.at != "" {
		return a.towAdvise(ctx, o, opt)
	}
	return a.towReplay(ctx, o, opt)
}

func (o *towDispatchOptions) validate() error {
	for _, name := range o.planners {
		if !slices.Contains(towPlanners, dispatch.Planner(name)) {
			return data.Invalidf("--planners %s: want oracle, point or stochastic", name)
		}
	}
	replays := len(o.vehicles) > 0 || o.simple
	switch {
	case o.at == "" && !replays:
		return data.Invalidf("give the fleet: --vehicles N, --simple for one that is sized for the schedule, or --at with --state")
	case o.at != "" && (replays || o.shards.used() || len(o.planners) > 1):
		return data.Invalidf("--at makes one plan, for the vehicles of --state: leave out --vehicles, --simple and --shard, and name one planner at most")
	case len(o.vehicles) > maxTowSweep || len(o.replans) > maxTowSweep:
		return data.Invalidf("--vehicles and --replan take up to %d values each", maxTowSweep)
	case slices.ContainsFunc(o.vehicles, func(n int) bool { return n < 1 || n > dispatch.MaxVehicles }):
		return data.Invalidf("--vehicles: want sizes from 1 to %d", dispatch.MaxVehicles)
	case len(o.replans) == 0 || slices.ContainsFunc(o.replans, func(d time.Duration) bool { return d < time.Minute || d%time.Minute != 0 }):
		return data.Invalidf("--replan: want whole minutes, such as 5m")
	}
	return nil
}

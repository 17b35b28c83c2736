package main

import (
	"context"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/saved"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

// sweepEffort is the share of the effort that each of a sweep's many fleets gets.
const sweepEffort = 0.1

type towSizeOptions struct {
	towFlags
	effort   float64
	sweep    bool
	sweepKWh []float64
	class    string
	shards   shardFlags
}

func (a *app) towSizeCommand() *cobra.Command {
	var o towSizeOptions
	cmd := &cobra.Command{
		Use:   "size --airport FILE --flights FILE",
		Short: "Find the smallest fleet that tows every flight",
		Long: `Size routes the day's tows, and then finds the fewest vehicles of each weight
class that do them all, with a number below which no fleet will do. A tow that
no vehicle can do gives exit code 3.`,
		Example: "  voltplan tow size " + towExampleInputs + " -o fleet\n" +
			"  voltplan tow size " + towExampleInputs + " --sweep --sweep-kwh 100,200,400",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.towSize(cmd.Context(), &o) },
	}
	o.add(cmd)
	o.addBatteries(cmd)
	flags := cmd.Flags()
	flags.Float64Var(&o.effort, "effort", 1, "search this many `TIMES` as long as usual")
	flags.BoolVar(&o.sweep, "sweep", false, "also size one class's fleet for many batteries, under each policy")
	flags.Float64SliceVar(&o.sweepKWh, "sweep-kwh", nil, "the battery `SIZES` to sweep (default 25% to 125% of the class's, in steps of 5%)")
	flags.Lookup("sweep-kwh").DefValue = ""
	flags.StringVar(&o.class, "class", "narrow", "the `CLASS` to sweep: narrow, wide or heavy")
	o.shards.add(cmd)
	return cmd
}

func (a *app) towSize(ctx context.Context, o *towSizeOptions) error {
	if o.sweep = o.sweep || len(o.sweepKWh) > 0; o.shards.used() && !o.sweep {
		return data.Invalidf("--shard and --merge split a sweep: add --sweep")
	}
	if !(o.effort > 0) {
		return data.Invalidf("--effort %v: want a number above zero", o.effort)
	}
	solver, err := o.solver.open()
	if err != nil {
		return err
	}
	var view towreport.Fleet
	if view.Routes, err = a.routeDay(ctx, &o.towFlags, solver); err != nil {
		return err
	}
	if o.sweep {
		var whole bool
		if view.Sweep, whole, err = a.sweepBatteries(ctx, o, view.Routes); !whole {
			return err
		}
	}
	day, routes := view.Routes.Day, view.Routes.Plan
	if view.Plan, err = fleet.Size(ctx, day, routes.Timings, fleet.Options{Seed: o.seed, Effort: o.effort, Solver: solver, TimeLimit: o.solver.timeLimit}); err != nil {
		return err
	}
	if o.dir != "" {
		if err := a.saveTow(ctx, o.dir, view.Page(), view.Sheets(), saved.Plans{Day: day, Route: routes, Fleet: view.Plan}); err != nil {
			return err
		}
	}
	return a.show(result{
		answer: view.Answer(), tables: view.Tables(), notes: append([]string{view.Routes.Answer()}, view.Routes.Notes()...),
		warnings: view.Routes.Warnings, json: fleetJSON(view),
	})
}

func (a *app) sweepBatteries(ctx context.Context, o *towSizeOptions, routes towreport.Routes) (sized []fleet.Design, whole bool, err error) {
	class, err := o.settings.Class(o.class)
	if err != nil {
		return nil, false, err
	}
	if len(routes.Only(class).Tows) == 0 {
		return nil, false, data.Invalidf("there is no %s flight to sweep: choose another --class", o.class)
	}
	sizes := slices.Compact(slices.Sorted(slices.Values(o.sweepKWh)))
	for percent := 25.0; len(o.sweepKWh) == 0 && percent <= 125; percent += 5 {
		sizes = append(sizes, percent*o.settings.Classes[class].Battery.CapacityKWh/100)
	}
	designs, progress := fleet.Designs(sizes), a.progress("Sweeping")
	return sharded(ctx, a, &o.shards, len(designs), func(jobs []int) ([]fleet.Design, error) {
		var done atomic.Int64
		return parallel.Map(ctx, len(jobs), func(i int) (fleet.Design, error) {
			defer func() { progress(int(done.Add(1)), len(jobs)) }()
			return designs[jobs[i]].Size(ctx, routes.Day, routes.Plan.Timings, class, fleet.Options{Seed: o.seed, Effort: o.effort * sweepEffort})
		})
	})
}

func fleetJSON(view towreport.Fleet) map[string]any {
	day, total := view.Routes.Day, view.Plan.Total()
	var usage []towing.Usage
	for _, vehicle := range view.Plan.Vehicles {
		usage = append(usage, day.Usage(vehicle))
	}
	sweep := []map[string]any{}
	for _, d := range view.Sweep {
		point := map[string]any{"class": d.Name, "charging": d.Charging, "battery_kwh": d.BatteryKWh, "fleet": nil, "lower_bound": nil, "greedy_fleet": nil}
		if d.Feasible {
			point["fleet"], point["lower_bound"], point["greedy_fleet"] = d.Fleet, d.LowerBound, d.GreedyFleet
		}
		sweep = append(sweep, point)
	}
	object := routeJSON(view.Routes)
	maps.Copy(object, map[string]any{
		"fleet": total.Fleet, "lower_bound": total.LowerBound, "greedy_fleet": total.GreedyFleet, "greedy_untowed": total.GreedyUntowed,
		"charging": day.Settings.Charging, "health": day.Settings.Health,
		"classes": view.Plan.Classes, "vehicles": usage, "chargers": day.Draws(view.Plan.Vehicles), "sweep": sweep,
	})
	return object
}

package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/plan/swap"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/swapreport"
)

type swapSizeOptions struct {
	swapFlags
	sizing             swap.SizeOptions
	seasons            bool
	rangesKm, traffics []float64
	shards             shardFlags
}

func (a *app) swapSizeCommand() *cobra.Command {
	o := swapSizeOptions{sizing: swap.DefaultSizeOptions()}
	cmd := &cobra.Command{
		Use:   "size --flights FILE --airports FILE",
		Short: "Find each hub's charging power and spare batteries",
		Long: `Size finds the charging power and the number of spare batteries at which each
hub costs least over all days: capital, electricity and delay together. It never
recommends a size that leaves a departure without a battery or energy uncharged.
Beside it stand the sizes that are best for the busiest and the median day alone.`,
		Example: `  voltplan swap size --flights network/flights.csv --airports network/airports.csv --hubs HBN,HBS -o size
  voltplan swap size --flights network/flights.csv --airports network/airports.csv --hubs 2 \
      --health 0.85 --max-delay 15 --seasons --sweep-range 480,610,775`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.swapSize(cmd.Context(), &o) },
	}
	o.add(cmd)
	flags, capital := cmd.Flags(), &o.sizing.Capital
	flags.Float64Var(&capital.PowerEURPerKWDay, "power-cost", capital.PowerEURPerKWDay, "`EUR` a day for each kW of charging power")
	flags.Float64Var(&capital.SpareEURPerDay, "spare-cost", capital.SpareEURPerDay, "`EUR` a day for each spare battery")
	flags.Float64Var(&o.sizing.PowerStepKW, "power-step", o.sizing.PowerStepKW, "power is bought in steps of this many `KW`")
	flags.BoolVar(&o.seasons, "seasons", false, "also size for the IATA summer and winter seasons apart")
	flags.Float64SliceVar(&o.rangesKm, "sweep-range", nil, "also size for each of these ranges in `KM`, such as 480,610,775")
	flags.Float64SliceVar(&o.traffics, "sweep-traffic", nil, "also size for each of these traffic `FACTORS`, such as 1,2,3,4")
	flags.Lookup("sweep-range").DefValue, flags.Lookup("sweep-traffic").DefValue = "", ""
	o.solver.addChoice(cmd)
	o.shards.add(cmd)
	return cmd
}

func (a *app) swapSize(ctx context.Context, o *swapSizeOptions) error {
	solver, err := o.solver.open()
	if err != nil {
		return err
	}
	in, err := o.read()
	if err != nil {
		return err
	}
	o.sizing.Rules, o.sizing.Options = o.rules, swap.Options{Solver: solver, TimeLimit: o.solver.timeLimit, Seed: o.seed}
	study, err := newSwapStudy(in, o)
	if err != nil {
		return err
	}
	sizings, whole, err := sharded(ctx, a, &o.shards, len(study.jobs), func(jobs []int) ([]swap.Sizing, error) {
		return study.run(ctx, jobs, a.progress("Sizing hubs"))
	})
	if !whole {
		return err
	}
	for i, job := range study.jobs {
		job.keep(sizings[i])
	}
	view := study.view
	if err := a.saveSwapSizes(ctx, o.dir, view, in.Source); err != nil {
		return err
	}
	tables := []report.Table{view.Table(), view.SeasonTable()}
	for _, sweep := range view.Sweeps {
		tables = append(tables, sweep.Table())
	}
	return a.show(result{answer: view.Answer(), tables: tables, notes: []string{swapreport.BaselineNote}, warnings: in.Warnings, json: swapSizeJSON(view, in.Source)})
}

func (a *app) saveSwapSizes(ctx context.Context, dir string, view swapreport.Sizes, source swapreport.Source) (err error) {
	if dir == "" {
		return nil
	}
	saved, progress := swap.Saved{Rules: view.Options.Rules, Capital: view.Options.Capital}, a.progress("Costing nearby sizes")
	for i, h := range view.Hubs {
		progress(i, len(view.Hubs))
		if view.Hubs[i].Surface, err = swap.NewSurface(ctx, h.Days, view.Options, h.Best.Size); err != nil {
			return err
		}
		saved.Hubs = append(saved.Hubs, swap.SavedHub{Size: h.Best.Size, Recommended: true, CostEURPerDay: h.Best.CostEURPerDay, Days: h.Days, Plans: h.Plans})
	}
	progress(len(view.Hubs), len(view.Hubs))
	return a.saveSwap(ctx, dir, view.Page(source), saved, slices.Concat(view.Sheets(), source.Sheets()))
}

func swapSizeJSON(view swapreport.Sizes, source swapreport.Source) any {
	type object = map[string]any
	sized := func(a swap.Appraisal, more object) object {
		more["power_kw"], more["spares"], more["cost_eur_per_day"] = a.PowerKW, a.Spares, a.CostEURPerDay
		return more
	}
	hubs, sweeps := []object{}, []object{}
	for _, h := range view.Hubs {
		seasons := []object{}
		for _, s := range h.Seasons {
			seasons = append(seasons, sized(s.Appraisal, object{"season": s.Name, "days": s.Days}))
		}
		hub := sized(h.Best, object{"hub": h.Code, "departures_per_day": h.DeparturesPerDay(), "seasons": seasons})
		baseline := func(name string, a swap.Appraisal, day int) {
			hub[name+"_cost_eur_per_day"] = a.CostEURPerDay
			hub[name] = sized(a, object{"date": h.Days[day].Date(), "short_days": a.ShortDays})
		}
		baseline("peak_day", h.PeakDay, h.Peak)
		baseline("median_day", h.MedianDay, h.Median)
		hubs = append(hubs, hub)
	}
	for _, sweep := range view.Sweeps {
		for _, p := range sweep.Points {
			var each []object
			for i, a := range p.Hubs {
				each = append(each, sized(a, object{"hub": view.Hubs[i].Code}))
			}
			sweeps = append(sweeps, sized(swapreport.Total(p.Hubs...), object{"setting": sweep.Setting, "value": p.Value, "dropped_legs": p.DroppedLegs, "hubs": each}))
		}
	}
	return sized(view.Total(), object{"hubs": hubs, "sweeps": sweeps, "days": len(view.Hubs[0].Days), "legs": swapLegsJSON(source), "simulated": source.Timetable.Simulated})
}

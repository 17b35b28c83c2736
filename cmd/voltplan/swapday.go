package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/plan/swap"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/swapreport"
)

type swapDayOptions struct {
	swapFlags
	hub, date string
	size      swap.Size
}

func (a *app) swapDayCommand() *cobra.Command {
	var o swapDayOptions
	cmd := &cobra.Command{
		Use:   "day --flights FILE --airports FILE --power KW --spares N",
		Short: "Plan one day's charging at a hub",
		Long: `Day decides which battery charges when, and on which flight it leaves, at the
least cost of electricity and delay. It also gives a cost that no plan can beat.
A day runs from 03:00 local time to the next 03:00.`,
		Example: `  voltplan swap day --flights network/flights.csv --airports network/airports.csv \
      --hubs HBN,HBS --hub HBN --date 2026-03-18 --power 560 --spares 4 -o day`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.swapDay(cmd.Context(), &o) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.hub, "hub", "", "the `AIRPORT` to plan (default the first of --hubs)")
	flags.StringVar(&o.date, "date", "", "the `DATE` to plan, such as 2025-10-01 (default the hub's busiest)")
	flags.Float64Var(&o.size.PowerKW, "power", 0, "the hub's charging power, in `KW`")
	flags.IntVar(&o.size.Spares, "spares", 0, "the hub's `N` spare batteries")
	o.add(cmd)
	o.solver.add(cmd)
	cobra.CheckErr(cmd.MarkFlagRequired("power"))
	cobra.CheckErr(cmd.MarkFlagRequired("spares"))
	return cmd
}

func (a *app) swapDay(ctx context.Context, o *swapDayOptions) error {
	solver, err := o.solver.open()
	if err != nil {
		return err
	}
	in, day, err := o.readDay()
	if err != nil {
		return err
	}
	view := swapreport.Day{Problem: swap.Problem{Day: day, Size: o.size, Rules: o.rules}}
	if err := o.solver.writeMPS(ctx, view.MILP); err != nil {
		return err
	}
	if view.Plan, err = swap.Solve(ctx, view.Problem, swap.Options{Solver: solver, TimeLimit: o.solver.timeLimit, Seed: o.seed}); err != nil {
		return err
	}
	in.Warnings = append(in.Warnings, view.Plan.Warnings...)
	saved := swap.Saved{Rules: o.rules, Hubs: []swap.SavedHub{{Size: o.size, CostEURPerDay: view.Plan.CostEUR, Days: []swap.Day{day}, Plans: []swap.Plan{view.Plan}}}}
	if o.dir != "" {
		if err := a.saveSwap(ctx, o.dir, view.Page(in.Source), saved, slices.Concat(view.Sheets(), in.Sheets())); err != nil {
			return err
		}
	}
	r := result{answer: view.Answer(), tables: []report.Table{view.Costs(), view.Departures()}, warnings: in.Warnings, json: swapDayJSON(view, in.Source)}
	if hubs := len(in.Network.Hubs); hubs > 1 && o.hub == "" {
		r.notes = []string{fmt.Sprintf("%s is the first of %d hubs: --hub plans another.", day.Hub, hubs)}
	}
	return a.show(r)
}

func (o *swapDayOptions) readDay() (*swapInput, swap.Day, error) {
	var named []string
	if o.hub != "" {
		named = []string{o.hub}
	}
	in, err := o.read(named...)
	if err != nil {
		return nil, swap.Day{}, err
	}
	hub := in.Network.Hubs[0]
	if o.date == "" {
		all, err := in.Network.Days(hub, o.rules, o.twoRate) // whose prices do not matter yet
		if err != nil {
			return nil, swap.Day{}, err
		}
		o.date = slices.MaxFunc(all, func(a, b swap.Day) int { return len(a.Departures) - len(b.Departures) }).Date()
	}
	date, err := swapDate("--date", o.date)
	if err != nil {
		return nil, swap.Day{}, err
	}
	day, err := in.Network.Day(hub, date, o.rules, in.tariff)
	if err != nil {
		return nil, swap.Day{}, err
	}
	days, err := in.scaled([]swap.Day{day}, o.traffic)
	if err != nil {
		return nil, swap.Day{}, err
	}
	in.warnOfStandIns(days)
	return in, days[0], nil
}

func swapDayJSON(view swapreport.Day, source swapreport.Source) any {
	type departure struct {
		swap.Departure
		swap.Swap
	}
	departures := make([]departure, len(view.Day.Departures))
	for j, f := range view.Day.Departures {
		departures[j] = departure{f, view.Plan.Swaps[j]}
	}
	return struct {
		swap.Size
		swap.Outcome
		Hub           string         `json:"hub"`
		Date          string         `json:"date"`
		LowerBoundEUR *float64       `json:"lower_bound_eur"`
		Overnight     int            `json:"overnight"`
		Arrivals      []swap.Arrival `json:"arrivals"`
		Departures    []departure    `json:"departures"`
		Charges       []swap.Charge  `json:"charges"`
		Legs          map[string]int `json:"legs"`
		Simulated     bool           `json:"simulated"`
	}{
		view.Size, view.Plan.Outcome, view.Day.Hub, view.Day.Date(), view.Plan.LowerBoundEUR, view.Day.Overnight,
		append([]swap.Arrival{}, view.Day.Arrivals...), departures, append([]swap.Charge{}, view.Plan.Charges...),
		swapLegsJSON(source), source.Timetable.Simulated,
	}
}

package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing/route"
	"github.com/voltplan/voltplan/plan/towing/saved"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

func (a *app) towRouteCommand() *cobra.Command {
	var o towFlags
	cmd := &cobra.Command{
		Use:   "route --airport FILE --flights FILE",
		Short: "Time a day's tows so that they never conflict",
		Long: `Route chooses when each tow passes each node of its path, so that tows keep their
distance and never overtake or meet head-on. It looks for the lowest largest
delay, then the least total delay, and compares with the greedy rule.`,
		Example: "  voltplan tow route " + towExampleInputs + " -o routes",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.towRoute(cmd.Context(), &o) },
	}
	o.add(cmd)
	return cmd
}

func (a *app) towRoute(ctx context.Context, o *towFlags) error {
	solver, err := o.solver.open()
	if err != nil {
		return err
	}
	view, err := a.routeDay(ctx, o, solver)
	if err != nil {
		return err
	}
	if o.dir != "" {
		if err := a.saveTow(ctx, o.dir, view.Page(), view.Sheets(), saved.Plans{Day: view.Day, Route: view.Plan}); err != nil {
			return err
		}
	}
	return a.show(result{answer: view.Answer(), tables: []report.Table{view.Delays(), view.Holds()}, notes: view.Notes(), warnings: view.Warnings, json: routeJSON(view)})
}

func (a *app) routeDay(ctx context.Context, o *towFlags, solver *mip.Solver) (view towreport.Routes, err error) {
	if view.Input, err = o.readDay(a.tables); err != nil {
		return view, err
	}
	view.Plan, err = route.Solve(ctx, view.Day, route.Options{Seed: o.seed, Solver: solver, TimeLimit: o.solver.timeLimit})
	return view, err
}

func routeJSON(view towreport.Routes) map[string]any {
	holds := []map[string]any{}
	for _, hold := range view.Plan.Holds {
		holds = append(holds, map[string]any{"flight": view.Tows[hold.Tow].Flight, "wait_s": hold.WaitS})
	}
	return towJSON(view.Input, map[string]any{
		"mean_delay_s": view.Plan.Delay.MeanS, "max_delay_s": view.Plan.Delay.MaxS, "holds": holds, "delay_optimal": view.Plan.Optimal,
		"greedy_mean_delay_s": view.Plan.Greedy.MeanS, "greedy_max_delay_s": view.Plan.Greedy.MaxS,
	})
}

package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/lifereport"
)

type predictOptions struct {
	fleet  fleetFlags
	stakes life.Stakes
	dir    string
}

func (a *app) predictCommand() *cobra.Command {
	o := predictOptions{stakes: life.DefaultStakes()}
	cmd := &cobra.Command{
		Use:   "predict FLEET...",
		Short: "Predict the life left in each battery",
		Long: `Predict gives each battery's remaining life in cycles after its last row: the
mean, the median and a 90% interval. FLEET is raw logs or per-cycle tables, as
files or folders. Without --model it fits a fade model to those records.

Where they have dates it says how old they are, and what is left after the missions
flown since. It grounds the same batteries as schedule does.`,
		Example: "  voltplan predict fleet/\n  voltplan predict fleet/ --model fleet.model --fleet fleet.xlsx -o prediction",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.predict(cmd.Context(), args, o) },
	}
	o.fleet.add(cmd)
	cmd.Flags().Float64Var(&o.stakes.PerDay, "per-day", o.stakes.PerDay, perDayUsage)
	outputFlag(cmd, &o.dir)
	return cmd
}

func (a *app) predict(ctx context.Context, paths []string, o predictOptions) error {
	start, err := o.fleet.startDate()
	if err != nil {
		return err
	}
	fleet, err := a.assessFleet(ctx, paths, o.fleet, o.stakes)
	if err != nil {
		return err
	}
	batteries, stale := maintenance.Request{Assets: fleet.assets, Stakes: o.stakes, NewLife: fleet.model.NewLife(), Start: start}.Standings()
	view := lifereport.Prediction{Batteries: batteries, Simulated: fleet.simulated, Warnings: slices.Concat(fleet.sheetWarnings, stale, fleet.warnings)}
	if err := a.save(ctx, o.dir, pageFile(view.Page()), sheetFile(view.Sheet())); err != nil {
		return err
	}
	return a.show(result{
		answer: view.Answer(), tables: []report.Table{view.Table()}, warnings: view.Warnings,
		json: map[string]any{"assets": standingsJSON(batteries), "model": fleet.model.Kind, "simulated": fleet.simulated},
	})
}

func standingsJSON(batteries []maintenance.Standing) []any {
	assets := make([]any, len(batteries))
	for i, b := range batteries {
		low, high := b.Life.Interval90()
		lowNow, highNow := b.Left.Interval90()
		var ageDays any
		if !b.LastSeen.IsZero() {
			ageDays = b.StaleDays
		}
		assets[i] = map[string]any{
			"asset": b.Condition.Asset, "aircraft": b.Aircraft, "cycles": b.Cycles, "health": number(b.Health),
			"past_end_of_life": b.Spent, "do_not_fly": b.Grounded, "outside_training": b.Doubts != "",
			"rul_mean": number(b.Life.Mean()), "rul_p05": number(low), "rul_p50": number(b.Life.Quantile(0.5)), "rul_p95": number(high),
			"last_data": dateJSON(b.LastSeen), "data_age_days": ageDays, "missions_per_day": b.MissionsPerDay,
			"rul_now_p05": number(lowNow), "rul_now_p50": number(b.Left.Quantile(0.5)), "rul_now_p95": number(highNow),
			"landing_margin_v": number(lifereport.MarginV(b.Landing)), "landing_margin_thin": b.Landing.Thin(),
		}
	}
	return assets
}

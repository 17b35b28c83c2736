package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/lifereport"
)

// fleetFlags say which batteries in service a command reads, and with what model.
type fleetFlags struct {
	sourceFlags
	model string
	// uncapped drops the model's --cap, where that only limits what it says.
	uncapped bool
}

func (f *fleetFlags) add(cmd *cobra.Command) {
	f.sourceFlags.add(cmd)
	cmd.Flags().StringVar(&f.model, "model", "", "the model `FILE` that train wrote")
	require(cmd, "model")
}

// assessed is a fleet's batteries as a model sees them.
type assessed struct {
	model     *models.Model
	batteries []life.Condition
	simulated bool
	warnings  []string
}

func (a *app) assessFleet(ctx context.Context, paths []string, f fleetFlags) (fleet assessed, err error) {
	if fleet.model, err = models.Load(f.model); err != nil {
		return fleet, err
	}
	if f.uncapped && !fleet.model.Kind.IsNeural() {
		fleet.model.Cap = 0
	}
	histories, warnings, err := a.loadHistories(ctx, paths, f.sourceFlags)
	if err != nil {
		return fleet, err
	}
	if fleet.batteries, fleet.warnings, err = fleet.model.Assess(ctx, histories); err != nil {
		return fleet, err
	}
	fleet.warnings, fleet.simulated = append(warnings, fleet.warnings...), fleet.model.Training.Simulated
	for _, h := range histories {
		fleet.simulated = fleet.simulated || h.Simulated
	}
	if fleet.simulated {
		fleet.warnings = append(fleet.warnings, simulatedWarning)
	}
	return fleet, nil
}

type predictOptions struct {
	fleet fleetFlags
	dir   string
}

func (a *app) predictCommand() *cobra.Command {
	var o predictOptions
	cmd := &cobra.Command{
		Use:   "predict FLEET... --model FILE",
		Short: "Predict the life left in each battery",
		Long: `Predict gives each battery's remaining life in cycles after its last row: the
mean, the median and a 90% interval. FLEET is raw logs or per-cycle tables, as
files or folders. It warns of batteries unlike those that the model was trained on.`,
		Example: "  voltplan predict fleet/ --model fleet.model",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.predict(cmd.Context(), args, o) },
	}
	o.fleet.add(cmd)
	outputFlag(cmd, &o.dir)
	return cmd
}

func (a *app) predict(ctx context.Context, paths []string, o predictOptions) error {
	fleet, err := a.assessFleet(ctx, paths, o.fleet)
	if err != nil {
		return err
	}
	view := lifereport.Prediction{Batteries: fleet.batteries, Simulated: fleet.simulated, Warnings: fleet.warnings}
	if err := a.save(ctx, o.dir, pageFile(view.Page()), sheetFile(view.Sheet())); err != nil {
		return err
	}
	assets := make([]any, len(fleet.batteries))
	for i, b := range fleet.batteries {
		assets[i] = conditionJSON(b)
	}
	return a.show(result{
		answer: view.Answer(), tables: []report.Table{view.Table()}, warnings: fleet.warnings,
		json: map[string]any{"assets": assets, "model": fleet.model.Kind, "simulated": fleet.simulated},
	})
}

func conditionJSON(b life.Condition) map[string]any {
	low, high := b.Life.Interval90()
	return map[string]any{
		"asset": b.Asset, "cycles": b.Cycles, "health": number(b.Health), "past_end_of_life": b.Spent, "do_not_fly": b.Spent || b.Suspect != "", "outside_training": b.Doubts != "",
		"rul_mean": number(b.Life.Mean()), "rul_p05": number(low), "rul_p50": number(b.Life.Quantile(0.5)), "rul_p95": number(high),
	}
}

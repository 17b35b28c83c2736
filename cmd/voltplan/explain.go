package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/report/lifereport"
	"github.com/voltplan/voltplan/train"
)

type explainOptions struct {
	history historyFlags
	model   string
	battery string
	fleet   []string
	cycle   *int // nil for the battery's last row
	dir     string
}

func (a *app) explainCommand() *cobra.Command {
	var o explainOptions
	var cycle int
	cmd := &cobra.Command{
		Use:   "explain HISTORY...",
		Short: "Show what a life model's predictions rest on",
		Long: `Explain ranks a model's inputs by their Shapley values over the lives of the cells
in HISTORY. --model is a model file, or a kind of model to train on those cells.

With --battery it also shows what moves that battery's prediction away from the
typical one. The battery is looked up in --fleet, or else in HISTORY.`,
		Example: "  voltplan explain cells.parquet -o explanation\n" +
			"  voltplan explain cells.parquet --model fleet.model --fleet fleet/ --battery PH-12",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("cycle") {
				o.cycle = &cycle
			}
			return a.explain(cmd.Context(), args, o)
		},
	}
	o.history.add(cmd)
	o.history.addCap(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.model, "model", string(models.Auto), "`FILE|KIND`: a trained model, or a kind to train")
	flags.StringVar(&o.battery, "battery", "", "explain the prediction for the battery of this `NAME`")
	flags.StringArrayVar(&o.fleet, "fleet", nil, "`FILE` or folder that holds the battery")
	flags.IntVar(&cycle, "cycle", 0, "explain the battery as it was after `N` cycles (default: its last row)")
	outputFlag(cmd, &o.dir)
	return cmd
}

func (a *app) explain(ctx context.Context, paths []string, o explainOptions) error {
	if o.battery == "" && (o.fleet != nil || o.cycle != nil) {
		return data.Invalidf("--fleet and --cycle need --battery, the one to explain")
	}
	var view lifereport.Explanation
	var model *models.Model
	kind, err := models.ParseKind(o.model)
	if err != nil {
		if model, err = models.Load(o.model); err != nil {
			return data.Invalidf("--model is neither a kind, %v, nor a model file: %v", models.Kinds(), err)
		}
		o.history.options.EndOfLife = model.EndOfLife
	}
	cells, warnings, err := a.loadCells(ctx, paths, o.history)
	if err != nil {
		return err
	}
	battery, more, err := a.findBattery(ctx, cells, o)
	if err != nil {
		return err
	}
	if options := o.history.options; model == nil {
		options.Kind, options.Progress = kind, a.progress("Training")
		if model, err = train.Fit(ctx, cells, options); err != nil {
			return err
		}
	}
	more = slices.DeleteFunc(more, func(w string) bool { return slices.Contains(warnings, w) }) // a file may serve as both
	view.Warnings = slices.Concat(warnings, more, model.Training.Warnings)
	if view.Simulated = anySimulated(cells) || model.Training.Simulated || battery != nil && battery.Simulated; view.Simulated {
		view.Warnings = append(view.Warnings, simulatedWarning)
	}
	if err := explainInto(ctx, &view, model, cells, battery, o); err != nil {
		return err
	}
	if err := a.save(ctx, o.dir, reportFiles(view.Page(), view.Sheets())...); err != nil {
		return err
	}
	return a.show(result{answer: view.Answer(), tables: view.Tables(), notes: view.Notes(), warnings: view.Warnings, json: explanationJSON(view)})
}

// findBattery follows --battery and --fleet. Without them it returns nil.
func (a *app) findBattery(ctx context.Context, cells []features.Cell, o explainOptions) (battery *features.History, warnings []string, err error) {
	if o.battery == "" {
		return nil, nil, nil
	}
	var histories []features.History
	if o.fleet == nil {
		for _, cell := range cells {
			histories = append(histories, cell.History)
		}
	} else if histories, warnings, err = a.loadHistories(ctx, o.fleet, o.history.forOthers()); err != nil {
		return nil, nil, err
	}
	i := slices.IndexFunc(histories, func(h features.History) bool { return h.Cell == o.battery })
	if i < 0 {
		return nil, nil, data.Invalidf("--battery %s: there is no such battery; the first is %q", o.battery, histories[0].Cell)
	}
	return &histories[i], warnings, nil
}

func explainInto(ctx context.Context, view *lifereport.Explanation, model *models.Model, cells []features.Cell, battery *features.History, o explainOptions) error {
	explainer, err := train.NewExplainer(model, cells, o.history.options.Seed)
	if err != nil {
		return err
	}
	view.Model, view.Quantity, view.Exact = string(model.Kind), explainer.Quantity, explainer.Exact()
	if battery != nil {
		cycle := battery.Age()
		if o.cycle != nil {
			cycle = *o.cycle
		}
		explanation, err := explainer.Explain(*battery, cycle)
		if err != nil {
			return err
		}
		view.Battery = &explanation
		if doubts := model.Doubts(battery.Until(cycle)); doubts != "" {
			view.Warnings = append(view.Warnings, battery.Cell+" lies outside what the model was trained on: "+doubts)
		}
	}
	view.Ranking, err = explainer.Importance(ctx)
	return err
}

func explanationJSON(view lifereport.Explanation) any {
	var inputs, effects []any
	for _, input := range view.Ranking {
		inputs = append(inputs, map[string]any{"feature": input.Input, "importance": number(input.MeanAbsolute), "share": number(input.Share)})
	}
	object := map[string]any{
		"model": view.Model, "quantity": view.Quantity, "exact": view.Exact, "simulated": view.Simulated,
		"features": inputs, "battery": nil,
	}
	if b := view.Battery; b != nil {
		for _, effect := range b.Effects {
			effects = append(effects, map[string]any{"feature": effect.Input, "reading": number(effect.Reading), "shapley": number(effect.Shapley)})
		}
		object["battery"] = map[string]any{"asset": b.Battery, "cycle": b.Cycle, "typical": number(b.Typical), "prediction": number(b.Value), "effects": effects}
	}
	return object
}

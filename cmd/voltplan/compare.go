package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/report/lifereport"
	"github.com/voltplan/voltplan/train"
)

type compareOptions struct {
	history    historyFlags
	policies   []string
	folds      string
	trainUntil float64
	fleet      maintenance.Simulation
	slots      []int
	solver     solverFlags
	dir        string
}

func (a *app) compareCommand() *cobra.Command {
	o := compareOptions{fleet: maintenance.DefaultSimulation()}
	cmd := &cobra.Command{
		Use:   "compare HISTORY...",
		Short: "Find which way of planning costs least on your cells",
		Long: `Compare simulates a fleet that is planned every morning for years. Each new
battery is one of your cells, predicted by a model that never saw it. A policy's
regret is what it costs above an oracle that knows every life.

Policies: oracle; the rules age and threshold; point, mean, target-day, lstm-mc
and mdn, which predict first and then plan; spo, which is trained end to end; and
risk, which prices the real stakes under the auto model.`,
		Example: "  voltplan compare cells.parquet -o comparison\n  voltplan compare cells.parquet --policies age,risk --slots 1,2,3",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.compare(cmd.Context(), args, o) },
	}
	o.history.add(cmd)
	o.solver.add(cmd)
	flags := cmd.Flags()
	flags.Lookup("write-mps").Usage = "write the first morning's problem under the last policy to an MPS `FILE`"
	flags.StringSliceVar(&o.policies, "policies", nil, "`POLICIES` to set beside the oracle (default all)")
	flags.IntVar(&o.fleet.Aircraft, "aircraft", o.fleet.Aircraft, "`N` aircraft in the fleet")
	flags.IntSliceVar(&o.slots, "slots", []int{o.fleet.Slots}, "`N` hangar slots a day; a list shows what capacity is worth")
	flags.Float64Var(&o.fleet.Years, "years", o.fleet.Years, "`YEARS` in a run")
	flags.IntVar(&o.fleet.Runs, "runs", o.fleet.Runs, "`N` runs")
	trainUntilFlag(cmd, &o.trainUntil)
	foldsFlag(cmd, &o.folds)
	outputFlag(cmd, &o.dir)
	completeFrom(cmd, "policies", maintenance.Policies())
	return cmd
}

func (a *app) compare(ctx context.Context, paths []string, o compareOptions) error {
	policies, fleets, err := o.settings()
	if err != nil {
		return err
	}
	cells, warnings, err := a.loadCells(ctx, paths, o.history)
	if err != nil {
		return err
	}
	folds, more, err := a.makeFolds(o.folds, cells, o.history.options.Seed)
	if err != nil {
		return err
	}
	if err := train.Prepare(folds, o.history.options.EndOfLife, o.trainUntil); err != nil {
		return err
	}
	study, kinds, err := a.study(ctx, folds, policies, o.history.options)
	if err != nil {
		return err
	}
	view := lifereport.Comparison{Simulated: anySimulated(cells), Warnings: slices.Concat(warnings, more, train.FoldWarnings(folds))}
	if censored := train.CensoredTestCells(folds); len(censored) > 0 {
		view.Warnings = append(view.Warnings, "these test cells never reach end of life and are not drawn: "+strings.Join(censored, ", "))
	}
	if view.Simulated {
		view.Warnings = append(view.Warnings, simulatedWarning)
	}
	for _, fleet := range fleets {
		comparison, err := study.Compare(ctx, fleet, a.progress("Simulating"))
		if err != nil {
			return err
		}
		view.Add(comparison)
	}
	if err := a.saveComparison(ctx, o, view, folds, kinds); err != nil {
		return err
	}
	return a.show(result{answer: view.Answer(), tables: view.Tables(), notes: view.Notes(), warnings: view.Warnings, json: comparisonJSON(view)})
}

// settings checks the flags before the slow work, and returns a fleet for each
// number of slots.
func (o compareOptions) settings() (policies []maintenance.Policy, fleets []maintenance.Simulation, err error) {
	if policies, err = parseAll(o.policies, maintenance.ParsePolicy); err != nil {
		return nil, nil, err
	}
	if len(policies) == 0 {
		policies = slices.DeleteFunc(maintenance.Policies(), func(p maintenance.Policy) bool {
			return o.trainUntil != 0 && models.Kind(p.Model()).IsNeural() // which learn from failures alone
		})
	}
	fleet := o.fleet
	fleet.Stakes, fleet.Seed, fleet.Solver.TimeLimit = o.history.options.Stakes, o.history.options.Seed, o.solver.timeLimit
	if fleet.Solver.HiGHS, err = o.solver.open(); err != nil {
		return nil, nil, err
	}
	for _, fleet.Slots = range o.slots {
		if err := fleet.Validate(); err != nil {
			return nil, nil, err
		}
		fleets = append(fleets, fleet)
	}
	if len(fleets) == 0 {
		return nil, nil, data.Invalidf("--slots is empty: want a number, or a list such as 1,2,3")
	}
	return policies, fleets, nil
}

// study trains the kinds of model that the policies need, and forecasts with them.
func (a *app) study(ctx context.Context, folds []train.Fold, policies []maintenance.Policy, options train.Options) (*maintenance.Study, []models.Kind, error) {
	kinds := slices.DeleteFunc(models.Kinds(), func(kind models.Kind) bool {
		return kind != models.Age && !slices.ContainsFunc(policies, func(p maintenance.Policy) bool { return p.Model() == string(kind) })
	})
	options.Progress = a.progress("Training")
	if err := train.FitFolds(ctx, folds, kinds, options); err != nil {
		return nil, nil, err
	}
	planned := make([]maintenance.Fold, len(folds))
	for i, fold := range folds {
		planned[i] = maintenance.Fold{Name: fold.Name, Train: fold.Baseline(), Test: fold.Test, EndOfLife: options.EndOfLife, Models: map[string]maintenance.Forecaster{}}
		for kind, model := range fold.Models {
			planned[i].Models[string(kind)] = model
		}
	}
	study, err := maintenance.NewStudy(ctx, planned, policies, options.Stakes)
	return study, kinds, err
}

func (a *app) saveComparison(ctx context.Context, o compareOptions, view lifereport.Comparison, folds []train.Fold, kinds []models.Kind) error {
	err := o.solver.writeMPS(ctx, func() (*mip.Model, error) {
		first := view.Fleets[0]
		return first.Simulation.FirstMorning(first.Outcomes[len(first.Outcomes)-1].Batteries).MILP(nil), nil
	})
	if err != nil || o.dir == "" {
		return err
	}
	if view.Accuracy.Evaluation, err = train.Evaluate(ctx, folds, kinds); err != nil {
		return err
	}
	return a.save(ctx, o.dir, reportFiles(view.Page(), view.Sheets())...)
}

func comparisonJSON(view lifereport.Comparison) any {
	var bySlots []map[string]any
	for _, fleet := range view.Fleets {
		var policies []any
		for _, o := range fleet.Outcomes {
			failed := []any{}
			for _, cell := range o.FailedCells {
				failed = append(failed, map[string]any{"cell": cell.Cell, "failures": cell.Failures})
			}
			policies = append(policies, map[string]any{
				"policy": o.Policy, "cost": o.Cost, "replacements": o.Replacements, "failures": o.Failures, "life_used": number(o.LifeUsed),
				"regret": number(o.Regret), "regret_p05": number(o.RegretLow), "regret_p95": number(o.RegretHigh),
				"ties": append([]maintenance.Policy{}, o.Ties...), "failed_cells": failed,
			})
		}
		bySlots = append(bySlots, map[string]any{"slots": fleet.Simulation.Slots, "policies": policies})
	}
	return map[string]any{"policies": bySlots[0]["policies"], "by_slots": bySlots, "cells": view.Fleets[0].Cells, "simulated": view.Simulated}
}

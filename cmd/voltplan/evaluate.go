package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/lifereport"
	"github.com/voltplan/voltplan/train"
)

type evaluateOptions struct {
	history            historyFlags
	kinds              []string
	folds, test, truth string
	asOf               string
	trainUntil         float64
	dir                string
}

func (a *app) evaluateCommand() *cobra.Command {
	var o evaluateOptions
	cmd := &cobra.Command{
		Use:   "evaluate HISTORY...",
		Short: "Score life models on cells that they have not seen",
		Long: `Evaluate cross-validates models by cell, beside a baseline that knows only age.
Every cycle of a test cell's life is predicted from what was known then.

With --test it trains on all of HISTORY and tests on other cells instead. If their
records stop early, --truth gives the life that each had left, and each is scored
at its last row.

Where no battery has failed, --as-of trains on what was known at a date or cycle,
and scores the forecasts of health against the readings that followed. To learn
what that is worth on cells that did fail, --train-until hides their ends.`,
		Example: "  voltplan evaluate cells.parquet --models auto,mdn -o evaluation\n" +
			"  voltplan evaluate train.txt --run-to-failure --test test.txt --truth rul.txt --cap 125",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.evaluate(cmd.Context(), args, o) },
	}
	o.history.add(cmd)
	o.history.addCap(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&o.kinds, "models", []string{string(models.Auto)}, "`KINDS` of model: auto, fade, mdn, lstm, lstm-mc, spo")
	flags.StringVar(&o.test, "test", "", "test on the cells of this `FILE` or folder")
	flags.StringVar(&o.truth, "truth", "", "`FILE` with the true life left of each test cell")
	flags.StringVar(&o.asOf, "as-of", "", "train on what was known at this `DATE|CYCLE`, and score the health readings that followed")
	trainUntilFlag(cmd, &o.trainUntil)
	foldsFlag(cmd, &o.folds)
	outputFlag(cmd, &o.dir)
	completeFrom(cmd, "models", models.Kinds())
	cmd.MarkFlagsMutuallyExclusive("folds", "test")
	for _, other := range []string{"folds", "test", "truth", "train-until", "run-to-failure"} {
		cmd.MarkFlagsMutuallyExclusive("as-of", other)
	}
	return cmd
}

func (a *app) evaluate(ctx context.Context, paths []string, o evaluateOptions) error {
	if o.asOf != "" {
		return a.backtest(ctx, paths, o)
	}
	kinds, err := parseAll(append(o.kinds, string(models.Age)), models.ParseKind)
	if err != nil {
		return err
	}
	cells, warnings, err := a.loadCells(ctx, paths, o.history)
	if err != nil {
		return err
	}
	folds, more, err := a.evaluationFolds(ctx, cells, o)
	if err != nil {
		return err
	}
	if err := train.Prepare(folds, o.history.options.EndOfLife, o.trainUntil); err != nil {
		return err
	}
	o.history.options.Progress = a.progress("Training")
	if err := train.FitFolds(ctx, folds, kinds, o.history.options); err != nil {
		return err
	}
	evaluation, err := train.Evaluate(ctx, folds, kinds)
	if err != nil {
		return err
	}
	view := lifereport.Evaluation{Evaluation: evaluation, Simulated: anySimulated(cells) || anySimulated(folds[0].Test)}
	if evaluation.Warnings = append(append(warnings, more...), evaluation.Warnings...); view.Simulated {
		evaluation.Warnings = append(evaluation.Warnings, simulatedWarning)
	}
	if o.dir != "" {
		if err := a.save(ctx, o.dir, reportFiles(view.Page(), view.Sheets())...); err != nil {
			return err
		}
	}
	return a.show(result{answer: view.Answer(), tables: []report.Table{view.Table()}, warnings: evaluation.Warnings, json: evaluationJSON(view)})
}

// evaluationFolds follows --folds, or --test and --truth.
func (a *app) evaluationFolds(ctx context.Context, cells []features.Cell, o evaluateOptions) ([]train.Fold, []string, error) {
	if o.test == "" {
		if o.truth != "" {
			return nil, nil, data.Invalidf("--truth needs --test, the cells whose lives it gives")
		}
		return a.makeFolds(o.folds, cells, o.history.options.Seed)
	}
	histories, warnings, err := a.loadHistories(ctx, []string{o.test}, o.history.forOthers())
	if err != nil {
		return nil, nil, err
	}
	fold := train.Fold{Name: "test", Train: cells, LastOnly: o.truth != ""}
	var more []string
	if fold.LastOnly {
		fold.Test, more, err = train.ReadTruth(o.truth, a.tables, histories)
	} else if fold.Test, more, err = o.history.options.EndOfLife.Label(histories); o.history.options.EndOfLife.RunToFailure {
		more = append(more, "without --truth, each test record is taken to end in failure")
	}
	return []train.Fold{fold}, append(warnings, more...), err
}

func evaluationJSON(view lifereport.Evaluation) any {
	var list []any
	for _, model := range view.Models {
		var folds, cells []any
		for _, fold := range model.Folds {
			folds = append(folds, scoreJSON(fold.Score, map[string]any{"fold": fold.Fold}))
			for _, cell := range fold.Cells {
				cells = append(cells, scoreJSON(cell.Score, map[string]any{"fold": fold.Fold, "cell": cell.Cell, "life": cell.Life}))
			}
		}
		list = append(list, scoreJSON(model.Score, map[string]any{"model": model.Kind, "folds": folds, "cells": cells}))
	}
	return map[string]any{"models": list, "simulated": view.Simulated}
}

// scoreJSON adds a score's keys to others.
func scoreJSON(s train.Score, more map[string]any) map[string]any {
	more["mae"], more["rmse"], more["crps"], more["coverage90"] = number(s.MAE), number(s.RMSE), number(s.CRPS), number(s.Coverage90)
	more["cost_rmse"], more["regret"] = number(s.CostRMSE), number(s.Regret)
	return more
}

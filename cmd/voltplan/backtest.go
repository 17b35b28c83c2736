package main

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/lifereport"
	"github.com/voltplan/voltplan/train"
)

// backtest is evaluate with --as-of.
func (a *app) backtest(ctx context.Context, paths []string, o evaluateOptions) error {
	asOf, err := train.ParseMoment(o.asOf)
	if err != nil {
		return err
	}
	kinds, err := parseAll(o.kinds, models.ParseKind)
	if err != nil {
		return err
	}
	histories, warnings, err := a.loadHistories(ctx, paths, o.history.sourceFlags)
	if err != nil {
		return err
	}
	backtest, err := train.BacktestHealth(ctx, histories, asOf, kinds, o.history.options)
	if err != nil {
		return err
	}
	view := lifereport.Backtest{Backtest: backtest, Simulated: slices.ContainsFunc(histories, func(h features.History) bool { return h.Simulated })}
	view.Warnings = append(warnings, view.Warnings...)
	if view.Simulated {
		view.Warnings = append(view.Warnings, simulatedWarning)
	}
	if err := a.save(ctx, o.dir, reportFiles(view.Page(), view.Sheets())...); err != nil {
		return err
	}
	return a.show(result{answer: view.Answer(), tables: []report.Table{view.Table()}, warnings: view.Warnings, json: backtestJSON(view)})
}

func backtestJSON(view lifereport.Backtest) any {
	score := func(s train.HealthScore, more map[string]any) any {
		more["readings"], more["health_mae"], more["health_crps"], more["coverage90"] = s.Readings, number(s.MAE), number(s.CRPS), number(s.Coverage90)
		return more
	}
	var list []any
	for _, model := range view.Models {
		var cells []any
		for _, cell := range model.Cells {
			cells = append(cells, score(cell, map[string]any{"cell": cell.Cell}))
		}
		list = append(list, score(model.HealthScore, map[string]any{"model": model.Model, "cells": cells}))
	}
	return map[string]any{"as_of": view.AsOf.String(), "models": list, "simulated": view.Simulated}
}

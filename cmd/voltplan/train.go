package main

import (
	"context"
	"fmt"
	"reflect"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

type trainOptions struct {
	history historyFlags
	kind    string
	output  string
}

func (a *app) trainCommand() *cobra.Command {
	var o trainOptions
	cmd := &cobra.Command{
		Use:   "train HISTORY... -o FILE",
		Short: "Train a life model on cells that have been cycled",
		Long: `Train fits a model of remaining life to raw logs or per-cycle tables, given as
files or folders. Cells that have not reached end of life count too, as censored.
The model file holds all that predict and schedule need.

The default, auto, blends the path of health (the fade model), age alone and small
regressions by how they do on held-out cells. It and fade need no failed cell.
An spo model learns the costs of one set of stakes, so give it the --per-day,
--window and costs that you will plan with.`,
		Example: "  voltplan train cells.parquet -o fleet.model\n  voltplan train logs/ --model mdn --eol 0.8 -o mdn.model",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.train(cmd.Context(), args, o) },
	}
	o.history.add(cmd)
	o.history.addCap(cmd)
	cmd.Flags().StringVar(&o.kind, "model", string(models.Auto), "`KIND` of model: auto, fade, mdn, lstm, lstm-mc, spo or age")
	cmd.Flags().StringVarP(&o.output, "output", "o", "", "write the model to `FILE`")
	completeFrom(cmd, "model", models.Kinds())
	require(cmd, "output")
	return cmd
}

func (a *app) train(ctx context.Context, paths []string, o trainOptions) (err error) {
	options := o.history.options
	if options.Kind, err = models.ParseKind(o.kind); err != nil {
		return err
	}
	cells, warnings, err := a.loadCells(ctx, paths, o.history)
	if err != nil {
		return err
	}
	options.Progress = a.progress("Training")
	model, err := train.Fit(ctx, cells, options)
	if err != nil {
		return err
	}
	if err := data.WriteFile(ctx, o.output, model.Write); err != nil {
		return err
	}
	if warnings = append(warnings, model.Training.Warnings...); model.Training.Simulated {
		warnings = append(warnings, simulatedWarning)
	}
	if !model.Kind.IsNeural() && !reflect.ValueOf(options.Network).IsZero() {
		warnings = append(warnings, fmt.Sprintf("the network settings have no effect on %s, which has no network: choose one with --model", model.Kind))
	}
	failed := len(features.Failures(cells))
	return a.show(result{
		answer: fmt.Sprintf("Trained %s on %s (%d reached end of life, %d censored; mean life %.0f cycles) and saved it as %s.",
			model.Kind, report.Count(len(cells), "cell"), failed, len(cells)-failed, model.MeanLife(), o.output),
		notes:    model.Training.Notes,
		warnings: warnings,
		json: map[string]any{
			"model": model.Kind, "file": o.output, "cells": model.Training.Cells, "mean_life": model.MeanLife(),
			"features": append([]string{}, model.Features...), "notes": append([]string{}, model.Training.Notes...), "simulated": model.Training.Simulated,
		},
	})
}

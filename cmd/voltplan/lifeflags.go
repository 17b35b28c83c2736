package main

import (
	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
)

// addRecordFlags makes the arguments a job's records, and adds the flags that choose among them.
func (a *app) addRecordFlags(cmd *cobra.Command, o *lib.Records) {
	cmd.Args = cobra.MinimumNArgs(1)
	bind(cmd, &o.Exclude, "exclude", "leave out these `CELLS`, separated by commas")
	bind(cmd, &o.CellPerFolder, "cell-per-folder", "take the files of each folder as one cell, named after it")
	bind(cmd, (*fileList)(&o.Where), "where", "read only the records' rows with `COLUMN=VALUE`; may be repeated")
	bind(cmd, &o.Ignore, "ignore", "never read these `COLUMNS` of the records, separated by commas")
	bind(cmd, &o.Group, "group", "batteries with one value in this `COLUMN` share a fold (default: those of one aircraft)")
	afterParsing(cmd, func() error {
		o.Files, o.Tables, o.Progress = cmd.Flags().Args(), a.tables, a.stages()
		return nil
	})
}

func (a *app) addLearningFlags(cmd *cobra.Command, o *lib.Learning) {
	a.addRecordFlags(cmd, &o.Records)
	addLimitFlags(cmd, &o.Limit, "")
	bind(cmd, &o.RunToFailure, "run-to-failure", "each record ends in failure, whatever its capacity")
	addStakesFlags(cmd, &o.Stakes, "")
	bind(cmd, (*string)(&o.Pricing), "pricing", "`COSTS` to learn and plan with: study or real (default real for two-stage and end-to-end, else study)")
	completeFrom(cmd, "pricing", []life.Pricing{life.StudyPricing, life.RealPricing})
	addNetworkFlags(cmd, o)
	o.Seed = new(uint64)
	seedFlag(cmd, o.Seed)
}

func (a *app) addFleetFlags(cmd *cobra.Command, o *lib.FleetOptions) {
	a.addRecordFlags(cmd, &o.Records)
	cmd.Args = cobra.ArbitraryArgs
	registerFlag(cmd, &o.Register)
	bind(cmd, &o.Model, "model", "the model `FILE` that train wrote (default: the register's, or fit a fade model to the fleet)")
	bind(cmd, &o.Forecasts, "forecasts", "take each battery's life from this `FILE` of quantiles or samples, made elsewhere")
	bind(cmd, &o.Fleet, "fleet", "the fleet sheet, a `FILE` with each battery's aircraft, missions a day and capacity when new")
	bind(cmd, &o.Start, "start", "the first `DATE` to plan for, as 2027-01-04 (default tomorrow)")
	addLimitFlags(cmd, &o.Limit, "without --model: ")
	bind(cmd, &o.MinVoltage, "min-voltage", "the least `VOLTS` allowed at landing (default: the cut-off of the capacity tests)")
}

func addLimitFlags(cmd *cobra.Command, l *lib.Limit, when string) {
	optional(cmd, &l.EOL, features.DefaultHealth, "eol", when+"life ends when health falls to this `SHARE`")
	bind(cmd, &l.Rated, "rated", when+"the reference capacity in `AH` (default: each battery's own when new)")
}

// paceFromDates ends the help of --per-day, for a fleet in service.
const paceFromDates = "; unless this is given, its dates tell"

func addPaceFlag(cmd *cobra.Command, s *lib.Stakes, more string) {
	optional(cmd, &s.PerDay, life.DefaultStakes().PerDay, "per-day", "`MISSIONS` (cycles) that an aircraft flies a day"+more)
}

func addStakesFlags(cmd *cobra.Command, s *lib.Stakes, onPace string) {
	usual := life.DefaultStakes()
	addPaceFlag(cmd, s, onPace)
	optional(cmd, &s.Window, usual.Window, "window", "`DAYS` that the plan looks ahead")
	optional(cmd, &s.ReplacementCost, usual.Replacement, "replacement-cost", "`COST` of a replacement in time")
	optional(cmd, &s.FailureCost, usual.Failure, "failure-cost", "`COST` of a replacement after end of life")
}

// addCapFlag is for a command that judges predictions rather than plans.
func addCapFlag(cmd *cobra.Command, o *lib.Learning) {
	bind(cmd, &o.Cap, "cap", "limit the life left to this many `CYCLES`, as turbofan papers do at 125")
}

func addFoldsFlag(cmd *cobra.Command, folds *string) {
	bind(cmd, folds, "folds", "`FILE|N`: a table of the folds' test cells (fold, cell), or a number of folds (default 5)")
}

func addOutsideFlags(cmd *cobra.Command, o *lib.Outside) {
	bind(cmd, (*fileList)(&o.Forecasts), "forecasts", "also judge this `FILE` of quantiles or samples, made elsewhere; may be repeated")
	bind(cmd, &o.WriteFolds, "write-folds", "write each fold's training and test cells, with their lives, to `FILE`")
}

func addTrainUntilFlag(cmd *cobra.Command, health *float64) {
	bind(cmd, health, "train-until", "cut each training record where its health first falls below this `SHARE`")
}

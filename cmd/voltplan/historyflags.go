package main

import (
	"context"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/train"
)

// sourceFlags say which histories a command reads.
type sourceFlags struct {
	exclude       []string
	cellPerFolder bool
	where, ignore []string
	group         string
	skipped       []string // the excluded cells whose files were not read
}

func (s *sourceFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&s.exclude, "exclude", nil, "leave out these `CELLS`, separated by commas")
	cmd.Flags().BoolVar(&s.cellPerFolder, "cell-per-folder", false, "take the files of each folder as one cell, named after it")
	cmd.Flags().StringArrayVar(&s.where, "where", nil, "read only the records' rows with `COLUMN=VALUE`; may be repeated")
	cmd.Flags().StringSliceVar(&s.ignore, "ignore", nil, "never read these `COLUMNS` of the records, separated by commas")
	cmd.Flags().StringVar(&s.group, "group", "", "batteries with one value in this `COLUMN` share a fold (default: those of one aircraft)")
}

// forOthers are the flags for a second set of records, such as a test set.
func (s sourceFlags) forOthers() sourceFlags {
	return sourceFlags{cellPerFolder: s.cellPerFolder, where: s.where, ignore: s.ignore}
}

func (a *app) loadOptions(s sourceFlags) features.LoadOptions {
	table := a.tables // the fleet sheet and the calendar are read whole
	table.Where, table.Ignore = s.where, s.ignore
	return features.LoadOptions{Table: table, Group: s.group, CellPerFolder: s.cellPerFolder, Progress: a.progress("Reading")}
}

// loadHistories reads logs and per-cycle tables.
func (a *app) loadHistories(ctx context.Context, paths []string, s sourceFlags) ([]features.History, []string, error) {
	options := a.loadOptions(s)
	sources, err := s.sources(paths, options)
	if err != nil {
		return nil, nil, err
	}
	parts, err := features.ReadSources(ctx, sources, options)
	if err != nil {
		return nil, nil, err
	}
	return s.merge(parts)
}

// sources lists what to read. A file that --exclude names is not read, as it
// may be unreadable, and its name is ticked off.
func (s *sourceFlags) sources(paths []string, options features.LoadOptions) ([]features.Source, error) {
	sources, err := features.Sources(paths, options)
	if err != nil {
		return nil, err
	}
	var kept []features.Source
	for _, source := range sources {
		if slices.Contains(s.exclude, source.Cell) {
			s.skipped = append(s.skipped, source.Cell)
		} else {
			kept = append(kept, source)
		}
	}
	if len(kept) == 0 {
		return nil, data.Invalidf("--exclude leaves no cell")
	}
	return kept, nil
}

// merge joins what was read, less the cells that --exclude names.
func (s *sourceFlags) merge(parts []features.Part) ([]features.History, []string, error) {
	histories, warnings, err := features.Merge(parts)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range s.exclude {
		if !slices.Contains(s.skipped, name) && !slices.ContainsFunc(histories, func(h features.History) bool { return h.Cell == name }) {
			return nil, nil, data.Invalidf("--exclude %s: there is no such cell; the first is %q", name, histories[0].Cell)
		}
	}
	histories = slices.DeleteFunc(histories, func(h features.History) bool { return slices.Contains(s.exclude, h.Cell) })
	if len(histories) == 0 {
		return nil, nil, data.Invalidf("--exclude leaves no cell")
	}
	return histories, withFlags(warnings), nil
}

// historyFlags say which cells a command trains on, and how.
type historyFlags struct {
	sourceFlags
	options train.Options
}

func (h *historyFlags) add(cmd *cobra.Command) {
	h.sourceFlags.add(cmd)
	h.options = train.DefaultOptions()
	flags, rule := cmd.Flags(), &h.options.EndOfLife
	flags.Float64Var(&rule.Health, "eol", rule.Health, "life ends when capacity falls to this `SHARE` of the reference")
	flags.Float64Var(&rule.RatedAh, "rated", 0, "the reference capacity in `AH` (default: each cell's own when new)")
	flags.BoolVar(&rule.RunToFailure, "run-to-failure", false, "each record ends in failure, whatever its capacity")
	addStakesFlags(cmd, &h.options.Stakes)
	addNetworkFlags(cmd, &h.options)
	seedFlag(cmd, &h.options.Seed)
}

// addCap adds --cap, for a command that judges predictions rather than plans.
func (h *historyFlags) addCap(cmd *cobra.Command) {
	cmd.Flags().Float64Var(&h.options.Cap, "cap", 0, "limit the life left to this many `CYCLES`, as turbofan papers do at 125")
}

// loadCells reads and labels the cells.
func (a *app) loadCells(ctx context.Context, paths []string, h historyFlags) ([]features.Cell, []string, error) {
	if err := h.options.EndOfLife.Validate(); err != nil {
		return nil, nil, err
	}
	histories, warnings, err := a.loadHistories(ctx, paths, h.sourceFlags)
	if err != nil {
		return nil, nil, err
	}
	cells, more, err := h.options.EndOfLife.Label(histories)
	return cells, append(warnings, more...), err
}

// defaultFolds is the number of folds, where there are that many cells.
const defaultFolds = 5

func foldsFlag(cmd *cobra.Command, folds *string) {
	cmd.Flags().StringVar(folds, "folds", "", "`FILE|N`: a table of the folds' test cells (fold, cell), or a number of folds (default 5)")
}

func trainUntilFlag(cmd *cobra.Command, health *float64) {
	cmd.Flags().Float64Var(health, "train-until", 0, "cut each training record where its health first falls below this `SHARE`")
}

// makeFolds follows --folds.
func (a *app) makeFolds(flag string, cells []features.Cell, seed uint64) ([]train.Fold, []string, error) {
	n, err := strconv.Atoi(flag)
	if flag == "" {
		n = max(min(defaultFolds, train.MostFolds(cells)), 2)
	} else if err != nil {
		return train.ReadFolds(flag, a.tables, cells)
	}
	folds, err := train.SplitFolds(cells, n, seed)
	return folds, nil, err
}

// anySimulated tells whether some of the cells come from the simulator.
func anySimulated(cells []features.Cell) bool {
	return slices.ContainsFunc(cells, func(c features.Cell) bool { return c.Simulated })
}

// simulatedWarning goes with every result that rests on simulated cells.
const simulatedWarning = "these cells are simulated, so the figures are no evidence of accuracy"

// parseAll parses a flag's list of names, each once.
func parseAll[T comparable](names []string, parse func(string) (T, error)) ([]T, error) {
	var values []T
	for _, name := range names {
		value, err := parse(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values, nil
}

package main

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"time"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/report/display"
)

// addCommonFlags adds --seed and -o, and hands the job the global flags and a progress bar.
func (a *app) addCommonFlags(cmd *cobra.Command, c *lib.Common) {
	seedFlag(cmd, c.Seed)
	outputFlag(cmd)
	afterParsing(cmd, func() error {
		c.Tables, c.Progress = a.tables, a.stages()
		return nil
	})
}

func addSolvingFlags(cmd *cobra.Command, solver *string, limit *time.Duration) {
	bind(cmd, solver, "solver", "`METHOD`: builtin, or highs to prove or improve its answer")
	completeFrom(cmd, "solver", []string{"builtin", "highs"})
	parsedFlag(cmd, "time-limit", "", "stop each solve after this `TIME`, such as 30s or 5m; results may then vary", func(text string) (err error) {
		*limit, err = parseDuration(text, "s")
		if err != nil || *limit <= 0 {
			return errors.New("want a time above zero, such as 30s or 5m")
		}
		return nil
	})
}

func addMPSFlag(cmd *cobra.Command, path *string) {
	bind(cmd, path, "write-mps", "write the problem as a MILP to an MPS `FILE`")
}

func addShardingFlags(cmd *cobra.Command, s *lib.Sharding) {
	bind(cmd, &s.Shard, "shard", "do only part `I/N` of the work (I from 1), and save it for --merge")
	bind(cmd, &s.Merge, "merge", "finish from the `N` parts that --shard saved")
	bind(cmd, &s.ShardDir, "shard-dir", "`DIR` in which the parts are kept")
	cmd.MarkFlagsMutuallyExclusive("shard", "merge")
}

// deliver returns a function that takes what a job returns, saves the report if
// -o asks for it, and prints the result.
func (a *app) deliver(cmd *cobra.Command) func(lib.Result, error) error {
	return func(result lib.Result, err error) error {
		if part, ok := errors.AsType[*lib.Part](err); ok {
			part.Spell(flagFor)
			return a.print(cmd.Context(), part, nil)
		}
		if err != nil {
			return err
		}
		a.frames.throughout(reflect.ValueOf(result))
		result.Remarked().Spell(flagFor)
		var saved *report.Report
		if flag := cmd.Flags().Lookup("output"); flag != nil && flag.Annotations[reportDir] != nil && flag.Value.String() != "" {
			dir := flag.Value.String()
			if saved, err = report.Saved(cmd.Context(), dir, result); err != nil {
				return err
			}
			a.logf("Wrote %s to %s", strings.Join(saved.Names(), ", "), dir)
		}
		return a.print(cmd.Context(), result, saved)
	}
}

// print writes the warnings to stderr, and the result to stdout.
func (a *app) print(ctx context.Context, result lib.Result, saved *report.Report) error {
	if a.events != nil {
		return a.handOver(ctx, result, saved)
	}
	for _, warning := range result.Remarked().Warnings {
		a.logf("warning: %s", display.Printable(warning))
	}
	if a.json {
		return report.WriteJSON(a.stdout, result)
	}
	return report.WriteText(a.stdout, result)
}

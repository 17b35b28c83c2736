package main

import (
	"context"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

type featuresOptions struct {
	sourceFlags
	shards shardFlags
	output string
}

func (a *app) featuresCommand() *cobra.Command {
	var o featuresOptions
	cmd := &cobra.Command{
		Use:   "features LOG...",
		Short: "Turn cycling logs into a table with a row for each cycle",
		Long: `Features reads raw logs, as files or folders, and finds each cell's cycles and
capacity tests from the signals. A flight gets 32 features, any other cycle 19.
It knows the eVTOL logs and the exports of Arbin, Maccor, BioLogic, Neware,
Battery Archive and the Battery Data Format, plain or gzipped. The warnings say
what was dropped or repaired. Every command that takes logs takes the table too.`,
		Example: "  voltplan features logs/ -o cells.parquet\n  voltplan features rig7.csv --column voltage=U_cell -o cells.xlsx",
		Args:    cobra.MinimumNArgs(1),
		RunE:    func(cmd *cobra.Command, paths []string) error { return a.features(cmd.Context(), paths, &o) },
	}
	cmd.Flags().StringVarP(&o.output, "output", "o", "", "write the table to `FILE`: .parquet, .csv or .xlsx")
	o.add(cmd)
	o.shards.add(cmd)
	return cmd
}

func (a *app) features(ctx context.Context, paths []string, o *featuresOptions) error {
	if o.output != "" {
		if err := data.CheckSheetPath(o.output); err != nil {
			return err
		}
	}
	options := a.loadOptions(o.sourceFlags)
	sources, err := o.sources(paths, options)
	if err != nil {
		return err
	}
	if sources, err = withoutOutput(sources, o.output); err != nil {
		return err
	}
	parts, whole, err := sharded(ctx, a, &o.shards, len(sources), func(jobs []int) ([]features.Part, error) {
		share := make([]features.Source, len(jobs))
		for i, job := range jobs {
			share[i] = sources[job]
		}
		return features.ReadSources(ctx, share, options)
	})
	if !whole {
		return err
	}
	histories, warnings, err := o.merge(parts)
	if err != nil {
		return err
	}
	shown := featuresResult(histories, warnings)
	if o.output == "" {
		shown.notes = []string{"Nothing was written: add -o FILE to keep the table."}
	} else if err := data.WriteSheets(ctx, o.output, features.Sheet(histories)); err != nil {
		return err
	} else {
		a.logf("Wrote %s", o.output)
	}
	return a.show(shown)
}

// withoutOutput keeps a run from reading the table that the last one wrote into
// the same folder, and from writing over a log there. A file that is named
// itself is protected for every command, by [inputFiles].
func withoutOutput(sources []features.Source, output string) ([]features.Source, error) {
	written, err := os.Stat(output)
	if err != nil {
		return sources, nil
	}
	isOutput := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, written)
	}
	others := slices.DeleteFunc(slices.Clone(sources), func(s features.Source) bool { return slices.ContainsFunc(s.Files, isOutput) })
	if len(others) < len(sources) && (len(others) == 0 || !features.IsSheet(output)) {
		return nil, &data.Error{File: output, Cause: "this is one of the inputs; write the table to another file"}
	}
	return others, nil
}

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
)

// inputFiles are the words of a command line that may name a file to be read,
// less those that a command is meant to write anew.
type inputFiles []string

func findInputs(cmd *cobra.Command) inputFiles {
	paths := slices.Clone(cmd.Flags().Args())
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			paths = append(paths, list.GetSlice()...)
		} else if !slices.Contains([]string{"output", "write-mps", "previous", "state", "config"}, flag.Name) {
			paths = append(paths, flag.Value.String())
		}
	})
	return paths
}

// protect refuses an output that would replace an input.
func (inputs inputFiles) protect(output string) error { return lib.Protect(inputs, output) }

// checkOutputs finds, before the work starts, a place that cannot be written to.
func checkOutputs(cmd *cobra.Command) error {
	for _, name := range []string{"output", "write-mps", "shard-dir"} {
		flag := cmd.Flags().Lookup(name)
		if flag == nil || flag.Value.String() == "" || name == "shard-dir" && !cmd.Flags().Changed("shard") {
			continue
		}
		dir := flag.Value.String()
		if flag.Annotations[reportDir] == nil && name != "shard-dir" {
			if info, err := os.Stat(dir); err == nil && info.IsDir() && strings.Contains(flag.Usage, "`FILE`") {
				return &data.Error{File: dir, Cause: "this is a folder; name a file to write"}
			}
			dir = filepath.Dir(dir)
		}
		if err := data.CheckWritable(dir); err != nil {
			return err
		}
	}
	return nil
}

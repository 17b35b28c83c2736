package main

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	lib "github.com/voltplan/voltplan"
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

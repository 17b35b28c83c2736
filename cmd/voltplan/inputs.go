package main

import (
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
)

// inputFiles are the files that a command line gives to be read, less those
// that a command is meant to write anew.
type inputFiles []os.FileInfo

func findInputs(cmd *cobra.Command) (inputs inputFiles) {
	paths := slices.Clone(cmd.Flags().Args())
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			paths = append(paths, list.GetSlice()...)
		} else if !slices.Contains([]string{"output", "write-mps", "previous", "state", "config"}, flag.Name) {
			paths = append(paths, flag.Value.String())
		}
	})
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			inputs = append(inputs, info)
		}
	}
	return inputs
}

// protect refuses an output that would replace an input.
func (inputs inputFiles) protect(output string) error {
	info, err := os.Stat(output)
	if err == nil && slices.ContainsFunc(inputs, func(input os.FileInfo) bool { return os.SameFile(input, info) }) {
		return &data.Error{File: output, Cause: "this is one of the inputs, and would be overwritten: write somewhere else"}
	}
	return nil
}

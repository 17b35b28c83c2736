package main

import "github.com/spf13/cobra"

// reportDir marks the -o of a command whose report is saved in a folder.
const reportDir = "report"

// outputFlag adds -o DIR to a command.
func outputFlag(cmd *cobra.Command) {
	cmd.Flags().StringP("output", "o", "", "write the tables and report.html to `DIR`")
	cmd.Flags().Lookup("output").Annotations = map[string][]string{reportDir: {}}
}

// seedFlag adds --seed to a command.
func seedFlag(cmd *cobra.Command, seed *uint64) {
	cmd.Flags().Uint64Var(seed, "seed", 1, "seed of the random draws")
}

// completeFrom offers fixed words for a flag in the shell.
func completeFrom[T ~string](cmd *cobra.Command, flag string, words []T) {
	names := make([]string, len(words))
	for i, word := range words {
		names[i] = string(word)
	}
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// require marks a flag as one that must be given.
func require(cmd *cobra.Command, flag string) {
	_ = cmd.MarkFlagRequired(flag) // this fails only for a flag that does not exist
}

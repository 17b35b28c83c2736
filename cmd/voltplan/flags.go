package main

import (
	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/models/life"
)

// addStakesFlags adds the terms of the replacement decision to a command.
func addStakesFlags(cmd *cobra.Command, s *life.Stakes) {
	*s = life.DefaultStakes()
	flags := cmd.Flags()
	flags.Float64Var(&s.PerDay, "per-day", s.PerDay, "`MISSIONS` (cycles) that an aircraft flies a day")
	flags.IntVar(&s.Window, "window", s.Window, "`DAYS` that the plan looks ahead")
	flags.Float64Var(&s.Replacement, "replacement-cost", s.Replacement, "`COST` of a replacement in time")
	flags.Float64Var(&s.Failure, "failure-cost", s.Failure, "`COST` of a replacement after end of life")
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

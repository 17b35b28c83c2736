package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func init() { cobra.AddTemplateFunc("flagsByUse", flagsByUse) }

func putEverydayFlagsFirst(root *cobra.Command) {
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), ".LocalFlags.FlagUsages", "flagsByUse .", 1))
}

// flagsByUse lists the flags of a command's examples, in their order, and then the rest.
func flagsByUse(cmd *cobra.Command) string {
	everyday, more := pflag.NewFlagSet("", pflag.ContinueOnError), pflag.NewFlagSet("", pflag.ContinueOnError)
	everyday.SortFlags, more.SortFlags = false, false
	words := strings.Fields(cmd.Example)
	place := func(f *pflag.Flag) int {
		return slices.IndexFunc(words, func(word string) bool { return word == "--"+f.Name || f.Shorthand != "" && word == "-"+f.Shorthand })
	}
	var flags []*pflag.Flag
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) { flags = append(flags, f) })
	slices.SortStableFunc(flags, func(a, b *pflag.Flag) int { return place(a) - place(b) })
	for _, f := range flags {
		if place(f) < 0 {
			more.AddFlag(f)
		} else {
			everyday.AddFlag(f)
		}
	}
	if !everyday.HasFlags() {
		return more.FlagUsages()
	}
	return everyday.FlagUsages() + "\nMore flags:\n" + more.FlagUsages()
}

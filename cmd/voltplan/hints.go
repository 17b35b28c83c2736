package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// otherFlags are the flags whose names are not those of their options.
var otherFlags = map[string]string{
	"Airlines":           "--airline",
	"AirportCodes":       "--airport-code",
	"Columns":            "--column",
	"FullByS":            "--full-by",
	"SiteKW":             "--site-power",
	"UnchargedEURPerKWh": "--uncharged-cost",
	"Output":             "-o",
	"report.Save":        "-o",
}

// flagFor is the [notice.Speller] that names the library's options as flags:
// --time-zone for TimeZone.
func flagFor(option string) string {
	if flag, ok := otherFlags[option]; ok {
		return flag
	}
	return findFlag(new(app).rootCommand(), option)
}

// findFlag looks through a command and those under it.
func findFlag(cmd *cobra.Command, option string) (found string) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if strings.EqualFold(strings.ReplaceAll(flag.Name, "-", ""), option) {
			found = "--" + flag.Name
		}
	})
	for _, child := range cmd.Commands() {
		found = cmp.Or(found, findFlag(child, option))
	}
	return found
}

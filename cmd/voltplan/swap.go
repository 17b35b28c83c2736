package main

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/synth"
)

func (a *app) swapCommand() *cobra.Command {
	return parentCommand(&cobra.Command{
		Use:   "swap",
		Short: "Plan battery-swap hubs for an airline",
		Long: `At a hub, an electric aircraft swaps its battery for a full one. From an
airline's legs, "size" finds the charging power and spare batteries that each hub
needs, and "day" plans one day's charging.`,
		Example: "  voltplan swap size --flights network/flights.csv --airports network/airports.csv --hubs 2",
	}, a.swapSizeCommand(), a.swapDayCommand())
}

func prepareSwapDemo(ctx context.Context, dir string, seed uint64) ([]demoStep, error) {
	const inputs = "--flights ./network/flights.csv --airports ./network/airports.csv --hubs HBN,HBS"
	return []demoStep{
		{"Size the hubs", "swap size " + inputs + " -o ./network/size"},
		{"Plan a day's charging", "swap day " + inputs + " --prices ./network/prices.csv --date 2026-03-18 --power 560 --spares 4 -o ./network/day"},
	}, synth.WriteNetwork(ctx, filepath.Join(dir, "network"), seed)
}

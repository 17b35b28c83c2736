package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/swap"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/swapreport"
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

// saveSwap writes what -o asks for.
func (a *app) saveSwap(ctx context.Context, dir string, page report.Page, saved swap.Saved, sheets []data.Sheet) error {
	files := []outputFile{{planFile, saved.Write}, pageFile(page)}
	for _, sheet := range sheets {
		files = append(files, sheetFile(sheet))
	}
	return a.save(ctx, dir, files...)
}

// swapLegsJSON says what became of the timetable.
func swapLegsJSON(source swapreport.Source) map[string]int {
	n := source.Network
	return map[string]int{
		"read": n.Legs, "skipped": len(source.Timetable.Skipped), "dropped": n.Dropped(), "merged": len(n.Changes) - n.Dropped(),
		"rotations": n.Rotations, "gaps": n.Gaps,
	}
}

func checkSwap(path string, content []byte) (string, error) {
	saved, err := swap.ParseSaved(path, content)
	if err != nil {
		return "", err
	}
	if err := saved.Check(); err != nil {
		return "", err
	}
	days, departures := 0, 0
	for _, hub := range saved.Hubs {
		days = max(days, len(hub.Days))
		for _, day := range hub.Days {
			departures += len(day.Departures)
		}
	}
	return fmt.Sprintf("The swap plan holds: for %s over %s at %s, its charging keeps to the limits, and its delays and costs are as stated.",
		report.Count(departures, "departure"), report.Count(days, "day"), report.Count(len(saved.Hubs), "hub")), nil
}

func prepareSwapDemo(ctx context.Context, dir string, seed uint64) ([]string, error) {
	network, err := synth.NewRegionalNetwork(rand.New(rand.NewPCG(seed, 0)))
	if err != nil {
		return nil, err
	}
	for _, sheet := range []data.Sheet{network.Flights, network.Airports, network.Prices} {
		if err := data.WriteSheets(ctx, filepath.Join(dir, "network", sheet.Name+".csv"), sheet); err != nil {
			return nil, err
		}
	}
	const inputs = "--flights ./network/flights.csv --airports ./network/airports.csv --hubs HBN,HBS"
	return []string{
		"swap size " + inputs + " -o ./network/size",
		"swap day " + inputs + " --prices ./network/prices.csv --date 2026-03-18 --power 560 --spares 4 -o ./network/day",
	}, nil
}

package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing/saved"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/synth"
)

func (a *app) towCommand() *cobra.Command {
	return parentCommand(&cobra.Command{
		Use:   "tow",
		Short: "Plan electric towing vehicles at an airport",
		Long: `Tow plans vehicles that move aircraft between stand and runway with the engines
off: how the tows keep clear of each other, how many vehicles they take, and
whom a smaller fleet should tow while flights run early and late.`,
		Example: "  voltplan tow size " + towExampleInputs,
	}, a.towRouteCommand(), a.towSizeCommand(), a.towDispatchCommand())
}

const towExampleInputs = "--airport airport --flights airport/flights.csv --land 27R --take-off 27L"

// saveTow writes a report, its tables and the plans.
func (a *app) saveTow(ctx context.Context, dir string, page report.Page, sheets []data.Sheet, days ...saved.Plans) error {
	plans := outputFile{planFile, func(w io.Writer) error { return saved.Write(w, days...) }}
	return a.save(ctx, dir, append(reportFiles(page, sheets), plans)...)
}

func checkTowing(path string, content []byte) (string, error) {
	days, err := saved.Parse(path, content)
	if err != nil {
		return "", err
	}
	for _, plans := range days {
		if err := plans.Check(); err != nil {
			return "", err
		}
	}
	first := days[0]
	if first.Route == nil {
		replays := 0
		for _, plans := range days {
			if plans.Dispatch != nil {
				replays += len(plans.Dispatch.Replays) + len(plans.Dispatch.Coverages)
			}
		}
		return fmt.Sprintf("The dispatch holds: in %s no battery runs empty, no vehicle is in two places, no frozen departure changes, and the outcome is as stated.",
			report.Count(replays, "replay")), nil
	}
	summary := fmt.Sprintf("The towing plan holds: %s keep their separation, order and speeds", report.Count(len(first.Day.Tows), "tow"))
	if first.Fleet != nil {
		summary += fmt.Sprintf(", and a fleet of %d does each once without running empty", len(first.Fleet.Vehicles))
	}
	return summary + ".", nil
}

func prepareTowDemo(ctx context.Context, dir string, seed uint64) ([]string, error) {
	dir = filepath.Join(dir, "airport")
	write := func(name string, sheet data.Sheet) error {
		return data.WriteSheets(ctx, filepath.Join(dir, name+".csv"), sheet)
	}
	nodes, edges := synth.AirportTables()
	for _, sheet := range []data.Sheet{nodes, edges} {
		if err := write(sheet.Name, sheet); err != nil {
			return nil, err
		}
	}
	layout, err := airport.Read(dir, data.Options{})
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	traffic := synth.AirportTraffic{Movements: 140, Start: time.Date(2026, 3, 18, 6, 0, 0, 0, time.UTC), Length: 15 * time.Hour, WideShare: 0.1, Stands: layout.Stands}
	today := traffic.Flights(rng)
	var past []flights.Movement
	for range 4 {
		traffic.Start = traffic.Start.AddDate(0, 0, -1)
		past = append(past, traffic.Flights(rng)...)
	}
	for name, sheet := range map[string]data.Sheet{
		"flights": synth.MovementSheet(today), "past-flights": synth.MovementSheet(past),
		"estimates": synth.EstimateSheet(synth.Estimates(rng, today)), "past-estimates": synth.EstimateSheet(synth.Estimates(rng, past)),
		"state": synth.TowStateSheet(),
	} {
		if err := write(name, sheet); err != nil {
			return nil, err
		}
	}
	const inputs = "--airport ./airport --flights ./airport/flights.csv --land 27R --take-off 27L"
	return []string{
		"tow size " + inputs + " -o ./airport/size",
		"tow dispatch " + inputs + " --history ./airport/past-flights.csv --vehicles 1,2 --replan 10m -o ./airport/dispatch",
	}, nil
}

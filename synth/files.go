package synth

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
)

// WriteAirport writes a simulated airport into dir: its nodes and edges, a day's
// flights and estimates, those of four past days, and the state of a fleet at noon.
func WriteAirport(ctx context.Context, dir string, seed uint64) error {
	nodes, edges := AirportTables()
	if err := writeCSVs(ctx, dir, nodes, edges); err != nil {
		return err
	}
	layout, err := airport.Read(dir, data.Options{})
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(seed, 0))
	traffic := AirportTraffic{Movements: 140, Start: time.Date(2026, 3, 18, 6, 0, 0, 0, time.UTC), Length: 15 * time.Hour, WideShare: 0.1, Stands: layout.Stands}
	today := traffic.Flights(rng)
	var past []flights.Movement
	for range 4 {
		traffic.Start = traffic.Start.AddDate(0, 0, -1)
		past = append(past, traffic.Flights(rng)...)
	}
	return writeCSVs(ctx, dir,
		named("flights", MovementSheet(today)), named("past-flights", MovementSheet(past)),
		named("estimates", EstimateSheet(Estimates(rng, today))), named("past-estimates", EstimateSheet(Estimates(rng, past))),
		named("state", TowStateSheet()))
}

// WriteNetwork writes a simulated airline into dir: its flights, airports and prices.
func WriteNetwork(ctx context.Context, dir string, seed uint64) error {
	network, err := NewRegionalNetwork(rand.New(rand.NewPCG(seed, 0)))
	if err != nil {
		return err
	}
	return writeCSVs(ctx, dir, network.Flights, network.Airports, network.Prices)
}

func named(name string, sheet data.Sheet) data.Sheet {
	sheet.Name = name
	return sheet
}

func writeCSVs(ctx context.Context, dir string, sheets ...data.Sheet) error {
	for _, sheet := range sheets {
		if err := data.WriteSheets(ctx, filepath.Join(dir, sheet.Name+".csv"), sheet); err != nil {
			return err
		}
	}
	return nil
}

// Package towtest gives the towing packages' tests their airports and days.
package towtest

import (
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/synth"
)

// Morning is when simulated traffic starts.
var Morning = time.Date(2026, 3, 18, 6, 0, 0, 0, time.UTC)

// Must returns a value, and panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Airport is a layout with the runways that it uses.
type Airport struct {
	Layout *airport.Layout
	Rules  towing.Rules
}

// Rules has arrivals and departures take some runways in turn.
func Rules(land, takeOff []string) towing.Rules {
	return towing.Rules{Land: Must(towing.ParseRunwayUses(land)), TakeOff: Must(towing.ParseRunwayUses(takeOff))}
}

// Simulated is the demo's airport, with two chargers.
func Simulated(tb testing.TB) Airport {
	tb.Helper()
	dir := tb.TempDir()
	nodes, edges := synth.AirportTables()
	for _, sheet := range []data.Sheet{nodes, edges} {
		if err := data.WriteSheets(tb.Context(), filepath.Join(dir, sheet.Name+".csv"), sheet); err != nil {
			tb.Fatal(err)
		}
	}
	a := Airport{Must(airport.Read(dir, data.Options{})), Rules([]string{"27R"}, []string{"27L"})}
	a.Layout.Name, a.Rules.Chargers = "simulated", []string{"A1", "C4"}
	return a
}

// Real is Schiphol (EHAM), Zurich (LSZH) or Berlin (EDDB). It skips the test where
// there is no real data.
func Real(tb testing.TB, icao string) Airport {
	tb.Helper()
	file, rules := icao+".overpass.json", Rules([]string{"18R", "18C"}, []string{"24", "18L"})
	switch icao {
	case "LSZH":
		rules = Rules([]string{"14"}, []string{"28", "16"})
	case "EDDB":
		file, rules = icao+".apt.dat", Rules([]string{"25L"}, []string{"25R"})
	}
	return Airport{Must(airport.Read(fixture.Real(tb, "airports/"+file), data.Options{})), rules}
}

// Flights draws narrow-body flights at the airport's stands over some hours from Morning.
func (a Airport) Flights(seed uint64, movements int, hours float64) []flights.Movement {
	traffic := synth.AirportTraffic{Movements: movements, Start: Morning, Length: time.Duration(hours * float64(time.Hour)), Stands: a.Layout.Stands}
	return traffic.Flights(rand.New(rand.NewPCG(seed, 7)))
}

// Day is the day of some flights.
func (a Airport) Day(movements []flights.Movement, settings towing.Settings) *towing.Day {
	return Must(towing.NewDay(a.Layout, movements, a.Rules, settings))
}

// Schiphol is the real day of 29 October 2025.
func Schiphol(tb testing.TB) *towing.Day {
	tb.Helper()
	movements := Must(flights.ReadMovements(fixture.Real(tb, "flights/EHAM_2025-10-29.csv"), nil, data.Options{}))
	return Real(tb, "EHAM").Day(movements.List, towing.DefaultSettings())
}

// SmallBatteries are settings under which a narrow vehicle does a few tows on a
// charge at the simulated airport, so that energy decides small problems.
func SmallBatteries(charging towing.Charging, kWh float64) towing.Settings {
	s := towing.DefaultSettings()
	s.Charging, s.MinChargeS, s.Classes[0].Battery.CapacityKWh = charging, 10*60, kWh
	return s
}

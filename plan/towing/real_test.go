package towing_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
	"github.com/voltplan/voltplan/plan/towing/route"
)

func TestSchipholsDayIsTowedWhole(t *testing.T) {
	day := towtest.Schiphol(t)
	if len(day.Tows) != 1253 || len(day.Untowed) != 0 {
		t.Errorf("%d tows, and untowed %v", len(day.Tows), day.Untowed)
	}
	keepsOffRunways(t, day)
}

func TestZurichAndBerlinArePlanned(t *testing.T) {
	for _, icao := range []string{"LSZH", "EDDB"} {
		a := towtest.Real(t, icao)
		day := a.Day(a.Flights(1, 80, 3), towing.DefaultSettings())
		keepsOffRunways(t, day)
		routes := towtest.Must(route.Solve(t.Context(), day, route.Options{}))
		total := towtest.Must(fleet.Size(t.Context(), day, routes.Timings, fleet.Options{})).Total()
		if total.Tows != 80 || total.Fleet > total.GreedyFleet || routes.Delay.MaxS > routes.Greedy.MaxS {
			t.Errorf("%s: %+v, delays %+v against %+v, untowed %v", icao, total, routes.Delay, routes.Greedy, day.Untowed)
		}
	}
}

// keepsOffRunways measures how far each tow goes within 20 m of the centre line of
// a runway in use. A crossing, even at a shallow angle, takes under 200 m.
func keepsOffRunways(t *testing.T, day *towing.Day) {
	t.Helper()
	for _, runway := range day.Airport.Runways {
		_, first := day.Airport.Runway(runway.Names[0])
		if _, second := day.Airport.Runway(runway.Names[1]); !first && !second {
			continue
		}
		onRunwayM := make([]float64, len(day.Airport.Links))
		for id, link := range day.Airport.Links {
			shape := append(append([]airport.Point{day.Airport.Nodes[link.From]}, link.Via...), day.Airport.Nodes[link.To])
			for i := 1; i < len(shape); i++ {
				onRunwayM[id] += lengthNear(shape[i-1], shape[i], runway.Ends)
			}
		}
		for _, tow := range day.Tows {
			totalM := 0.0
			for _, link := range tow.Path {
				totalM += onRunwayM[link]
			}
			if totalM > 200 {
				t.Fatalf("%s goes %.0f m on runway %s", tow.Flight, totalM, runway.Names[0])
			}
		}
	}
}

func lengthNear(a, b airport.Point, ends [2]airport.Point) (lengthM float64) {
	const samples = 20
	runwayM := ends[0].To(ends[1])
	east, north := (ends[1].X-ends[0].X)/runwayM, (ends[1].Y-ends[0].Y)/runwayM
	for k := range samples {
		share := (float64(k) + 0.5) / samples
		x, y := a.X+share*(b.X-a.X)-ends[0].X, a.Y+share*(b.Y-a.Y)-ends[0].Y
		if along := x*east + y*north; along > 0 && along < runwayM && math.Abs(x*north-y*east) < 20 {
			lengthM += a.To(b) / samples
		}
	}
	return lengthM
}

// BenchmarkRouteAndSize plans Schiphol's real day, and 2000 simulated tows on its
// map, with bounds and checks. MB is all that the process has asked of the system.
func BenchmarkRouteAndSize(b *testing.B) {
	days := map[string]func(*testing.B) *towing.Day{
		"Schiphol": func(b *testing.B) *towing.Day { return towtest.Schiphol(b) },
		"tows=2000": func(b *testing.B) *towing.Day {
			a := towtest.Real(b, "EHAM")
			return a.Day(a.Flights(1, 2000, 17), towing.DefaultSettings())
		},
	}
	for _, name := range []string{"Schiphol", "tows=2000"} {
		b.Run(name, func(b *testing.B) {
			day := days[name](b)
			var routes *route.Plan
			var total fleet.Class
			for b.Loop() {
				routes = towtest.Must(route.Solve(b.Context(), day, route.Options{Seed: 1}))
				total = towtest.Must(fleet.Size(b.Context(), day, routes.Timings, fleet.Options{Seed: 1})).Total()
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "MB")
			b.ReportMetric(float64(total.Tows), "tows")
			b.ReportMetric(float64(total.Fleet), "vehicles")
			b.ReportMetric(float64(total.LowerBound), "bound")
			b.ReportMetric(routes.Delay.MeanS/routes.Greedy.MeanS, "delay/greedy")
		})
	}
}

package dispatch

import (
	"fmt"
	"math"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// schiphol is the real day's narrow-body flights, with departures' errors from 2018.
func schiphol(tb testing.TB) *Scenario {
	day := towtest.Schiphol(tb).Only(0)
	past := towtest.Must(flights.ReadMovements(fixture.Real(tb, "flights/EHAM_2018_departures.csv"), nil, data.Options{}))
	return &Scenario{Day: day, Terms: DefaultTerms(), Errors: towtest.Must(Learn(History{Movements: past.List}, day, math.Inf(1)))}
}

// BenchmarkPlan makes the costliest plan: of all Schiphol's day, from nothing, as live use does.
func BenchmarkPlan(b *testing.B) {
	s := schiphol(b)
	for _, vehicles := range []int{5, 10, 20} {
		b.Run(fmt.Sprintf("vehicles=%d", vehicles), func(b *testing.B) {
			state := &State{NowS: -3600}
			for v := range vehicles {
				state.Vehicles = append(state.Vehicles, VehicleState{Name: fmt.Sprint(v), Place: s.Day.Stops[s.Day.Chargers[0]].Name, ChargeKWh: 400, Charging: true})
			}
			var advice *Advice
			for b.Loop() {
				advice = towtest.Must(s.Advise(b.Context(), state, Options{Planner: Stochastic, Seed: 1}))
			}
			b.ReportMetric(advice.SavingEUR, "EUR")
		})
	}
}

// BenchmarkReplay plays Schiphol's day through with a plan every five minutes, and checks it.
func BenchmarkReplay(b *testing.B) {
	s := schiphol(b)
	for _, vehicles := range []int{5, 10, 20} {
		for _, planner := range []Planner{Oracle, Point, Stochastic} {
			b.Run(fmt.Sprintf("vehicles=%d/%s", vehicles, planner), func(b *testing.B) {
				var r *Replay
				for b.Loop() {
					r = towtest.Must(s.Replay(b.Context(), Options{Planner: planner, Vehicles: vehicles, Seed: 1}))
				}
				b.ReportMetric(r.Outcome.SavingEUR, "EUR")
				b.ReportMetric(float64(r.Plans), "plans")
			})
		}
	}
}

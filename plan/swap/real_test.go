package swap_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/swap"
)

// must fails the test, by a panic, where a call that has to work does not.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func realNetwork(tb testing.TB, file string, airlines ...string) *swap.Network {
	airports := must(flights.ReadAirports(fixture.Real(tb, "airports/coordinates.csv"), data.Options{}))
	legs := must(flights.ReadLegs(fixture.Real(tb, file), airports, flights.LegOptions{Airlines: airlines})).Legs
	return must(swap.NewNetwork(legs, swap.NetworkOptions{Aircraft: battery.Alice(), Hubs: swap.Busiest(legs, 7), MinTurn: 10 * time.Minute}))
}

func bodo(tb testing.TB) []swap.Day {
	n := realNetwork(tb, "flights/norway_2025-10.csv", "WF")
	return must(n.Days(n.Hubs[0], swap.DefaultRules(), swap.DefaultTariff()))
}

// year draws 365 days from a month, and scales each to its own level of traffic,
// so that there are about so many departures a day.
func year(month []swap.Day, departures float64) []swap.Day {
	rng, total := rand.New(rand.NewPCG(1, 365)), 0
	for _, d := range month {
		total += len(d.Departures)
	}
	var days []swap.Day
	for range 365 {
		factor := departures * float64(len(month)) / float64(total) * (0.8 + 0.4*rng.Float64())
		days = append(days, must(swap.ScaleTraffic([]swap.Day{month[rng.IntN(len(month))]}, factor, rng))...)
	}
	return days
}

func TestRealNetworksAreSized(t *testing.T) {
	for _, n := range []*swap.Network{realNetwork(t, "flights/norway_2025-10.csv", "WF"), realNetwork(t, "flights/france_2006-07-01.csv")} {
		if len(n.Hubs) != 7 {
			t.Errorf("hubs: %v", n.Hubs)
		}
		for _, hub := range n.Hubs {
			s := must(swap.SizeHub(t.Context(), must(n.Days(hub, swap.DefaultRules(), swap.DefaultTariff())), swap.DefaultSizeOptions()))
			if s.Best.ShortDays > 0 || s.Best.CostEURPerDay > min(s.PeakDay.CostEURPerDay, s.MedianDay.CostEURPerDay) {
				t.Errorf("%s: ours costs %g, the baselines %g and %g", hub.Code, s.Best.CostEURPerDay, s.PeakDay.CostEURPerDay, s.MedianDay.CostEURPerDay)
			}
		}
	}
}

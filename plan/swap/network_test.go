package swap_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/swap"
)

// onEquator has the hub H at 0 km, and the others so many km east of it.
var onEquator = map[byte]float64{'H': 0, 'A': 100, 'B': 250, 'C': 400, 'D': 500, 'X': 1500}

// legs reads "tail route departure arrival" items, such as "T HA 8 9".
func legs(items ...string) []flights.Leg {
	const kmPerDegree = 111.19508
	airport := func(code byte) flights.Airport {
		return flights.Airport{Code: string(code), LonDeg: onEquator[code] / kmPerDegree, Zone: time.UTC}
	}
	var all []flights.Leg
	for _, item := range items {
		var tail, route string
		var leaves, lands float64
		must(fmt.Sscan(item, &tail, &route, &leaves, &lands))
		all = append(all, flights.Leg{Flight: route, Tail: strings.Trim(tail, "-"), From: airport(route[0]), To: airport(route[1]), Departure: at(leaves), Arrival: at(lands)})
	}
	return all
}

// network has an aircraft of 820 kWh that takes 60 a leg and 1 a km.
func network(health float64, timetable []flights.Leg) *swap.Network {
	aircraft := battery.Alice()
	aircraft.CruiseKWhPerKm, aircraft.Health = 1, health
	return must(swap.NewNetwork(timetable, swap.NetworkOptions{Aircraft: aircraft, Hubs: []string{"H"}, MinTurn: 10 * time.Minute}))
}

func days(n *swap.Network) []swap.Day {
	return must(n.Days(n.Hubs[0], swap.DefaultRules(), swap.DefaultTariff()))
}

func TestItineraries(t *testing.T) {
	for _, c := range []struct {
		why              string
		health           float64
		legs             []string
		flown            string // each route, with the energy on landing
		changed, dropped int
	}{
		{"half an hour tops up 100 kWh, and the hub fills", 1, []string{"T HB 8 9", "T BH 9.5 10", "T HA 10 11"}, "HB510 BH300 HA660", 0, 0},
		{"a long stop only fills the battery", 1, []string{"T HA 8 9", "T AH 15 16"}, "HA660 AH660", 0, 0},
		{"C to A would land with 50", 1, []string{"T HC 8 9", "T CA 9.25 10", "T AH 11 12"}, "HA660 AH660", 2, 0},
		{"two stops must go", 0.85, []string{"T HA 8 9", "T AB 9 10", "T BD 10 11"}, "HD137", 3, 0},
		{"X is out of reach, B is not", 1, []string{"T HX 8 10", "T XB 11 13"}, "HB510", 2, 0},
		{"a return that cannot be flown is not begun", 1, []string{"T HD 8 9", "T DH 9.5 11", "T HA 12 13"}, "HA660", 2, 2},
		{"with a longer stop it can", 1, []string{"T HD 8 9", "T DH 11.5 13"}, "HD260 DH200", 0, 0},
		{"but not on an aged battery", 0.9, []string{"T HD 8 9", "T DH 11.5 13"}, "", 2, 2},
		{"nothing replaces a night stop", 1, []string{"T HX 8 10", "T XA 30 32", "T AH 32 33"}, "AH660", 2, 2},
	} {
		n := network(c.health, legs(c.legs...))
		var flown []string
		for _, f := range n.Flights {
			flown = append(flown, fmt.Sprintf("%s%s%.0f", f.From.Code, f.To.Code, f.LandsKWh))
		}
		if got := strings.Join(flown, " "); got != c.flown || len(n.Changes) != c.changed || n.Dropped() != c.dropped {
			t.Errorf("%s: flew %q with changes %v", c.why, got, n.Changes)
		}
	}
}

func TestAShortFlightInPlaceOfTwoLongOnesIsNamed(t *testing.T) {
	warnings := func(items ...string) string { return strings.Join(network(1, legs(items...)).Warnings, "\n") }
	if got := warnings("T HX 8 10", "T XB 11 13"); !strings.Contains(got, "such as H-B for HX by way of X") {
		t.Errorf("got %q", got)
	}
	if got := warnings("T HC 8 9", "T CA 9.25 10"); !strings.Contains(got, "2 are merged") || strings.Contains(got, "far airport") {
		t.Errorf("a stop within range is skipped with %q", got)
	}
}

func TestAGapStartsTheTailAgain(t *testing.T) {
	n := network(1, legs("T HB 8 9", "T AH 9.25 10"))
	if lacks := days(n)[0].Arrivals[0].LacksKWh; n.Gaps != 1 || math.Abs(lacks-160) > 1e-3 {
		t.Errorf("%d gaps, and the battery lacks %g kWh", n.Gaps, lacks)
	}
}

func TestChainingNeedsTheFewestOvernightAircraft(t *testing.T) {
	// Two leave before any has landed, a third too soon after one has, and the
	// fourth takes that one. The next morning starts afresh.
	n := network(1, legs("- HA 6 7", "- HB 6.5 7.5", "- AH 7.5 8.5", "- HA 8.6 9.6", "- HB 9 10", "- HA 30 31"))
	if d := days(n); d[0].Overnight != 3 || d[1].Overnight != 1 || n.Rotations != 4 || d[0].Departures[3].Aircraft != d[0].Departures[0].Aircraft {
		t.Errorf("%d rotations: %+v", n.Rotations, d[0].Departures)
	}
}

func TestAircraftTypesAreNotTakenForTails(t *testing.T) {
	n := network(1, legs("DH8 HA 6 7", "DH8 HB 6.1 7", "DH8 HA 6.2 7", "DH8 AH 8 9"))
	if n.Rotations != 3 || !strings.Contains(strings.Join(n.Warnings, "\n"), "tail numbers are ignored") {
		t.Errorf("%d rotations, warnings %q", n.Rotations, n.Warnings)
	}
}

func TestDaysAcrossClockChanges(t *testing.T) {
	for _, c := range []struct {
		zone, noon string
		hours      int
	}{
		{"Europe/Oslo", "2025-10-25", 25}, {"Europe/Oslo", "2025-03-29", 23}, {"America/New_York", "2025-11-01", 25},
		{"Europe/Helsinki", "2025-03-29", 24}, {"Europe/Helsinki", "2025-03-30", 23}, // which has no 03:00 between them
	} {
		zone := must(time.LoadLocation(c.zone))
		noon := must(time.ParseInLocation(time.DateTime, c.noon+" 12:00:00", zone))
		// The second flight lands half an hour before the first day ends.
		end := time.Date(noon.Year(), noon.Month(), noon.Day()+1, 3, 0, 0, 0, zone)
		timetable := legs("T HA 0 0", "T AH 0 0", "T HA 0 0")
		for i, leaves := range []time.Time{noon, end.Add(-90 * time.Minute), noon.AddDate(0, 0, 2)} {
			timetable[i].From.Zone, timetable[i].To.Zone, timetable[i].Departure, timetable[i].Arrival = zone, zone, leaves, leaves.Add(time.Hour)
		}
		d := days(network(1, timetable))
		if len(d) != 3 || len(d[0].PricesEURPerKWh) != 4*c.hours || len(d[0].Arrivals) != 1 || len(d[1].Departures) != 0 || !d[1].Start.Equal(end) {
			t.Fatalf("%v: %d days, the first from %v to %v with %d arrivals", c, len(d), d[0].Start, d[0].End, len(d[0].Arrivals))
		}
		// Its battery reaches the station as the day ends, which no size can help.
		sized := must(swap.SizeHub(t.Context(), d, swap.DefaultSizeOptions()))
		if sized.Best.Size != (swap.Size{}) || math.Abs(sized.Best.CostEURPerDay-160*5/3.0) > 1e-3 || len(sized.Warnings) != 1 {
			t.Errorf("%v: got %+v, %q", c, sized.Best, sized.Warnings)
		}
	}
}

func TestScaleTraffic(t *testing.T) {
	day := days(network(1, legs("T HA 3 4", "T AH 5 6", "T HA 7 8", "U AH 20 26.9")))
	rng := rand.New(rand.NewPCG(1, 1))
	if d := must(swap.ScaleTraffic(day, 3, rng))[0]; len(d.Arrivals) != 6 || len(d.Departures) != 6 || d.Overnight != 3 {
		t.Errorf("tripled: %+v", d)
	}
	many := must(swap.ScaleTraffic(slices.Repeat(day, 200), 1.5, rng))
	arrivals := 0
	for _, d := range many {
		arrivals += len(d.Arrivals)
	}
	if _, err := swap.Appraise(t.Context(), many, swap.DefaultSizeOptions(), swap.Size{}); arrivals != 600 || err != nil {
		t.Errorf("%d arrivals, %v", arrivals, err)
	}
}

func TestSeasonsChangeOnTheLastSundays(t *testing.T) {
	var all []swap.Day
	for day := range 365 {
		all = append(all, swap.Day{Start: time.Date(2026, time.January, 1+day, 3, 0, 0, 0, time.UTC)})
	}
	seasons := swap.Seasons(all)
	summer := seasons[0].Days
	if summer[0].Date() != "2026-03-29" || summer[len(summer)-1].Date() != "2026-10-24" || len(summer)+len(seasons[1].Days) != 365 {
		t.Errorf("summer runs from %s for %d days", summer[0].Date(), len(summer))
	}
}

func TestAFragmentIsNoSeasonOfItsOwn(t *testing.T) {
	lastSunday := time.Date(2026, time.March, 29, 3, 0, 0, 0, time.UTC)
	if got := swap.Seasons([]swap.Day{{Start: lastSunday.AddDate(0, 0, -1), Fragment: true}, {Start: lastSunday}}); len(got) != 1 || got[0].Name != "summer" {
		t.Errorf("got %+v", got)
	}
}

func TestMarketBorrowsFromAnotherYear(t *testing.T) {
	prices := new(flights.Prices)
	for day := range 10 {
		start := time.Date(2023, time.May, 1+day, 0, 0, 0, 0, time.UTC)
		prices.Periods = append(prices.Periods, flights.PricePeriod{Start: start, End: start.AddDate(0, 0, 1), EURPerKWh: float64(1 + day)})
	}
	for shift, want := range map[int]float64{0: 4, 2: 6, -1096: 4, 30: 0} { // from 4 May 2026
		if got, err := (swap.Market{Prices: prices, ShiftDays: shift}).Mean(at(8), at(9)); got != want || (err != nil) != (want == 0) {
			t.Errorf("shifted by %d days: got %g, %v", shift, got, err)
		}
	}
}

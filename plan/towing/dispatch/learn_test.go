package dispatch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

func pastFlights(n, daysAgo, hour int, late time.Duration) (movements []flights.Movement) {
	at := time.Date(2026, 3, 18-daysAgo, hour, 30, 0, 0, time.UTC)
	for i := range n {
		movements = append(movements, flights.Movement{Flight: fmt.Sprint("P", i), Scheduled: at, Actual: at.Add(late)})
	}
	return movements
}

func someDay(t *testing.T) *towing.Day {
	a := towtest.Simulated(t)
	return a.Day(a.Flights(1, 30, 3), towing.DefaultSettings())
}

func TestThinBinsBorrowFromTheirNeighbours(t *testing.T) {
	history := slices.Concat(
		pastFlights(100, 3, 8, 5*time.Minute), pastFlights(25, 3, 9, 10*time.Minute), pastFlights(100, 3, 20, 40*time.Minute),
		pastFlights(3, 9, 8, 9*time.Hour),       // stray rows
		pastFlights(200, 0, 8, 100*time.Minute)) // the day itself
	e := towtest.Must(Learn(History{Movements: history}, someDay(t), math.Inf(1)))
	// 09:00 has 25 of its own and takes the 100 of 08:00. 01:00 is nearer to 20:00 than to 08:00.
	for hour, wantMin := range map[int]float64{8: 5, 9: 6, 20: 40, 1: 40} {
		if got := e.of("", false, hour, 0, math.Inf(-1)).mean() / 60; math.Abs(got-wantMin) > 1e-9 {
			t.Errorf("at %d:00 departures are %v minutes late, want %v", hour, got, wantMin)
		}
	}
	// A flight that is known to be over 7 minutes late is one of the 25.
	if got := e.of("", false, 9, 0, 7*60).mean(); got != 600 {
		t.Errorf("given 7 minutes: %v s", got)
	}
	if got := e.of("", false, 9, 0, 7200); !slices.Equal(got, distribution{7200}) {
		t.Errorf("beyond all that was seen: %v", got)
	}
	if warnings := strings.Join(e.Warnings, "\n"); e.Departures != 225 || !strings.Contains(warnings, "3 stray") || !strings.Contains(warnings, "no past days of arrivals") {
		t.Errorf("%d departures, with warnings %s", e.Departures, warnings)
	}
}

func TestAFlightNeverLearnsFromItsOwnTime(t *testing.T) {
	day := someDay(t)
	own := slices.IndexFunc(day.Tows, func(tow towing.Tow) bool { return tow.Arrival })
	believed := func(flight int, untilS float64) distribution {
		return towtest.Must(Learn(History{}, day, untilS)).of(day.Tows[flight].Flight, true, 7, 0, math.Inf(-1))
	}
	other := own + 1 + slices.IndexFunc(day.Tows[own+1:], func(tow towing.Tow) bool { return tow.Arrival })
	before, othersBefore := believed(own, math.Inf(1)), believed(other, math.Inf(1))
	day.Tows[own].TimeS += 5000
	if !slices.Equal(before, believed(own, math.Inf(1))) || slices.Equal(othersBefore, believed(other, math.Inf(1))) {
		t.Error("a flight's time must change what is believed of others, and not of itself")
	}
	if got := believed(own, 5*3600); !slices.Equal(got, distribution{0}) {
		t.Errorf("before any flight has landed: %v", got)
	}
}

// The log is simulated: an estimate's error is normal, with a deviation of a tenth
// of the time left. Its 90th percentile is then 1.28 tenths.
func TestALogGivesErrorsByTheTimeLeft(t *testing.T) {
	rng, lefts := rand.New(rand.NewPCG(1, 0)), []time.Duration{15 * time.Minute, 50 * time.Minute, 3 * time.Hour}
	estimate := towtest.Morning.AddDate(0, 0, -1)
	var log []flights.MovementEstimate
	for i := range 6000 {
		left := lefts[i%3]
		log = append(log, flights.MovementEstimate{
			Flight: "P", Arrival: true, HasDirection: true,
			SeenAt: estimate.Add(-left), Estimate: estimate, Actual: estimate.Add(time.Duration(rng.NormFloat64() * float64(left) / 10)),
		})
	}
	e := towtest.Must(Learn(History{Estimates: log, Movements: pastFlights(50, 1, 6, time.Minute)}, someDay(t), 0))
	for _, left := range lefts {
		if got := e.Quantile(true, 6, left, 0.9).Seconds() / left.Seconds(); math.Abs(got-0.128) > 0.02 {
			t.Errorf("%v ahead, the 90th percentile is %v of the time left", left, got)
		}
	}
	if got := e.Quantile(false, 6, time.Hour, 0.5); got.Round(time.Second) != time.Minute || e.Arrivals != 6000 {
		t.Errorf("departures are %v late, and %d errors of arrivals were learned", got, e.Arrivals)
	}
	log[0].HasDirection = false
	if _, err := Learn(History{Estimates: log[:1]}, someDay(t), 0); err == nil {
		t.Error("a log without directions or known flights was taken")
	}
}

func TestTheFeedShowsWhatWasSeen(t *testing.T) {
	at := func(minutes int) time.Time { return towtest.Morning.Add(time.Duration(minutes) * time.Minute) }
	day := towtest.Simulated(t).Day([]flights.Movement{{Flight: "XY1", Arrival: true, Scheduled: at(120), Actual: at(150), Type: "A320"}}, towing.DefaultSettings())
	feed, matched := NewFeed(day, []flights.MovementEstimate{
		{Flight: "XY1", SeenAt: at(-1400), Estimate: at(-1320)}, // yesterday's
		{Flight: "XY1", SeenAt: at(30), Estimate: at(135)},
		{Flight: "XY1", HasDirection: true, SeenAt: at(40), Estimate: at(200)}, // a departure
		{Flight: "XY1", SeenAt: at(90), Estimate: at(145)},
	}, 600)
	for now, want := range map[int]int{29: 120, 30: 135, 89: 135, 139: 145, 140: 150} {
		if gotS, known := feed.at(day, 0, float64(360+now)*60); gotS != float64(360+want)*60 || known != (want == 150) || matched != 1 {
			t.Errorf("at minute %d: %v, known %t; want %d", now, gotS/60-360, known, want)
		}
	}
}

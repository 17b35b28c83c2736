package route

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// leastSpareM samples all moving tows five times a second, and gives the least by
// which two of them exceed their clearance.
func leastSpareM(day *towing.Day, timings []towing.Timing) float64 {
	const stepS = 0.2
	type sample struct {
		tow int
		at  airport.Point
	}
	leastM, moving := math.Inf(1), map[int][]sample{}
	for i, tow := range day.Tows {
		timing, nodes := timings[i], day.Nodes(tow)
		for tick := int(math.Ceil(timing.StartS() / stepS)); float64(tick)*stepS < timing.EndS(); tick++ {
			k, _ := slices.BinarySearch(timing, float64(tick)*stepS)
			k = max(k-1, 0)
			at := day.Airport.Shape(tow.Path[k], nodes[k]).At((float64(tick)*stepS - timing[k]) / (timing[k+1] - timing[k]))
			for _, other := range moving[tick] {
				second := day.Tows[other.tow]
				clearanceM := max(day.Settings.Classes[tow.Class].SeparationM, day.Settings.Classes[second.Class].SeparationM, tow.SpanM/2+second.SpanM/2)
				leastM = min(leastM, at.To(other.at)-clearanceM)
			}
			moving[tick] = append(moving[tick], sample{i, at})
		}
	}
	return leastM
}

func TestTheCheckerFindsTheConflictsThatSamplesShow(t *testing.T) {
	a, conflicts := towtest.Simulated(t), 0
	for seed := range uint64(100) {
		day := crowdedDay(a, seed, 4, 5*time.Minute)
		p := &Plan{Timings: day.Unhindered(), DelaysS: make([]float64, len(day.Tows))}
		// Between two samples, two tows close in by up to 5 m.
		spareM, found := leastSpareM(day, p.Timings), errors.Is(Check(day, p), plan.ErrViolation)
		if spareM < -0.1 && !found || spareM > 5 && found {
			t.Fatalf("seed %d: %.1f m to spare, and the checker says %v", seed, spareM, Check(day, p))
		}
		if found {
			conflicts++
		}
		if seed%10 == 0 && leastSpareM(day, towtest.Must(Solve(t.Context(), day, Options{})).Timings) < -0.01 {
			t.Errorf("seed %d: the plan has a conflict", seed)
		}
	}
	if conflicts < 10 || conflicts > 90 {
		t.Errorf("%d conflicts are too few or too many to tell", conflicts)
	}
}

// Two tows pass head-on along taxiways that share no node near there.
func TestParallelTaxiwaysAreUsedAtOnceOnlyIfFarEnoughApart(t *testing.T) {
	for _, c := range []struct {
		aircraft string
		apartM   float64
		inTurn   bool
	}{{"A320", 44, false}, {"A320", 39, true}, {"B77W", 76, false}, {"B77W", 62, true}} {
		nodes := []airport.Point{{X: 0}, {X: 1000}, {X: 1000, Y: c.apartM}, {X: 0, Y: c.apartM}}
		layout := &airport.Layout{
			Nodes:   nodes,
			Links:   []airport.Link{{From: 0, To: 1, LengthM: 1000, Taxiway: true}, {From: 1, To: 2, LengthM: c.apartM, Taxiway: true}, {From: 2, To: 3, LengthM: 1000, Taxiway: true}},
			Stands:  []airport.Stand{{Name: "W", Line: nodes[:1]}, {Name: "E", Line: nodes[2:3]}},
			Entries: []airport.Place{{Name: "09", At: nodes[1]}, {Name: "27", At: nodes[3]}},
		}
		day := towtest.Airport{Layout: layout}.Day([]flights.Movement{
			{Flight: "XY1", Scheduled: towtest.Morning, Type: c.aircraft, Stand: "W", Runway: "09"},
			{Flight: "XY2", Scheduled: towtest.Morning, Type: c.aircraft, Stand: "E", Runway: "27"},
		}, towing.DefaultSettings())
		p := towtest.Must(Solve(t.Context(), day, Options{}))
		if waits := p.Delay.MaxS > 60; waits != c.inTurn || !waits && p.Delay.MaxS > 0 || leastSpareM(day, p.Timings) < 0 {
			t.Errorf("%+v: %+v", c, p.Delay)
		}
	}
}

func TestSchipholsTowsKeepTheirClearance(t *testing.T) {
	day := towtest.Schiphol(t)
	day.Tows = day.Tows[200:400]
	if spareM := leastSpareM(day, towtest.Must(Greedy(t.Context(), day)).Timings); spareM < -0.01 || spareM > 20 {
		t.Errorf("%.2f m to spare", spareM)
	}
}

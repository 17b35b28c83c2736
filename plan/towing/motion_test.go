package towing_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// drawn is an airport of some lines of taxiway, with stand S at the start of the
// first, and the entry of runway 09 at its end.
func drawn(lines ...[]airport.Point) towtest.Airport {
	layout := &airport.Layout{Stands: []airport.Stand{{Name: "S", Line: lines[0][:1]}}, Entries: []airport.Place{{Name: "09", At: lines[0][len(lines[0])-1]}}}
	node := func(p airport.Point) int {
		if !slices.Contains(layout.Nodes, p) {
			layout.Nodes = append(layout.Nodes, p)
		}
		return slices.Index(layout.Nodes, p)
	}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			layout.Links = append(layout.Links, airport.Link{From: node(line[i-1]), To: node(line[i]), LengthM: line[i-1].To(line[i]), Taxiway: true})
		}
	}
	return towtest.Airport{Layout: layout, Rules: towtest.Rules(nil, []string{"09"})}
}

func TestSpeedInABendFollowsItsRadius(t *testing.T) {
	for _, radiusM := range []float64{30, 50, 100} {
		line := []airport.Point{{X: -1000}}
		for degrees := 0.0; degrees <= 180; degrees += 3 {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			line = append(line, airport.Point{X: radiusM * sin, Y: radiusM * (1 - cos)})
		}
		day := drawn(append(line, airport.Point{X: -1000, Y: 2 * radiusM})).Day([]flights.Movement{movement("XY1", false, 0, "A320", "S")}, towing.DefaultSettings())
		paces := day.Motion(day.Tows[0]).Fastest
		// At 1 m/s² sideways, the speed is the root of the radius. From rest at
		// 0.5 m/s², it is at most the root of 20 in the middle of 40 m.
		inBend, first, top := 1/paces[len(paces)/2], 1/paces[0], 3.6/slices.Min(paces)
		if math.Abs(inBend/math.Sqrt(radiusM)-1) > 0.04 || first > math.Sqrt(20)+1e-9 || math.Abs(top-42.5) > 1e-6 {
			t.Errorf("radius %v m: %.2f m/s in the bend, %.2f m/s at first, %.1f km/h at most", radiusM, inBend, first, top)
		}
	}
}

func TestPathsKeepToTurnsAndWidths(t *testing.T) {
	// The short way doubles back through two corners that are 4 m apart.
	hairpin := []airport.Point{{}, {X: 100}, {X: 100, Y: 4}, {X: -100, Y: 104}}
	round := []airport.Point{{}, {X: -500}, {X: -500, Y: 104}, hairpin[3]}
	movements := []flights.Movement{movement("XY1", false, 0, "A320", "S"), movement("XY2", false, 30, "B77W", "S")}
	a, settings := drawn(hairpin, round), towing.DefaultSettings()
	a.Layout.Links[4].MaxSpanM = 36
	day := a.Day(movements, settings)
	if len(day.Tows) != 1 || math.Abs(day.LengthM(day.Tows[0])-1004) > 0.1 || !strings.Contains(day.Untowed[0].Reason, "turns by more than 120°") {
		t.Errorf("tows %v, untowed %v", day.Tows, day.Untowed)
	}
	settings.MaxTurnDeg, a.Layout.Links[0].MaxSpanM = 180, 52
	day = a.Day(movements, settings)
	if len(day.Tows) != 1 || day.LengthM(day.Tows[0]) > 330 || !strings.Contains(day.Untowed[0].Reason, "too narrow for its wingspan of 64.8 m") {
		t.Errorf("tows %v, untowed %v", day.Tows, day.Untowed)
	}
}

func TestAnInBlockTimeIsTakenBackToTheLanding(t *testing.T) {
	m := movement("XY1", true, 60, "A320", "A1")
	m.Actual, m.ScheduledInBlock = m.Scheduled, true
	if tow := towtest.Simulated(t).Day([]flights.Movement{m}, towing.DefaultSettings()).Tows[0]; tow.TimeS != 7*3600 || tow.ScheduledS != 7*3600-600 {
		t.Errorf("due at %v s, landed at %v s", tow.ScheduledS, tow.TimeS)
	}
}

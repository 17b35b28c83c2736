package towing_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

func movement(flight string, arrival bool, minutes int, aircraft, stand string) flights.Movement {
	return flights.Movement{Flight: flight, Arrival: arrival, Scheduled: towtest.Morning.Add(time.Duration(minutes) * time.Minute), Type: aircraft, Stand: stand}
}

func towOf(t *testing.T, day *towing.Day, flight string) towing.Tow {
	t.Helper()
	i := slices.IndexFunc(day.Tows, func(tow towing.Tow) bool { return tow.Flight == flight })
	if i < 0 {
		t.Fatalf("%s is not towed: %v", flight, day.Untowed)
	}
	return day.Tows[i]
}

func TestEveryFlightIsTowedOrNamed(t *testing.T) {
	strayRunway := movement("XY5", false, 40, "A320", "A1")
	strayRunway.Runway = "18"
	day := towtest.Simulated(t).Day([]flights.Movement{
		movement("XY1", true, 0, "A320", "A1"), movement("XY2", false, 10, "B789", "a 02"), movement("XY3", false, 20, "ZZZZ", "A1"),
		movement("XY4", false, 30, "", "A1"), strayRunway, movement("XY6", false, 50, "A388", "B1"),
	}, towing.DefaultSettings())
	for i, want := range []string{"XY3 its type ZZZZ is unknown", "XY4 it has no aircraft type", "XY5 its runway 18 is not on the map"} {
		if len(day.Untowed) != 3 || !strings.HasPrefix(day.Untowed[i].Flight+" "+day.Untowed[i].Reason, want) {
			t.Fatalf("untowed: %v, want %q among three", day.Untowed, want)
		}
	}
	types := flights.AircraftTypes()
	for class, want := range []struct {
		flight, from string
		kg           float64
	}{{"XY1", "27R exit", types["A320"].EmptyKg}, {"XY2", "A2", types["B789"].TakeOffKg}, {"XY6", "B1", types["A388"].TakeOffKg}} {
		if tow := towOf(t, day, want.flight); tow.Class != class || tow.MassKg != want.kg || day.Stops[tow.From].Name != want.from {
			t.Errorf("%s is of class %d and %v kg, from %s; want %d, %+v", tow.Flight, tow.Class, tow.MassKg, day.Stops[tow.From].Name, class, want)
		}
	}
	if day.Assigned != (towing.Assigned{Runways: 3}) || len(day.Warnings) != 1 {
		t.Errorf("assigned %+v, with warnings %q", day.Assigned, day.Warnings)
	}
}

func TestMissingStandsFollowTheStatedRule(t *testing.T) {
	day := towtest.Simulated(t).Day([]flights.Movement{
		movement("XY1", true, 0, "B738", ""), movement("QQ7", false, 35, "B738", "A5"), movement("XY8", false, 40, "A320", "A6"),
		movement("XY2", false, 60, "B738", "B3"), movement("XY9", false, 70, "A320", "C99"), movement("XY4", true, 80, "E190", ""),
	}, towing.DefaultSettings())
	// XY1 turns into its airline's next B738. XY4 has no such flight, and of the
	// stands in use A5 has been quiet longest.
	turned, onPier, quietest := day.Stops[towOf(t, day, "XY1").To].Name, day.Stops[towOf(t, day, "XY9").From].Name, day.Stops[towOf(t, day, "XY4").To].Name
	if turned != "B3" || onPier[0] != 'C' || quietest != "A5" || day.Assigned.Stands != 3 || !strings.Contains(day.Warnings[0], "C99") {
		t.Errorf("stands %s, %s and %s, %d assigned, warnings %q", turned, onPier, quietest, day.Assigned.Stands, day.Warnings)
	}
}

func TestReservedStandsAreAssignedOnlyIfThereIsNoOther(t *testing.T) {
	for _, open := range []string{"B3", ""} {
		a := towtest.Simulated(t)
		layout := *a.Layout
		a.Layout, layout.Stands = &layout, slices.Clone(layout.Stands)
		for i, stand := range layout.Stands {
			layout.Stands[i].Reserved = stand.Name != open
		}
		day := a.Day([]flights.Movement{movement("XY1", true, 0, "B738", ""), movement("XY2", true, 5, "B738", "")}, towing.DefaultSettings())
		for _, flight := range []string{"XY1", "XY2"} {
			if stand := day.Stops[towOf(t, day, flight).To].Name; open != "" && stand != open {
				t.Errorf("%s goes to %s, want %s", flight, stand, open)
			}
		}
	}
}

func TestRunwaysAreTakenInTurnWithinTheirHours(t *testing.T) {
	a := towtest.Simulated(t)
	a.Rules.TakeOff = towtest.Must(towing.ParseRunwayUses([]string{"27L@22:00-08:00", "09R@07:00-09:00"}))
	var movements []flights.Movement
	for _, minutes := range []int{0, 30, 60, 70, 80, 120, 130} {
		movements = append(movements, movement("XY", false, minutes, "A320", "A1"))
	}
	var runways []string
	for _, tow := range a.Day(movements, towing.DefaultSettings()).Tows {
		runways = append(runways, tow.Runway)
	}
	if got := strings.Join(runways, " "); got != "27L 27L 09R 27L 09R 09R 09R" {
		t.Errorf("runways: %s", got)
	}
	_, err := towing.NewDay(a.Layout, append(movements, movement("XY9", false, 180, "A320", "A1")), a.Rules, towing.DefaultSettings())
	if !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), "XY9 at 09:00") {
		t.Errorf("a flight outside every runway's hours: %v", err)
	}
	for _, text := range []string{"", "@06:00-07:00", "18R@6", "18R@06:00-25:00"} {
		if _, err := towing.ParseRunwayUses([]string{text}); err == nil {
			t.Errorf("%q was read as a runway", text)
		}
	}
}

func TestADayWithoutATowIsInfeasible(t *testing.T) {
	a := towtest.Simulated(t)
	if _, err := towing.NewDay(a.Layout, []flights.Movement{movement("XY1", true, 0, "ZZZZ", "")}, a.Rules, towing.DefaultSettings()); !errors.Is(err, plan.ErrInfeasible) {
		t.Error(err)
	}
	if _, err := towing.NewDay(a.Layout, make([]flights.Movement, towing.MaxTows+1), a.Rules, towing.DefaultSettings()); !errors.As(err, new(*data.Error)) {
		t.Errorf("too many flights: %v", err)
	}
}

// With one stand and one runway entry, every trip between tows runs from the
// entry back to that stand, so a charger there costs no detour.
func TestChargersArePlacedOnTheWay(t *testing.T) {
	a := towtest.Simulated(t)
	a.Rules.Chargers, a.Rules.ChargerCount = nil, 1
	day := a.Day([]flights.Movement{movement("XY1", false, 0, "A320", "B6"), movement("XY2", false, 60, "A320", "B6")}, towing.DefaultSettings())
	if len(day.Chargers) != 1 || day.Stops[day.Chargers[0]].Name != "B6" || !day.Assigned.Chargers {
		t.Errorf("chargers %v of stops %v", day.Chargers, day.Stops)
	}
}

func TestATowsTimeAndEnergyFollowTheFormula(t *testing.T) {
	day := towtest.Simulated(t).Day([]flights.Movement{movement("XY1", false, 0, "A320", "A1")}, towing.DefaultSettings())
	tow := day.Tows[0]
	// From A1: 70 m to the pier, 120 m down it, 2200 m east, and 150 m towards the runway.
	const lengthM, metresPerS, offBlockS = 2540.0, 4.0, 6 * 3600
	timing := day.Motion(tow).Timing(day.ReadyS(tow), slices.Repeat([]float64{1 / metresPerS}, len(tow.Path)))
	task := day.Task(tow, timing)
	// It starts once and then rolls, through a drive that loses a tenth.
	wantKWh := (metresPerS*metresPerS/2 + 0.02*(1+metresPerS*3.6/41.16)*9.81*lengthM) * (tow.MassKg + 15_000) / 3.6e6 / 0.9
	if task.StartS != offBlockS-60 || math.Abs(task.EndS-(offBlockS+120+lengthM/metresPerS+60)) > 0.1 || math.Abs(task.EnergyKWh-wantKWh) > 1e-3 {
		t.Errorf("%+v over %v m, want %v kWh", task, day.LengthM(tow), wantKWh)
	}
}

func TestTheDeadlineFollowsTheClocks(t *testing.T) {
	zone := towtest.Must(time.LoadLocation("Europe/Amsterdam"))
	for date, wantHours := range map[int]float64{24: 30, 25: 31} { // the clocks go back early on 26 October
		day := towing.Day{Start: time.Date(2025, 10, date, 0, 0, 0, 0, zone), Settings: towing.DefaultSettings()}
		if got := day.DeadlineS() / 3600; got != wantHours {
			t.Errorf("%d October: %v hours, want %v", date, got, wantHours)
		}
	}
}

func TestUsageAndDrawsAddUp(t *testing.T) {
	day := &towing.Day{Settings: towing.DefaultSettings(), Chargers: []int{0}}
	day.Stops = append(day.Stops, towtest.Simulated(t).Day([]flights.Movement{movement("XY1", false, 0, "A320", "A1")}, day.Settings).Stops...)
	// Each uses 140 kWh, and takes 100 kW for an hour up to 360 kWh, then 10 kW for four.
	vehicle := func(startS float64) towing.Vehicle {
		return towing.Vehicle{Steps: []towing.Step{
			{Activity: towing.Towing, StartS: startS - 900, EndS: startS - 300, EndKWh: 280},
			{Activity: towing.Driving, StartS: startS - 300, EndS: startS, EndKWh: 260},
			{Activity: towing.Recharging, StartS: startS, EndS: startS + 5*3600, EndKWh: 400},
		}}
	}
	if got, want := day.Usage(vehicle(0)), (towing.Usage{Tows: 1, TowingS: 600, DrivingS: 300, EnergyKWh: 140, LowestKWh: 260, Cycles: 0.35}); got != want {
		t.Errorf("usage %+v, want %+v", got, want)
	}
	draw := day.Draws([]towing.Vehicle{vehicle(0), vehicle(7200), vehicle(9000)})[0]
	if math.Abs(draw.PeakKW-210/0.95) > 1e-6 || draw.PeakS != 9000 || draw.Plugs != 3 || math.Abs(draw.EnergyKWh-420/0.95) > 1e-6 {
		t.Errorf("draw %+v, want 210 kW at 9000 s, 3 plugs and 420 kWh, and the chargers' losses", draw)
	}
}

func FuzzParseRunwayUses(f *testing.F) {
	f.Add("18C@22:30-06:00")
	f.Add(" 24 ")
	f.Fuzz(func(t *testing.T, text string) {
		if uses, err := towing.ParseRunwayUses([]string{text}); err == nil {
			if u := uses[0]; u.Runway == "" || min(u.From, u.To) < 0 || max(u.From, u.To) > 24*time.Hour {
				t.Errorf("%q gives %+v", text, u)
			}
		}
	})
}

package flights

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
)

func movementFile(tb testing.TB, content string) string {
	path := filepath.Join(tb.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func movementLines(m *Movements) string {
	var lines []string
	for _, m := range m.List {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s %t %s %v %s %s %s", m.Flight, m.Arrival, m.Scheduled.Format("01-02 15:04Z07"), m.Time().Sub(m.Scheduled), m.Type, m.Stand, m.Runway)))
	}
	return strings.Join(lines, "; ")
}

const (
	plainMovements = "Flight,Direction,Date,Time,Actual,Type,Stand,Runway,Status\n" +
		"XY2,departure,2026-05-04,23:50,00:10,B738,A1,27,\nXY1,A,2026-05-04,07:00,,A320,,,\nXY1,A,2026-05-04,07:00,,A320,,,\nXY3,D,2026-05-04,08:00,,A320,,,Cancelled\n"
	// In the form of Schiphol's export, with made-up flights.
	exportedMovements = "aircraftType_iataMain;aircraftType_iataSub;flightStates;flightDirection;flightName;gate;mainFlight;actualLandingTime;scheduleDateTime;actualOffBlockTime\n" +
		"737;73H;ARR;A;QQ9;;XY1;2026-05-04 04:55:00+00:00;2026-05-04 05:00:00+00:00;\n" +
		"737;73H;ARR;A;XY1;;XY1;2026-05-04 04:55:00+00:00;2026-05-04 05:00:00+00:00;\n" +
		"32S;32Q;DEP;D;QQ8;D4;XY2;;2026-05-04 06:00:00+00:00;2026-05-04 06:07:00+00:00\n" +
		"32S;32Q;CNX;D;XY3;D5;XY3;;2026-05-04 07:00:00+00:00;\n" +
		"32S;32Q;DIV;A;XY4;;XY4;;2026-05-04 07:00:00+00:00;\n"
)

func TestEveryRowOfMovementsIsKeptOrCounted(t *testing.T) {
	for content, want := range map[string]string{
		plainMovements: "XY1 true 05-04 07:00Z 0s A320; XY2 false 05-04 23:50Z 20m0s B738 A1 27 | 0 1 [XY3]",
		// XY2 has only its codeshare's row, which stands in for it.
		exportedMovements: "XY1 true 05-04 07:00+02 -5m0s 73H; XY2 false 05-04 08:00+02 7m0s 32Q D4 | 1 0 [XY3 XY4]",
		"flight,direction,time,scheduled,type\nXY1,in,2026-05-04T07:09+02:00,2026-05-04T07:00+02:00,E190\n": "XY1 true 05-04 07:00+02 9m0s E190 | 0 0 []",
	} {
		m, err := ReadMovements(movementFile(t, content), nil, data.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(movementLines(m), " | ", m.Codeshares, m.Duplicates, m.Cancelled); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestBadMovementsNameTheirFault(t *testing.T) {
	for row, want := range map[string]string{
		"": "no flights", "XY1,X,07:00,,A320": "neither arrival", ",A,07:00,,A320": "no name", "XY1,A,,,A320": "time",
		"XY1,A,2026-05-04 07:00,2025-05-04 07:00,A320": "30 days",
	} {
		_, err := ReadMovements(movementFile(t, "flight,direction,time,actual,type\n"+row), nil, data.Options{})
		if !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", row, err, want)
		}
	}
}

func TestMovementDaysLetOneDayRunPastMidnight(t *testing.T) {
	at := func(hours int) Movement {
		return Movement{Flight: string(rune('A' + hours%24)), Scheduled: time.Date(2026, 5, 4, hours, 0, 0, 0, time.UTC)}
	}
	if daily := MovementDays([]Movement{at(7), at(31)}); len(daily) != 2 {
		t.Errorf("one flight on two mornings makes %d days", len(daily))
	}
	if one, three := MovementDays([]Movement{at(25), at(5)}), MovementDays([]Movement{at(25), at(5), at(30), at(50)}); len(one) != 1 || len(three) != 3 || len(three[1]) != 2 {
		t.Errorf("%v and %v", one, three)
	}
}

func TestSchipholsExports(t *testing.T) {
	m, err := ReadMovements(fixture.Real(t, "flights/EHAM_2025-10-29.csv"), nil, data.Options{})
	if err != nil || len(m.List) != 1253 || len(m.Cancelled) != 20 {
		t.Fatalf("%v", err)
	}
	types := AircraftTypes()
	for _, movement := range m.List {
		if _, ok := types.Find(movement.Type); !ok {
			t.Errorf("%s has the unknown type %s", movement.Flight, movement.Type)
		}
	}
	past, err := ReadMovements(fixture.Real(t, "flights/EHAM_2018_departures.csv"), nil, data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// Its schedule is local time without an offset. Read in another zone, delays would be an hour off.
	var lateMin []float64
	for _, movement := range past.List {
		lateMin = append(lateMin, movement.Time().Sub(movement.Scheduled).Minutes())
	}
	slices.Sort(lateMin)
	if math.Abs(lateMin[len(lateMin)/10]) > 10 {
		t.Errorf("the earliest tenth of departures leave %v minutes late", lateMin[len(lateMin)/10])
	}
}

const loggedEstimates = "flight,seen_at,estimate,actual,direction,simulated\nXY1,2026-05-04 06:30,2026-05-04 07:10,2026-05-04 07:12,A,true\nXY2,2026-05-04 06:00,2026-05-04 08:00,,,true\n"

func TestReadMovementEstimates(t *testing.T) {
	path, zone := movementFile(t, loggedEstimates), time.FixedZone("", 7200)
	log, err := ReadMovementEstimates(path, zone, data.Options{})
	at := func(hour, minute int) time.Time { return time.Date(2026, 5, 4, hour, minute, 0, 0, zone) }
	want := []MovementEstimate{{"XY2", false, false, at(6, 0), at(8, 0), time.Time{}}, {"XY1", true, true, at(6, 30), at(7, 10), at(7, 12)}}
	if err != nil || !slices.Equal(log.List, want) || !log.Simulated {
		t.Errorf("%+v, %v", log, err)
	}
	isLog, _ := HasMovementEstimates(path, data.Options{})
	if other, _ := HasMovementEstimates(movementFile(t, plainMovements), data.Options{}); !isLog || other {
		t.Errorf("a log is a log: %t, and flights are: %t", isLog, other)
	}
}

const moreAircraft = "type,codes,mtow_kg,empty_kg,engines,idle_fuel_kg_per_s_per_engine\nb738,,70000,41000,2,0.1\nZZ10,Z1 z2,9000,6000,4,0.01\n"

func TestAircraftCanBeAddedAndReplaced(t *testing.T) {
	types := AircraftTypes()
	if _, err := types.Extend(movementFile(t, moreAircraft), data.Options{}); err != nil {
		t.Fatal(err)
	}
	replaced, _ := types.Find("73H")
	if added, _ := types.Find("none", "z2"); replaced.TakeOffKg != 70000 || added != (Aircraft{"ZZ10", "", 9000, 6000, 0.04, 24}) {
		t.Errorf("%+v and %+v", replaced, added)
	}
	if _, err := types.Extend(movementFile(t, strings.Replace(moreAircraft, "70000", "70", 1)), data.Options{}); err == nil || !strings.Contains(err.Error(), "check the unit") {
		t.Errorf("tonnes for kilograms: %v", err)
	}
}

func TestOurAircraftAgreeWithAnotherSource(t *testing.T) {
	table, err := data.ReadTable(fixture.Real(t, "aircraft/figures.csv"), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ours, theirs := AircraftTypes(), AircraftTable{}
	if err := theirs.add(table); err != nil {
		t.Fatal(err)
	}
	maps.DeleteFunc(theirs, func(code string, _ Aircraft) bool { return ours[code] == Aircraft{} })
	if len(theirs) < 25 {
		t.Errorf("only %d types are in both", len(theirs))
	}
	for code, want := range theirs {
		// A type's heaviest version may take off with a fifth more than its lightest.
		if got := ours[code]; math.Abs(got.TakeOffKg/want.TakeOffKg-1) > 0.2 || math.Abs(got.EmptyKg/want.EmptyKg-1) > 0.1 || math.Abs(got.IdleFuelKgPerS/want.IdleFuelKgPerS-1) > 0.25 {
			t.Errorf("%s: %+v, and elsewhere %+v", code, got, want)
		}
	}
}

func FuzzReadMovements(f *testing.F) {
	f.Add(plainMovements)
	f.Add(exportedMovements)
	f.Fuzz(func(t *testing.T, content string) {
		m, err := ReadMovements(movementFile(t, content), nil, data.Options{})
		if err != nil {
			return
		}
		odd := func(m Movement) bool { return m.Flight == "" || m.Time().Sub(m.Scheduled).Abs() > movementMaxSlip }
		if slices.ContainsFunc(m.List, odd) || !slices.IsSortedFunc(m.List, movementOrder) || len(slices.Concat(MovementDays(m.List)...)) != len(m.List) {
			t.Errorf("%+v", m)
		}
	})
}

func FuzzReadMovementEstimates(f *testing.F) {
	f.Add(loggedEstimates)
	f.Fuzz(func(t *testing.T, content string) {
		log, err := ReadMovementEstimates(movementFile(t, content), nil, data.Options{})
		if err == nil && !slices.IsSortedFunc(log.List, func(a, b MovementEstimate) int { return a.SeenAt.Compare(b.SeenAt) }) {
			t.Errorf("%+v", log)
		}
	})
}

func FuzzExtendAircraft(f *testing.F) {
	f.Add(moreAircraft)
	f.Fuzz(func(t *testing.T, content string) {
		types := AircraftTable{}
		_, _ = types.Extend(movementFile(t, content), data.Options{}) // what it added before an error must be sound too
		for code, a := range types {
			if !(a.EmptyKg >= aircraftMinKg && a.EmptyKg <= a.TakeOffKg && a.TakeOffKg <= aircraftMaxKg && a.IdleFuelKgPerS >= 0) {
				t.Errorf("%s: %+v", code, a)
			}
		}
	})
}

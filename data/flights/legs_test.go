package flights_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/data/tableforms"
)

const directoryCSV = `icao,iata,lat,lon,tz
XAAA,AAA,60,10,Europe/Oslo
XBBB,BBB,61,10,Europe/Oslo
XCCC,CCC,60,0,Europe/London
XDDD,DDD,60.2,10,Europe/Oslo
XEEE,EEE,95,10,Europe/Oslo
`

func tableFile(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func legsOf(t *testing.T, name, content string, options flights.LegOptions) (flights.Timetable, error) {
	t.Helper()
	airports, err := flights.ReadAirports(tableFile(t, "airports.csv", directoryCSV), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return flights.ReadLegs(tableFile(t, name, content), airports, options)
}

func TestGreatCircleDistances(t *testing.T) {
	const quarterKm = math.Pi / 2 * 6371.0088
	for _, c := range []struct {
		a, b flights.Airport
		km   float64
	}{
		{flights.Airport{}, flights.Airport{LatDeg: 90, LonDeg: 33}, quarterKm},
		{flights.Airport{LonDeg: 179}, flights.Airport{LonDeg: -179}, quarterKm / 45},
		{flights.Airport{LatDeg: 60}, flights.Airport{LatDeg: 60, LonDeg: 180}, quarterKm * 2 / 3},
	} {
		if got := c.a.DistanceKm(c.b); math.Abs(got-c.km) > 1e-6 {
			t.Errorf("%v to %v: %g km, want %g", c.a, c.b, got, c.km)
		}
	}
}

func TestLegTimes(t *testing.T) {
	const plain, dated = "from,to,departure,arrival\n", "date,from,to,departure,arrival\n"
	for _, c := range []struct{ why, table, zone, leavesUTC, lasts string }{
		{"local times in two zones", plain + "AAA,CCC,2025-06-01 10:00,2025-06-01 09:50", "", "06-01 08:00", "50m0s"},
		{"a named zone", plain + "aaa,XCCC,2025-06-01 10:00,2025-06-01 11:00", "utc", "06-01 10:00", "1h0m0s"},
		{"offsets win", plain + "AAA,CCC,2025-06-01T10:00+05:00,2025-06-01T06:00Z", "UTC", "06-01 05:00", "1h0m0s"},
		{"a header that says UTC", "from,to,std_utc,sta_utc\nAAA,BBB,2025-06-01 10:00,2025-06-01 11:00", "", "06-01 10:00", "1h0m0s"},
		{"past midnight", dated + "2025-06-01,AAA,BBB,23:40,0:10", "", "06-01 21:40", "30m0s"},
		{"westward is not tomorrow", dated + "2025-06-01,AAA,CCC,10:00,9:50", "", "06-01 08:00", "50m0s"},
		{"into the repeated hour", dated + "2025-10-26,AAA,BBB,2:40,2:20", "", "10-26 00:40", "40m0s"},
		{"over the skipped hour", dated + "2025-03-30,AAA,BBB,1:40,3:20", "", "03-30 00:40", "40m0s"},
		{"dated by the file's name", dated + "7/1/06,AAA,BBB,8:00,9:00", "", "07-01 06:00", "1h0m0s"},
	} {
		got, err := legsOf(t, "legs_2006-07-01.csv", c.table, flights.LegOptions{TimeZone: c.zone})
		if err != nil {
			t.Errorf("%s: %v", c.why, err)
		} else if leg := got.Legs[0]; leg.Departure.UTC().Format("01-02 15:04") != c.leavesUTC || leg.Arrival.Sub(leg.Departure).String() != c.lasts {
			t.Errorf("%s: got %v to %v", c.why, leg.Departure, leg.Arrival)
		}
	}
}

func TestAClockChangeShowsWhetherTimesAreUTC(t *testing.T) {
	for winterHour, want := range map[int]string{7: "taken as UTC", 6: "taken as local"} {
		table := "flight,from,to,std,sta\n"
		for i := range 6 {
			table += fmt.Sprintf("F%d,AAA,BBB,2025-10-24 06:0%[1]d,2025-10-24 09:00\nF%[1]d,AAA,BBB,2025-10-27 0%d:0%[1]d,2025-10-27 09:00\n", i, winterHour)
		}
		got, err := legsOf(t, "legs.csv", table, flights.LegOptions{})
		if err != nil || !strings.Contains(got.Warnings[0], want) || got.Legs[0].Departure.Hour() != 2*winterHour-6 {
			t.Errorf("got %q, %v; want %s", got.Warnings, err, want)
		}
	}
}

const untidyLegsCSV = `flight,tail,date,from,to,std,sta,status
WF1,A,2025-06-01,AAA,BBB,8:00,9:00,
WF1,A,2025-06-01,XAAA,BBB,8:00,9:00,
WF2,A,2025-06-01,BBB,AAA,10:00,11:00,Cancelled
WF3,A,2025-06-01,BBB,ZZZ,10:00,11:00,
WF4,A,2025-06-01,BBB,AAA,,,
WF5,A,2025-06-01,BBB,AAA,11:00,10:00,
WFX6,B,2025-06-01,BBB,AAA,7:00,8:00,
B1,bus,2025-06-01,AAA,DDD,6:00,6:30,
B2,bus,2025-06-01,DDD,AAA,7:00,7:30,
B3,bus,2025-06-01,AAA,DDD,8:00,8:30,
B4,bus,2025-06-01,DDD,AAA,9:00,9:30,
`

func TestEveryRowIsFlownFilteredOrListed(t *testing.T) {
	for _, c := range []struct {
		options        flights.LegOptions
		flown, skipped string
	}{
		{flights.LegOptions{}, "WFX6 WF1", "3 4 5 6 7 9 10 11 12"},
		{flights.LegOptions{Airlines: []string{"wf"}}, "WF1", "3 4 5 6 7"},
		{flights.LegOptions{Exclude: []string{"a", "WFX*"}, KeepShuttles: true}, "B1 B2 B3 B4", ""},
	} {
		got, err := legsOf(t, "legs.csv", untidyLegsCSV, c.options)
		var flown, skipped []string
		for _, leg := range got.Legs {
			flown = append(flown, leg.Flight)
		}
		for _, row := range got.Skipped {
			skipped = append(skipped, fmt.Sprint(row.Line))
			if !strings.Contains(strings.Join(got.Warnings, " "), row.Reason) {
				t.Errorf("no warning of %q", row.Reason)
			}
		}
		if err != nil || strings.Join(flown, " ") != c.flown || strings.Join(skipped, " ") != c.skipped {
			t.Errorf("%+v: flew %v and skipped %v (%v)", c.options, flown, got.Skipped, err)
		}
	}
}

func TestLegsAndAirportsInEveryForm(t *testing.T) {
	const legs = "flight,from,to,date,departure,arrival\nWF1,AAA,DDD,2025-06-21,08:00,08:30\nWF2,DDD,AAA,2025-06-21,09:00,09:30\n"
	check := func(t *testing.T, legsPath, airportsPath string) {
		airports, err := flights.ReadAirports(airportsPath, data.Options{})
		if err != nil {
			t.Fatal(err)
		}
		// AAA and DDD are 0.2° apart on a meridian, and two hours ahead of UTC in June.
		got, err := flights.ReadLegs(legsPath, airports, flights.LegOptions{})
		if err != nil || len(got.Legs) != 2 || math.Round(got.Legs[0].DistanceKm()) != 22 || !got.Legs[1].Arrival.Equal(time.Date(2025, 6, 21, 7, 30, 0, 0, time.UTC)) {
			t.Errorf("got %+v, %v", got.Legs, err)
		}
	}
	tableforms.Each(t, legs, func(t *testing.T, path string) { check(t, path, tableFile(t, "airports.csv", directoryCSV)) })
	tableforms.Each(t, directoryCSV, func(t *testing.T, path string) { check(t, tableFile(t, "legs.csv", legs), path) })
}

func TestAFilterThatMatchesNothingIsNamed(t *testing.T) {
	got, err := legsOf(t, "legs.csv", untidyLegsCSV, flights.LegOptions{Airlines: []string{"WF", "ZZ"}, Exclude: []string{"B*", "Q*"}})
	warnings := strings.Join(got.Warnings, "\n")
	if err != nil || strings.Count(warnings, "matches no leg") != 2 || !strings.Contains(warnings, "`Airlines` ZZ") || !strings.Contains(warnings, "`Exclude` Q*") {
		t.Errorf("got %s (%v)", warnings, err)
	}
}

func TestDaysOfOperationAreNotPassedOverInSilence(t *testing.T) {
	got, err := legsOf(t, "legs.csv", "date,from,to,std,sta,Days of operation\n2025-06-02,AAA,BBB,8:00,9:00,12345..\n", flights.LegOptions{})
	if err != nil || len(got.Legs) != 1 || !strings.Contains(strings.Join(got.Warnings, "\n"), "each row is flown once") {
		t.Errorf("got %q (%v)", got.Warnings, err)
	}
}

func TestBadLegsAreNamed(t *testing.T) {
	const header = "date,from,to,std,sta\n"
	for want, table := range map[string]string{
		`line 2, column "std"`: header + "2025-06-01,AAA,BBB,noon,13:00",
		"`DateOrder`":          header + "7/1/06,AAA,BBB,8:00,9:00",
		"no date column":       "from,to,std,sta\nAAA,BBB,8:00,9:00",
		`"arrival"`:            "from,to,std\nAAA,BBB,2025-06-01 8:00",
		`line 6, column "lat"`: header + "2025-06-01,AAA,EEE,8:00,9:00",
		`"ZZZ" is not in`:      header + "2025-06-01,AAA,ZZZ,8:00,9:00",
		"no legs":              header,
	} {
		if _, err := legsOf(t, "legs.csv", table, flights.LegOptions{}); !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzReadLegs(f *testing.F) {
	f.Add(untidyLegsCSV, directoryCSV)
	f.Add("from;to;departure;arrival\nA;B;2025-10-26T02:30;26.10.2025 02:10", "code,lat,lon\nA,1,2\nB,2,3")
	f.Fuzz(func(t *testing.T, legs, directory string) {
		var got flights.Timetable
		airports, err := flights.ReadAirports(tableFile(t, "airports.csv", directory), data.Options{})
		if err == nil {
			got, err = flights.ReadLegs(tableFile(t, "legs.csv", legs), airports, flights.LegOptions{})
		}
		if err != nil && !errors.As(err, new(*data.Error)) {
			t.Errorf("not an input error: %v", err)
		}
		for _, leg := range got.Legs {
			if lasts := leg.Arrival.Sub(leg.Departure); lasts <= 0 || lasts > 20*time.Hour || !(leg.DistanceKm() >= 0) || leg.From.Zone == nil {
				t.Errorf("got %+v", leg)
			}
		}
	})
}

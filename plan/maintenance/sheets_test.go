package maintenance

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/tableforms"
)

func fileOf(tb testing.TB, content string) string {
	path := filepath.Join(tb.TempDir(), "sheet.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

const cleanCalendar = `kind,date,until,count,aircraft,battery
slots,Mon-Fri,,2,,
slots,Sat-Sun,,0,,
slots,2027-01-13,2027-01-14,3,,
unavailable,2027-01-05,2027-01-06,,A1,
spares,,,4,,
spares,2027-01-15,,6,,
pin,2027-01-18,,,,B0
`

func TestCalendarReadsTheSameInEveryForm(t *testing.T) {
	want := Calendar{
		SlotRules: []SlotRule{
			{When{Weekdays: []time.Weekday{1, 2, 3, 4, 5}}, 2}, {When{Weekdays: []time.Weekday{6, 0}}, 0}, {When{From: on(10), Until: on(11)}, 3},
		},
		Closures:   []Closure{{When{From: on(2), Until: on(3)}, "A1"}},
		Deliveries: []Delivery{{Count: 4}, {on(12), 6}},
		Pins:       []Pin{{"B0", on(15)}},
	}
	office := "\ufeffHangar 2, January\r\n\r\nBattery;Tail;Count;Until;Date;Kind\r\n;;2;;Monday to Friday;Slots\r\n;;0;;SAT-SUN;Slots\r\n" +
		";;3;14.01.2027;13.01.2027;Slots\r\n;A1;;06.01.2027;05.01.2027;Unavailable\r\n;;4;;;Spares\r\n;;6;;15.01.2027;Spares\r\nB0;;;;18.01.2027;PIN\r\n"
	var got Calendar
	if _, err := got.Read(fileOf(t, office), data.Options{}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the office's form reads as %+v (error %v), want %+v", got, err, want)
	}
	tableforms.Each(t, cleanCalendar, func(t *testing.T, path string) {
		var got Calendar
		if _, err := got.Read(path, data.Options{}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("it reads as %+v (error %v)", got, err)
		}
	})
	r := requestFor(uniform(300, 400), uniform(300, 400))
	r.Calendar, r.Stakes.Window = want, 12
	if got, want := mustPlan(t, r).Slots, []int{2, 2, 2, 2, 2, 0, 0, 2, 2, 3, 3, 2}; !slices.Equal(got, want) {
		t.Errorf("slots %v, want %v", got, want)
	}
}

func TestBadCalendarRowsAreLocated(t *testing.T) {
	for row, want := range map[string]string{
		"slot s,Mon,,two,,":                      `line 9, column "count"`,
		"slots,Mon,,-1,,":                        `line 9, column "count"`,
		"slots,Funday,,1,,":                      `line 9, column "date"`,
		"holiday,2027-01-05,,,,":                 `line 9, column "kind"`,
		"pin,Mon,,,,B0":                          "a pin needs one date",
		"pin,2027-01-05,,,,":                     `line 9, column "battery"`,
		"spares,2027-01-05,2027-01-08,1,,":       "spares need one date",
		"unavailable,2027-01-05,2027-01-04,,A1,": "ends before it begins",
	} {
		if _, err := new(Calendar).Read(fileOf(t, cleanCalendar+row), data.Options{}); !isBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", row, err, want)
		}
	}
}

const cleanFleet = "battery,aircraft,missions_per_day,last_data\nB0,EV-1,7.5,2026-12-30\nB1,EV-2,,\nB9,EV-9,4,\n"

func TestFleetSheetFillsAssetsAndNamesStrangers(t *testing.T) {
	assets := requestFor(uniform(1, 2), uniform(1, 2), uniform(1, 2)).Assets
	tableforms.Each(t, cleanFleet, func(t *testing.T, path string) {
		assets := slices.Clone(assets)
		warnings, err := ReadFleet(path, data.Options{}, assets)
		if err != nil {
			t.Fatal(err)
		}
		if a, b := assets[0], assets[1]; a.Aircraft != "EV-1" || *a.PerDay != 7.5 || !a.LastSeen.Equal(on(-4)) || b.Aircraft != "EV-2" || b.PerDay != nil {
			t.Errorf("the assets are %+v", assets)
		}
		for _, want := range []string{"by age): B9", "`PerDay`: B1", "status removed): B2"} {
			if !strings.Contains(strings.Join(warnings, "\n"), want) {
				t.Errorf("warnings %q, want %q", warnings, want)
			}
		}
	})
	for row, want := range map[string]string{"B0,EV-3,1,": "also on line 2", "B2,EV-3,-1,": `line 5, column "missions_per_day"`, ",EV-3,1,": "battery is empty"} {
		if _, err := ReadFleet(fileOf(t, cleanFleet+row), data.Options{}, assets); !isBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", row, err, want)
		}
	}
}

// FuzzSheets holds that any calendar or fleet sheet gives a checked plan or a reason.
func FuzzSheets(f *testing.F) {
	f.Add(cleanCalendar)
	f.Add(cleanFleet)
	f.Fuzz(func(t *testing.T, content string) {
		r, path := requestFor(uniform(20, 90), uniform(50, 90)), fileOf(t, content)
		r.Months = 1
		_, calendarErr := r.Calendar.Read(path, data.Options{})
		_, fleetErr := ReadFleet(path, data.Options{}, r.Assets)
		_, planErr := Plan(t.Context(), r)
		for _, err := range []error{calendarErr, fleetErr, planErr} {
			if err != nil && !isBadInput(err) && !strings.Contains(err.Error(), "pinned") {
				t.Error(err)
			}
		}
	})
}

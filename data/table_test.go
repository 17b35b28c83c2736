package data_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/tableforms"
)

func parse(text string, options data.Options, wanted ...string) (*data.Table, error) {
	scanner, err := data.NewScanner("t.csv", strings.NewReader(text), options, wanted...)
	if err != nil {
		return nil, err
	}
	table, err := scanner.Table()
	return table, errors.Join(err, scanner.Close())
}

// wantFault fails unless err is bad input, and its message has all the parts.
func wantFault(t *testing.T, err error, parts ...string) {
	t.Helper()
	if _, ok := errors.AsType[*data.Error](err); !ok {
		t.Fatalf("got %v, want a data.Error with %q", err, parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}

// describe reads every value of a table of sites, charges and days.
func describe(table *data.Table) (string, error) {
	var rows []string
	for row := range table.Len() {
		charge, chargeErr := table.Find("charge").FloatOrNaN(row)
		day, dayErr := table.Find("day").Time(row, time.UTC)
		if err := errors.Join(chargeErr, dayErr); err != nil {
			return "", err
		}
		rows = append(rows, fmt.Sprint(table.Find("site").Text(row), " ", charge, " ", day.Format(time.DateTime)))
	}
	return strings.Join(rows, "|"), nil
}

func TestEveryFormGivesTheCleanTable(t *testing.T) {
	const want = `Tromsø 1.234 2025-02-01 00:00:00|a "b", c;d -1234.5 2025-01-31 00:00:00|007 NaN 2025-03-04 00:00:00`
	tableforms.Each(t, "site,charge,day\nTromsø,1.234,2025-02-01\n\"a \"\"b\"\", c;d\",-1234.5,2025-01-31\n007,,2025-03-04\n", func(t *testing.T, path string) {
		table, err := data.ReadTable(path, data.Options{}, "site", "charge", "day")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := describe(table); got != want {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	})
}

func TestAnAmbiguousFileNamesTheFlagThatSettlesIt(t *testing.T) {
	for flag, c := range map[string]struct {
		row     string
		options data.Options
		want    string
	}{
		"`Decimal`":   {"A;1,234;2025-01-02", data.Options{Decimal: "point"}, "A 1234 2025-01-02 00:00:00"},
		"`DateOrder`": {"A;1;01/02/2025", data.Options{DateOrder: "mdy"}, "A 1 2025-01-02 00:00:00"},
		"`Encoding`":  {"\xcc\xee\xf1\xea\xe2\xe0;1;2025-01-02", data.Options{Encoding: "windows-1251"}, "Москва 1 2025-01-02 00:00:00"},
	} {
		t.Run(flag, func(t *testing.T) {
			read := func(options data.Options) (string, error) {
				table, err := parse("site;charge;day\n"+c.row, options, "site")
				if err != nil {
					return "", err
				}
				return describe(table)
			}
			_, err := read(data.Options{})
			wantFault(t, err, "t.csv, line 2, column", flag)
			if got, err := read(c.options); got != c.want {
				t.Errorf("with the flag: %s, %v; want %s", got, err, c.want)
			}
		})
	}
}

func TestAnotherColumnShowsTheOrderOfDayAndMonth(t *testing.T) {
	table, _ := parse("from,until\n01/02/2025,01/13/2025\n", data.Options{}, "from")
	if got, err := table.Find("from").Time(0, time.UTC); err != nil || got.Month() != time.January {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSpellingsOfNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1'234.5": 1234.5, "1.234.567": 1234567, "0,125": 0.125,
		"−3": -3, "(3.5)": -3.5, "3-": -3, "+2": 2, "3,0E+001": 30, "１２": 12, ".5": 0.5,
		"inf": math.NaN(), "#DIV/0!": math.NaN(), "n/a": math.NaN(),
	} {
		table, err := parse("name;value\nx;"+text, data.Options{}, "name", "value")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := table.Find("value").FloatOrNaN(0); err != nil || slices.Compare([]float64{got}, []float64{want}) != 0 {
			t.Errorf("%s is %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"1,23,4", "0x10", "1_000", "12%", "3 Ah", "1e999", "1-2"} {
		table, _ := parse("name;value\nx;"+text, data.Options{}, "name", "value")
		_, err := table.Find("value").FloatOrNaN(0)
		wantFault(t, err, "line 2", "is not a number")
	}
}

func TestSpellingsOfTimes(t *testing.T) {
	want := time.Date(2025, time.January, 31, 14, 30, 0, 0, time.UTC)
	for _, text := range []string{"2025-01-31T14:30:00Z", "2025-01-31 15:30+01:00", "1/31/2025 2:30:00 PM", "31.01.25 14:30", "31-Jan-25 2:30 pm",
		"Fri, 31 Jan 2025 14:30:00 GMT", "January 31st, 2025 14:30", "20250131T143000", "2025年1月31日 14:30", "45688.604166667", "1738333800", "1738333800000"} {
		table, _ := parse("name;when\nx;"+text, data.Options{}, "name", "when")
		if got, err := table.Find("when").Time(0, time.UTC); err != nil || !got.Equal(want) {
			t.Errorf("%s is %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"2025-02-30", "31/31/2025", "2025-01-31 25:00", "12"} {
		if got, ok := data.ParseTime(text, "dmy"); ok {
			t.Errorf("%s is read as %v", text, got)
		}
	}
	for _, text := range []string{"26:30:00.5", "1d 02:30:00.50", "1.02:30:00.5", "1 day, 2:30:00,5", "26:30:00:500"} {
		if got, ok := data.ParseClock(text); !ok || got != 26*time.Hour+30*time.Minute+time.Second/2 {
			t.Errorf("%s is %v", text, got)
		}
	}
}

func TestDamagedTablesAreRefusedWithThePlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "the file is empty",
		"site,charge\nA,1\nB,2,5\nC,3\n":    "line 3: the row has 3 values for 2 columns",
		"site,charge\nA,1\n\"B,2\nC,3\n":    "line 3: a quote opens here",
		"site,charge,day\nA,1,x\nB,1,x\nC,": "line 4: the row has only 2 of 3 values",
		"\xd0\xcf\x11\xe0\xa1\xb1":          "old or password-protected Excel",
		"PK\x03\x04 and no more":            "XLSX file is damaged",
		"PAR1\x15 and no more":              "Parquet file is damaged",
		"\x1f\x8b\x08 and no more":          "gzip file is damaged",
		strings.Repeat("\x01\x02\x03", 50):  "this is not text",
	} {
		_, err := parse(text, data.Options{}, "site", "charge")
		wantFault(t, err, "t.csv", want)
	}
}

func TestAMissingColumnIsNamedWithThoseFound(t *testing.T) {
	const text = "site,Q (mAh)\nA,1\n"
	table, _ := parse(text, data.Options{})
	_, err := table.Require("charge")
	wantFault(t, err, `no column "charge"; found "site", "Q (mAh)"`, "`Columns` charge=NAME")

	table, _ = parse("\xb5\xe7\xd1\xb9,\xb5\xe7\xc1\xf7\n1,2\n", data.Options{})
	wantFault(t, table.Missing("charge"), "`Encoding`")

	charge := data.Measure{Names: []string{"charge"}, Units: map[string]float64{"ah": 1, "mah": 1e-3}}
	for known, want := range map[string]float64{"charge": 1e-3, "charge_Ah": 1} {
		table, _ = parse(text, data.Options{Columns: map[string]string{known: "q (mah)"}})
		if index, scale := table.Locate(charge); index != 1 || scale != want {
			t.Errorf("`Columns` %s finds column %d in units of %g, want 1 and %g", known, index, scale, want)
		}
	}

	table, _ = parse(text, data.Options{Columns: map[string]string{"site": "place"}})
	if table.Find("site") == nil || len(table.Warnings) != 1 {
		t.Errorf("a `Columns` that names no column gives the warnings %q", table.Warnings)
	}
}

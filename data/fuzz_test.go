package data_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/voltplan/voltplan/data"
)

// FuzzTable asks that any bytes give a table or a located error, and never a panic.
func FuzzTable(f *testing.F) {
	f.Add("title\n\nsite;charge;day\n;[Ah];\n\"A\n\"\"B\";1.234,5;31/01/2025\nTotal;2;\n")
	f.Add("\xff\xfes\x00i\x00t\x00e\x00\t\x00x\x00\r\x00\xf8\x00\t\x001\x00")
	f.Add("1 1 -0.0007 100.0\n1 2 0.0019 100.0\n")
	f.Add("EC-Lab ASCII FILE\nNb header lines : 101\n" + strings.Repeat("\n", 98) + "site\tcharge\nA\t1,5\n")
	sheet := data.Sheet{Header: []string{"site", "charge", "day"}, Rows: [][]any{{"A", 1.5, time.Unix(1e9, 0).UTC()}}}
	var book, parquet bytes.Buffer
	if err := errors.Join(data.WriteXLSX(&book, sheet), sheet.WriteParquet(&parquet)); err != nil {
		f.Fatal(err)
	}
	f.Add(book.String())
	f.Add(parquet.String())
	f.Fuzz(func(t *testing.T, content string) {
		table, err := parse(content, data.Options{}, "site", "charge", "day")
		if err != nil {
			wantFault(t, err, "t.csv")
			return
		}
		for _, column := range table.Columns {
			for row := range table.Len() {
				if value, err := column.Float(row); err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
					t.Errorf("%q is the number %v", column.Text(row), value)
				}
				if !utf8.ValidString(column.Text(row)) {
					t.Errorf("%q is not UTF-8", column.Text(row))
				}
				_, _ = column.Time(row, time.UTC)
			}
		}
	})
}

// FuzzNumber holds the number parser to strconv wherever both read the text.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.5", "-2e-3", "1,234.5", "(3)", "1.234", "１２", "0x1p4"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table, err := parse("name;value\nx;"+text, data.Options{Separator: ";", Decimal: "point"}, "name", "value")
		if err != nil || table.Len() != 1 || table.Find("value") == nil {
			return
		}
		got, err := table.Find("value").Float(0)
		want, wantErr := strconv.ParseFloat(text, 64)
		if plain := strings.Trim(text, "0123456789.+-eE") == "" && !strings.ContainsAny(text, "_xX"); wantErr == nil && (err == nil && got != want || err != nil && plain) {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	})
}

// FuzzTime asks that a time that was read is read the same from its ISO form.
func FuzzTime(f *testing.F) {
	for _, seed := range []string{"2025-01-31T14:30:00+01:00", "Fri, 31 Jan 25 2:30 PM", "20250131143000", "45688.6", "1d 02:30:00.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if clock, ok := data.ParseClock(text); ok && clock < 0 {
			t.Errorf("%q lasts %v", text, clock)
		}
		moment, ok := data.ParseTime(text, "dmy")
		if !ok || moment.Year() > 9999 {
			return
		}
		if again, ok := data.ParseTime(moment.Format(time.RFC3339Nano), ""); !ok || !again.Equal(moment) {
			t.Errorf("%q is %v, and that is %v", text, moment, again)
		}
	})
}

// FuzzWrittenText asks that no name is written as a formula, and that a plain
// one is read back as encoding/csv reads it.
func FuzzWrittenText(f *testing.F) {
	for _, seed := range []string{"=1+1", " \t@SUM(A1)", "-2+3", "\r+cmd", "a,\"b\"\nc", "A7"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, name string) {
		var text strings.Builder
		if err := (data.Sheet{Header: []string{"n", "name"}, Rows: [][]any{{1, name}}}).WriteCSV(&text); err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
		if err != nil || strings.IndexAny(strings.TrimSpace(rows[1][1]), "=+-@") == 0 {
			t.Fatalf("%q is written as %q, %v", name, text.String(), err)
		}
		if strings.HasPrefix(strings.TrimSpace(name), "'") || strings.ContainsFunc(name, func(r rune) bool { return r > '~' || r < ' ' && r != '\n' }) {
			return
		}
		table, err := parse(text.String(), data.Options{Separator: ","}, "n", "name")
		if err != nil || table.Len() != 1 || table.Find("name").Text(0) != strings.TrimSpace(name) {
			t.Errorf("%q does not come back from %q: %v", name, text.String(), err)
		}
	})
}

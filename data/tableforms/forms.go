// Package tableforms saves a clean table again in the forms that labs and
// offices produce, so that a test can hold any reader to all of them.
package tableforms

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/voltplan/voltplan/data"
)

// Each runs check as a subtest on every form of a table. The table is CSV with
// a header, decimal points and ISO dates, in letters that Windows-1252 has. So
// that no form is ambiguous, a number must have other than three decimals, and
// a column of dates a day past the 12th. Every file is named "table".
func Each(t *testing.T, table string, check func(t *testing.T, path string)) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range forms(t, rows) {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "table.csv") // the content tells the form
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			check(t, path)
		})
	}
}

func forms(t *testing.T, rows [][]string) map[string]string {
	clean, width := join(rows, ','), len(rows[0])
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	commas := respell(rows, decimalComma)
	title := [][]string{append([]string{"Export from the lab, week 12"}, make([]string, width-1)...), make([]string, width)}
	forms := map[string]string{
		"clean":                 clean,
		"byte-order mark":       "\ufeff" + clean,
		"UTF-16 LE":             encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE unmarked":    encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":                encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":          encoded(charmap.Windows1252),
		"CRLF":                  strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                    strings.ReplaceAll(clean, "\n", "\r"),
		"no last line end":      strings.TrimSuffix(clean, "\n"),
		"tabs":                  join(rows, '\t'),
		"bars":                  join(rows, '|'),
		"separator hint":        "sep=;\n" + join(rows, ';'),
		"decimal commas":        join(commas, ';'),
		"quoted decimal commas": join(commas, ','),
		"padded":                join(respell(rows, func(field string) string { return " " + field + " " }), ','),
		"trailing separator":    strings.ReplaceAll(clean, "\n", ",\n"),
		"upper-case header":     join(slices.Concat(respell(rows[:1], strings.ToUpper), rows[1:]), ','),
		"columns reversed":      join(reversed(rows), ','),
		"title":                 "Export from the lab\nMade on 2025-01-31, by QA\n\n" + clean,
		"empty rows":            "\n" + strings.ReplaceAll(clean, "\n", "\n"+strings.Repeat(",", width-1)+"\n\n"),
		"gzip":                  gzipped(t, clean),
		"XLSX":                  stored(t, rows, func(s data.Sheet, w *bytes.Buffer) error { return data.WriteXLSX(w, s) }),
		"XLSX with a title":     stored(t, slices.Concat(title, rows), func(s data.Sheet, w *bytes.Buffer) error { return data.WriteXLSX(w, notes, s) }),
		"Parquet":               stored(t, rows, func(s data.Sheet, w *bytes.Buffer) error { return s.WriteParquet(w) }),
	}
	for _, layout := range []string{"02/01/2006", "1/2/2006", "2.1.2006", "2006/01/02", "02-Jan-06", "January 2, 2006"} {
		if dated := join(respell(rows, func(field string) string { return respellDate(field, layout) }), ','); dated != clean {
			forms["dates as "+strings.ReplaceAll(layout, "/", "_")] = dated
		}
	}
	return forms
}

var notes = data.Sheet{Name: "Notes", Header: []string{"Read me"}, Rows: [][]any{{"The table is on the next sheet."}}}

func join(rows [][]string, separator rune) string {
	var text strings.Builder
	out := csv.NewWriter(&text)
	out.Comma = separator
	_ = out.WriteAll(rows) // a Builder takes everything
	return text.String()
}

func respell(rows [][]string, spell func(field string) string) [][]string {
	spelled := make([][]string, len(rows))
	for i, row := range rows {
		for _, field := range row {
			spelled[i] = append(spelled[i], spell(field))
		}
	}
	return spelled
}

func reversed(rows [][]string) [][]string {
	rows = respell(rows, strings.Clone)
	for _, row := range rows {
		slices.Reverse(row)
	}
	return rows
}

var number = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$`)

func decimalComma(field string) string {
	if number.MatchString(field) {
		return strings.Replace(field, ".", ",", 1)
	}
	return field
}

func respellDate(field, layout string) string {
	date, clock, _ := strings.Cut(field, " ")
	if day, err := time.Parse(time.DateOnly, date); err == nil {
		return strings.TrimSpace(day.Format(layout) + " " + clock)
	}
	return field
}

func gzipped(t *testing.T, text string) string {
	var packed strings.Builder
	out := gzip.NewWriter(&packed)
	_, _ = out.Write([]byte(text)) // Close reports any error
	if err := out.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// stored writes numbers and dates as such.
func stored(t *testing.T, rows [][]string, write func(data.Sheet, *bytes.Buffer) error) string {
	sheet := data.Sheet{Name: "Data", Header: rows[0]}
	for _, row := range rows[1:] {
		values := make([]any, len(row))
		for i, field := range row {
			values[i] = typed(field)
		}
		sheet.Rows = append(sheet.Rows, values)
	}
	var content bytes.Buffer
	if err := write(sheet, &content); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func typed(field string) any {
	if value, err := strconv.ParseFloat(field, 64); err == nil && number.MatchString(field) {
		return value
	}
	if day, err := time.Parse(time.DateOnly, field); err == nil {
		return data.Date(day)
	}
	if field == "" {
		return nil
	}
	return field
}

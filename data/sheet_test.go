package data_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/voltplan/voltplan/data"
)

func TestWrittenSheetsReadBackTheSame(t *testing.T) {
	moment := time.Date(2025, time.March, 4, 5, 6, 7, 0, time.UTC)
	sheet := data.Sheet{
		Name:   "plan",
		Header: []string{"name", "count", "share", "day", "moment"},
		Rows: [][]any{
			{"=SUM(A1)", 3, 1.234, data.Date(moment), moment},
			{"Tromsø, \"north\"", nil, math.NaN()},
		},
		Meta: map[string]string{"version": "1"},
	}
	for _, name := range []string{"t.csv", "t.xlsx", "t.parquet"} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name)
			if err := data.WriteSheets(t.Context(), path, sheet); err != nil {
				t.Fatal(err)
			}
			table, err := data.ReadTable(path, data.Options{}, "name")
			if err != nil {
				t.Fatal(err)
			}
			for column, want := range map[string][2]string{
				"name": {"=SUM(A1)", `Tromsø, "north"`}, "count": {"3", ""}, "share": {"1.234", ""}, "day": {"2025-03-04", ""},
			} {
				if got := [2]string{table.Find(column).Text(0), table.Find(column).Text(1)}; got != want {
					t.Errorf("%s = %q, want %q", column, got, want)
				}
			}
			if got, err := table.Find("moment").Time(0, time.UTC); err != nil || !got.Equal(moment) {
				t.Errorf("moment = %v, %v", got, err)
			}
			if name != "t.csv" && table.Meta["version"] != "1" {
				t.Errorf("Meta = %v", table.Meta)
			}
		})
	}
}

func TestAWorkbookHoldsNamesAsText(t *testing.T) {
	const name = `=HYPERLINK("x")`
	var content bytes.Buffer
	if err := data.WriteXLSX(&content, data.Sheet{Name: "plan", Header: []string{name}, Rows: [][]any{{name}}}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&content)
	if err != nil {
		t.Fatal(err)
	}
	for _, cell := range []string{"A1", "A2"} {
		formula, _ := book.GetCellFormula("plan", cell)
		if text, _ := book.GetCellValue("plan", cell); formula != "" || text != name {
			t.Errorf("%s holds the formula %q and the text %q", cell, formula, text)
		}
	}
}

func TestAFailedOrCancelledWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "plan.csv")
	write := func(ctx context.Context, text string, failure error) error {
		return data.WriteFile(ctx, path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, failure)
		})
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if write(t.Context(), "old", nil) != nil || write(t.Context(), "new", io.ErrShortWrite) == nil || write(cancelled, "new", nil) == nil {
		t.Error("want the first write to succeed, and the others to fail")
	}
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); string(content) != "old" || len(files) != 1 {
		t.Errorf("the file holds %q, among %v", content, files)
	}
}

func TestAStreamedSheetOfManyRowGroupsReadsBack(t *testing.T) {
	const rows = 150_000
	row := make([]any, 2)
	sheet := data.Sheet{Header: []string{"count", "mixed"}, Stream: func(yield func([]any) bool) {
		for i := range rows {
			if row[0], row[1] = i, 1; i == rows-1 {
				row[1] = 0.5
			}
			if !yield(row) {
				return
			}
		}
	}}
	path := filepath.Join(t.TempDir(), "t.parquet")
	if err := data.WriteSheets(t.Context(), path, sheet); err != nil {
		t.Fatal(err)
	}
	table, err := data.ReadTable(path, data.Options{}, "count")
	if err != nil || table.Len() != rows || table.Find("count").Text(rows-1) != "149999" || table.Find("mixed").Text(rows-1) != "0.5" {
		t.Fatalf("the table has changed: %v", err)
	}
	content, _ := os.ReadFile(path)
	content[100]++
	if _, err := data.NewScanner(path, bytes.NewReader(content), data.Options{}); err == nil {
		t.Error("the checksum does not cover the first row group")
	}
}

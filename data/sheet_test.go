package data_test

import (
	"math"
	"path/filepath"
	"testing"
	"time"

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

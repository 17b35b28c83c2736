package features_test

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

// The log of testdata/parquet/make.py discharges at 2 A for an hour, three
// times, from 22:00 UTC. Its time is a duration, and without that a timestamp.
func TestTypedLogsOfOtherPrograms(t *testing.T) {
	for _, writer := range []string{"pandas", "polars", "duckdb"} {
		for _, ignore := range [][]string{nil, {"time"}} {
			path := "../testdata/parquet/log-" + writer + ".parquet"
			histories, warnings, err := features.Load(t.Context(), []string{path}, features.LoadOptions{Table: data.Options{Ignore: ignore}})
			if err != nil || len(histories) != 1 || len(histories[0].Cycles) != 3 {
				t.Fatalf("%s without %v: got %v, %v", writer, ignore, histories, err)
			}
			h := histories[0]
			for i := range h.Cycles {
				end := time.Date(2025, 10, 25, 22+2*i, 119, 0, 0, time.UTC)
				if math.Abs(h.DischargeAh[i]-2) > 2.0/60+1e-9 || !h.Dates[i].Equal(end) {
					t.Errorf("%s without %v: cycle %d gave %v Ah until %v; %q", writer, ignore, i+1, h.DischargeAh[i], h.Dates[i], warnings)
				}
			}
			if zone := h.LastSeen.Location().String(); writer != "duckdb" && zone != "Europe/Amsterdam" {
				t.Errorf("%s: the zone is %s", writer, zone)
			}
		}
	}
}

func TestHistoriesComeBackFromTheirRecord(t *testing.T) {
	want, _, err := features.Load(t.Context(), []string{"../testdata/parquet/log-duckdb.parquet"}, features.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	options := features.LoadOptions{Table: data.Options{Arrow: data.ArrowTables{"cells": {features.Record(want)}}}}
	got, _, err := features.Load(t.Context(), []string{"cells"}, options)
	if err != nil || fmt.Sprint(features.Sheet(got)) != fmt.Sprint(features.Sheet(want)) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

func TestATypedDayTakesTheTimeBesideIt(t *testing.T) {
	day := time.Date(2025, 3, 1, 0, 0, 0, 0, time.UTC)
	sheet := data.Sheet{Header: []string{"cell", "cycle", "capacity_ah", "date", "time"}, Rows: [][]any{{"A", 1, 3.0, day, "07:05"}, {"A", 2, 2.9, day, "14:30"}}}
	options := features.LoadOptions{Table: data.Options{Arrow: data.ArrowTables{"tests": {sheet.Record()}}}}
	got, _, err := features.Load(t.Context(), []string{"tests"}, options)
	if err != nil || !got[0].LastSeen.Equal(day.Add(870*time.Minute)) {
		t.Errorf("got %v, %v", got, err)
	}
}

func BenchmarkLoadParquet(b *testing.B) {
	log := data.Sheet{Header: []string{"date", "time_s", "voltage_v", "current_a", "temperature_c", "cycle"}}
	for i := range 500_000 {
		direction := float64(1 - i/360%2*2)
		voltageV := 3.6 + direction*(float64(i%360)/360-0.5)
		log.Rows = append(log.Rows, []any{time.Unix(1.7e9+10*int64(i), 0), 10 * i, voltageV, 2 * direction, 20 + voltageV, 1 + i/720})
	}
	table := data.Sheet{Header: []string{"cell", "cycle", "capacity_ah"}}
	for i := range 32 {
		table.Header = append(table.Header, fmt.Sprint("feature_", i))
	}
	for i := range 22_000 {
		row := []any{fmt.Sprint("c", i/1000), i % 1000, 3 - float64(i%1000)/2000}
		for j := range 32 {
			row = append(row, float64((i+j)*7919%10007)/97)
		}
		table.Rows = append(table.Rows, row)
	}
	for name, sheet := range map[string]data.Sheet{"log": log, "table": table} {
		path := filepath.Join(b.TempDir(), "cell.parquet")
		if err := data.WriteSheets(b.Context(), path, sheet); err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := features.Load(b.Context(), []string{path}, features.LoadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

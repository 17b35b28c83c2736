package features_test

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
)

// stored is what the samples of version 1 in testdata hold.
func stored() []features.History {
	names := []string{"cc_duration_s", "takeoff_voltage_min_v"}
	return []features.History{{
		Cell: "SIM-01", Simulated: true, Cycles: []int{0, 1, 50}, Names: names,
		CapacityAh: []float64{3.05, unknown, 2.987}, ChargeAh: []float64{unknown, 3.04, 1.75}, DischargeAh: []float64{unknown, 1.7, 1.739},
		Values: [][]float64{{unknown, unknown}, {3012.5, 3.6275225}, {1477.25, 0.333333333333333}},
	}, {
		Cell: "=Bodø, 7", Cycles: []int{4}, Names: names, LastSeen: time.Date(2025, time.January, 31, 14, 30, 0, 0, time.UTC),
		Dates:      []time.Time{time.Date(2025, time.January, 31, 14, 30, 0, 0, time.UTC)},
		CapacityAh: []float64{1e-7}, ChargeAh: []float64{1.234}, DischargeAh: []float64{unknown}, Values: [][]float64{{unknown, -1.234}},
	}}
}

var storedFormats = []string{"features-v1.csv", "features-v1.parquet", "features-v1.xlsx"}

func TestTablesOpenWhole(t *testing.T) {
	for _, name := range storedFormats {
		written := filepath.Join(t.TempDir(), name)
		if err := data.WriteSheets(t.Context(), written, features.Sheet(stored())); err != nil {
			t.Fatal(err)
		}
		for _, path := range []string{written, fixture.Format(t, name)} {
			l := load(t, path, data.Options{})
			if got, want := fmt.Sprint(l.cells), fmt.Sprint(stored()); got != want || l.warnings != "" || !features.IsSheet(path) {
				t.Errorf("%s: %v %s\n got %s\nwant %s", path, l.err, l.warnings, got, want)
			}
		}
	}
}

func TestANewerTableIsRefused(t *testing.T) {
	sheet := features.Sheet(stored())
	sheet.Meta["voltplan.features.version"] = "3"
	for _, name := range []string{"newer.parquet", "newer.xlsx"} {
		path := filepath.Join(t.TempDir(), name)
		if err := data.WriteSheets(t.Context(), path, sheet); err != nil {
			t.Fatal(err)
		}
		load(t, path, data.Options{}).refused(t, "version", "upgrade")
	}
}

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

// storedInService is what the samples of version 2 hold.
func storedInService() []features.History {
	day := func(d int) time.Time { return time.Date(2025, time.March, d, 9, 30, 0, 0, time.UTC) }
	names := []string{"ambient_c"}
	return []features.History{{
		Cell: "166-1", Cycles: []int{1, 2, 3}, Names: names, Values: [][]float64{{4}, {unknown}, {21.5}},
		CapacityAh: []float64{unknown, unknown, unknown}, Health: []float64{0.012, unknown, 0},
		Dates: []time.Time{day(1), {}, day(3)}, LastSeen: day(3), Aircraft: "166", Group: "north",
	}, {
		Cell: "VAH07", Cycles: []int{0, 50}, Names: names, Values: [][]float64{{25}, {25}},
		CapacityAh: []float64{3.05, 2.9}, Health: []float64{1.02, 0.97}, Dates: []time.Time{day(1), day(8)}, LastSeen: day(9),
		NewCapacityAh: 3.06, CutOffV: 2.5,
	}}
}

var storedFormats = map[string]func() []features.History{
	"features-v1.csv": stored, "features-v1.parquet": stored, "features-v1.xlsx": stored,
	"features-v2.csv": storedInService, "features-v2.parquet": storedInService, "features-v2.xlsx": storedInService,
}

func TestTablesOpenWhole(t *testing.T) {
	for name, stored := range storedFormats {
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

func TestAHealthBesideACapacityIsStoredOnce(t *testing.T) {
	want := loadText(t, "cell,cycle,capacity,health\nA,0,3,99\nA,50,2.9,96\n").cells
	path := filepath.Join(t.TempDir(), "stored.csv")
	if err := data.WriteSheets(t.Context(), path, features.Sheet(want)); err != nil {
		t.Fatal(err)
	}
	if got := load(t, path, data.Options{}).one(t); fmt.Sprint(got) != fmt.Sprint(want[0]) {
		t.Errorf("got  %v\nwant %v", got, want[0])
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

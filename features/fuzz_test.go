package features_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

// FuzzLoad asks that any file gives sound histories or a located error.
func FuzzLoad(f *testing.F) {
	f.Add("cell,mission,capacity_mAh,heat,RUL,date\nA,0,3000,,2,2025-01-31\nA,50,2900,31.5,1,\nB,1,inf,2,0,\n")
	f.Add("1 1 -0.0007 641.82\n1 2 0.0019 642.15\n")
	f.Add(evtolHeader + "\n0,4.2,0,0,0,0,0,20,0,3\n9,3.9,-14000,0,0,0,35,21,0,4\n18,3.8,-14000,0,0,0,70,22,0,4\n27,3.9,-4000,0,0,0,80,22,0,5\n" +
		"36,3.9,-4000,0,0,0,90,22,0,5\n45,3.5,-15000,0,0,0,127,23,0,6\n54,3.4,-15000,0,0,0,165,24,0,6\n63,3.7,0,0,0,0,165,24,0,7\n")
	f.Add("time_s,voltage_V,current_A\n0,3.5,1\n1800,3.6,1e308\n3600,3.7,1\n")
	for name, layout := range layouts {
		if name != "BioLogic with a long preamble" {
			f.Add(export(layout.header, slices.DeleteFunc(protocol(2), func(r row) bool { return r.stepS != 60 && int(r.stepS)%1800 > 0 }), layout.values))
		}
	}
	path := filepath.Join(f.TempDir(), "cell.csv")
	f.Fuzz(func(t *testing.T, content string) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		l := load(t, path, data.Options{})
		if l.err != nil {
			l.refused(t, "cell.csv")
			return
		}
		for _, h := range l.cells {
			for row, cycle := range h.Cycles {
				capacityAh := h.CapacityAh[row]
				if cycle < 0 || row > 0 && cycle <= h.Cycles[row-1] || capacityAh <= 0 || len(h.Values[row]) != len(h.Names) ||
					slices.ContainsFunc(append(h.Values[row], capacityAh), func(value float64) bool { return math.IsInf(value, 0) }) {
					t.Fatalf("row %d of %+v is unsound", row, h)
				}
			}
		}
		_, _, _ = features.EndOfLife{Health: features.DefaultHealth}.Label(l.cells)
		if rows := features.Sheet(l.cells).Rows; len(rows) < len(l.cells) || len(rows) == 0 {
			t.Errorf("%d cells are stored in %d rows", len(l.cells), len(rows))
		}
	})
}

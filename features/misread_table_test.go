package features_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/data"
)

func TestCyclersSummaries(t *testing.T) {
	for name, text := range map[string]string{
		"running totals":           "cycle,discharge_capacity\n1,2\n2,3.9\n3,5.7\n4,7.4\n",
		"totals that start again":  "cycle,discharge_capacity\n1,2\n2,3.9\n3,5.7\n4,7.4\n5,9\n6,1.5\n",
		"a name that stands twice": "Cycle,AH-OUT,T1,T1\n1,2,20,21\n2,1.9,20,22\n3,1.8,20,23\n4,1.7,20,24\n",
		"a share of the same name": "cycle,q_dis,Q_dis\n1,1,2\n2,0.95,1.9\n3,0.9,1.8\n4,0.85,1.7\n",
		"Chinese names":            "循环号,放电容量(mAh)\n1,2000\n2,1900\n3,1800\n4,1700\n",
		"a number written early":   "cycle,capacity\n1,2\n2,1.9\n2,1.8\n4,1.7\n",
	} {
		h := loadText(t, text).one(t)
		wantValues(t, name, h.CapacityAh, 1e-9, []float64{2, 1.9, 1.8, 1.7, 1.6, 1.5}[:max(h.Age(), 4)]...)
	}
	rising := loadText(t, "cycle,capacity\n1,0.8\n2,2\n3,2.01\n4,2.02\n").one(t)
	wantValues(t, "a capacity that rises", rising.CapacityAh, 0, 0.8, 2, 2.01, 2.02)
	loadText(t, "cell,cycle,soh,load\nA,1,,3\nA,2,,4\n").one(t, `"soh" is empty in every row`)
}

func TestASheetForEachBattery(t *testing.T) {
	tests := func(name string, cycle int, more ...string) data.Sheet {
		return data.Sheet{Name: name, Header: append([]string{"cycle", "capacity"}, more...), Rows: [][]any{{cycle, 3.0}, {cycle + 50, 2.9}}}
	}
	log := func(name string, cycles int) data.Sheet {
		sheet := data.Sheet{Name: name, Header: []string{"time_s", "voltage_v", "current_a"}}
		for _, r := range protocol(cycles) {
			sheet.Rows = append(sheet.Rows, []any{r.timeS, r.volts, r.amps})
		}
		return sheet
	}
	notes := data.Sheet{Name: "notes", Header: []string{"who", "what"}, Rows: [][]any{{"me", "tested"}}}
	for _, c := range []struct {
		sheets []data.Sheet
		want   []string
	}{
		{[]data.Sheet{notes, tests("Left", 0), tests("Right", 100, "date")}, []string{"Left", "Right"}},
		{[]data.Sheet{tests("Sheet1", 0), tests("Sheet2", 0)}, []string{"book/Sheet1", "book/Sheet2"}},
		{[]data.Sheet{tests("2025", 0), tests("2026", 100)}, []string{"book"}},
		{[]data.Sheet{log("ch1", 2), log("ch2", 3), notes}, []string{"book/ch1", "book/ch2"}},
	} {
		path := filepath.Join(t.TempDir(), "book.xlsx")
		if err := data.WriteSheets(t.Context(), path, c.sheets...); err != nil {
			t.Fatal(err)
		}
		l := load(t, path, data.Options{})
		var got []string
		for _, h := range l.cells {
			got = append(got, h.Cell)
		}
		slices.Sort(got)
		if !slices.Equal(got, c.want) {
			t.Errorf("got %q and %v, want %q", got, l.err, c.want)
		}
	}
}

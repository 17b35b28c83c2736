package features_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/tableforms"
	"github.com/voltplan/voltplan/features"
)

func TestAHistoryTableInEveryForm(t *testing.T) {
	const table = "cell,mission,capacity_mAh,heat,date\nBodø 1,50,2950.5,31.25,2025-02-03\nBodø 1,0,3000,,2025-01-31\n07,0,3010,1.125,2025-01-30\n07,20,,-4,2025-03-04\n"
	tableforms.Each(t, table, func(t *testing.T, path string) {
		l := load(t, path, data.Options{})
		var got []string
		for _, h := range l.cells {
			got = append(got, fmt.Sprintln(h.Cell, h.Cycles, h.CapacityAh, h.Values, h.LastSeen.Format(time.DateOnly)))
		}
		if want := []string{"Bodø 1 [0 50] [3 2.9505] [[NaN] [31.25]] 2025-02-03\n", "07 [0 20] [3.01 NaN] [[1.125] [-4]] 2025-03-04\n"}; !slices.Equal(got, want) {
			t.Errorf("got %q, %v", got, l.err)
		}
	})
}

func TestATableOfOneCellInEveryForm(t *testing.T) {
	tableforms.Each(t, "voltage mean,capacity\n4.11,3.25\ninf,3.24\n4.12,3.2\n", func(t *testing.T, path string) {
		h := load(t, path, data.Options{}).one(t)
		if got, want := fmt.Sprintln(h.Cell, h.Cycles, h.CapacityAh, h.Values), "table [1 2 3] [3.25 3.24 3.2] [[4.11] [NaN] [4.12]]\n"; got != want {
			t.Errorf("got %swant %s", got, want)
		}
	})
}

func TestATableWithoutAHeaderIsUnitCycleAndFeatures(t *testing.T) {
	h := loadText(t, "7 1 -0.0007 641.82  \n7 2 0.0019 642.15  \n").one(t)
	if got, want := fmt.Sprintln(h.Cell, h.Cycles, h.Names, h.Values), "7 [1 2] [column_3 column_4] [[-0.0007 641.82] [0.0019 642.15]]\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestBadTablesAreRefusedWithThePlace(t *testing.T) {
	for table, want := range map[string]string{
		"cell,cycle,capacity\n":                       "no rows",
		"cell,cycle,capacity\nA,0,3\nA,1,about 3\n":   `line 3, column "capacity": "about 3" is not a number`,
		"cell,cycle,capacity\nA,0,3\nA,1,3\nA,2,-3\n": `line 4, column "capacity": a capacity cannot be -3`,
		"cell,cycle,capacity\nA,0,3\nA,0,2\n":         "is also on line 2",
		"cell,cycle,capacity\nA,0,3\n,1,2\n":          `line 3, column "cell"`,
		"cell,cycle,capacity\nA,0.5,3\n":              "not a whole number",
		"cell,cycle,capacity\nA,1000001,3\n":          "limit of 1000000",
		"cell,cycle,capacity,Capacity\nA,0,3,2\n":     "two columns have this name",
		"cell,cycle,note\nA,0,new\n":                  `no column "capacity"; found "cell", "cycle", "note"`,
	} {
		loadText(t, table).refused(t, "cell.csv", want)
	}
}

func TestAColumnThatGivesTheAnswerAwayIsNoFeature(t *testing.T) {
	for name, value := range map[string]func(cycle, life float64) float64{
		"RUL":                   func(cycle, _ float64) float64 { return math.Sin(cycle) },
		"Remaining useful life": func(cycle, _ float64) float64 { return math.Sin(cycle) },
		"cyclesToEOL":           func(cycle, _ float64) float64 { return math.Sin(cycle) },
		"countdown":             func(cycle, life float64) float64 { return life - cycle },
		"capped":                func(cycle, life float64) float64 { return min(life-cycle, 25) },
		"days":                  func(cycle, life float64) float64 { return (life - cycle) / 10 },
		"whole days":            func(cycle, life float64) float64 { return math.Floor((life - cycle) / 3) },
		"logarithm":             func(cycle, life float64) float64 { return math.Log1p(life - cycle) },
		"alarm":                 func(cycle, life float64) float64 { return math.Floor(min(life-cycle, 10) / 10) },
		"share used":            func(cycle, life float64) float64 { return cycle / life },
		"n":                     func(_, life float64) float64 { return life },
	} {
		// Capacity, heat and the gauge foretell the end too, but each was measured.
		table := "cell,cycle,capacity,heat,gauge," + name + "\n"
		for _, life := range []float64{40, 55, 70} {
			for cycle := 0.0; cycle <= life; cycle++ {
				table += fmt.Sprintf("c%g,%g,%.4f,%.4f,%.4f,%.4f\n", life, cycle, 2-0.5*cycle/life, 30+cycle/life, life-cycle+3*math.Sin(cycle*life), value(cycle, life))
			}
		}
		l := loadText(t, table)
		if l.err != nil || !slices.Equal(l.cells[0].Names, []string{"heat", "gauge"}) || !strings.Contains(l.warnings, name) {
			t.Errorf("%s: %v, warnings %q", name, l.err, l.warnings)
		}
	}
}

func TestOneBadReadingIsNotTheEndOfLife(t *testing.T) {
	rule := features.EndOfLife{Health: 0.85}
	for _, every := range []int{1, 50} {
		for _, badRow := range []int{0, 1, 7, 11} {
			var h features.History
			for row := range 12 {
				h.Cycles, h.CapacityAh = append(h.Cycles, row*every), append(h.CapacityAh, 3-0.02*float64(row))
			}
			for _, h.CapacityAh[badRow] = range []float64{1.5, 30} {
				if cell, _, _ := rule.Assess(h); cell.Failed {
					t.Errorf("%v, one every %d cycles: end of life at %g", h.CapacityAh, every, cell.Life)
				}
			}
		}
	}
}

func TestWhatATableLeavesOpenIsSaid(t *testing.T) {
	for warning, table := range map[string]string{
		"read as mAh":          "cycle,capacity\n1,3000\n2,2900\n",
		"sign was reversed":    "cycle,capacity\n1,-3\n2,-2.9\n",
		"move the unit into":   "cycle,capacity,heat\n1,3,31 °C\n2,2.9,32 °C\n",
		"`Columns` cycle=NAME": "Zyklus,capacity\n0,3\n50,2.9\n",
		"holds totals":         "cycle,capacity\n1,3\n2,2.9\nTotal,5.9\n",
	} {
		wantValues(t, warning, loadText(t, table).one(t, warning).CapacityAh, 0, 3, 2.9)
	}
	summary := "Cycle_Index,Min_Voltage (V),Discharge_Capacity (Ah)\n1,2.7,1.3\n2,2.7,0\n3,2.7,1.29\n4,3.6,0.4\n"
	wantValues(t, "a cycler's summary", loadText(t, summary).one(t, "not measured", "stops above").CapacityAh, 0, 1.3, unknown, 1.29, unknown)
}

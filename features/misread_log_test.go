package features_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
)

// counterLog has one counter, and any other columns that values gives.
func counterLog(rows []row, more string, values func(r row) []any) string {
	return export("time_s,voltage_v,current_a,cycle,step,capacity_ah,"+more, rows, func(r row) []any {
		return append([]any{r.timeS, r.volts, r.amps, r.cycle, r.step}, values(r)...)
	})
}

func byStep(r row) []any { return []any{r.stepAh} }

func TestTheCurrentTellsWhatACounterCounts(t *testing.T) {
	for name, reading := range map[string]func(r row) float64{
		"net":                      func(r row) float64 { return r.chargeAh - r.outputAh },
		"net, from a large offset": func(r row) float64 { return 40 + r.chargeAh - r.outputAh },
		"net, through zero":        func(r row) float64 { return r.chargeAh - r.outputAh - 0.71 },
		"signed, by step":          func(r row) float64 { return math.Copysign(r.stepAh, r.amps) },
		"each cycle's result":      func(r row) float64 { return capacityAh(r.cycle) },
	} {
		t.Run(name, func(t *testing.T) {
			h := loadText(t, counterLog(protocol(3), "", func(r row) []any { return []any{reading(r)} })).one(t)
			wantValues(t, "capacity", h.CapacityAh, 1e-6, 2, 1.9, 1.8)
		})
	}
	dir := folder(t, "cell.csv", counterLog(protocol(3), "", func(r row) []any { return []any{2 * r.stepAh} }))
	load(t, dir, data.Options{}).refused(t, "even where the current is steady", "`Ignore`")
	wantValues(t, "by the current", load(t, dir, data.Options{Ignore: []string{"capacity_ah"}}).one(t).CapacityAh, 1e-6, 2, 1.9, 1.8)
}

func TestRowsWrittenTwiceCountOnce(t *testing.T) {
	rows := protocol(3)
	remeasured := slices.Clone(rows[160:])
	for i := range 10 {
		remeasured[i].volts += 0.001
	}
	for name, written := range map[string][]row{
		"a resume":              slices.Concat(rows[:170], rows[160:]),
		"a second export":       slices.Concat(rows[:400], rows),
		"a block pasted in":     slices.Concat(rows[:300], rows[20:60], rows[300:]),
		"a resume, measured on": slices.Concat(rows[:170], remeasured),
	} {
		t.Run(name, func(t *testing.T) {
			wantValues(t, "capacity", loadText(t, counterLog(written, "", byStep)).one(t, "line").CapacityAh, 1e-6, 2, 1.9, 1.8)
		})
	}
	wantValues(t, "without a cycle or a date", loadText(t, plainLog(slices.Concat(rows[:400], rows))).one(t, "repeats").CapacityAh, 1e-6, 2, 1.9, 1.8)
	long := protocol(12) // repeated over several batches
	for len(long) < 20_000 {
		r := long[len(long)-1]
		r.timeS, r.amps, r.step, r.stepAh = r.timeS+60, 0, 9, 0
		long = append(long, r)
	}
	if h := loadText(t, counterLog(slices.Concat(long, long), "", byStep)).one(t, "in 20000 rows"); h.Age() != 12 {
		t.Errorf("got %d cycles, want 12", h.Age())
	}
}

func TestRowsOutOfOrderAreRefused(t *testing.T) {
	rows := protocol(3)
	loadText(t, counterLog(slices.Concat(rows[:100], rows[400:], rows[100:400]), "", byStep)).refused(t, "out of order")
	loadText(t, counterLog(slices.Concat(rows[250:], rows[:250]), "", byStep)).refused(t, "out of order")
	loadText(t, plainLog(slices.Concat(rows[:100], rows[400:], rows[100:400]))).refused(t, "out of order")
	slices.Reverse(rows)
	loadText(t, counterLog(rows, "", byStep)).refused(t, "newest is first")
}

func TestSeveralCellsInOneLog(t *testing.T) {
	first, second := protocol(3), protocol(2)
	for i := range second {
		second[i].number, second[i].volts = -1, second[i].volts+0.01
	}
	stacked := slices.Concat(first, second)
	mixed := slices.SortedStableFunc(slices.Values(stacked), func(a, b row) int { return int(a.timeS - b.timeS) })
	labelled := func(r row) []any {
		return []any{r.stepAh, map[bool]string{true: "A1", false: "B2"}[r.number > 0], r.date(time.DateTime)}
	}
	for column, rows := range map[string][]row{"Channel": stacked, "Barcode": mixed, "cell_id": mixed} {
		l := loadText(t, counterLog(rows, column+",date,", labelled))
		if l.err != nil || len(l.cells) != 2 || !strings.HasSuffix(l.cells[1].Cell, "B2") {
			t.Fatalf("%s: %d cells, %v", column, len(l.cells), l.err)
		}
		wantValues(t, column, slices.Concat(l.cells[0].CapacityAh, l.cells[1].CapacityAh), 1e-6, 2, 1.9, 1.8, 2, 1.9)
	}
	dir := folder(t, "cell.csv", counterLog(stacked, "Messplatz,date,", labelled))
	load(t, dir, data.Options{}).refused(t, "another cell", "cell=NAME")
	if l := load(t, dir, data.Options{Columns: map[string]string{"cell": "Messplatz"}}); len(l.cells) != 2 || l.cells[0].Cell != "A1" {
		t.Errorf("the advice gives %d cells and %v", len(l.cells), l.err)
	}
}

func TestNothingInAFolderDisappears(t *testing.T) {
	rows := protocol(3)
	log := func(rows []row) string { return counterLog(rows, "", byStep) }
	l := load(t, folder(t, "a.csv", log(rows[:300]), "a_1.csv", log(rows[300:450]), "a_2.csv", log(rows[450:]),
		"a_Summary.csv", "cycle,capacity\n1,2\n", "a_TestInfo.csv", "channel,capacity\n3,2.5\n",
		"b.asc", log(rows), "b_1.csv", log(rows), "c.nda", "NEWARE\x00\x00", "d.xyz", "hello", "plot.png", "\x89PNG"), data.Options{})
	var names []string
	for _, h := range l.cells {
		names = append(names, h.Cell)
		wantValues(t, h.Cell, h.CapacityAh, 1e-6, 2, 1.9, 1.8)
	}
	if !slices.Equal(names, []string{"a", "b", "b_1"}) || !strings.Contains(l.warnings, "BTSDA") || !strings.Contains(l.warnings, "d.xyz") || strings.Contains(l.warnings, "png") {
		t.Errorf("got %q and %v, with %s", names, l.err, l.warnings)
	}
}

func TestLogsWithoutDatesGoByThoseInTheirNames(t *testing.T) {
	rows := protocol(2)
	of := func(cycle int) string {
		return plainLog(slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.cycle != cycle }))
	}
	for _, names := range [][2]string{{"x_12_30_24", "x_1_15_25"}, {"x 30.12.2024", "x 15.01.2025"}, {"x-Dec-30-2024", "x-Apr-2-2025"}} {
		cells, _, err := features.Load(t.Context(), []string{folder(t, names[0]+".csv", of(1), names[1]+".csv", of(2))}, features.LoadOptions{CellPerFolder: true})
		wantValues(t, names[0], loaded{cells: cells, err: err}.one(t).CapacityAh, 1e-6, 2, 1.9)
	}
}

func TestOddLogsGiveTheirCycles(t *testing.T) {
	rows := protocol(4)
	rows = rows[:slices.IndexFunc(rows, func(r row) bool { return r.cycle == 4 && r.amps < 0 })]
	numbered := func(cycle float64) string {
		return export("time_s,voltage_v,current_a,cycle,", rows, func(r row) []any { return []any{r.timeS, r.volts, r.amps, cycle} })
	}
	for name, text := range map[string]string{
		"a number that stands still": numbered(1),
		"a number that is not whole": numbered(6.28),
		"whole lines in quotes":      "[Data]\n\"" + strings.ReplaceAll(strings.TrimSpace(plainLog(rows)), "\n", "\"\n\"") + "\"\n",
	} {
		h := loadText(t, text).one(t)
		wantValues(t, fmt.Sprint(name, h.Cycles), append(h.ChargeAh, float64(h.Age())), 1e-6, 2, 1.9, 1.8, 1.7, 4)
	}
}

// Neware takes up to ten samples in the first second of a step, and may write whole seconds.
func TestRowsWithinOneWholeSecondAreNoFault(t *testing.T) {
	rows := protocol(3)
	repeated := func(times int, fromS float64) loaded {
		more := slices.Insert(slices.Clone(rows), 20, slices.Repeat(rows[19:20], times)...)
		for i := range more {
			more[i].timeS += fromS
		}
		return loadText(t, counterLog(more, "", byStep))
	}
	if l := repeated(9, 0); l.err != nil || l.warnings != "" {
		t.Errorf("got %v and the warnings %q", l.err, l.warnings)
	}
	repeated(9, 0.5).one(t, "time stands still")
	repeated(100, 0).one(t, "time stands still")
}

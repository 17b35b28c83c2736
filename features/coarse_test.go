package features_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/synth"
)

func testsOf(h features.History) (cycles, capacitiesAh []float64) {
	for row, capacity := range h.CapacityAh {
		if !math.IsNaN(capacity) {
			cycles, capacitiesAh = append(cycles, float64(h.Cycles[row])), append(capacitiesAh, capacity)
		}
	}
	return cycles, capacitiesAh
}

// every keeps the time, voltage and current that a slower recorder would have seen.
func (l evtolLog) every(intervalS float64) string {
	var rows []row
	for i, t := 0, l[0][timeS]; t < l[len(l)-1][timeS]; t += intervalS {
		for l[i][timeS] < t {
			i++
		}
		rows = append(rows, row{timeS: t, volts: l[i][cellV], amps: l[i][currentMA] / 1000})
	}
	return plainLog(rows)
}

func TestACoarseLogGivesItsTestsAndNoFlight(t *testing.T) {
	log := simulate(t, synth.CellLog{Seed: 3, Missions: 55})
	fine := log.load(t).one(t)
	wantCycles, wantAh := testsOf(fine)
	for _, intervalS := range []float64{45, 70, 110, 160, 240, 400} {
		t.Run(fmt.Sprint(intervalS), func(t *testing.T) {
			h := loadText(t, log.every(intervalS)).one(t, "too coarse")
			cycles, capacitiesAh := testsOf(h)
			wantValues(t, "flights before each test", cycles, 0, wantCycles...)
			wantValues(t, "capacity", capacitiesAh, 1.5*intervalS/18000, wantAh...) // a test takes five hours
			if h.Age() != 55 || len(cycles) != 2 || h.CutOffV > 2.55 || h.CutOffV < 2.5 {
				t.Errorf("%d flights, %d tests, cut-off %v", h.Age(), len(cycles), h.CutOffV)
			}
		})
	}
	// With one sample a flight or none, only the tests can still be found.
	_, capacitiesAh := testsOf(loadText(t, log.every(1200)).one(t, "too coarse"))
	if slices.ContainsFunc(capacitiesAh, func(ah float64) bool { return math.Abs(ah/wantAh[0]-1) > 0.1 }) {
		t.Errorf("at 1200 s, flights are among the tests %v", capacitiesAh)
	}
	firstFlight, _ := log.phase(1, 4)
	lastFlight, _ := log.phase(45, 4)
	if cycles, _ := testsOf(loadText(t, log[firstFlight:lastFlight].every(160)).one(t, "too coarse")); cycles != nil {
		t.Errorf("a log of flights alone has tests at %v", cycles)
	}
}

// slowAndFast is nine cycles at 3 minutes a row. Every fourth is slow and ends at
// 3 V. The others are fast and level, with no hover to be known by.
func slowAndFast(fastEndV float64) string {
	var rows []row
	run := func(samples int, amps, fromV, toV float64) {
		for i := range samples {
			rows = append(rows, row{timeS: 180 * float64(len(rows)), amps: amps, volts: fromV + (toV-fromV)*float64(i+1)/float64(samples)})
		}
	}
	for cycle := range 9 {
		run(20, 2, 3.5, 4.2)
		if cycle%4 == 0 {
			run(40, -1, 4.15, 3)
		} else {
			run(5, -6, 3.9, fastEndV)
		}
	}
	return plainLog(rows)
}

func TestCoarseLevelFlightsAreNoTests(t *testing.T) {
	cycles, capacitiesAh := testsOf(loadText(t, slowAndFast(2.8)).one(t, "too coarse"))
	wantValues(t, "cycles", cycles, 0, 1, 5, 9)
	wantValues(t, "capacity", capacitiesAh, 1e-6, 2, 2, 2)
}

func TestFastCyclesToTheCutOffAreNoFlights(t *testing.T) {
	wantValues(t, "capacity", loadText(t, slowAndFast(3)).one(t).CapacityAh, 1e-6, 2, 1.5, 1.5, 1.5, 2, 1.5, 1.5, 1.5, 2)
}

// realTests reads a cell's cycles and capacities from a table of real data.
func realTests(t *testing.T, name, cell string, column int) (cycles, capacities []float64) {
	content, err := os.ReadFile(fixture.Real(t, name))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range slices.DeleteFunc(rows, func(row []string) bool { return row[0] != cell }) {
		cycle, _ := strconv.ParseFloat(row[1], 64)
		capacity, _ := strconv.ParseFloat(row[column], 64)
		cycles, capacities = append(cycles, cycle), append(capacities, capacity)
	}
	return cycles, capacities
}

func TestRealCoarseLogs(t *testing.T) {
	for _, cell := range []string{"VAH07", "VAH09", "VAH27"} {
		t.Run(cell, func(t *testing.T) {
			l := load(t, fixture.Real(t, "evtol/logs/"+cell+".csv"), data.Options{})
			h := l.one(t)
			cycles, capacitiesAh := testsOf(h)
			wantCycles, wantAh := realTests(t, "evtol/capacity_tests.csv", cell, 2)
			switch cell {
			case "VAH07": // the table lacks a test that came one flight after another
				landingV, _ := h.WorstLandingV()
				wantValues(t, "flights, tests and landing", []float64{float64(h.Age()), float64(len(cycles)), landingV}, 1e-4, 268, 7, 2.515)
				cycles, capacitiesAh = cycles[:6], capacitiesAh[:6]
			case "VAH09": // the log is damaged around the test at 670, and the table's later counts are 36 low
				wantCycles, wantAh = append(wantCycles[:20], 709+36, 759+36), slices.Delete(wantAh, 20, 21)
			}
			worst := 0.0
			for i := range min(len(wantAh), len(capacitiesAh)) {
				wantAh[i] /= 1000
				worst = max(worst, math.Abs(capacitiesAh[i]/wantAh[i]-1))
			}
			t.Logf("%d flights; %d tests, at most %.2f%% off", h.Age(), len(cycles), 100*worst)
			wantValues(t, "flights before each test", cycles, 0, wantCycles...)
			wantValues(t, "capacity", capacitiesAh, 0.012, wantAh...)
			if h.CutOffV != 2.5 || strings.Contains(l.warnings, "too coarse") == (cell == "VAH07") {
				t.Errorf("cut-off %v, warnings %q", h.CutOffV, l.warnings)
			}
		})
	}
}

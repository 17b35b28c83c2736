package synth

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/models/battery"
)

func TestFeaturesFindWhatWasGenerated(t *testing.T) {
	logs := []CellLog{{Seed: 1, Missions: 55, Faults: true}, {Seed: 2, Missions: 3}, {Seed: 3, Missions: 4, Faults: true, StartMidway: true}}
	for seed := range uint64(12) {
		logs = append(logs, CellLog{Seed: seed, Faults: true, Coarse: true, StartMidway: seed%4 == 0})
	}
	dir := t.TempDir()
	truths, err := WriteCellLogs(t.Context(), dir, "cell", logs)
	if err != nil {
		t.Fatal(err)
	}
	histories, warnings, err := features.Load(t.Context(), []string{dir}, features.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, h := range histories {
		var found []CapacityTest
		for row, capacityAh := range h.CapacityAh {
			if !math.IsNaN(capacityAh) {
				found = append(found, CapacityTest{h.Cycles[row], capacityAh})
			}
		}
		same := slices.EqualFunc(found, truths[i].Tests, func(a, b CapacityTest) bool {
			return a.Missions == b.Missions && math.Abs(a.CapacityAh-b.CapacityAh) < 1e-4
		})
		if h.Age() != truths[i].Missions || !same || !h.Simulated {
			t.Errorf("%+v: found %d missions and tests %v, want %+v", logs[i], h.Age(), found, truths[i])
		}
		// Only the aborted flight, and the one that the log starts in, lack a whole cruise.
		cruise, off := slices.Index(h.Names, "cruise_duration_s"), 0
		for row, values := range h.Values {
			if h.Cycles[row] > 0 && !(math.Abs(values[cruise]-drawCell(logs[i].random()).cruiseS) < 0.01) {
				off++
			}
		}
		if off > 2 {
			t.Errorf("%+v: %d cruises are not of the length flown", logs[i], off)
		}
	}
	for _, fault := range []string{"backwards", "stands still", "gap", "voltage is impossible", "take-off to landing", "not taken as a capacity test", "run again"} {
		if !strings.Contains(strings.Join(warnings, "\n"), fault) {
			t.Errorf("no warning says %q", fault)
		}
	}
}

func TestMeasuredLifeIsTheCellsLife(t *testing.T) {
	for seed := range uint64(4) {
		log := CellLog{Seed: seed, Coarse: true}
		truth, err := log.Write(t.Context(), io.Discard)
		if err != nil {
			t.Fatal(err)
		}
		var h features.History
		for _, test := range truth.Tests {
			h.Cycles, h.CapacityAh = append(h.Cycles, test.Missions), append(h.CapacityAh, test.CapacityAh)
		}
		// Tests repeat to 0.2%, which is some 15 missions at this age.
		if cell, _, _ := (features.EndOfLife{Health: features.DefaultHealth}).Assess(h); !cell.Failed || math.Abs(cell.Life-log.Life()) > 50 {
			t.Errorf("seed %d: the tests give a life of %.0f (failed: %v), want about %.0f", seed, cell.Life, cell.Failed, log.Life())
		}
	}
}

func TestLivesSpanTheRealOnes(t *testing.T) {
	histories, _, err := features.Load(t.Context(), []string{fixture.Real(t, "evtol/capacity_tests.csv")}, features.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	cells, _, err := features.EndOfLife{Health: features.DefaultHealth}.Label(histories)
	if err != nil {
		t.Fatal(err)
	}
	var measured, simulated []float64
	for _, cell := range features.Failures(cells) {
		measured = append(measured, cell.Life)
	}
	for seed := range uint64(1000) {
		simulated = append(simulated, CellLog{Seed: seed}.Life())
	}
	slices.Sort(measured)
	slices.Sort(simulated)
	low, middle, high := simulated[25], simulated[500], simulated[974]
	t.Logf("lives: real %.0f, %.0f, %.0f; simulated %.0f, %.0f, %.0f", measured[0], measured[len(measured)/2], measured[len(measured)-1], low, middle, high)
	if low > measured[0] || high < measured[len(measured)-1] || math.Abs(middle/measured[len(measured)/2]-1) > 0.1 {
		t.Errorf("95%% of simulated lives lie in %.0f to %.0f around %.0f; the real ones are %.0f", low, high, middle, measured)
	}
}

// The simulator is given only the protocol here, not the real current.
func TestSimulatedFlightMatchesTheRealOne(t *testing.T) {
	const realMission = 18
	var text strings.Builder
	cell := drawCell(CellLog{}.random())
	cell.duty, cell.circuit, cell.pace, cell.settling = usualDuty, battery.EVTOLCell(), 1, 1
	tester := newTester(cell, newRecorder(&text, CellLog{}.random(), CellLog{}, faultPlan{}))
	tester.mission(realMission, faultPlan{})
	if err := tester.log.out.Flush(); err != nil {
		t.Fatal(err)
	}
	simulated, err := data.NewScanner("simulated", strings.NewReader(text.String()), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	measured, err := data.Open(fixture.Real(t, "evtol/VAH01_one_mission.csv"), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer measured.Close()
	got, want := flightVoltages(t, simulated), flightVoltages(t, measured)
	if len(got) != len(want) {
		t.Fatalf("the flight has %d samples, the real one %d", len(got), len(want))
	}
	rmsV := floats.Distance(got, want, 2) / math.Sqrt(float64(len(got)))
	t.Logf("%.1f mV RMS over %d samples", 1000*rmsV, len(got))
	if rmsV > 0.05 {
		t.Errorf("the voltage is %.0f mV RMS from the real one, want at most 50", 1000*rmsV)
	}
}

func flightVoltages(t *testing.T, scanner *data.Scanner) []float64 {
	table, err := scanner.Table()
	if err != nil {
		t.Fatal(err)
	}
	var voltages []float64
	step, voltage := table.Find("Ns"), table.Find("Ecell_V")
	for row := range table.Len() {
		if strings.Contains("456", step.Text(row)) {
			value, err := voltage.Float(row)
			if err != nil {
				t.Fatal(err)
			}
			voltages = append(voltages, value)
		}
	}
	return voltages
}

package synth

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/models/battery"
)

// middle95 is the range of a quantity in 95% of 1000 simulated cells.
func middle95(of func(simulatedCell) float64) (low, high float64) {
	var values []float64
	for seed := range uint64(1000) {
		values = append(values, of(drawCell(CellLog{Seed: seed}.random())))
	}
	slices.Sort(values)
	return values[25], values[974]
}

// pulseOhm is the fall in voltage a second after the current rises from C/50 to C/5, at 80% charge.
func pulseOhm(c battery.Circuit) float64 {
	before := battery.CellState{Charge: 0.8, TemperatureC: 25}
	after := c.Step(before, trickleA-slowA, 1, 25)
	return (c.VoltageV(before, 0) - c.VoltageV(after, trickleA-slowA)) / (slowA - trickleA)
}

// The simulated range must hold the middle 80% of the real cells, and be at most thrice as wide as all.
func TestFadeAndResistanceGrowthSpanTheRealOnes(t *testing.T) {
	for _, c := range []struct {
		file, column string
		of           func(battery.Circuit) float64
	}{
		{"capacity_tests.csv", "", func(c battery.Circuit) float64 { return c.CapacityAh }},
		{"impedance.csv", "r20_1s_mohm", pulseOhm},
	} {
		histories, _, err := features.Load(t.Context(), []string{fixture.Real(t, "evtol/"+c.file)}, features.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, missions := range []int{200, 400, 600} {
			var measured []float64
			for _, h := range histories {
				value := func(row int) float64 {
					if c.column == "" {
						return h.CapacityAh[row]
					}
					return h.Values[row][slices.Index(h.Names, c.column)]
				}
				// The resistances' cycle numbers count the tests too.
				if row := h.RowAt(missions + 25); h.Cycles[0] <= 1 && h.Cycles[row] > missions-25 && !math.IsNaN(value(row)/value(0)) {
					measured = append(measured, value(row)/value(0))
				}
			}
			slices.Sort(measured)
			low, high := middle95(func(cell simulatedCell) float64 { return c.of(cell.after(missions)) / c.of(cell.circuit) })
			least, most := measured[0], measured[len(measured)-1]
			from, to := stat.Quantile(0.1, stat.Empirical, measured, nil), stat.Quantile(0.9, stat.Empirical, measured, nil)
			t.Logf("%s after %d: %d real cells %.3f to %.3f (80%%: %.3f to %.3f), simulated %.3f to %.3f", c.file, missions, len(measured), least, most, from, to, low, high)
			if low > from || high < to || high-low > 3*(most-least) {
				t.Errorf("%s after %d missions: the simulated cells do not span the real ones", c.file, missions)
			}
		}
	}
}

// Two cells that differ only in their late pace are the same cell until they turn.
func TestPartOfALifeIsHiddenFromEveryFeature(t *testing.T) {
	var surprises []float64
	for seed := range uint64(1000) {
		cell := drawCell(CellLog{Seed: seed}.random())
		steady := cell
		steady.latePace = cell.pace
		if a, b := cell.after(200), steady.after(200); a.CapacityAh != b.CapacityAh || a.SeriesOhm != b.SeriesOhm {
			t.Fatalf("seed %d: the late pace shows after 200 missions", seed)
		}
		surprises = append(surprises, cell.life(features.DefaultHealth)-steady.life(features.DefaultHealth))
	}
	spread := stat.StdDev(surprises, nil)
	if t.Logf("the hidden part of a life has a standard deviation of %.0f missions", spread); spread < 30 {
		t.Error("want at least 30")
	}
}

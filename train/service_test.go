package train

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
)

// straight loses a share of its capacity in each cycle, and is tested every 50.
func straight(name string, perCycle float64, tests int) features.History {
	h := features.History{Cell: name, Values: make([][]float64, tests)}
	for i := range tests {
		h.Cycles, h.CapacityAh = append(h.Cycles, 50*i), append(h.CapacityAh, 1-perCycle*float64(50*i))
	}
	return h
}

func TestBacktestScoresOnlyWhatFollowed(t *testing.T) {
	fleet := []features.History{straight("a", 2e-4, 9), straight("b", 3e-4, 9), straight("c", 2e-4, 3)}
	backtest := func() *Backtest {
		b, err := BacktestHealth(t.Context(), fleet, Moment{Cycle: 200}, []models.Kind{models.Fade}, DefaultOptions())
		if err != nil {
			t.Fatal(err)
		}
		return b
	}
	b := backtest()
	// The last reading is off by 125 cycles of fade on average, and the line by nothing.
	fade, last, line := b.Models[0], b.Models[1], b.Models[2]
	if fade.Readings != 8 || math.Abs(last.MAE-125*2.5e-4) > 1e-9 || line.MAE > 1e-9 || fade.MAE > last.MAE/3 || !strings.Contains(b.Notices[0].Message, "not scored: c") {
		t.Errorf("the scores are %+v, with the warnings %q", b.Models, b.Notices)
	}
	fleet[0] = straight("a", 2e-4, 9)
	for row := 5; row < 9; row++ {
		fleet[0].CapacityAh[row] -= 0.01
	}
	if !slices.Equal(backtest().Batteries[0].Path.Fan, b.Batteries[0].Path.Fan) {
		t.Error("later readings move the forecast")
	}
}

func TestTrainUntilHidesTheEndFromTheModel(t *testing.T) {
	folds := []Fold{{Train: kneeCells(t, 6, 1, nil), Test: kneeCells(t, 3, 2, nil)}}
	if err := Prepare(folds, DefaultOptions().EndOfLife, 0.9); err != nil {
		t.Fatal(err)
	}
	for i, cell := range folds[0].Train {
		whole := folds[0].Baseline()[i]
		if cell.Failed || !whole.Failed || slices.Min(cell.CapacityAh) < 0.9*cell.CapacityAh[0] || whole.CapacityAh[len(cell.Cycles)] > 0.9*cell.CapacityAh[0] {
			t.Errorf("%v is cut to %v", whole.CapacityAh, cell.CapacityAh)
		}
	}
}

func TestOnlyAFleetWithoutAFailureIsSaidToBeExtrapolated(t *testing.T) {
	for lastCycle, want := range map[int]bool{700: true, 751: false} {
		var fleet []features.History
		for _, name := range []string{"a", "b", "c"} { // dense readings, whose running median lags the end at cycle 750
			h := features.History{Cell: name, Values: make([][]float64, lastCycle+9)}
			for cycle := range h.Values {
				h.Cycles, h.CapacityAh = append(h.Cycles, cycle), append(h.CapacityAh, 1-2e-4*float64(cycle))
			}
			fleet = append(fleet, h)
		}
		o := DefaultOptions()
		o.Kind = models.Fade
		cells, _, err := o.EndOfLife.Label(fleet)
		if err != nil {
			t.Fatal(err)
		}
		m, err := Fit(t.Context(), cells, o)
		if err != nil {
			t.Fatal(err)
		}
		if warnings := strings.Join(m.Training.Warnings, "; "); strings.Contains(warnings, "extrapolated") != want {
			t.Errorf("after %d cycles the warnings are %q", lastCycle, warnings)
		}
	}
}

func TestBatteriesOfOneAircraftShareAFold(t *testing.T) {
	cells := kneeCells(t, 12, 1, nil)
	for i := range cells {
		cells[i].Aircraft = fmt.Sprint(i % 6)
	}
	folds, err := SplitFolds(cells, 4, 1)
	if err != nil {
		t.Fatal(err)
	}
	tested := 0
	for _, fold := range folds {
		tested += len(fold.Test)
		for _, cell := range fold.Test {
			if slices.ContainsFunc(fold.Train, func(c features.Cell) bool { return c.Aircraft == cell.Aircraft }) {
				t.Errorf("%s is tested on a model of its twin", cell.Cell)
			}
		}
	}
	if _, err := SplitFolds(cells, 7, 1); tested != 12 || err == nil {
		t.Errorf("%d of 12 cells are tested, and 7 folds of 6 aircraft give the error %v", tested, err)
	}
}

func TestAutoSaysWhenItCannotBeatAge(t *testing.T) {
	// These cells show nothing until they drop dead.
	rng := rand.New(rand.NewPCG(1, 1))
	var histories []features.History
	for i := range 12 {
		h := straight(fmt.Sprint(i), 5e-5, 8+rng.IntN(8))
		last := len(h.Cycles) - 1
		h.CapacityAh[last-1], h.CapacityAh[last] = 0.8, 0.7
		histories = append(histories, h)
	}
	cells, _, err := DefaultOptions().EndOfLife.Label(histories)
	if err != nil {
		t.Fatal(err)
	}
	leans := func(m *models.Model) bool { return strings.Contains(fmt.Sprint(m.Training.Warnings), "leans on age") }
	if !leans(fitAutoTo(t, cells)) || leans(fitAutoTo(t, kneeCells(t, 20, 1, nil))) {
		t.Error("auto is to warn of the cells that tell nothing, and of those alone")
	}
}

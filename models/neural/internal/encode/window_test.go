package encode

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/features"
)

// sparseCell is tested at cycles 0, 50 and 100. Its heat is first known at 10.
func sparseCell() features.Cell {
	nan := math.NaN()
	return features.Cell{Life: 120.5, Failed: true, History: features.History{
		Cell: "A", Names: []string{"heat", "flat"},
		Cycles:     []int{0, 10, 50, 70, 100, 200},
		CapacityAh: []float64{2, nan, 1.9, nan, 1.8, 1.6},
		Values:     [][]float64{{nan, 1}, {30, 1}, {32, 1}, {nan, 1}, {36, 1}, {1000, 1}},
	}}
}

func fitSparseWindow(c features.Cell) Window {
	return FitWindow([]features.Cell{c}, c.Names, features.EndOfLife{Health: features.DefaultHealth}, 50)
}

func TestWindowHoldsWhatWasKnownThenAndNow(t *testing.T) {
	cell := sparseCell()
	w := fitSparseWindow(cell)
	if len(w.Channels) != 5 {
		t.Fatalf("channels %v, want all but the flat one", w.Channels)
	}
	unknown := w.Channels[4].Mean
	// Age, health, cycles since a test, cycles since a row, heat: then, and now.
	for cycle, want := range map[int][]float64{
		5:   {0, 1, 0, 0, unknown, 5, 1, 5, 5, unknown},
		20:  {0, 1, 0, 0, 30, 20, 1, 20, 10, 30},
		75:  {25, 1, 25, 15, 30, 75, 0.95, 25, 5, 32},
		110: {60, 0.95, 10, 10, 32, 110, 0.9, 10, 10, 36},
	} {
		got := w.Encode(cell.History, []int{cycle})[0]
		for i := range got {
			c := w.Channels[i%len(w.Channels)]
			got[i] = c.Mean + c.StdDev*got[i]
		}
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("after cycle %d: %v, want %v", cycle, got, want)
		}
	}
}

// The heat of 1000 comes after the end of life, so it sets no scale and is bounded.
func TestWindowIsScaledToTheKnownLife(t *testing.T) {
	cell := sparseCell()
	w := fitSparseWindow(cell)
	var heats []float64
	for _, input := range w.Encode(cell.History, SpreadCycles(cell)[10:]) {
		heats = append(heats, input[len(input)-1])
	}
	if mean, spread := stat.MeanStdDev(heats, nil); math.Abs(mean) > 1e-9 || math.Abs(spread-1) > 1e-9 {
		t.Errorf("heat has mean %g and spread %g", mean, spread)
	}
	if got := slices.Max(w.Encode(cell.History, []int{200})[0]); got != furthestScore {
		t.Errorf("the wild reading scores %g", got)
	}
}

func TestWindowNeverLooksAhead(t *testing.T) {
	cell := sparseCell()
	w, cycles := fitSparseWindow(cell), SpreadCycles(cell)
	for i, whole := range w.Encode(cell.History, cycles) {
		if cut := w.Encode(cell.Until(cycles[i]), cycles[i:i+1])[0]; !slices.Equal(cut, whole) {
			t.Fatalf("after cycle %d: %v with the later rows, %v without", cycles[i], whole, cut)
		}
	}
}

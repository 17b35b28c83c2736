package train

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
)

// kneeCells fade alike for 200 cycles, and then each at its own pace to a life
// of 300 to 700. They are tested every 50 cycles, up to a record's end if not 0.
func kneeCells(t *testing.T, n int, seed uint64, recordEnd func(cell int) int) []features.Cell {
	t.Helper()
	rng, histories := rand.New(rand.NewPCG(seed, 1)), make([]features.History, n)
	for i := range histories {
		h, life := features.History{Cell: fmt.Sprintf("c%d-%02d", seed, i), Names: []string{"noise"}}, 300+400*rng.Float64()
		for cycle := 0; float64(cycle) < life+100; cycle += 50 {
			fade := 0.05*min(float64(cycle)/200, 1) + 0.1*max(float64(cycle)-200, 0)/(life-200)
			h.Cycles, h.CapacityAh = append(h.Cycles, cycle), append(h.CapacityAh, 1-fade+0.001*rng.NormFloat64())
			h.Values = append(h.Values, []float64{rng.Float64()})
		}
		histories[i] = h
		if recordEnd != nil && recordEnd(i) > 0 {
			histories[i] = h.Until(recordEnd(i))
		}
	}
	cells, _, err := DefaultOptions().EndOfLife.Label(histories)
	if err != nil {
		t.Fatal(err)
	}
	return cells
}

func fitAutoTo(t *testing.T, cells []features.Cell) *models.Model {
	t.Helper()
	m, err := Fit(t.Context(), cells, DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func fileBytes(t *testing.T, m *models.Model) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := m.Write(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAutoBeatsAgeWithHonestIntervals(t *testing.T) {
	folds, kinds := []Fold{{Train: kneeCells(t, 40, 1, nil), Test: kneeCells(t, 60, 2, nil)}}, []models.Kind{models.Auto, models.Age}
	if err := FitFolds(t.Context(), folds, kinds, DefaultOptions()); err != nil {
		t.Fatal(err)
	}
	e, err := Evaluate(t.Context(), folds, kinds)
	if err != nil {
		t.Fatal(err)
	}
	// Before the knee, half of a life, nothing can beat age. After it the pace is plain.
	if auto, age := e.Models[0], e.Models[1]; auto.CRPS > 0.75*age.CRPS || auto.Coverage90 < 0.8 || auto.Coverage90 > 0.98 {
		t.Errorf("auto has a CRPS of %v against %v for age, and covers %v", auto.CRPS, age.CRPS, auto.Coverage90)
	}
}

func TestCensoredCellsLengthenTheForecast(t *testing.T) {
	// Three records in four stop at cycle 450, so the failures alone are the short lives.
	whole := kneeCells(t, 48, 3, nil)
	cut := kneeCells(t, 48, 3, func(cell int) int { return 450 * min(cell%4, 1) })
	atBirth := func(cells []features.Cell) (mean float64) {
		m := fitAutoTo(t, cells)
		for _, cell := range whole {
			forecasts, err := m.Predict(cell.History, []int{0})
			if err != nil {
				t.Fatal(err)
			}
			mean += forecasts[0].Life.Quantile(0.5) / float64(len(whole))
		}
		return mean
	}
	truth, censored, failuresOnly := atBirth(whole), atBirth(cut), atBirth(features.Failures(cut))
	if math.Abs(censored-truth) > math.Abs(failuresOnly-truth)/2 {
		t.Errorf("a new cell gets %v cycles from whole records, %v from censored ones and %v from the failures alone", truth, censored, failuresOnly)
	}
}

func TestAutoIsTheSameInAnyOrderOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	cells := kneeCells(t, 8, 4, func(cell int) int { return 250 * (cell / 7) })
	first := fitAutoTo(t, cells)
	runtime.GOMAXPROCS(4)
	slices.Reverse(cells)
	if !bytes.Equal(fileBytes(t, first), fileBytes(t, fitAutoTo(t, cells))) {
		t.Error("the model files differ")
	}
	if got := strings.Join(first.Training.Warnings, "\n"); !strings.Contains(got, "only 7 training cells reached end of life") {
		t.Errorf("warnings %q do not say that the failures are few", got)
	}
}

func TestNothingOfATestCellReachesItsModel(t *testing.T) {
	options := DefaultOptions()
	options.Top, options.Network = 1, NetworkOptions{Hidden: []int{8, 8}, Steps: 20}
	modelsOf := func(cells []features.Cell) Fold {
		folds, err := SplitFolds(cells, 3, 1)
		if err == nil {
			err = FitFolds(t.Context(), folds[:1], models.Kinds(), options)
		}
		if err != nil {
			t.Fatal(err)
		}
		return folds[0]
	}
	cells := kneeCells(t, 9, 5, nil)
	before := modelsOf(cells)
	for i, other := range kneeCells(t, 9, 6, func(int) int { return 300 }) {
		other.Cell = cells[i].Cell
		if slices.Contains(family.Names(before.Test), other.Cell) {
			other.Values[0][0], other.CapacityAh[1] = 1e6, 40
			cells[i] = other
		}
	}
	after := modelsOf(cells)
	if after.Test[0].Life == before.Test[0].Life {
		t.Fatal("the test cells did not change")
	}
	for _, kind := range models.Kinds() {
		if !bytes.Equal(fileBytes(t, before.Models[kind]), fileBytes(t, after.Models[kind])) {
			t.Errorf("the %s model changed with the test cells", kind)
		}
		// Nor may the rows after a cycle reach its forecast.
		h, model := before.Test[0].History, before.Models[kind]
		withLater, err := model.Predict(h, []int{270})
		without, otherErr := model.Predict(h.Until(270), []int{270})
		if err != nil || otherErr != nil || fmt.Sprint(withLater) != fmt.Sprint(without) {
			t.Errorf("the %s forecast of cycle 270 changed with later rows (errors %v, %v)", kind, err, otherErr)
		}
	}
}

func TestOnlyModelsOfHealthLearnWithoutTwoFailures(t *testing.T) {
	cells, o := kneeCells(t, 5, 7, func(cell int) int { return 200 * min(cell, 1) }), DefaultOptions()
	if notes := fitAutoTo(t, cells).Training.Notes; !strings.Contains(fmt.Sprint(notes), "the fade model alone") {
		t.Errorf("auto notes %q", notes)
	}
	o.Kind = models.Age
	if _, err := Fit(t.Context(), cells, o); err == nil || !strings.Contains(err.Error(), "1 of the 5 training cells reached end of life") {
		t.Errorf("error %v, want one that counts the failures", err)
	}
}

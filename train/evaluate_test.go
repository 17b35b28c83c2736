package train

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/tableforms"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
)

func lived(name string, life float64, failed bool) features.Cell {
	return features.Cell{History: features.History{Cell: name, Cycles: []int{0}, Values: [][]float64{nil}}, Life: life, Failed: failed}
}

func tableFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestScoresAreMeansOverCellsThenFolds(t *testing.T) {
	// Every training life is 100, so the age model is off by a test cell's
	// distance from that, all its life: 10 and 30 in one fold, 50 in the other.
	training := []features.Cell{lived("a", 100, true), lived("b", 100, true)}
	folds := []Fold{
		{Train: training, Test: []features.Cell{lived("c", 90, true), lived("d", 70, true), lived("censored", 5, false)}},
		{Train: training, Test: []features.Cell{lived("e", 50, true)}},
	}
	kinds := []models.Kind{models.Age}
	if err := FitFolds(t.Context(), folds, kinds, DefaultOptions()); err != nil {
		t.Fatal(err)
	}
	e, err := Evaluate(t.Context(), folds, kinds)
	if err != nil {
		t.Fatal(err)
	}
	if s := e.Models[0]; math.Abs(s.MAE-35)+math.Abs(s.RMSE-35)+math.Abs(s.CRPS-35) > 1e-9 || s.Coverage90 != 0 {
		t.Errorf("the score is %+v, want errors of 35 and no coverage", s.Score)
	}
	if got := e.Warnings[len(e.Warnings)-1]; !strings.HasSuffix(got, "not scored: censored") {
		t.Errorf("the last warning is %q, want the censored cell named", got)
	}
}

func TestHundredsOfLivesAreScoredOnAnEvenSampleOfTheirCycles(t *testing.T) {
	// After lives of 400 and 1000, age expects 700 until cycle 400 and 1000 from then on.
	// So it is off by 100 for half of a life of 800, and by 200 for the other half.
	fold := Fold{Train: []features.Cell{lived("a", 400, true), lived("b", 1000, true)}}
	for i := range 500 {
		fold.Test = append(fold.Test, lived(strconv.Itoa(i), 800, true))
	}
	folds, kinds := []Fold{fold}, []models.Kind{models.Age}
	if err := FitFolds(t.Context(), folds, kinds, DefaultOptions()); err != nil {
		t.Fatal(err)
	}
	e, err := Evaluate(t.Context(), folds, kinds)
	if err != nil {
		t.Fatal(err)
	}
	if s := e.Models[0]; math.Abs(s.MAE-150) > 0.1 || s.Folds[0].Cells[0].Trace[0].Cycle != 8 {
		t.Errorf("the MAE is %v from cycle %d on, want 150 from the middle of the first fiftieth", s.MAE, s.Folds[0].Cells[0].Trace[0].Cycle)
	}
}

func TestFoldsKeepTestCellsOutOfTraining(t *testing.T) {
	cells := []features.Cell{lived("a", 1, true), lived("b", 2, true), lived("c", 3, true), lived("d", 4, true), lived("e", 5, true)}
	read, warnings, err := ReadFolds(tableFile(t, "Cell;Fold\na;x\nb;x\nb;y\nz;y\n"), data.Options{}, cells)
	if err != nil || len(read) != 2 || !slices.Equal(family.Names(read[0].Test), []string{"a", "b"}) || !strings.HasSuffix(warnings[0], ": z") {
		t.Fatalf("folds %+v, warnings %q, error %v", read, warnings, err)
	}
	if folds, _, err := ReadFolds(tableFile(t, "cell,fold\na,1\nb,1.0\n"), data.Options{}, cells); err != nil || len(folds) != 1 {
		t.Errorf("1 and 1.0 make %d folds (error %v)", len(folds), err)
	}
	if _, _, err := ReadFolds(tableFile(t, "cell,fold\na,1\nb,#REF!\n"), data.Options{}, cells); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("error %v, want one at line 3", err)
	}
	split, err := SplitFolds(cells, 3, 9)
	if err != nil {
		t.Fatal(err)
	}
	var tested []string
	for _, fold := range split {
		tested = append(tested, family.Names(fold.Test)...)
	}
	slices.Sort(tested)
	if !slices.Equal(tested, family.Names(cells)) {
		t.Errorf("the split tests %v, want each cell once", tested)
	}
	for _, fold := range append(read, split...) {
		if all := slices.Sorted(slices.Values(append(family.Names(fold.Train), family.Names(fold.Test)...))); !slices.Equal(all, family.Names(cells)) {
			t.Errorf("fold %s has the cells %v, want each on one side", fold.Name, all)
		}
	}
}

func TestTruthIsReadByNameOrInTurn(t *testing.T) {
	histories := []features.History{{Cell: "a", Cycles: []int{1, 30}}, {Cell: "b", Cycles: []int{50}}}
	for _, content := range []string{"12\n7\n", "cell,rul\nb,7\na,12\n", "unit,life\na,42\nb,57\n"} {
		if cells, _, err := ReadTruth(tableFile(t, content), data.Options{}, histories); err != nil || cells[0].Life != 42 || cells[1].Life != 57 {
			t.Errorf("%q: cells %+v, error %v; want lives of 42 and 57", content, cells, err)
		}
	}
	for content, want := range map[string]string{
		"12\n7\n9\n": "3 lives for 2 test cells", "cell,rul\na,1\n": "b is not in it", "cell,life\na,42\nb,49\n": "before its last row", "cell,rul\na,1\na,2\n": "twice",
	} {
		if _, _, err := ReadTruth(tableFile(t, content), data.Options{}, histories); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", content, err, want)
		}
	}
}

func TestFoldsAndTruthReadTheSameInEveryForm(t *testing.T) {
	cells := []features.Cell{lived("a", 1, true), lived("b", 2, true), lived("c", 3, true)}
	tableforms.Each(t, "fold,cell,rul\n1,c,7.5\n2,a,12\n2,b,30\n", func(t *testing.T, path string) {
		folds, _, err := ReadFolds(path, data.Options{}, cells)
		if err != nil || len(folds) != 2 || !slices.Equal(family.Names(folds[1].Test), []string{"a", "b"}) {
			t.Errorf("folds %+v, error %v", folds, err)
		}
		if truth, _, err := ReadTruth(path, data.Options{}, []features.History{cells[2].History}); err != nil || truth[0].Life != 7.5 {
			t.Errorf("truth %+v, error %v", truth, err)
		}
	})
}

package train

import (
	"math"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
)

func scored(name models.Kind, crps ...float64) (ModelScore, Fold) {
	m, fold := ModelScore{Kind: name, Folds: make([]FoldScore, 1)}, Fold{}
	for i, score := range crps {
		cell := string(rune('a' + i))
		m.CRPS += score / float64(len(crps))
		m.Folds[0].Cells, fold.Test = append(m.Folds[0].Cells, CellScore{Cell: cell, Score: Score{CRPS: score}}), append(fold.Test, lived(cell, 1, true))
	}
	return m, fold
}

// The differences are −1 to −4: a mean of −2.5, a standard error of 0.6455, and
// Student's t with three degrees of freedom is 2.3534 at 95%.
func TestTheVerdictIsAPairedTInterval(t *testing.T) {
	old, fold := scored("old", 10, 50, 90, 30)
	fresh, _ := scored("new", 9, 48, 87, 26)
	v := verdicts([]ModelScore{old, fresh}, []Fold{fold})[0]
	if v.Better != "new" || math.Abs(v.Low+4.0191)+math.Abs(v.High+0.9809) > 1e-3 {
		t.Errorf("the verdict is %+v", v)
	}
	for i := range fold.Test {
		fold.Test[i].Aircraft = "one"
	}
	if v := verdicts([]ModelScore{old, fresh}, []Fold{fold})[0]; v.Better != "" {
		t.Errorf("one aircraft gives the verdict %+v", v)
	}
}

func TestASavedModelKnowsItsCellsUnderAnyName(t *testing.T) {
	s := Saved{Model: &models.Model{Training: models.Training{Cells: []models.TrainingCell{
		{Cell: "a", Life: 431.377, Failed: true}, {Cell: "b", Life: 200}, {Cell: "7", Life: 150, Failed: true},
	}}}}
	for _, c := range []struct {
		cell features.Cell
		want bool
	}{
		{lived("a", 433, true), true}, {lived("renamed", 431.377, true), true},
		{lived("b", 600, true), true}, // it has failed since
		{lived("7", 260, true), false}, {lived("8", 150, true), false},
	} {
		if got := s.saw(c.cell); got != c.want {
			t.Errorf("%s with a life of %v is seen: %v", c.cell.Cell, c.cell.Life, got)
		}
	}
}

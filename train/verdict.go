package train

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/voltplan/voltplan/models"
)

// Verdict is how one model's score differs from another's on the same cells.
type Verdict struct {
	Model, Against models.Kind
	// Measure is "crps" or, for two models that give no life, "regret".
	Measure string
	// Difference is the model's less the other's, with its 90% interval. That
	// is NaN for a single cell.
	Difference, Low, High float64
	// Better is one of the two, or empty if the cells cannot tell.
	Better models.Kind
	Cells  int // with those of one aircraft or group as one
}

// verdicts sets each model against the first that has the same measure. The
// baseline serves only a model that has no other rival.
func verdicts(scores []ModelScore, folds []Fold) (all []Verdict) {
	kin := map[string]string{}
	for _, fold := range folds {
		for _, cell := range fold.Test {
			kin[cell.Cell] = cell.Kin()
		}
	}
	var first, baseline *ModelScore
	for i, m := range scores {
		switch {
		case m.Kind.Traits().Baseline:
			baseline = &scores[i]
		case math.IsNaN(m.CRPS):
		case first == nil:
			first = &scores[i]
		default:
			all = append(all, versus(m, *first, "crps", kin))
		}
	}
	var decider *ModelScore
	for i, m := range scores {
		switch {
		case !math.IsNaN(m.CRPS):
		case decider == nil:
			decider = &scores[i]
		case *m.stakes == *decider.stakes:
			all = append(all, versus(m, *decider, "regret", kin))
		}
	}
	if len(all) == 0 && first != nil && baseline != nil {
		all = append(all, versus(*first, *baseline, "crps", kin))
	}
	return all
}

// versus is Student's interval of the difference, in which each cell weighs as it
// does in the scores. All scores of one kin count as one observation.
func versus(a, b ModelScore, measure string, kin map[string]string) Verdict {
	of := func(s Score) float64 {
		if measure == "regret" {
			return s.Regret
		}
		return s.CRPS
	}
	v := Verdict{Model: a.Kind, Against: b.Kind, Measure: measure, Difference: of(a.Score) - of(b.Score), Low: math.NaN(), High: math.NaN()}
	var pulls []float64 // of each kin on the mean
	position := map[string]int{}
	for i, fold := range a.Folds {
		for j, cell := range fold.Cells {
			if _, known := position[kin[cell.Cell]]; !known {
				position[kin[cell.Cell]], pulls = len(pulls), append(pulls, 0)
			}
			difference := of(cell.Score) - of(b.Folds[i].Cells[j].Score)
			pulls[position[kin[cell.Cell]]] += (difference - v.Difference) / float64(len(a.Folds)*len(fold.Cells))
		}
	}
	v.Cells = len(pulls)
	if v.Cells < 2 {
		return v
	}
	var squares float64
	for _, pull := range pulls {
		squares += pull * pull
	}
	n := float64(v.Cells)
	reach := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.95) * math.Sqrt(squares*n/(n-1))
	v.Low, v.High = v.Difference-reach, v.Difference+reach
	if v.High < 0 {
		v.Better = a.Kind
	} else if v.Low > 0 {
		v.Better = b.Kind
	}
	return v
}

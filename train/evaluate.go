package train

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Evaluation is how some kinds of model did on cells that they had not seen.
type Evaluation struct {
	Models []ModelScore
	// Verdicts set the models against each other.
	Verdicts []Verdict
	// Warnings are the messages of the Notices.
	Warnings []string
	Notices  notice.List
}

// ModelScore is a kind's score: the mean over cells, then over folds.
type ModelScore struct {
	Kind models.Kind
	Score
	Folds []FoldScore

	stakes *life.Stakes // those of its Regret
}

// FoldScore is a model's score on one fold.
type FoldScore struct {
	Fold string
	Score
	Cells []CellScore
}

// CellScore is a model's score on one cell, over the cycles of its life.
type CellScore struct {
	Cell string
	Life float64
	Score
	// Trace samples the forecasts through the cell's life.
	Trace []TracePoint
}

// TracePoint is a forecast beside the truth, all in cycles left. It is NaN
// where the model gives no life.
type TracePoint struct {
	Cycle                 int
	Truth, Mean, P05, P95 float64
}

const (
	tracePoints  = 50
	scoredCycles = 5000 // a longer life is scored at this many cycles, evenly spaced
	// Of more than manyLives, a sample tells as much: sampledCycles in all, and
	// at least leastScoredCycles of each.
	manyLives, sampledCycles, leastScoredCycles = 250, 25_000, 25
)

// scoredPerLife is the most cycles at which a test cell of some folds is scored.
func scoredPerLife(folds []Fold) int {
	lives := 0
	for _, fold := range folds {
		lives += len(features.Failures(fold.Test))
	}
	if lives <= manyLives {
		return scoredCycles
	}
	return max(sampledCycles/lives, leastScoredCycles)
}

// cyclesToScore lists those of a cell's life or, if they are too many, the
// middles of the most equal parts of it that are wanted.
func cyclesToScore(cell features.Cell, most int) []int {
	first := min(cell.Cycles[0], cell.LastCycle())
	all := cell.LastCycle() - first + 1
	cycles := make([]int, min(all, most))
	for i := range cycles {
		cycles[i] = first + (2*i+1)*all/(2*len(cycles))
	}
	return cycles
}

// Evaluate scores the folds' models, which [FitFolds] has trained, on their test
// cells. Every cycle from a cell's first row to its end of life is forecast from
// what was known then, or an even sample of them where the cells are hundreds.
// A censored test cell has no truth and is not scored.
// A saved or outside model goes by the name of its file, in the place of a kind.
func Evaluate(ctx context.Context, folds []Fold, kinds []models.Kind) (*Evaluation, error) {
	e, perLife := &Evaluation{Notices: FoldNotices(folds)}, scoredPerLife(folds)
	for _, kind := range kinds {
		model := ModelScore{Kind: kind}
		var scores []Score
		for _, fold := range folds {
			if len(features.Failures(fold.Test)) == 0 {
				continue
			}
			score, err := scoreFold(ctx, fold, kind, perLife)
			if err != nil {
				return nil, err
			}
			if m := fold.Models[kind]; m != nil {
				model.stakes = m.Stakes
			}
			model.Folds, scores = append(model.Folds, score), append(scores, score.Score)
		}
		if len(scores) == 0 {
			return nil, data.Invalidf("no test cell reached end of life, so there is nothing to score")
		}
		model.Score = meanScore(scores, false)
		e.Models = append(e.Models, model)
	}
	e.Verdicts = verdicts(e.Models, folds)
	if names := CensoredTestCells(folds); len(names) > 0 {
		e.Notices.Addf("test-cells-censored", sole(names), "these test cells never reach end of life and are not scored: %s", strings.Join(names, ", "))
		if cells := len(folds[0].Train) + len(folds[0].Test); 3*len(names) > cells {
			e.Notices.Addf("scores-of-short-lives", "", "so many cells are censored that the scores describe only the short-lived ones, and say little of how well a long life is predicted")
		}
	}
	e.Warnings = e.Notices.Messages()
	return e, nil
}

// CensoredTestCells names the test cells that have no true life to be judged by.
func CensoredTestCells(folds []Fold) []string {
	var names []string
	for _, fold := range folds {
		names = append(names, family.Names(slices.DeleteFunc(slices.Clone(fold.Test), func(c features.Cell) bool { return c.Failed }))...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func scoreFold(ctx context.Context, fold Fold, kind models.Kind, perLife int) (FoldScore, error) {
	model, err := fold.judged(kind)
	if err != nil {
		return FoldScore{}, err
	}
	cells := features.Failures(fold.Test)
	cellScores, err := parallel.Map(ctx, len(cells), func(i int) (CellScore, error) {
		if fold.LastOnly {
			return scoreCell(model, cells[i], []int{cells[i].Age()})
		}
		return scoreCell(model, cells[i], cyclesToScore(cells[i], perLife))
	})
	if err != nil {
		return FoldScore{}, err
	}
	scores := make([]Score, len(cells))
	for i, cell := range cellScores {
		scores[i] = cell.Score
	}
	return FoldScore{Fold: fold.Name, Score: meanScore(scores, fold.LastOnly), Cells: cellScores}, nil
}

func (f Fold) judged(kind models.Kind) (judged, error) {
	if m := f.Models[kind]; m != nil {
		return judged{m.Predict, m.Kind.Traits().Gives, m.Stakes, m.MeanLife(), m.Cap}, nil
	}
	outside, ok := f.Outside[string(kind)]
	if !ok {
		return judged{}, fmt.Errorf("fold %s has no %s model", f.Name, kind)
	}
	j := judged{predict: outside.Predict}
	if baseline := f.Models[models.Age]; baseline != nil { // which has the contest's cap
		j.limit = baseline.Cap
	}
	return j, nil
}

func scoreCell(model judged, cell features.Cell, cycles []int) (CellScore, error) {
	forecasts, err := model.predict(cell.History, cycles)
	if err != nil {
		return CellScore{}, err
	}
	score := CellScore{Cell: cell.Cell, Life: cell.Life}
	scores := make([]Score, len(cycles))
	for i, f := range forecasts {
		truth := cell.Life - float64(cycles[i])
		if model.limit > 0 {
			truth, f.Life = min(truth, model.limit), f.Life.Capped(model.limit)
		}
		scores[i] = scoreOne(model, f, truth)
		if i%(1+len(cycles)/tracePoints) == 0 || i == len(cycles)-1 {
			score.Trace = append(score.Trace, TracePoint{cycles[i], truth, f.Life.Mean(), f.Life.Quantile(0.05), f.Life.Quantile(0.95)})
		}
	}
	score.Score = meanScore(scores, true)
	return score, nil
}

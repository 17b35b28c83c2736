package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/train"
)

// EvaluateOptions are those of [Evaluate].
type EvaluateOptions struct {
	Learning
	// Models are the kinds or model files to score beside age alone; none for auto.
	// All are scored on the cells that none of the files was trained on.
	Models []string
	Outside
	// Folds is a number of folds, or a table of their test cells; empty for five.
	Folds string
	// Test holds other cells to test on, in place of folds. If their records stop
	// early, Truth is a table of the life that each had left.
	Test, Truth string
	// TrainUntil, unless zero, cuts each training record where its health first
	// falls below that.
	TrainUntil float64
}

// EvaluateResult is how well some models foresaw cells that they had not seen.
type EvaluateResult struct {
	Models []ModelScore `json:"models"`
	// Verdicts set each model against the first, or a lone one against age.
	// Verdict is the first of them, or nil.
	Verdict  *ModelVerdict  `json:"verdict"`
	Verdicts []ModelVerdict `json:"verdicts"`

	Evaluation *train.Evaluation `json:"-"`
	Account
}

// ModelVerdict is a [train.Verdict].
type ModelVerdict struct {
	Model      models.Kind `json:"model"`
	Against    models.Kind `json:"against"`
	Measure    string      `json:"measure"`
	Difference Number      `json:"difference"`
	P05        Number      `json:"p05"`
	P95        Number      `json:"p95"`
	Better     models.Kind `json:"better"`
}

func modelVerdictOf(v train.Verdict) ModelVerdict {
	return ModelVerdict{v.Model, v.Against, v.Measure, Number(v.Difference), Number(v.Low), Number(v.High), v.Better}
}

// Score is a [train.Score]. What a model cannot give is unknown.
type Score struct {
	MAE        Number `json:"mae"`
	RMSE       Number `json:"rmse"`
	CRPS       Number `json:"crps"`
	Coverage90 Number `json:"coverage90"`
	CostRMSE   Number `json:"cost_rmse"`
	Regret     Number `json:"regret"`
}

func scoreOf(s train.Score) Score {
	return Score{Number(s.MAE), Number(s.RMSE), Number(s.CRPS), Number(s.Coverage90), Number(s.CostRMSE), Number(s.Regret)}
}

// ModelScore is a model's score overall, by fold and by cell.
type ModelScore struct {
	Model models.Kind `json:"model"`
	Score
	Folds []FoldScore `json:"folds"`
	Cells []CellScore `json:"cells"`
}

// FoldScore is a model's score on one fold.
type FoldScore struct {
	Fold string `json:"fold"`
	Score
}

// CellScore is a model's score on one test cell.
type CellScore struct {
	Fold string  `json:"fold"`
	Cell string  `json:"cell"`
	Life float64 `json:"life"`
	Score
}

func orAuto(names []string) []string {
	if len(names) == 0 {
		return []string{string(models.Auto)}
	}
	return names
}

// Evaluate cross-validates models by cell. Every cycle of a test cell's life is
// predicted from what was known then, or an even sample where the cells are hundreds.
func Evaluate(ctx context.Context, o EvaluateOptions) (*EvaluateResult, error) {
	var saved savedModels
	names, err := parseAll(orAuto(o.Models), orFile(models.ParseKind, &saved))
	if err != nil {
		return nil, err
	}
	options, r := o.options(), &EvaluateResult{Account: newAccount(o.Records, o.Test, o.Truth)}
	cells, err := r.cells(ctx, o.Records, options.EndOfLife)
	if err != nil {
		return nil, err
	}
	folds, err := r.split(ctx, cells, o)
	if err != nil {
		return nil, err
	}
	if err := train.Prepare(folds, options.EndOfLife, o.TrainUntil); err != nil {
		return nil, err
	}
	if folds, err = r.enter(ctx, folds, saved, o.Outside, o.Learning); err != nil {
		return nil, err
	}
	for _, name := range append(slices.Clone(o.Forecasts), string(models.Age)) {
		if !slices.Contains(names, models.Kind(name)) {
			names = append(names, models.Kind(name))
		}
	}
	kinds := slices.DeleteFunc(slices.Clone(names), func(name models.Kind) bool { return name.Family() == nil })
	if err := train.FitFolds(ctx, folds, kinds, options); err != nil {
		return nil, err
	}
	if r.Evaluation, err = train.Evaluate(ctx, folds, names); err != nil {
		return nil, err
	}
	r.Models, r.Verdicts = mapped(r.Evaluation.Models, modelScoreOf), mapped(r.Evaluation.Verdicts, modelVerdictOf)
	r.Verdict = firstOf(r.Verdicts)
	r.note(r.Evaluation.Notices)
	r.idleSettings(o.Network, kinds...)
	r.close()
	return r, nil
}

func (r *EvaluateResult) split(ctx context.Context, cells []features.Cell, o EvaluateOptions) (_ []train.Fold, err error) {
	fold := train.Fold{Name: "test", Train: cells, LastOnly: o.Truth != ""}
	switch {
	case o.Test == "" && o.Truth != "":
		return nil, notice.Invalidf("`Truth` needs `Test`, the cells whose lives it gives")
	case o.Test == "":
		sortFeatures(cells)
		return r.folds(o.Folds, cells, o.Learning)
	case o.Folds != "":
		return nil, notice.Invalidf("give `Folds` or `Test`, not both")
	case o.Truth == "":
		fold.Test, err = r.cells(ctx, o.other(o.Test), o.options().EndOfLife)
		if o.RunToFailure {
			r.notef("test-ends-assumed", o.Test, "without `Truth`, each test record is taken to end in failure")
		}
		return []train.Fold{fold}, err
	}
	histories, read, err := o.other(o.Test).histories(ctx)
	if err != nil {
		return nil, err
	}
	var truths notice.List
	fold.Test, truths, err = train.ReadTruthWithNotices(o.Truth, o.Tables, histories)
	r.note(read, truths)
	r.restsOn(histories...)
	return []train.Fold{fold}, err
}

// sortFeatures puts them in the order in which models read them, so that no fold needs a copy of its own.
func sortFeatures(cells []features.Cell) {
	for i, cell := range cells {
		cells[i].History, _ = cell.Select(slices.Sorted(slices.Values(cell.Names))) // it has them all
	}
}

func modelScoreOf(model train.ModelScore) ModelScore {
	s := ModelScore{Model: model.Kind, Score: scoreOf(model.Score)}
	for _, fold := range model.Folds {
		s.Folds = append(s.Folds, FoldScore{fold.Fold, scoreOf(fold.Score)})
		for _, cell := range fold.Cells {
			s.Cells = append(s.Cells, CellScore{fold.Fold, cell.Cell, cell.Life, scoreOf(cell.Score)})
		}
	}
	return s
}

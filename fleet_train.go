package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/train"
)

// FleetTrainOptions are those of [FleetTrain].
type FleetTrainOptions struct {
	// FleetOptions give the Register, and the model in use if that is not its own.
	FleetOptions
	// Candidate is a model to score; nil to train one on the register's records.
	Candidate *models.Model
}

// FleetTrainResult is a new model, scored beside the one in use. [FleetImport] adopts it.
type FleetTrainResult struct {
	Summary string `json:"summary"`
	// Unit is that of the errors: cycles of life, or points of health.
	Unit string `json:"unit"`
	// New and InUse are nil if nothing in the register can score them.
	New   *Score `json:"new"`
	InUse *Score `json:"in_use"`

	Trained *models.Model `json:"-"`
	Account
}

// leastToScore is how many failures it takes to score forecasts of life.
const leastToScore = 4

// FleetTrain trains a model on a register's records, and scores it beside the one
// in use: on the failed batteries that neither has seen or, while those are few,
// on the last quarter of each battery's readings.
func FleetTrain(ctx context.Context, o FleetTrainOptions) (*FleetTrainResult, error) {
	r := &FleetTrainResult{Trained: o.Candidate, Account: newAccount(Records{}, o.Register)}
	current, histories, err := o.trainingRecords(ctx)
	if err != nil {
		return nil, err
	}
	options := Learning{Records: o.Records, Limit: o.Limit}.options()
	if current != nil {
		options.EndOfLife = current.EndOfLife
	}
	if c := o.Candidate; c != nil && c.EndOfLife != options.EndOfLife {
		r.notef("limit-differs", "", "the new model ends life at %.0f%% health and the one in use at %.0f%%, or against another reference, so their scores are not alike",
			100*c.EndOfLife.Health, 100*options.EndOfLife.Health)
	}
	cells, labelled, err := options.EndOfLife.LabelWithNotices(histories)
	if err != nil {
		return nil, err
	}
	if r.Trained == nil {
		if r.Trained, err = train.Fit(ctx, cells, options); err != nil {
			return nil, err
		}
	}
	r.note(labelled, r.Trained.Notices())
	r.restsOn(histories...)
	r.close()
	options.Progress = o.Progress.of("Scoring")
	seen := func(c features.Cell) bool {
		return slices.ContainsFunc([]*models.Model{current, o.Candidate}, func(m *models.Model) bool {
			return m != nil && slices.ContainsFunc(m.Training.Cells, func(t models.TrainingCell) bool { return t.Cell == c.Cell && t.Failed })
		})
	}
	if unseen := slices.DeleteFunc(features.Failures(cells), seen); train.MostFolds(unseen) >= leastToScore {
		err = r.scoreLives(ctx, cells, seen, [2]*models.Model{o.Candidate, current}, options)
	} else {
		err = r.scoreHealth(ctx, histories, [2]*models.Model{o.Candidate, current}, options)
	}
	return r, err
}

// trainingRecords also gives the options the register's end of life.
func (o *FleetTrainOptions) trainingRecords(ctx context.Context) (current *models.Model, histories []features.History, err error) {
	if current, _, err = o.model(); err != nil {
		return nil, nil, err
	}
	err = viewRegister(ctx, o.Register, func(tx *register.Tx, state *register.State) (err error) {
		if current == nil {
			if current, err = o.adopted(tx, &notice.List{}); err != nil {
				return err
			}
		}
		o.Limit = o.or(keptLimit(state))
		for _, name := range state.Names() {
			b, err := readBattery(tx, state, state.Batteries[name], 0, 0)
			if err != nil {
				return err
			}
			for _, m := range []*models.Model{current, o.Candidate} {
				if m != nil {
					b.record = withFeatures(b.record, m.Features)
				}
			}
			if Number(b.record.Latest(features.CapacitySource)).Known() && !slices.Contains(o.Exclude, name) {
				histories = append(histories, b.record)
			}
		}
		return nil
	})
	return current, histories, err
}

// scoreLives cross-validates. given has the new model and the one in use, each
// nil if it is fitted to the records.
func (r *FleetTrainResult) scoreLives(ctx context.Context, cells []features.Cell, seen func(features.Cell) bool, given [2]*models.Model, o train.Options) error {
	folds, err := train.SplitFolds(cells, leastToScore, o.Seed)
	if err != nil {
		return err
	}
	for i := range folds {
		folds[i].Test = slices.DeleteFunc(folds[i].Test, seen)
	}
	folds = slices.DeleteFunc(folds, func(f train.Fold) bool { return len(features.Failures(f.Test)) == 0 })
	kinds := []models.Kind{models.Auto, models.Fade}
	var fitted []models.Kind
	for i, kind := range kinds {
		if given[i] == nil {
			fitted = append(fitted, kind)
		}
	}
	if err := train.FitFolds(ctx, folds, fitted, o); err != nil {
		return err
	}
	for _, fold := range folds {
		for i, kind := range kinds {
			fold.Models[kind] = cmp.Or(given[i], fold.Models[kind])
		}
	}
	e, err := train.Evaluate(ctx, folds, kinds)
	if err == nil {
		r.sumUp("cycles", scoreOf(e.Models[0].Score), scoreOf(e.Models[1].Score), "the lives of failed batteries that neither has seen")
	}
	return err
}

func (r *FleetTrainResult) scoreHealth(ctx context.Context, histories []features.History, given [2]*models.Model, o train.Options) error {
	const known = 0.75
	blind := func(m *models.Model) bool { return m != nil && m.Kind.Traits().HealthBy == "" }
	scorable := func(h features.History) bool {
		before := len(o.EndOfLife.SoundReadings(h.Until(int(known * float64(h.Age())))))
		return before > 0 && len(o.EndOfLife.SoundReadings(h)) > before
	}
	if blind(r.Trained) || blind(given[1]) || !slices.ContainsFunc(histories, scorable) {
		r.Summary = "The register has too few failures, or too few tests, to score these two models."
		return nil
	}
	b, err := train.BacktestModels(ctx, histories, train.Moment{Share: known}, given[:], o)
	if err != nil {
		return err
	}
	inPoints := func(s train.HealthScores) Score {
		unknown := Number(orBlank(0))
		return Score{MAE: Number(100 * s.MAE), CRPS: Number(100 * s.CRPS), Coverage90: Number(s.Coverage90), RMSE: unknown, CostRMSE: unknown, Regret: unknown}
	}
	r.sumUp("points of health", inPoints(b.Models[0]), inPoints(b.Models[1]), "the last "+words.Count(b.Models[0].Readings, "reading")+", each from three quarters of its battery's record")
	if given[1] != nil && slices.ContainsFunc(given[1].Training.Cells, func(t models.TrainingCell) bool {
		return slices.ContainsFunc(histories, func(h features.History) bool { return h.Cell == t.Cell })
	}) {
		r.notef("test-cells-in-training", "", "the model in use was trained on some of these batteries, which may flatter it")
	}
	return nil
}

func (r *FleetTrainResult) sumUp(unit string, fresh, inUse Score, on string) {
	const alike = 0.05
	verdict := "about as well as"
	if fresh.CRPS < (1-alike)*inUse.CRPS {
		verdict = "better than"
	} else if fresh.CRPS > (1+alike)*inUse.CRPS {
		verdict = "worse than"
	}
	r.Unit, r.New, r.InUse = unit, &fresh, &inUse
	r.Summary = fmt.Sprintf("The new model did %s the one in use, on %s.", verdict, on)
}

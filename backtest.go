package voltplan

import (
	"context"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/train"
)

// BacktestOptions are those of [Backtest].
type BacktestOptions struct {
	Learning
	// Models are the kinds to score, auto or fade; none for auto.
	Models []string
	// AsOf is a date such as "2024-06-30", or a cycle. It must be given.
	AsOf string
}

// BacktestResult is how forecasts of health held against the readings that followed.
type BacktestResult struct {
	AsOf string `json:"as_of"`
	// Models are those asked for, then the last reading and a straight line.
	Models []HealthScores `json:"models"`

	Backtest *train.Backtest `json:"-"`
	Account
}

// HealthScores are a model's score on each battery, and the mean of those.
type HealthScores struct {
	Model string `json:"model"`
	HealthScore
	Cells []HealthScore `json:"cells"`
}

// HealthScore is a [train.HealthScore].
type HealthScore struct {
	Cell       string `json:"cell,omitempty"`
	Readings   int    `json:"readings"`
	MAE        Number `json:"health_mae"`
	CRPS       Number `json:"health_crps"`
	Coverage90 Number `json:"coverage90"`
}

// Backtest trains on what was known at a moment, and scores the forecasts of the
// later readings of health. It needs no battery to have failed.
func Backtest(ctx context.Context, o BacktestOptions) (*BacktestResult, error) {
	asOf, err := train.ParseMoment(o.AsOf)
	if err != nil {
		return nil, err
	}
	kinds, err := parseAll(orAuto(o.Models), models.ParseKind)
	if err != nil {
		return nil, err
	}
	histories, read, err := o.histories(ctx)
	if err != nil {
		return nil, err
	}
	r := &BacktestResult{AsOf: asOf.String(), Account: newAccount(o.Records)}
	if r.Backtest, err = train.BacktestHealth(ctx, histories, asOf, kinds, o.options()); err != nil {
		return nil, err
	}
	score := func(s train.HealthScore) HealthScore {
		return HealthScore{s.Cell, s.Readings, Number(s.MAE), Number(s.CRPS), Number(s.Coverage90)}
	}
	for _, model := range r.Backtest.Models {
		r.Models = append(r.Models, HealthScores{model.Model, score(model.HealthScore), mapped(model.Cells, score)})
	}
	r.note(read, r.Backtest.Notices)
	r.idleSettings(o.Network, kinds...)
	r.restsOn(histories...)
	r.close()
	return r, nil
}

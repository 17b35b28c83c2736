package voltplan

import (
	"cmp"
	"fmt"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// takeForecasts gives each battery the life of the outside table. What its own
// readings show still grounds it.
func (o FleetOptions) takeForecasts(conditions []life.Condition, histories []features.History) (notice.List, error) {
	forecasts, notices, err := train.ReadForecasts(o.Forecasts, o.Tables, mapped(histories, func(h features.History) string { return h.Cell }))
	if err != nil {
		return nil, err
	}
	var old, hopeful []string
	for i := range conditions {
		c := &conditions[i]
		left, behind, err := forecasts.Now(histories[i])
		switch {
		case c.Spent:
			left = life.Point(0)
		case err != nil:
			return nil, err
		case behind > 0:
			old = append(old, fmt.Sprintf("%s (%s)", c.Asset, words.Count(behind, "cycle")))
		}
		if most := c.Life.Quantile(0.99); most > c.Life.Quantile(0.5) && left.Quantile(0.05) > most {
			hopeful = append(hopeful, fmt.Sprintf("%s (at least %.0f cycles, against at most %.0f)", c.Asset, left.Quantile(0.05), most))
		}
		c.Forecast, c.Path.Fan, c.LifeFrom = life.Forecast{Life: left}, nil, "the forecasts in "+o.Forecasts
	}
	if len(hopeful) > 0 {
		notices.Addf("forecast-outlasts-records", o.Forecasts, "%s gives far more life than the records suggest to %s. It is used as it is: check that it counts the cycles left, not the whole life, and to the same end of life", o.Forecasts, words.FirstFew(hopeful))
	}
	if len(old) > 0 {
		notices.Addf("forecast-old", o.Forecasts, "%s is behind the records of these batteries, whose later cycles are taken off their lives: %s", o.Forecasts, words.FirstFew(old))
	}
	return notices, nil
}

// noteSources records where a fleet's lives come from.
func (a *Account) noteSources(o FleetOptions, assets []maintenance.Asset) {
	if o.Forecasts != "" {
		a.Inputs = append(a.Inputs, o.Forecasts)
	}
	for _, asset := range assets {
		a.RiskFrom = cmp.Or(a.RiskFrom, asset.LifeFrom)
	}
}

// stakesFor are the stakes to plan with under a model. One that was trained on
// the decision keeps its costs, but suits any pace and window.
func (o ScheduleOptions) stakesFor(m *models.Model) (life.Stakes, error) {
	if o.Forecasts != "" {
		return o.stakes(nil)
	}
	if m.Kind.Traits().Gives != family.Decision {
		return o.stakes(m.Stakes)
	}
	trained := *m.Stakes
	orDefault(&o.ReplacementCost, trained.Replacement)
	orDefault(&o.FailureCost, trained.Failure)
	s, err := o.stakes(nil)
	if err == nil && (s.Replacement != trained.Replacement || s.Failure != trained.Failure) {
		err = notice.Invalidf("this %s model was trained for a replacement cost of %g and a failure cost of %g: train it again to change them", m.Kind, trained.Replacement, trained.Failure)
	}
	return s.OrPriced(trained.Pricing), err
}

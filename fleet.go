package voltplan

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// FleetOptions say which batteries in service a job reads, and with what model.
type FleetOptions struct {
	Records
	// Model is a model's file, and Trained a model in its place. With neither, a
	// fade model is fitted to the records.
	Model   string
	Trained *models.Model
	// Limit is that of the fitted model. A model that is given keeps its own.
	Limit
	// Fleet is a sheet with each battery's aircraft, pace and capacity when new.
	Fleet string
	// Start is the first day to plan for, such as "2027-01-04"; empty for tomorrow.
	Start string
	// MinVoltage is the least that is allowed at landing; zero for the cut-off of
	// the capacity tests.
	MinVoltage float64
	// Stakes' PerDay, if given, wins over a battery's dates but not over the sheet.
	Stakes
}

// assessed is a fleet's batteries as a model sees them.
type assessed struct {
	model *models.Model
	// request has the assets, the start and the life of a new battery.
	request maintenance.Request
	// ofSheet are the notices of the fleet sheet, and others the rest.
	ofSheet, others notice.List
}

func (o FleetOptions) start() (time.Time, error) {
	if o.Start == "" {
		return time.Now().AddDate(0, 0, 1), nil
	}
	return parseDate("`Start`", o.Start)
}

// model returns a copy of the model that is given, or nil. It keeps the end of
// life that it was trained for, so options that ask for an earlier one are refused.
func (o FleetOptions) model() (m *models.Model, notices notice.List, err error) {
	switch {
	case o.Trained != nil:
		m = new(*o.Trained)
	case o.Model == "":
		return nil, nil, nil
	default:
		if m, err = models.Load(o.Model); err != nil {
			return nil, nil, err
		}
	}
	own := m.EndOfLife
	asked := valueOr(o.EOL, own.Health)
	switch {
	case own.RunToFailure:
	case asked > own.Health:
		return nil, nil, notice.Invalidf("`EOL` is %g, but the model was trained for %g: train it again with this `EOL`, or leave out `Model`", asked, own.Health)
	case o.Rated != 0 && o.Rated != own.RatedAh:
		return nil, nil, notice.Invalidf("the model was not trained with `Rated` %g: train it again with that, leave out `Model`, or give new_capacity_ah in the fleet sheet", o.Rated)
	case asked < own.Health:
		notices.Addf("option-without-effect", "", "`EOL` is %g, but the model was trained for %g, which holds", asked, own.Health)
	}
	return m, notices, nil
}

// assess reads a fleet and forecasts its batteries. If uncapped, it drops the
// model's cap where that only limits what the model says.
func (a *Account) assess(ctx context.Context, o FleetOptions, uncapped bool) (f assessed, err error) {
	if !(o.MinVoltage >= 0) || math.IsInf(o.MinVoltage, 0) {
		return f, notice.Invalidf("`MinVoltage` %v: want a positive number of volts", o.MinVoltage)
	}
	f.request.Stakes = o.over(life.DefaultStakes())
	f.request.Start, err = o.start()
	if err := cmp.Or(err, o.rule().Validate(), f.request.Stakes.Validate()); err != nil {
		return f, err
	}
	if f.model, f.others, err = o.model(); err != nil {
		return f, err
	}
	histories, read, err := o.histories(ctx)
	if err != nil {
		return f, err
	}
	assets := maintenance.AssetsOf(histories)
	for i := range assets {
		assets[i].PerDay = o.PerDay
	}
	if o.Fleet != "" {
		if f.ofSheet, err = maintenance.ReadFleetWithNotices(o.Fleet, o.Tables, assets); err != nil {
			return f, err
		}
	}
	for i, asset := range assets {
		histories[i] = asset.Inform(histories[i])
		histories[i].CutOffV = cmp.Or(o.MinVoltage, histories[i].CutOffV)
	}
	if f.model == nil {
		if f.model, err = train.FitFleet(ctx, histories, o.rule()); err != nil {
			return f, err
		}
	}
	if uncapped && !f.model.Kind.IsNeural() {
		f.model.Cap = 0
	}
	conditions, doubts, err := f.model.AssessWithNotices(ctx, histories)
	if err != nil {
		return f, err
	}
	for i := range conditions {
		assets[i].Condition = conditions[i]
	}
	f.request.Assets, f.request.NewLife, f.others = assets, f.model.NewLife(), slices.Concat(f.others, read, doubts)
	if o.MinVoltage > 0 && !slices.ContainsFunc(conditions, func(c life.Condition) bool { return c.Landing.LowestV > 0 }) {
		f.others.Addf("option-without-effect", "", "no battery has a logged landing, so `MinVoltage` checks nothing")
	}
	a.Simulated = f.model.Training.Simulated
	a.restsOn(histories...)
	return f, nil
}

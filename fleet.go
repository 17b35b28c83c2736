package voltplan

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// FleetOptions say which batteries in service a job reads, and with what model.
type FleetOptions struct {
	Records
	// Register is a register's file, in place of Files and Fleet. Cache, unless nil,
	// keeps its forecasts from call to call.
	Register string
	Cache    *Cache
	// Model is a model's file, and Trained a model in its place. With neither, it is
	// the register's, or else a fade model is fitted to the records.
	Model   string
	Trained *models.Model
	// Forecasts is a table of quantiles or samples from elsewhere, which take the
	// place of the model's lives: see [train.ReadForecasts].
	Forecasts string
	// Limit is that of the fitted model, by default the register's. A model that is given keeps its own.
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
	simulated       bool
	// registered and track are nil without a register.
	registered *registered
	track      *TrackRecord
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
	stakes := o.over(life.DefaultStakes())
	start, err := o.start()
	if err := cmp.Or(err, o.rule().Validate(), stakes.Validate()); err != nil {
		return f, err
	}
	model, ofModel, err := o.model()
	if err != nil {
		return f, err
	}
	if o.Register != "" {
		f, err = o.assessRegister(ctx, model, start, uncapped)
	} else if fleet, failure := o.fromFiles(ctx); failure != nil {
		err = failure
	} else {
		f, err = o.forecast(ctx, fleet, model, uncapped)
	}
	f.request.Stakes, f.request.Start, f.others, a.Simulated = stakes, start, slices.Concat(ofModel, f.others), f.simulated
	a.noteSources(o, f.request.Assets)
	return f, err
}

// forecast gives each battery its condition. With no model it fits one.
func (o FleetOptions) forecast(ctx context.Context, fleet inService, model *models.Model, uncapped bool) (f assessed, err error) {
	var known []features.History
	for i, asset := range fleet.assets {
		h := asset.Inform(fleet.histories[i])
		h.CutOffV, f.simulated = cmp.Or(o.MinVoltage, h.CutOffV), f.simulated || h.Simulated
		if !o.byAgeAlone(fleet.histories[i]) {
			known = append(known, h)
		}
	}
	rule := o.rule()
	if model != nil {
		rule = model.EndOfLife
	}
	for _, h := range known { // one that is impossible is refused, and not put right
		if err := rule.Check(h); err != nil {
			return f, err
		}
	}
	newAh, understated := checkReferences(known, rule, likesOf(slices.Concat(known, fleet.past), model))
	if model == nil {
		if model, err = train.FitFleet(ctx, slices.Concat(known, fleet.past), o.rule()); err != nil {
			return f, err
		}
	}
	if uncapped && !model.Kind.IsNeural() {
		model.Cap = 0
	}
	conditions, doubts, err := model.AssessWithNotices(ctx, known)
	if err != nil {
		return f, err
	}
	if o.Forecasts != "" {
		taken, err := o.takeForecasts(conditions, known)
		if err != nil {
			return f, err
		}
		doubts = append(taken, doubts...)
	}
	f.model, f.simulated, f.ofSheet = model, f.simulated || model.Training.Simulated, slices.Concat(lowLimit(rule, known), understated, fleet.ofSheet)
	f.request.Assets, f.request.NewLife = fleet.assets, model.NewLife()
	off, landed := map[string]bool{}, false
	for i := range fleet.assets {
		a := &fleet.assets[i]
		if o.byAgeAlone(fleet.histories[i]) {
			a.Health, a.Forecast = math.NaN(), o.byAge(model, f.request.NewLife.After(float64(a.Cycles)))
		} else {
			a.Condition, conditions = conditions[0], conditions[1:]
		}
		if tests := fleet.tests[a.Asset]; len(tests) > 0 && !a.Spent && a.Suspect == "" {
			a.Suspect = hiddenEnd(a.Path, fleet.histories[i], tests)
		}
		if !a.Spent && a.Suspect == "" {
			a.Suspect = flatteredEnd(a.Condition, rule, newAh[a.Asset])
		}
		off[a.Asset], landed = a.Place.Off(), landed || a.Landing.LowestV > 0
	}
	f.others = slices.Concat(fleet.read, slices.DeleteFunc(doubts, func(n notice.Notice) bool { return off[n.Subject] }))
	if o.MinVoltage > 0 && !landed {
		f.others.Addf("option-without-effect", "", "no battery has a logged landing, so `MinVoltage` checks nothing")
	}
	return f, nil
}

// byAgeAlone tells whether all that is known of a battery is a counter, which
// no test has shown it to have outlasted.
func (o FleetOptions) byAgeAlone(h features.History) bool {
	return len(h.Cycles) == 0 || o.Register != "" && !hasData(h)
}

// byAge is a life left in the form of a model's forecasts.
func (o FleetOptions) byAge(m *models.Model, left life.Distribution) life.Forecast {
	if m.Kind == models.SPO && o.Forecasts == "" {
		return life.Forecast{Costs: m.Stakes.Priced(left, m.MeanLife())}
	}
	if m.Kind == models.EndToEnd && o.Forecasts == "" {
		return life.Forecast{Life: left, Due: left}
	}
	return life.Forecast{Life: left}
}

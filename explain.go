package voltplan

import (
	"cmp"
	"context"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/train"
)

// ExplainOptions are those of [Explain].
type ExplainOptions struct {
	Learning
	// Model is a model's file, or a kind to train on the cells; empty for auto.
	Model string
	// Battery names one whose prediction is explained too. It is looked up in the
	// files of Fleet, or else among the cells.
	Battery string
	Fleet   []string
	// Cycle is that after which the battery is explained; nil for its last row.
	Cycle *int
}

// ExplainResult is what a model's predictions rest on.
type ExplainResult struct {
	Model    models.Kind `json:"model"`
	Quantity string      `json:"quantity"` // what is explained
	Exact    bool        `json:"exact"`    // every coalition was enumerated
	// Features are the inputs, the most important first.
	Features []Importance      `json:"features"`
	Battery  *BatteryExplained `json:"battery"`

	Ranking     []train.Importance `json:"-"`
	Explanation *train.Explanation `json:"-"`
	Account
}

// Importance is a [train.Importance].
type Importance struct {
	Feature    string `json:"feature"`
	Importance Number `json:"importance"`
	Share      Number `json:"share"`
}

// BatteryExplained is a [train.Explanation].
type BatteryExplained struct {
	Asset      string   `json:"asset"`
	Cycle      int      `json:"cycle"`
	Typical    Number   `json:"typical"`
	Prediction Number   `json:"prediction"`
	Effects    []Effect `json:"effects"`
}

// Effect is a [train.Effect].
type Effect struct {
	Feature string `json:"feature"`
	Reading Number `json:"reading"`
	Shapley Number `json:"shapley"`
}

// Explain ranks a model's inputs by their Shapley values over the cells' lives.
func Explain(ctx context.Context, o ExplainOptions) (*ExplainResult, error) {
	if o.Battery == "" && (o.Fleet != nil || o.Cycle != nil) {
		return nil, notice.Invalidf("`Fleet` and `Cycle` need `Battery`, the one to explain")
	}
	options, r := o.options(), &ExplainResult{Account: newAccount(o.Records, append([]string{o.Model}, o.Fleet...)...)}
	var model *models.Model
	var err error
	if options.Kind, err = models.ParseKind(cmp.Or(o.Model, string(models.Auto))); err != nil {
		if model, err = models.Load(o.Model); err != nil {
			return nil, notice.Invalidf("`Model` is neither a kind, %v, nor a model file: %v", models.Kinds(), err)
		}
		options.EndOfLife = model.EndOfLife
		r.idleTerms(o.Learning, model)
		r.idleSettings(o.Network)
	} else {
		r.idleSettings(o.Network, options.Kind)
	}
	cells, err := r.cells(ctx, o.Records, options.EndOfLife)
	if err != nil {
		return nil, err
	}
	battery, err := r.find(ctx, cells, o)
	if err != nil {
		return nil, err
	}
	if model == nil {
		if model, err = train.Fit(ctx, cells, options); err != nil {
			return nil, err
		}
	}
	r.Simulated = r.Simulated || model.Training.Simulated
	r.note(model.Notices())
	r.close()
	explainer, err := train.NewExplainer(model, cells, options.Seed)
	if err != nil {
		return nil, err
	}
	if battery != nil {
		if err := r.explainOne(ctx, explainer, model, *battery, valueOr(o.Cycle, battery.Age())); err != nil {
			return nil, err
		}
	}
	if r.Ranking, err = explainer.Importance(ctx); err != nil {
		return nil, err
	}
	r.Model, r.Quantity, r.Exact = model.Kind, explainer.Quantity, explainer.Exact()
	r.Features = mapped(r.Ranking, func(i train.Importance) Importance {
		return Importance{i.Input, Number(i.MeanAbsolute), Number(i.Share)}
	})
	return r, nil
}

// idleTerms warns of options that ask a model from a file for something else than it learned.
func (r *ExplainResult) idleTerms(o Learning, model *models.Model) {
	own := model.EndOfLife
	warn := func(differs bool, option string) {
		if differs {
			r.notef("option-without-effect", "", "`%s` has no effect, since the model keeps what it was trained for: to train another, give its kind as `Model`", option)
		}
	}
	warn(valueOr(o.EOL, own.Health) != own.Health, "EOL")
	warn(o.Rated != 0 && o.Rated != own.RatedAh, "Rated")
	warn(o.RunToFailure && !own.RunToFailure, "RunToFailure")
	warn(o.Cap != 0 && o.Cap != model.Cap, "Cap")
	warn(o.Top != 0 && o.Top < len(model.Features), "Top")
}

// find returns the battery that the options name, or nil if they name none.
func (r *ExplainResult) find(ctx context.Context, cells []features.Cell, o ExplainOptions) (_ *features.History, err error) {
	if o.Battery == "" {
		return nil, nil
	}
	histories := mapped(cells, func(c features.Cell) features.History { return c.History })
	if o.Fleet != nil {
		var read notice.List
		if histories, read, err = o.other(o.Fleet...).histories(ctx); err != nil {
			return nil, err
		}
		r.note(read)
	}
	i := slices.IndexFunc(histories, func(h features.History) bool { return h.Cell == o.Battery })
	if i < 0 {
		return nil, notice.Invalidf("`Battery` %s: there is no such battery; the first is %q", o.Battery, histories[0].Cell)
	}
	r.restsOn(histories[i])
	return &histories[i], nil
}

func (r *ExplainResult) explainOne(ctx context.Context, explainer *train.Explainer, model *models.Model, battery features.History, cycle int) error {
	e, err := explainer.Explain(battery, cycle)
	if err != nil {
		return err
	}
	effects := mapped(e.Effects, func(e train.Effect) Effect { return Effect{e.Input, Number(e.Reading), Number(e.Shapley)} })
	r.Explanation, r.Battery = &e, &BatteryExplained{e.Battery, e.Cycle, Number(e.Typical), Number(e.Value), effects}
	if doubts := model.Doubts(battery.Until(cycle)); doubts != "" {
		r.notef("outside-training", battery.Cell, "%s lies outside what the model was trained on: %s", battery.Cell, doubts)
	}
	conditions, _, err := model.AssessWithNotices(ctx, []features.History{battery.Until(cycle)})
	if err == nil && (conditions[0].Spent || conditions[0].Suspect != "") {
		r.notef("battery-grounded", battery.Cell, "%s must not fly by its records up to cycle %d, whatever life the model gives it: predict says why", battery.Cell, cycle)
	}
	return err
}

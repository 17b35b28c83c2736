package maintenance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
)

// Policy is a way of turning what is known of a battery into costs.
type Policy string

// The policies. Those up to MDN use the study's costs, [life.Stakes.Costs], unless
// they rest on a model and the stakes ask for [life.RealPricing].
const (
	Oracle    Policy = "oracle"     // at the true life
	FixedAge  Policy = "age"        // at a fixed age, chosen on the training cells
	Threshold Policy = "threshold"  // at the day after health is measured below a level, chosen likewise
	Point     Policy = "point"      // at the estimate of an lstm model
	Mean      Policy = "mean"       // at the mean of an mdn model
	TargetDay Policy = "target-day" // at the last day with a chance of failure of at most 10% under an mdn model
	LSTMMC    Policy = "lstm-mc"    // their expectation under an lstm-mc model
	MDN       Policy = "mdn"        // their expectation under an mdn model
	SPO       Policy = "spo"        // the outputs of an spo model
	Risk      Policy = "risk"       // the real stakes, [life.Stakes.RiskCosts], under an auto model

	Margin   Policy = "margin"     // the study's costs at the median of a two-stage model, less a margin chosen on the training cells
	TwoStage Policy = "two-stage"  // the real stakes, unless the stakes ask otherwise, under a two-stage model
	EndToEnd Policy = "end-to-end" // the same around the due point of an end-to-end model
)

// targetRisk is the chance of failure that [TargetDay] accepts.
const targetRisk = 0.1

// Policies lists every policy.
func Policies() []Policy {
	return []Policy{Oracle, FixedAge, Threshold, Point, Mean, TargetDay, LSTMMC, MDN, SPO, Margin, TwoStage, EndToEnd, Risk}
}

// ParsePolicy returns the policy of a name.
func ParsePolicy(name string) (Policy, error) {
	if !slices.Contains(Policies(), Policy(name)) {
		return "", data.Invalidf("there is no policy %q: choose from %s", name, strings.Trim(fmt.Sprint(Policies()), "[]"))
	}
	return Policy(name), nil
}

// Model is the kind of model with which a policy is compared, or "" if the
// policy needs none.
func (p Policy) Model() string {
	switch p {
	case Point:
		return "lstm"
	case Mean, TargetDay, MDN:
		return "mdn"
	case Margin:
		return string(TwoStage)
	case LSTMMC, SPO, TwoStage, EndToEnd:
		return string(p)
	case Risk:
		return "auto"
	}
	return ""
}

// IsBaseline tells whether the policy exists only to be compared with.
func (p Policy) IsBaseline() bool { return p.Model() == "" || p == Margin }

// pricesRisk tells whether the policy's costs are the real stakes under a distribution.
func (p Policy) pricesRisk(s life.Stakes) bool {
	return p == Risk || (p == TwoStage || p == EndToEnd) && s.Pricing != life.StudyPricing
}

// accepts reports a forecast that the policy cannot use.
func (p Policy) accepts(s life.Stakes, f life.Forecast) error {
	switch {
	case p.IsBaseline():
		return data.Invalidf("the %s policy exists only to be compared with: it takes no forecast", p)
	case p == SPO && f.Costs == nil:
		return data.Invalidf("the spo policy needs an spo model")
	case p == SPO && len(f.Costs) != s.Window+1:
		return data.Invalidf("this spo model plans %d days ahead, not %d: train it with `Window` %d", len(f.Costs)-1, s.Window, s.Window)
	case p == EndToEnd && !f.Due.Known():
		return data.Invalidf("the end-to-end policy needs an end-to-end model")
	case p != SPO && p != EndToEnd && !f.Life.Known():
		return data.Invalidf("the %s policy needs a life, which an spo model does not give", p)
	}
	return nil
}

// costs prices the choices for a forecast that the policy accepts.
func (p Policy) costs(s life.Stakes, f life.Forecast, meanLife float64) []float64 {
	switch p {
	case Point, Mean:
		return s.Priced(life.Point(f.Life.Mean()), meanLife)
	case TargetDay:
		return s.Priced(life.Point(f.Life.Quantile(targetRisk)), meanLife)
	case LSTMMC, MDN:
		return s.Priced(f.Life, meanLife)
	case TwoStage:
		return s.OrPriced(life.RealPricing).Priced(f.Life, meanLife)
	case EndToEnd:
		return s.OrPriced(life.RealPricing).Priced(f.Due, meanLife)
	case SPO:
		return slices.Clone(f.Costs)
	}
	return s.RiskCosts(f.Life, meanLife)
}

// favourite is the cheapest choice. A tie goes to the later, and so to postponing.
func favourite(costs []float64) int {
	best := len(costs) - 1
	for choice := best - 1; choice >= 0; choice-- {
		if costs[choice] < costs[best] {
			best = choice
		}
	}
	return best
}

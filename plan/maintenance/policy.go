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

// The policies. All but Risk and SPO use the study's costs, [life.Stakes.Costs].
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
)

// targetRisk is the chance of failure that [TargetDay] accepts.
const targetRisk = 0.1

// Policies lists every policy.
func Policies() []Policy {
	return []Policy{Oracle, FixedAge, Threshold, Point, Mean, TargetDay, LSTMMC, MDN, SPO, Risk}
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
	case LSTMMC, SPO:
		return string(p)
	case Risk:
		return "auto"
	}
	return ""
}

// accepts reports a forecast that the policy cannot use.
func (p Policy) accepts(s life.Stakes, f life.Forecast) error {
	switch {
	case p.Model() == "":
		return data.Invalidf("the %s policy exists only to be compared with: it takes no forecast", p)
	case p == SPO && f.Costs == nil:
		return data.Invalidf("the spo policy needs an spo model")
	case p == SPO && len(f.Costs) != s.Window+1:
		return data.Invalidf("this spo model plans %d days ahead, not %d: train it with `Window` %d", len(f.Costs)-1, s.Window, s.Window)
	case p != SPO && !f.Life.Known():
		return data.Invalidf("the %s policy needs a life, which an spo model does not give", p)
	}
	return nil
}

// costs prices the choices for a forecast that the policy accepts.
func (p Policy) costs(s life.Stakes, f life.Forecast, meanLife float64) []float64 {
	switch p {
	case Point, Mean:
		return s.Costs(s.DaysLeft(f.Life.Mean()))
	case TargetDay:
		return s.Costs(s.DaysLeft(f.Life.Quantile(targetRisk)))
	case LSTMMC, MDN:
		return s.ExpectedCosts(f.Life)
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

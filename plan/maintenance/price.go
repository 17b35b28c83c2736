package maintenance

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/voltplan/voltplan/models/life"
)

// Terms are what the prices of all batteries of a plan share.
type Terms struct {
	Policy Policy      `json:"policy"`
	Stakes life.Stakes `json:"stakes"`
	// ServiceLife and ReplanEvery are as in a [Request].
	ServiceLife float64 `json:"service_life"`
	ReplanEvery int     `json:"replan_every,omitempty"`
}

// Basis is all that one battery's prices rest on, beside the [Terms].
type Basis struct {
	// Life is what it has left on the morning before the start, and ModelCosts
	// are those of a model that predicts costs.
	Life       life.Distribution `json:"life,omitzero"`
	ModelCosts []float64         `json:"model_costs,omitempty"`
	// Due is an end-to-end model's [life.Forecast.Due] on that morning.
	Due    life.Distribution `json:"due,omitzero"`
	PerDay float64           `json:"per_day"`
	// Flown is the missions since its last data.
	Flown float64 `json:"flown,omitempty"`
	// Grounded is how many failures each day that it waits counts for.
	Grounded int `json:"grounded,omitempty"`
	// Idle says that nothing is gained by replacing it now.
	Idle bool `json:"idle,omitempty"`
	// Deadline, if not zero, is the first day on which it may not fly.
	Deadline int `json:"deadline,omitempty"`
	// Test, if not zero, is the day of a test on which the days after it count.
	Test int `json:"test,omitempty"`
	// Weight, if not zero, scales its costs, which puts it after the others.
	Weight float64 `json:"weight,omitempty"`
}

// The weights of batteries that are not known to fly.
const parkedWeight, unlistedWeight = 1e-3, 1e-6

func (s Standing) basis() Basis {
	b := Basis{Life: s.Left, ModelCosts: s.Costs, Due: s.Due.After(s.flown()), PerDay: s.MissionsPerDay, Flown: s.flown(), Deadline: s.Deadline.Day}
	switch {
	case s.beyondTest():
		b.Grounded = 2
	case s.Spent: // by one sudden test, which may be a slip
		b.Idle = true
	case s.likelyEnded, s.Deadline.Passed():
		b.Grounded = 1
	default:
		b.Idle = s.Parked()
	}
	if s.Place == Unlisted {
		b.Weight = unlistedWeight
	} else if s.Parked() {
		b.Weight = parkedWeight
	}
	return b
}

func (t Terms) stakesOf(b Basis) life.Stakes {
	t.Stakes.PerDay = b.PerDay
	return t.Stakes
}

// price returns the cost of each of a battery's choices.
func (t Terms) price(b Basis) (costs []float64, err error) {
	s, forecast := t.stakesOf(b), life.Forecast{Life: b.Life, Costs: b.ModelCosts, Due: b.Due}
	if err := cmp.Or(s.Validate(), t.Policy.accepts(s, forecast)); err != nil {
		return nil, err
	}
	if t.Policy == EndToEnd { // from here on, the life that it plans with
		forecast.Life = b.Due
	}
	if b.Deadline > 0 && b.Life.Known() { // life past the deadline is not there to be wasted
		forecast.Life = forecast.Life.Capped((float64(b.Deadline) + 0.5) * s.PerDay)
		forecast.Due = forecast.Life
	}
	switch {
	case b.Grounded > 0:
		// A failure a day is more than any wait can cost another battery, so it comes first.
		for day := range s.Window + 1 {
			costs = append(costs, float64((day+1)*b.Grounded)*s.Failure)
		}
	case b.Idle:
		costs = append(slices.Repeat([]float64{s.Replacement}, s.Window), 0)
	case t.Policy == SPO && (b.Flown > 0 || s != t.Stakes) && favourite(b.ModelCosts) < s.Window:
		// The costs hold for another day or pace: carry over the life that they imply.
		implied := float64(favourite(b.ModelCosts)+1)*t.Stakes.PerDay - b.Flown
		costs = s.Costs(s.DaysLeft(implied))
	default:
		costs = t.Policy.costs(s, forecast, t.ServiceLife)
		if t.Policy.pricesRisk(s) && (b.Test > 0 || b.Flown <= float64(t.ReplanEvery)*s.PerDay) {
			fixFor(t.ReplanEvery, b.Test, costs, s, forecast.Life)
		}
	}
	for day := b.Deadline + 1; b.Deadline > 0 && b.Grounded == 0 && day <= len(costs); day++ {
		costs[day-1] = costs[b.Deadline-1] + float64(day-b.Deadline)*s.Failure // its days on the ground
	}
	floats.Scale(cmp.Or(b.Weight, 1), costs)
	return costs, nil
}

// fixFor turns the risk policy's costs into those of a plan whose first days are
// fixed, or that waits some days for a test. A job in those is final. Any other
// choice runs the risk until then, and is decided again with a sharper forecast.
func fixFor(days, untilTest int, costs []float64, s life.Stakes, left life.Distribution) {
	if days <= 1 && untilTest == 0 {
		return
	}
	kept := doubtKept(left.Mean()/s.PerDay, 0, float64(days))
	if untilTest > 0 {
		days, kept = max(days, untilTest), doubtAtLastTest(left.Mean()/s.PerDay)
	}
	meanwhile := (s.Failure - s.Replacement) * s.FailsBefore(left, days+1)
	for choice := days; choice < len(costs); choice++ {
		costs[choice] = meanwhile + kept*(costs[choice]-meanwhile)
	}
}

package maintenance

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Request is a real fleet to be planned.
type Request struct {
	Assets []Asset
	// Stakes hold the usual missions a day. For forecasts that are costs, they
	// must be the stakes that those were predicted for.
	Stakes life.Stakes
	// NewLife is the life of a new battery.
	NewLife life.Distribution
	// ServiceLife is the cycles that a replacement buys, or 0 for the mean of NewLife.
	ServiceLife float64
	// Policy prices the choices. Empty is [Risk], or what the forecasts allow.
	Policy Policy
	// Start is the first day that can be booked. The fleet flies on the day before.
	Start    time.Time
	Calendar Calendar
	// Previous is the last plan, or nil. A job of it moves only to save MoveCost.
	Previous *Record
	MoveCost float64
	// Months is how far to look ahead for the batteries to order.
	Months int
	Seed   uint64
	Solver Solver
}

// Limits on a request.
const (
	maxScheduleValues = 40_000_000 // batteries times days
	maxMonths         = 36
)

func (r Request) validate() error {
	switch {
	case len(r.Assets) == 0:
		return data.Invalidf("there is no battery to plan")
	case r.Start.IsZero() || !r.NewLife.Known():
		return data.Invalidf("a request needs a start and the life of a new battery")
	case r.Calendar.Slots < 0:
		return data.Invalidf("the slots a day (`Slots`) are %d: want 0 or more", r.Calendar.Slots)
	case !(r.MoveCost >= 0) || math.IsInf(r.MoveCost, 0):
		return data.Invalidf("the cost of moving a job (`MoveCost`) is %v: want 0 or more", r.MoveCost)
	case r.Months < 0 || r.Months > maxMonths:
		return data.Invalidf("the months to look ahead (`Months`) are %d: want 0 to %d", r.Months, maxMonths)
	case len(r.Assets)*r.Stakes.Window > maxScheduleValues:
		return data.Invalidf("%d batteries times %d days is above the limit of %d: lower `Window`", len(r.Assets), r.Stakes.Window, maxScheduleValues)
	}
	return r.Stakes.Validate()
}

// priced is an asset with the cost of each of its choices.
type priced struct {
	Standing
	stakes life.Stakes // with its own missions a day
	costs  []float64
}

// price ages an asset to the morning before the start, and prices its choices.
func (r Request) price(asset Asset, policy Policy, meanLife float64) (priced, error) {
	p := priced{Standing: r.standing(asset), stakes: r.Stakes}
	p.stakes.PerDay = p.MissionsPerDay
	if err := cmp.Or(p.stakes.Validate(), policy.accepts(p.stakes, p.Forecast)); err != nil {
		return p, err
	}
	flown := p.flown()
	switch {
	case p.Grounded:
		// Each day on the ground costs a failure, more than any wait can cost
		// another battery, so it comes first. It costs two if no test can clear it.
		daily := p.stakes.Failure
		if p.Spent {
			daily *= 2
		}
		for day := range p.stakes.Window + 1 {
			p.costs = append(p.costs, float64(day+1)*daily)
		}
	case policy == SPO && (flown > 0 || p.stakes != r.Stakes) && favourite(p.Costs) < p.stakes.Window:
		// The costs hold for another day or pace: carry over the life that they imply.
		implied := float64(favourite(p.Costs)+1)*r.Stakes.PerDay - flown
		p.costs = p.stakes.Costs(p.stakes.DaysLeft(implied))
	default:
		p.costs = policy.costs(p.stakes, life.Forecast{Life: p.Left, Costs: p.Costs}, meanLife)
	}
	return p, nil
}

// warnOfPolicy says which assets a policy cannot judge well.
func (r Request) warnOfPolicy(assets []priced, policy Policy) (notices notice.List) {
	var offPace []string
	for _, p := range assets {
		if policy == SPO && (p.StaleDays > 0 && !p.Spent || p.stakes != r.Stakes) {
			offPace = append(offPace, p.Condition.Asset)
		}
	}
	if policy == Point || policy == Mean || r.onlyEstimates() {
		notices.Addf("plan-without-margin", "", "this plan rests on one estimate of each life and leaves no margin, so expect failures; an auto model and the risk policy price the risk")
	}
	return append(notices, naming("spo-off-pace", fmt.Sprintf("an spo model knows only fresh data at %g missions a day, so its plan is rough and may be late for", r.Stakes.PerDay), offPace)...)
}

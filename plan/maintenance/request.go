package maintenance

import (
	"cmp"
	"fmt"
	"math"
	"slices"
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
	// MaxRisk, unless 0, is the chance of end of life past which no battery flies.
	MaxRisk float64
	// Matched makes an aircraft's batteries one job, which takes one slot.
	// VisitCost is paid for each day on which an aircraft comes in.
	Matched   bool
	VisitCost float64
	// TestCost, unless nil, has a test booked wherever it is worth that much.
	TestCost *float64
	// ReplanEvery is the days until the next plan, whose jobs are final; 0 for 1.
	ReplanEvery int
	// Shown is the days that the plan's report shows. Later jobs are provisional.
	Shown int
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
	case !slices.ContainsFunc(r.Assets, func(a Asset) bool { return !a.Place.Off() }):
		return data.Invalidf("there is no battery to plan")
	case r.Start.IsZero() || !r.NewLife.Known():
		return data.Invalidf("a request needs a start and the life of a new battery")
	case r.Calendar.Slots < 0:
		return data.Invalidf("the slots a day (`Slots`) are %d: want 0 or more", r.Calendar.Slots)
	case !isCost(r.MoveCost):
		return data.Invalidf("the cost of moving a job (`MoveCost`) is %v: want 0 or more", r.MoveCost)
	case !(r.MaxRisk >= 0 && r.MaxRisk < 1):
		return data.Invalidf("the greatest risk (`MaxRisk`) is %v: want a share below 1, such as 0.01", r.MaxRisk)
	case r.MaxRisk > 0 && slices.ContainsFunc(r.Assets, func(a Asset) bool { return !a.Life.Known() }), r.MaxRisk > 0 && r.onlyEstimates():
		return data.Invalidf("`MaxRisk` needs a model that gives a risk, such as auto")
	case !isCost(r.VisitCost):
		return data.Invalidf("the cost of a visit (`VisitCost`) is %v: want 0 or more", r.VisitCost)
	case r.Months < 0 || r.Months > maxMonths:
		return data.Invalidf("the months to look ahead (`Months`) are %d: want 0 to %d", r.Months, maxMonths)
	case len(r.Assets)*r.Stakes.Window > maxScheduleValues:
		return data.Invalidf("%d batteries times %d days is above the limit of %d: lower `Window`", len(r.Assets), r.Stakes.Window, maxScheduleValues)
	}
	return cmp.Or(r.Stakes.Validate(), checkRoutine(r.TestCost, r.ReplanEvery, r.Stakes.Window))
}

func checkRoutine(testCost *float64, replanEvery, window int) error {
	switch {
	case testCost != nil && !isCost(*testCost):
		return data.Invalidf("the cost of a test (`TestCost`) is %v: want 0 or more", *testCost)
	case replanEvery < 0 || replanEvery > window:
		return data.Invalidf("the days between plans (`ReplanEvery`) are %d: want 1 up to the `Window` of %d", replanEvery, window)
	}
	return nil
}

func isCost(cost float64) bool { return cost >= 0 && !math.IsInf(cost, 0) }

// priced is an asset with the cost of each of its choices.
type priced struct {
	Standing
	stakes life.Stakes // with its own missions a day
	costs  []float64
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

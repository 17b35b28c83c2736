package voltplan

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/plan/mip"
)

// DefaultDays is how many days of a schedule are shown.
const DefaultDays = 7

// ScheduleOptions are those of [Schedule].
type ScheduleOptions struct {
	FleetOptions
	// Days are shown, and the window is at least as long; nil for [DefaultDays]
	// or a window that is shorter.
	Days *int
	// Slots is the replacements a day, where the calendar does not say; nil for 1.
	Slots *int
	// Spares are in stock beside the calendar's; nil for always enough.
	Spares *int
	// Calendars are tables of slots, unavailable aircraft, spares and pins.
	Calendars []string
	Pins      []maintenance.Pin
	// Previous is the last plan: a saved report's folder, or its plan.
	Previous string
	// MoveCost is that of moving a job of the previous plan; nil for 10.
	MoveCost *float64
	// MaxRisk, Matched, VisitCost, TestCost and ReplanEvery are as in a [maintenance.Request].
	MaxRisk, VisitCost float64
	Matched            bool
	TestCost           *float64
	ReplanEvery        int
	// With a Register, the plan follows on from its last, and is issued in Who's name
	// unless it is a Draft. Seen is as in an [Entry]. Changes are tried on a draft's calendar.
	Draft   bool
	Who     string
	Seen    int64
	Changes []register.Arrangement
	// Months is how far ahead the batteries to order are estimated; nil for 6.
	Months *int
	// Policy prices the choices; empty for risk, or what the model allows.
	Policy maintenance.Policy
	// WriteMPS is a file to which the problem is written as a MILP.
	WriteMPS string
	Solving
}

// WithDefaults returns the options with every default filled in that does not
// depend on the records or the model.
func (o ScheduleOptions) WithDefaults() ScheduleOptions {
	orDefault(&o.Slots, 1)
	orDefault(&o.MoveCost, 10)
	orDefault(&o.Months, 6)
	orDefault(&o.Seed, 1)
	o.setDefaults()
	return o
}

// Schedule gives each battery a day in the hangar or postpones it, at the least
// cost in failures and wasted life. Pins that cannot all be kept give an error
// that wraps [plan.ErrInfeasible].
func Schedule(ctx context.Context, o ScheduleOptions) (*ScheduleResult, error) {
	o = o.WithDefaults()
	account := newAccount(o.Records, append([]string{o.Model, o.Fleet, o.Register}, o.Calendars...)...)
	request, ofCalendar, err := o.request()
	if err != nil {
		return nil, err
	}
	fleet, err := account.assess(ctx, o.FleetOptions, true)
	if err != nil {
		return nil, err
	}
	if request.Stakes, err = o.stakesFor(fleet.model); err != nil {
		return nil, err
	}
	request.Assets, request.Start, request.NewLife = fleet.request.Assets, fleet.request.Start, fleet.request.NewLife
	request.ServiceLife = fleet.model.ServiceLife(request.Stakes)
	request.Shown = min(valueOr(o.Days, DefaultDays), request.Stakes.Window)
	if err := o.follow(&request, fleet.registered); err != nil {
		return nil, err
	}
	plan, err := maintenance.Plan(ctx, request)
	if err != nil {
		return nil, err
	}
	if err := writeMPS(ctx, o.WriteMPS, func() (*mip.Model, error) { return plan.MILP(), nil }); err != nil {
		return nil, err
	}
	if fleet.model.Cap > 0 {
		account.notef("model-capped", "", "this model was trained with `Cap`, so young batteries look older than they are: train one without it to plan with")
	}
	unkept := fleet.unkept()
	keeps := len(unkept) > 0 && !o.Draft && keptLimit(fleet.registered.state).EOL == nil
	if !keeps {
		account.note(unkept)
	}
	account.note(fleet.ofSheet, ofCalendar, plan.Notices, fleet.others) // the sheets' first, as the printed page has room for few
	account.close()
	r := newScheduleResult(plan)
	r.FollowsOn, r.TrackRecord, r.Account = request.Previous != nil, fleet.track, account
	if fleet.registered == nil {
		return r, nil
	}
	r.LastEvent = fleet.registered.last
	if len(fleet.registered.issues) > 0 {
		r.Previous = &fleet.registered.issues[0]
	}
	entry := Entry{Register: o.Register, Who: o.Who, Seen: cmp.Or(o.Seen, r.LastEvent)}
	if keeps {
		if err := r.keepLimit(ctx, fleet.model.EndOfLife, &entry); err != nil {
			return nil, err
		}
	}
	if !o.Draft {
		if err := r.issue(ctx, entry); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// follow adds a register's calendar, stock and last plan to a request.
func (o ScheduleOptions) follow(r *maintenance.Request, log *registered) error {
	if len(o.Changes) > 0 && (log == nil || !o.Draft) {
		return notice.Invalidf("changes can be tried only on a `Draft` from a `Register`")
	}
	if log == nil {
		return nil
	}
	if len(o.Calendars) > 0 {
		return notice.Invalidf("a `Register` has its own calendar: import this one into it, and leave it out here")
	}
	for _, change := range o.Changes {
		if err := checkChange(log.state, change); err != nil {
			return err
		}
		log.state.Apply(arranging(change))
	}
	addArrangements(r, log.state)
	if r.Previous == nil && len(log.issues) > 0 {
		r.Previous = &log.issues[0].Plan
	}
	return nil
}

// request reads all that does not depend on the fleet.
func (o ScheduleOptions) request() (r maintenance.Request, notices notice.List, err error) {
	r = maintenance.Request{MoveCost: *o.MoveCost, Months: *o.Months, Seed: *o.Seed, Calendar: maintenance.Calendar{Slots: *o.Slots, Pins: listOf(o.Pins)}}
	r.MaxRisk, r.Matched, r.VisitCost, r.TestCost, r.ReplanEvery = o.MaxRisk, o.Matched, o.VisitCost, o.TestCost, o.ReplanEvery
	if o.Policy != "" {
		if r.Policy, err = maintenance.ParsePolicy(string(o.Policy)); err != nil {
			return r, nil, err
		}
	}
	if o.Previous != "" {
		r.Previous, err = readSchedule(o.Previous)
		if errors.Is(err, fs.ErrNotExist) {
			err = notice.Invalidf("`Previous` %s: there is no plan there; leave it out for the first plan", o.Previous)
		}
		if err != nil {
			return r, nil, err
		}
	}
	r.Solver.TimeLimit = o.TimeLimit
	if r.Solver.HiGHS, err = o.Open(); err != nil {
		return r, nil, err
	}
	if o.Spares != nil {
		if *o.Spares < 0 {
			return r, nil, notice.Invalidf("`Spares` %d: want 0 or more", *o.Spares)
		}
		r.Calendar.Deliveries = []maintenance.Delivery{{Count: *o.Spares}}
	}
	for _, path := range o.Calendars {
		more, err := r.Calendar.ReadWithNotices(path, o.Tables)
		if err != nil {
			return r, nil, err
		}
		notices = append(notices, more...)
	}
	return r, notices, nil
}

// readSchedule reads a saved plan, or that of a folder.
func readSchedule(path string) (*maintenance.Record, error) {
	path = PlanPath(path)
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return maintenance.DecodeRecord(path, content)
}

// stakes returns those of the options, or those that a model was trained for if
// it has any and the options do not contradict them.
func (o ScheduleOptions) stakes(trained *life.Stakes) (life.Stakes, error) {
	usual, days := life.DefaultStakes(), valueOr(o.Days, DefaultDays)
	usual.Window = max(usual.Window, days, o.ReplanEvery)
	s := o.over(usual)
	switch {
	case days < 1:
		return s, notice.Invalidf("`Days` %d: want 1 or more", days)
	case o.Days != nil && days > s.Window:
		return s, notice.Invalidf("`Days` %d is longer than `Window` %d: the plan must look at least as far as it shows", days, s.Window)
	case trained == nil || s.Validate() != nil:
		return s, s.Validate()
	}
	switch asked := o.over(*trained); {
	case asked.Window != trained.Window, o.Days != nil && days > trained.Window:
		return s, notice.Invalidf("an spo model has a fixed window, this one of %d days: train it with `Window` %d, or use another model", trained.Window, s.Window)
	case asked.Replacement != trained.Replacement, asked.Failure != trained.Failure:
		return s, notice.Invalidf("this spo model was trained for a replacement cost of %g and a failure cost of %g: train it again to change them", trained.Replacement, trained.Failure)
	}
	return *trained, nil
}

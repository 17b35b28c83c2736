package maintenance

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/notice"
)

// Schedule is a plan of least cost for a fleet, with the reasons for it.
type Schedule struct {
	Record
	Policy Policy
	// Jobs has every battery: the grounded, then those with a day by date, then
	// the postponed by risk.
	Jobs []Job
	// Fleet has every battery as it stands, in the order of the request.
	Fleet []Standing
	// SlotWorth is what one more slot would save on each day, and SpareWorth
	// what one more spare in stock would.
	SlotWorth  []float64
	SpareWorth float64
	Changes    []Change // since the previous plan, as in the record
	Orders     []Order  // for each coming month
	Warnings   []string // the messages of Notices
	Notices    notice.List
}

// Plan returns the schedule of least cost, which has passed [Record.Check].
// Pins that cannot all be kept give an error that wraps plan.ErrInfeasible and
// names them.
func Plan(ctx context.Context, r Request) (*Schedule, error) {
	if err := r.validate(); err != nil {
		return nil, err
	}
	s := &Schedule{Policy: cmp.Or(r.Policy, r.defaultPolicy())}
	terms := Terms{Policy: s.Policy, Stakes: r.Stakes, ServiceLife: cmp.Or(r.ServiceLife, r.NewLife.Mean()), ReplanEvery: r.ReplanEvery}
	var ofDates notice.List
	s.Fleet, ofDates = r.Standings()
	flying := slices.DeleteFunc(slices.Clone(s.Fleet), func(b Standing) bool { return b.Place.Off() })
	assets, err := parallel.Map(ctx, len(flying), func(i int) (priced, error) {
		basis := flying[i].basis()
		costs, err := terms.price(basis)
		return priced{flying[i], terms.stakesOf(basis), costs}, err
	})
	if err != nil {
		return nil, err
	}
	s.Notices = slices.Concat(r.warnOfPolicy(assets, s.Policy), ofDates, r.Calendar.warnOfWeekend())
	if err := s.pose(r, terms, assets); err != nil {
		return nil, err
	}
	if err := s.bookTests(r, assets); err != nil {
		return nil, err
	}
	wanted, err := s.solve(ctx, r.Solver)
	if err != nil {
		return nil, err
	}
	s.ground(assets)
	s.dropLateTests()
	if err := s.Check(); err != nil {
		return nil, err
	}
	s.explain(assets, wanted)
	if r.Previous != nil {
		s.cancel(r.Previous)
		s.Changes = s.changesSince(r.Previous)
	}
	s.Changed, s.Orders, s.Warnings = s.Changes, s.orders(r, assets), s.Notices.Messages()
	return s, nil
}

// ground notes from when each aircraft waits for its battery.
func (r *Record) ground(assets []priced) {
	for i, p := range assets {
		e := &r.Entries[i]
		if deadline := p.Deadline.Day; p.Grounded {
			e.GroundedFrom = 1
		} else if deadline > 0 && deadline < cmp.Or(e.due(), len(r.Slots)+1) {
			e.GroundedFrom = deadline
		}
	}
}

// defaultPolicy makes the most of the forecasts.
func (r Request) defaultPolicy() Policy {
	switch {
	case r.Assets[0].Due.Known():
		return EndToEnd
	case !r.Assets[0].Life.Known():
		return SPO
	case r.onlyEstimates():
		return Point
	}
	return Risk
}

// onlyEstimates tells whether the forecasts are single lives with no spread.
func (r Request) onlyEstimates() bool {
	spread := func(a Asset) bool { return !a.Life.IsPoint() }
	return !slices.ContainsFunc(r.Assets, spread) && slices.ContainsFunc(r.Assets, func(a Asset) bool { return a.Life.Mean() > 0 })
}

// pose fills in the record, all but the answer.
func (s *Schedule) pose(r Request, terms Terms, assets []priced) error {
	s.Record = Record{
		Kind: RecordKind, Version: recordVersion, Start: midnight(r.Start), Shown: r.Shown,
		MoveCost: r.MoveCost, Matched: r.Matched, VisitCost: r.VisitCost, Terms: &terms,
	}
	s.Deliveries = r.Calendar.deliveriesFrom(s.Start, r.Stakes.Window)
	closed := map[string][]int{}
	for _, p := range assets {
		closed[p.Aircraft] = nil
	}
	var unknown []string
	for _, closure := range r.Calendar.Closures {
		if _, known := closed[closure.Aircraft]; !known && !slices.Contains(unknown, closure.Aircraft) {
			unknown = append(unknown, closure.Aircraft)
		}
	}
	s.Notices = append(s.Notices, naming("aircraft-unknown", "the calendar names aircraft that are not in the fleet (is `Fleet` missing?)", unknown)...)
	for day := 1; day <= r.Stakes.Window; day++ {
		date := s.Date(day)
		slots, settled := r.Calendar.slotsOn(date)
		if !settled {
			return data.Invalidf("the calendar gives two different numbers of slots for %s", date.Format("Monday "+time.DateOnly))
		}
		s.Slots = append(s.Slots, r.Calendar.free(date, slots))
		for _, closure := range r.Calendar.Closures {
			if closure.covers(date) && !slices.Contains(closed[closure.Aircraft], day) {
				closed[closure.Aircraft] = append(closed[closure.Aircraft], day)
			}
		}
	}
	for _, p := range assets {
		s.Entries = append(s.Entries, Entry{Asset: p.Condition.Asset, Aircraft: p.Aircraft, Costs: p.costs, Closed: closed[p.Aircraft], Basis: new(p.basis())})
	}
	if len(s.entriesByAsset()) < len(s.Entries) {
		return data.Invalidf("two batteries of the fleet have the same name")
	}
	s.followOn(r.Previous)
	return s.pin(r.Calendar)
}

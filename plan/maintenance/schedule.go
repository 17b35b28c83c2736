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
	Changes    []Change // since the previous plan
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
	meanLife := cmp.Or(r.ServiceLife, r.NewLife.Mean())
	assets, err := parallel.Map(ctx, len(r.Assets), func(i int) (priced, error) { return r.price(r.Assets[i], s.Policy, meanLife) })
	if err != nil {
		return nil, err
	}
	for _, p := range assets {
		s.Fleet = append(s.Fleet, p.Standing)
	}
	s.Notices = append(r.warnOfPolicy(assets, s.Policy), r.warnOfDates(s.Fleet)...)
	if err := s.pose(r, assets); err != nil {
		return nil, err
	}
	problem := s.Problem()
	assignment, proved, err := r.Solver.Solve(ctx, problem)
	if err != nil {
		return nil, err
	}
	if !proved {
		s.Notices.Addf("solver-stopped", "", "HiGHS reached the time limit, so this is the built-in method's plan, which is optimal too")
	}
	for i, day := range assignment.Days {
		s.Entries[i].Day = day
	}
	s.Objective = assignment.Cost
	if err := s.Check(); err != nil {
		return nil, err
	}
	s.explain(assets, problem, assignment)
	s.Changes, s.Orders = s.changesSince(r.Previous), s.orders(r, assets)
	s.Warnings = s.Notices.Messages()
	return s, nil
}

// defaultPolicy makes the most of the forecasts.
func (r Request) defaultPolicy() Policy {
	switch {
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
func (s *Schedule) pose(r Request, assets []priced) error {
	s.Record = Record{Kind: RecordKind, Version: recordVersion, Start: midnight(r.Start), MoveCost: r.MoveCost}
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
		s.Slots = append(s.Slots, slots)
		for _, closure := range r.Calendar.Closures {
			if closure.covers(date) && !slices.Contains(closed[closure.Aircraft], day) {
				closed[closure.Aircraft] = append(closed[closure.Aircraft], day)
			}
		}
	}
	for _, p := range assets {
		s.Entries = append(s.Entries, Entry{Asset: p.Condition.Asset, Aircraft: p.Aircraft, Costs: p.costs, Closed: closed[p.Aircraft]})
	}
	if len(s.entriesByAsset()) < len(s.Entries) {
		return data.Invalidf("two batteries of the fleet have the same name")
	}
	s.followOn(r.Previous)
	return s.pin(r.Calendar)
}

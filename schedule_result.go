package voltplan

import (
	"github.com/voltplan/voltplan/plan/maintenance"
)

// ScheduleResult is the coming days' replacements.
type ScheduleResult struct {
	Objective float64            `json:"objective"`
	Policy    maintenance.Policy `json:"policy"`
	Start     Date               `json:"start"`
	Days      int                `json:"days"`   // shown
	Window    int                `json:"window"` // days planned
	// Replacements are the jobs on the days shown, and Later those with a date after them.
	Replacements []Job `json:"replacements"`
	Later        []Job `json:"later"`
	// Exposed are later than they should be.
	Exposed           []Job        `json:"exposed"`
	DoNotFly          []Job        `json:"do_not_fly"`
	Tests             []Test       `json:"tests"`
	Slots             []DaySlots   `json:"slots"`
	OneMoreSpareSaves float64      `json:"one_more_spare_saves"`
	Changes           []Change     `json:"changes"`
	Orders            []Order      `json:"orders"`
	Assets            []Prediction `json:"assets"`
	// Gap is the most by which a plan with visits may cost more than the best.
	Gap float64 `json:"gap"`
	// With a register, LastEvent is the last that the plan knows of, and Issued is
	// its own, unless it is a draft.
	LastEvent   int64        `json:"last_event,omitempty"`
	Issued      int64        `json:"issued,omitempty"`
	TrackRecord *TrackRecord `json:"track_record,omitempty"`

	Plan *maintenance.Schedule `json:"-"`
	// Previous is the register's last plan, or nil.
	Previous  *Issue `json:"-"`
	FollowsOn bool   `json:"-"` // there was a previous plan
	Account
}

// Job is a battery's place in a schedule.
type Job struct {
	Asset    string `json:"asset"`
	Aircraft string `json:"aircraft"`
	Date     Date   `json:"date"`
	Risk     Number `json:"risk"`      // of its end coming before that
	WaitCost Number `json:"wait_cost"` // of one more day
	Health   Number `json:"health"`
	LifeLeft
	// DoNotFly holds from GroundedFrom until it is replaced or cleared.
	DoNotFly     bool `json:"do_not_fly"`
	GroundedFrom Date `json:"grounded_from"`
	// Warning is the part of the Note that says so.
	Warning        string `json:"-"`
	Note           string `json:"note"`
	Pinned         bool   `json:"pinned"`
	Exposed        bool   `json:"exposed"`
	LandingMarginV Number `json:"landing_margin_v"`
}

// Test is a capacity test that a schedule books.
type Test struct {
	Asset    string `json:"asset"`
	Aircraft string `json:"aircraft"`
	Date     Date   `json:"date"`
	Reason   string `json:"reason"`
}

// DaySlots is the hangar on one day.
type DaySlots struct {
	Date         Date    `json:"date"`
	Slots        int     `json:"slots"`
	OneMoreSaves float64 `json:"one_more_saves"`
}

// Change is how a job differs from the previous plan.
type Change struct {
	Asset  string `json:"asset"`
	Change string `json:"change"`
	From   Date   `json:"from"`
	To     Date   `json:"to"`
}

// Order is the batteries that one month calls for, with 90% intervals.
type Order struct {
	Month      string `json:"month"` // such as "2027-01"
	Supplied   int    `json:"supplied"`
	Needed     int    `json:"needed"`
	NeededP05  int    `json:"needed_p05"`
	NeededP95  int    `json:"needed_p95"`
	ToOrder    int    `json:"to_order"`
	ToOrderP05 int    `json:"to_order_p05"`
	ToOrderP95 int    `json:"to_order_p95"`
}

func newScheduleResult(s *maintenance.Schedule) *ScheduleResult {
	days := s.Shown
	r := &ScheduleResult{
		Objective: s.Objective, Policy: s.Policy, Start: Date{s.Start}, Days: days, Window: len(s.Slots), OneMoreSpareSaves: s.SpareWorth,
		Assets: predictions(s.Fleet), Gap: s.Gap, Plan: s,
	}
	r.Replacements, r.Later = mapped(s.Within(days), r.JobOf), mapped(s.After(days), r.JobOf)
	r.Exposed, r.DoNotFly = mapped(s.Exposed(), r.JobOf), mapped(s.Grounded(), r.JobOf)
	r.Tests = mapped(s.Tests(), func(j maintenance.Job) Test { return Test{j.Asset, j.Aircraft, Date{s.Date(j.Test)}, j.TestReason} })
	for i, worth := range s.SlotWorth {
		r.Slots = append(r.Slots, DaySlots{Date{s.Date(i + 1)}, s.Slots[i], worth})
	}
	r.Changes = mapped(s.Changes, changeOf)
	r.Orders = mapped(s.Orders, func(o maintenance.Order) Order {
		return Order{o.Month.Format("2006-01"), o.Supplied, o.Needed.Median, o.Needed.Low, o.Needed.High, o.ToOrder.Median, o.ToOrder.Low, o.ToOrder.High}
	})
	return r
}

func changeOf(c maintenance.Change) Change {
	return Change{c.Asset, string(c.Kind), Date{c.From}, Date{c.To}}
}

// ChangesFrom lists the jobs whose dates differ from those of another plan.
func (r *ScheduleResult) ChangesFrom(other *ScheduleResult) []Change {
	return mapped(r.Plan.ChangesFrom(&other.Plan.Record), changeOf)
}

// Differs tells whether the days shown hold work or a grounding that the register's
// last plan does not, or lack some of its that is still to be done.
func (r *ScheduleResult) Differs() bool {
	return r.Previous != nil && r.Plan.Differs(&r.Previous.Plan)
}

// Listed are the jobs that an engineer should read.
func (r *ScheduleResult) Listed() []Job { return mapped(r.Plan.Listed(), r.JobOf) }

// JobOf sums up one of the plan's jobs.
func (r *ScheduleResult) JobOf(j maintenance.Job) Job {
	var grounded Date
	if j.GroundedFrom != 0 {
		grounded.Time = r.Plan.Date(j.GroundedFrom)
	}
	return Job{
		GroundedFrom: grounded, Note: r.Plan.Note(j), Warning: r.Plan.Warning(j),
		Asset: j.Asset, Aircraft: j.Aircraft, Date: Date{j.Date}, Risk: Number(j.Risk), WaitCost: Number(j.WaitCost), Health: Number(j.Health),
		LifeLeft: lifeLeft(j.Life), DoNotFly: j.GroundedFrom != 0, Pinned: j.Pin != 0, Exposed: j.Exposed(), LandingMarginV: Number(j.Landing.MarginV()),
	}
}

// Supersede makes the plan a later revision than any that is saved in a folder,
// so that a calendar takes its events in the place of that one's.
func (r *ScheduleResult) Supersede(dir string) {
	if replaced, err := readSchedule(dir); err == nil {
		r.Plan.Supersede(replaced)
	}
}

package web

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/report"
)

// task is a job or a test, with the form that marks it as done.
type task struct {
	voltplan.Job
	What, Why string
	When      voltplan.Date
	Form      *form
}

// grounding is a pack that must not fly now, or from a day that Why gives.
type grounding struct{ Aircraft, Asset, Why string }

// groundedToday are the packs that may not make the day's first flight, whether
// or not they are to be replaced before it.
func groundedToday(fleet []maintenance.Standing) (packs []grounding) {
	for _, s := range fleet {
		switch {
		case s.Place.Off():
		case s.Grounded:
			packs = append(packs, grounding{s.Aircraft, s.Asset.Asset, s.Why()})
		case s.Barred():
			packs = append(packs, grounding{s.Aircraft, s.Asset.Asset, "until replaced: at " + s.Deadline.Reason})
		}
	}
	return packs
}

// groundedBy adds to those the packs that a plan grounds later, and says it in the plan's words.
func groundedBy(week *voltplan.ScheduleResult) (packs []grounding) {
	listed := map[string]bool{}
	for _, j := range week.DoNotFly {
		listed[j.Asset], packs = true, append(packs, grounding{j.Aircraft, j.Asset, strings.TrimLeft(strings.TrimPrefix(j.Warning, "DO NOT FLY"), ": ")})
	}
	return append(slices.DeleteFunc(groundedToday(week.Plan.Fleet), func(g grounding) bool { return listed[g.Asset] }), packs...)
}

type todayPage struct {
	Answer      string
	Grounded    []grounding
	Due, Coming []task
	Issued      *voltplan.Issue
	Stale       bool // the plan differs from the one issued
	Warnings    []string
}

// mostComing is how many of the later tasks the first page shows.
const mostComing = 30

func (v *visit) today() error {
	week, err := v.current(v.r.Context(), v.spell)
	if err != nil {
		return v.withoutPlan(err)
	}
	text, err := report.Text(week)
	if err != nil {
		return err
	}
	p := todayPage{Answer: text.Answer, Grounded: groundedBy(week), Issued: week.Previous, Stale: week.Differs(), Warnings: week.Warnings}
	var tasks []task
	for _, j := range week.Plan.Tests() {
		if j.Test <= week.Days {
			tasks = append(tasks, task{week.JobOf(j), "Test", j.TestReason, voltplan.Date{Time: week.Plan.Date(j.Test)}, v.newForm("test", j.Asset, week.LastEvent, "battery", j.Asset)})
		}
	}
	for _, j := range week.Replacements {
		tasks = append(tasks, task{j, "Replace", j.Note, j.Date, v.newForm("replace", j.Asset, week.LastEvent, "battery", j.Asset)})
	}
	slices.SortStableFunc(tasks, func(a, b task) int { return a.When.Compare(b.When.Time) })
	for _, t := range tasks {
		if t.When.Format(time.DateOnly) == v.date() {
			p.Due = append(p.Due, t)
		} else if len(p.Coming) < mostComing {
			p.Coming = append(p.Coming, t)
		}
	}
	return v.show("today", "Today", p)
}

type noPlanPage struct {
	Why      string
	Grounded []grounding
	// Unknown says that not even those could be told.
	Unknown bool
	Pins    []pin
}

// withoutPlan says why there is no plan, and still what must not fly.
func (v *visit) withoutPlan(why error) error {
	if errors.Is(why, voltplan.ErrNoRegister) {
		return why
	}
	p := noPlanPage{Why: v.sentence(why.Error())}
	predicted, err := voltplan.Predict(v.r.Context(), v.draft().FleetOptions)
	p.Unknown = err != nil
	if err == nil {
		p.Grounded = groundedToday(predicted.Fleet)
	}
	fleet, err := voltplan.FleetShow(v.r.Context(), v.options.Register)
	if err != nil {
		return err
	}
	for _, given := range fleet.Pins {
		p.Pins = append(p.Pins, pin{given.Asset, voltplan.Date{Time: given.Date}, v.newForm("change", given.Asset, fleet.LastEvent, "kind", "pin", "name", given.Asset)})
		p.Pins[len(p.Pins)-1].Lift.Button = "Lift the pin"
	}
	return v.show("no-plan", "No plan", p)
}

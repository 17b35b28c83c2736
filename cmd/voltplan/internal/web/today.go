package web

import (
	"errors"
	"slices"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/report"
)

// task is a job or a test, with the form that marks it as done.
type task struct {
	voltplan.Job
	What, Why string
	When      voltplan.Date
	Form      *form
}

type todayPage struct {
	Answer string
	// Grounded must not fly now, or from a day that their notes give.
	Grounded    []voltplan.Job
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
	p := todayPage{Answer: text.Answer, Grounded: week.DoNotFly, Issued: week.Previous, Stale: week.Differs(), Warnings: week.Warnings}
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
	Grounded []voltplan.Prediction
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
		p.Grounded = slices.DeleteFunc(predicted.Assets, func(a voltplan.Prediction) bool { return !a.DoNotFly || a.Aircraft == "" })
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

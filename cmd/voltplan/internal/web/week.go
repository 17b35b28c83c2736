package web

import (
	"bytes"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/report/display"
)

type weekPage struct {
	*voltplan.ScheduleResult
	Text  display.Text
	Chart display.Gantt
	Jobs  []voltplan.Job
	// Names are the batteries that can be pinned, those with a job first.
	Names []string
	// Typed are the fields of a change that is being tried, and Trial what it does.
	Typed url.Values
	Trial *trial
	Issue *form
	// Subscribe is the calendar's address.
	Subscribe string
}

// trial is a change that has been planned with, but not entered.
type trial struct {
	What, Cost string
	Moves      []voltplan.Change
	Accept     *form
}

type pin struct {
	Asset string
	Date  voltplan.Date
	Lift  *form
}

// ganttRows is how many jobs the chart has.
const ganttRows = 40

func (v *visit) week() error {
	current, err := v.current(v.r.Context(), v.spell)
	if err != nil {
		return v.withoutPlan(err)
	}
	p := weekPage{ScheduleResult: current, Typed: v.r.URL.Query(), Issue: v.newForm("issue", "", current.LastEvent), Subscribe: v.scheme() + "://" + v.r.Host + "/calendar.ics"}
	if v.Token != "" {
		p.Subscribe += "?key=" + v.key("calendar")
	}
	if p.Typed.Has("kind") {
		if err := v.try(&p); err != nil {
			v.refuse(err)
		}
	}
	if p.Text, err = report.Text(p.ScheduleResult); err != nil {
		return err
	}
	p.Chart, p.Jobs, p.Text.Tables = report.Gantt(p.ScheduleResult, ganttRows), p.Listed(), p.Text.Tables[1:] // the page has its own table of the jobs
	for _, j := range current.Plan.Jobs {
		p.Names = append(p.Names, j.Asset)
	}
	return v.show("week", "The week", p)
}

// try plans with the change that was typed, and shows that plan in place of the current one.
func (v *visit) try(p *weekPage) error {
	change, err := changeOf(p.Typed)
	if err != nil {
		return err
	}
	o := v.draft()
	o.Changes = []register.Arrangement{change}
	tried, err := voltplan.Schedule(v.r.Context(), o)
	if err != nil {
		return err
	}
	tried.Spell(v.spell)
	p.Trial = &trial{What: voltplan.Describe(change), Cost: "It costs nothing more.", Moves: tried.ChangesFrom(p.ScheduleResult), Accept: v.newForm("change", "", tried.LastEvent, "back", "/week")}
	if extra := display.Rounded(tried.Objective-p.Objective, 1); extra > 0 {
		p.Trial.Cost = fmt.Sprintf("It costs %s more.", display.Number(extra, 1))
	} else if extra < 0 {
		p.Trial.Cost = fmt.Sprintf("It saves %s.", display.Number(-extra, 1))
	}
	for _, f := range changeFields {
		p.Trial.Accept.Values.Set(f.Name, p.Typed.Get(f.Name))
	}
	p.ScheduleResult = tried
	return nil
}

var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".csv": "text/csv; charset=utf-8", ".ics": "text/calendar; charset=utf-8", ".json": "application/json",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

// download gives one of the files of the current plan's report.
func (v *visit) download() error {
	current, err := v.current(v.r.Context(), v.spell)
	if err != nil {
		return err
	}
	whole, err := report.New(v.r.Context(), current)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(whole.Files, func(f report.File) bool { return f.Name == v.r.PathValue("file") })
	if i < 0 {
		return errNotFound
	}
	return v.send(whole.Files[i])
}

// calendar gives the plan that was last issued.
func (v *visit) calendar() error {
	issue, err := voltplan.LastIssue(v.r.Context(), v.options.Register)
	if err != nil {
		return err
	}
	return v.send(report.CalendarFile(issue))
}

func (v *visit) send(file report.File) error {
	var content bytes.Buffer
	if err := file.Write(&content); err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", contentTypes[path.Ext(file.Name)])
	if !strings.HasSuffix(file.Name, ".html") {
		v.w.Header().Set("Content-Disposition", `attachment; filename="`+file.Name+`"`)
	}
	v.w.WriteHeader(http.StatusOK)
	_, _ = content.WriteTo(v.w) // a visitor who has left needs no file
	return nil
}

package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/report/display"
)

// row is a pack of the fleet. One that is not planned has an empty Job.
type row struct {
	voltplan.Prediction
	Job voltplan.Job
	// Grounded says that the first page lists it as not to be flown.
	Grounded bool
}

// Now is the life that it has left today.
func (r row) Now() voltplan.LifeLeft {
	return voltplan.LifeLeft{P05: r.NowP05, P50: r.NowP50, P95: r.NowP95}
}

// danger orders packs by risk, with those that must not fly above any.
func (r row) danger() float64 {
	switch {
	case r.Job.Asset == "":
		return -1
	case r.Grounded:
		return 2
	case !r.Job.Risk.Known():
		return 0
	}
	return float64(r.Job.Risk)
}

// column is one of the fleet's table, by which it can be sorted.
type column struct {
	Key, Label string
	Number     bool
	compare    func(a, b row) int
}

var columns = []column{
	{"name", "pack", false, func(a, b row) int { return strings.Compare(a.Asset, b.Asset) }},
	{"aircraft", "aircraft", false, func(a, b row) int { return strings.Compare(a.Aircraft, b.Aircraft) }},
	{"health", "health", true, func(a, b row) int { return cmp.Compare(a.Health, b.Health) }},
	{"cycles", "cycles", true, func(a, b row) int { return b.Cycles - a.Cycles }},
	{"left", "missions left (90%)", true, func(a, b row) int { return cmp.Compare(a.NowP50, b.NowP50) }},
	{"risk", "risk", true, func(a, b row) int {
		return cmp.Or(cmp.Compare(b.danger(), a.danger()), cmp.Compare(a.NowP50, b.NowP50))
	}},
}

type fleetPage struct {
	Rows    []row
	Columns []column
	Sort    string
	// All is the register's own list, with the packs that are out of service.
	All *voltplan.FleetResult
	// NoPlan says that there is nothing but that list.
	NoPlan bool
}

func rowsOf(week *voltplan.ScheduleResult) []row {
	jobs, rows := map[string]maintenance.Job{}, make([]row, len(week.Assets))
	for _, j := range week.Plan.Jobs {
		jobs[j.Asset] = j
	}
	grounded := map[string]bool{}
	for _, g := range groundedBy(week) {
		grounded[g.Asset] = true
	}
	for i, a := range week.Assets {
		rows[i].Prediction, rows[i].Grounded = a, grounded[a.Asset]
		if j, planned := jobs[a.Asset]; planned {
			rows[i].Job = week.JobOf(j)
		}
	}
	return rows
}

func (v *visit) fleet() (err error) {
	p := fleetPage{Columns: columns, Sort: "risk"}
	week, err := v.current(v.r.Context(), v.spell)
	if err != nil || v.r.URL.Query().Has("all") {
		p.NoPlan = err != nil
		if p.All, err = voltplan.FleetShow(v.r.Context(), v.options.Register); err != nil {
			return err
		}
		return v.show("fleet", "The fleet", p)
	}
	by := columns[len(columns)-1]
	if i := slices.IndexFunc(columns, func(c column) bool { return c.Key == v.r.URL.Query().Get("sort") }); i >= 0 {
		by = columns[i]
	}
	p.Rows, p.Sort = rowsOf(week), by.Key
	slices.SortStableFunc(p.Rows, by.compare)
	return v.show("fleet", "The fleet", p)
}

type packView struct {
	voltplan.Battery
	// Now is nil for a pack that is not forecast.
	Now      *row
	Reason   string
	NoPlan   bool
	Chart    *display.Chart
	Events   []undoable
	Forms    []*form
	Warnings []string
}

type undoable struct {
	voltplan.Event
	Undo *form
}

func (v *visit) pack() error {
	name := v.r.URL.Query().Get("name")
	story, err := voltplan.FleetHistory(v.r.Context(), v.options.Register, name)
	if err != nil {
		return err
	}
	p := packView{Battery: story.Battery, Reason: "It is in no aircraft, so it is not planned."}
	if week, err := v.current(v.r.Context(), v.spell); err != nil {
		p.Reason, p.NoPlan = v.sentence(err.Error()), true
	} else {
		p.describe(week)
	}
	for _, e := range slices.Backward(story.Events) {
		p.Events = append(p.Events, undoable{Event: e})
		if e.UndoneBy == 0 && e.Kind != "listed" {
			p.Events[len(p.Events)-1].Undo = v.newForm("undo", "event "+strconv.FormatInt(e.ID, 10), story.LastEvent, "event", strconv.FormatInt(e.ID, 10))
		}
	}
	for _, kind := range map[string][]string{
		"installed": {"test", "replace", "install", "remove"}, "unplaced": {"test", "replace", "install", "remove"},
		"spare": {"test", "install", "remove"}, "removed": {"test", "install", "remove"},
	}[p.Status] {
		p.Forms = append(p.Forms, v.newForm(kind, name, story.LastEvent, "battery", name))
	}
	return v.show("pack", "Pack "+name, p)
}

// describe adds what a plan says of the pack.
func (p *packView) describe(week *voltplan.ScheduleResult) {
	name := p.Battery.Battery
	i := slices.IndexFunc(week.Assets, func(a voltplan.Prediction) bool { return a.Asset == name })
	if i < 0 {
		return
	}
	standing := week.Plan.Fleet[i]
	p.Now = &rowsOf(week)[i]
	if len(standing.Path.Readings) > 0 {
		p.Chart = new(report.HealthChart(standing.Condition))
		p.Chart.Title = "Its readings (orange where not trusted), its end of life (dashed), and the median and 90% band ahead"
	}
	if standing.Place.Off() && standing.Grounded {
		p.Reason = "DO NOT INSTALL: " + standing.Why() + "."
	}
	for _, j := range week.Plan.Where(func(j maintenance.Job) bool { return j.Asset == name }) {
		p.Reason = week.Plan.Reason(j)
	}
	for _, n := range week.Notices {
		if n.Subject == name {
			p.Warnings = append(p.Warnings, n.Message)
		}
	}
}

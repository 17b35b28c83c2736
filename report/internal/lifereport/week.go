package lifereport

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Week shows a schedule.
type Week struct {
	*maintenance.Schedule
	Track     *voltplan.TrackRecord // or nil
	FollowsOn bool                  // there was a previous plan
	Simulated bool
	Warnings  []string // the plan's own among them
}

func day(date time.Time) string {
	if date.IsZero() {
		return report.Missing
	}
	return date.Format("Mon " + time.DateOnly)
}

func isShort(j maintenance.Job) bool { return j.HeldBy == maintenance.Shortage }

// worrying is the risk from which a job that is late makes the headline.
const worrying = 0.01

// Answer is the result in a sentence. What must not fly comes first.
func (w Week) Answer() string {
	var parts []string
	add := func(format string, holds func(maintenance.Job) bool) {
		if jobs := w.Where(holds); len(jobs) > 0 {
			parts = append(parts, fmt.Sprintf(format, aircraftOf(jobs, named)))
		}
	}
	add("do not fly %s", func(j maintenance.Job) bool { return j.Grounded })
	if later := w.Where(func(j maintenance.Job) bool { return j.GroundedFrom != 0 && !j.Grounded }); len(later) > 0 {
		parts = append(parts, fmt.Sprintf("do not fly %s from %s, as no slot comes before a limit", aircraftOf(later, named), day(w.Date(later[0].GroundedFrom))))
	}
	work := fmt.Sprintf("replace %d of %s", len(w.Within(w.Shown)), report.Count(len(w.Jobs), "battery", "batteries"))
	if tests := w.Where(func(j maintenance.Job) bool { return j.Test != 0 && j.Test <= w.Shown }); len(tests) > 0 {
		work += fmt.Sprintf(" and test %d", len(tests))
	}
	parts = append(parts, fmt.Sprintf("%s from %s to %s", work, day(w.Start), day(w.Date(w.Shown))))
	matters := func(j maintenance.Job) bool { return j.Exposed() && (j.GroundedFrom != 0 || !(j.Risk < worrying)) }
	add("the landing margin of %s is nearly gone", func(j maintenance.Job) bool { return j.Landing.Thin() && !j.Grounded })
	add("too few slots or spares leave %s waiting", func(j maintenance.Job) bool { return matters(j) && isShort(j) })
	add("the calendar or a pin makes %s late", func(j maintenance.Job) bool { return matters(j) && !isShort(j) })
	answer := strings.Join(parts, "; ")
	return strings.ToUpper(answer[:1]) + answer[1:] + "."
}

// named is how many aircraft the answer names.
const named = 3

// aircraftOf names aircraft up to some number, and counts more.
func aircraftOf(jobs []maintenance.Job, most int) string {
	names := make([]string, len(jobs))
	for i, job := range jobs {
		names[i] = job.Aircraft
	}
	slices.Sort(names)
	names = slices.Compact(names)
	if len(names) > most {
		return report.Count(len(names), "aircraft", "aircraft")
	}
	return strings.Join(names, ", ")
}

func (w Week) jobTable() report.Table {
	table := report.Table{Header: []string{"date", "aircraft", "battery", "health", "missions left (90%)", "risk before slot", "a day's wait", "note"}, Stacked: true}
	for _, j := range w.Listed() {
		date, wait := day(j.Date), report.Number(j.WaitCost, 1)
		if j.Date.IsZero() {
			date = "no day"
		}
		if j.GroundedFrom != 0 {
			wait = report.Missing
		}
		table.Marked = append(table.Marked, j.GroundedFrom != 0)
		table.Add(date, j.Aircraft, j.Asset, report.Percent(j.Health, 1), lifeLeft(j.Life), report.Risk(j.Risk), wait, w.Note(j))
	}
	return table
}

func (w Week) testTable() report.Table {
	table := report.Table{Title: "Tests", Header: []string{"date", "aircraft", "battery", "why"}, Stacked: true}
	for _, j := range w.Tests() {
		table.Add(day(w.Date(j.Test)), j.Aircraft, j.Asset, j.TestReason)
	}
	return table
}

func (w Week) changeTable() report.Table {
	table := report.Table{Title: "Changes since the previous plan", Header: []string{"change", "aircraft", "battery", "was", "now"}}
	for _, c := range w.Changes {
		table.Add(string(c.Kind), c.Aircraft, c.Asset, day(c.From), day(c.To))
	}
	return table
}

// orderTable has a column for each month.
func (w Week) orderTable() report.Table {
	if len(w.Orders) == 0 {
		return report.Table{}
	}
	span := func(e maintenance.Estimate) string { return fmt.Sprintf("%d (%d to %d)", e.Median, e.Low, e.High) }
	table := report.Table{Title: "Batteries to order, with 90% intervals", Header: []string{""}, Rows: [][]string{{"needed"}, {"in stock or due"}, {"to order"}}}
	for _, o := range w.Orders {
		table.Header = append(table.Header, o.Month.Format("Jan 2006"))
		for i, cell := range []string{span(o.Needed), report.Int(o.Supplied), span(o.ToOrder)} {
			table.Rows[i] = append(table.Rows[i], cell)
		}
	}
	return table
}

// Tables have the jobs, the tests, the changes and the batteries to order.
func (w Week) Tables() []report.Table {
	return []report.Table{w.jobTable(), w.testTable(), w.changeTable(), w.orderTable()}
}

package lifereport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Week shows a schedule.
type Week struct {
	*maintenance.Schedule
	Days      int  // shown; jobs later in the window are provisional
	FollowsOn bool // there was a previous plan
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

// listed are the jobs that the engineer should read.
func (w Week) listed() []maintenance.Job {
	return w.Where(func(j maintenance.Job) bool { return !j.Date.IsZero() || j.Grounded || j.Exposed() || j.Landing.Thin() })
}

// Answer is the result in a sentence.
func (w Week) Answer() string {
	answer := fmt.Sprintf("Replace %d of %s from %s to %s", len(w.Within(w.Days)), report.Count(len(w.Jobs), "battery", "batteries"), day(w.Start), day(w.Date(w.Days)))
	if grounded := w.Grounded(); len(grounded) > 0 {
		answer += "; do not fly " + aircraftOf(grounded, named)
	}
	if thin := w.Where(func(j maintenance.Job) bool { return j.Landing.Thin() && !j.Grounded }); len(thin) > 0 {
		answer += "; the landing margin of " + aircraftOf(thin, named) + " is nearly gone"
	}
	if short := w.Where(isShort); len(short) > 0 {
		answer += "; too few slots or spares leave " + aircraftOf(short, named) + " waiting"
	}
	if held := w.Where(func(j maintenance.Job) bool { return j.Exposed() && !isShort(j) }); len(held) > 0 {
		answer += "; the calendar or a pin makes " + aircraftOf(held, named) + " late"
	}
	return answer + "."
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

// why says in a few words what decided a job.
func (w Week) why(j maintenance.Job) string {
	var reasons []string
	add := func(holds bool, reason string) {
		if holds {
			reasons = append(reasons, reason)
		}
	}
	add(j.Spent, "DO NOT FLY: past end of life")
	add(j.Grounded && !j.Spent, "DO NOT FLY until tested: "+cmp.Or(j.Suspect, "probably past end of life"))
	add(j.Landing.Thin() && !j.Grounded, thinLanding)
	add(j.Pin != 0, "pinned")
	add(j.HeldBy == maintenance.Away, "aircraft away")
	add(j.Exposed() && !j.Grounded && j.Wanted != maintenance.Postponed, "EXPOSED: wanted "+w.Date(j.Wanted).Format("Mon 2 Jan"))
	add(j.Exposed() && j.Wanted == maintenance.Postponed, "EXPOSED: too late")
	add(j.Pin == 0 && j.Day != maintenance.Postponed && j.Day < j.Wanted, "early, as later days are full or closed")
	add(j.Pin == 0 && j.Previous != 0 && j.Previous == j.Day, "as planned before")
	add(j.Doubted, "outside the training data")
	add(j.Day > w.Days && j.Pin == 0, "provisional")
	return strings.Join(reasons, "; ")
}

func risk(chance float64) string {
	if chance > 0 && chance < 0.00005 {
		return "<0.01%"
	}
	return report.Percent(chance, 2)
}

func (w Week) jobTable() report.Table {
	table := report.Table{Header: []string{"date", "aircraft", "battery", "health", "missions left (90%)", "risk before slot", "a day's wait", "note"}}
	for _, j := range w.listed() {
		date, wait := day(j.Date), report.Number(j.WaitCost, 1)
		if j.Date.IsZero() {
			date = "no day"
		}
		if j.Grounded {
			wait = report.Missing
		}
		table.Add(date, j.Aircraft, j.Asset, report.Percent(j.Health, 1), lifeLeft(j.Life), risk(j.Risk), wait, w.why(j))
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

// Tables have the jobs, the changes and the batteries to order.
func (w Week) Tables() []report.Table {
	return []report.Table{w.jobTable(), w.changeTable(), w.orderTable()}
}

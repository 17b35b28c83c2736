package lifereport

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// What fits one printed page. The sheets hold the rest.
const (
	printedJobs    = 12
	printedChanges = 4
	printedNames   = 100
)

// Page is the report, which prints on one sheet. On screen it goes on to the whole fleet.
func (w Week) Page() report.Page {
	jobs := report.Section{Heading: "Replacements", Text: "No battery needs a day in this window."}
	if len(w.Listed()) > 0 {
		jobs.Text = "Risk is the chance of reaching end of life before the slot. A day's wait is what one more day would cost, and is negative where a job has been brought forward."
		jobs.Blocks = append([]report.Block{w.Gantt(printedJobs)}, onOnePage(w.jobTable(), printedJobs)...)
	}
	jobs.Blocks = append(jobs.Blocks, report.List(w.capacityNotes()))
	page := report.Page{
		Title: "Battery replacement schedule", Answer: w.Answer(), Alerts: w.alerts(), Simulated: w.Simulated, Warnings: w.Warnings,
		Compact: true, Sections: []report.Section{jobs},
	}
	for _, table := range []report.Table{w.testTable(), w.changeTable(), w.orderTable()} {
		if len(table.Rows) > 0 {
			heading := table.Title
			table.Title = ""
			page.Sections = append(page.Sections, report.Section{Heading: heading, Blocks: onOnePage(table, printedChanges)})
		}
	}
	fleet := Prediction{Batteries: w.Fleet}
	page.Appendix = append([]report.Section{{Heading: "The whole fleet", Blocks: []report.Block{fleet.table()}}}, slices.Concat(trackSections(w.Track), fleet.pathSections())...)
	return page
}

// alerts name every aircraft that must not fly: each with its reason, or if they
// are many in one line.
func (w Week) alerts() (alerts []string) {
	const mostLines = 4
	grounded := w.Grounded()
	if len(grounded) > mostLines {
		return []string{"DO NOT FLY: " + aircraftOf(grounded, printedNames) + "."}
	}
	for _, j := range grounded {
		alerts = append(alerts, fmt.Sprintf("%s, battery %s. %s.", j.Aircraft, j.Asset, w.Warning(j)))
	}
	return alerts
}

// onOnePage shows the first rows of a table, and folds the rest away from print.
func onOnePage(table report.Table, rows int) []report.Block {
	if len(table.Rows) <= rows {
		return []report.Block{table}
	}
	rest := report.Table{Title: "The rest, which is in schedule.xlsx too", Header: table.Header, Rows: table.Rows[rows:], Folded: true}
	rest.Stacked, rest.Marked = table.Stacked, table.Marked[min(rows, len(table.Marked)):]
	table.Rows = table.Rows[:rows]
	return []report.Block{table, rest}
}

// Gantt has a row for each of the first jobs.
func (w Week) Gantt(most int) report.Gantt {
	jobs := w.Listed()
	const flying, grounded, exposed, closed, hangar, test = 0, 1, 2, 3, 4, 5
	chart := report.Gantt{
		X: report.Axis{Min: 0.5, Max: float64(w.Shown) + 0.5, Every: math.Ceil(float64(w.Shown) / 14), Format: func(d float64) string { return w.Date(int(d)).Format("Mon 2") }},
		Kinds: []report.Kind{
			flying: {Name: "flies on its old battery", Color: report.Pale}, grounded: {Name: "not to be flown", Color: report.Red},
			exposed: {Name: "exposed: later than it should be", Color: report.Orange}, closed: {Name: "cannot come in", Color: report.Grey},
			hangar: {Name: "in the hangar", Color: report.Blue}, test: {Name: "tested", Color: report.Green},
		},
	}
	for row, j := range jobs[:min(len(jobs), most)] {
		chart.Rows = append(chart.Rows, j.Aircraft)
		for d := 1; d <= w.Shown && (j.Day == maintenance.Postponed || d <= j.Day); d++ {
			span := report.Span{Row: row, Kind: flying, From: float64(d) - 0.48, To: float64(d) + 0.48}
			switch {
			case d == j.Day:
				span.Kind, span.Label = hangar, j.Asset
			case j.GroundedFrom != 0 && d >= j.GroundedFrom:
				span.Kind, span.Label = grounded, "do not fly"
			case d == j.Test:
				span.Kind, span.Label = test, "test"
			case slices.Contains(j.Closed, d):
				span.Kind, span.Label = closed, "away"
			case j.Exposed() && j.Wanted != maintenance.Postponed && d >= j.Wanted:
				span.Kind, span.Label = exposed, "exposed"
			}
			chart.Spans = append(chart.Spans, span)
		}
	}
	return chart
}

package lifereport

import (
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
	if listed := w.listed(); len(listed) > 0 {
		jobs.Text = "Risk is the chance of reaching end of life before the slot. A day's wait is what one more day would cost, and is negative where a job has been brought forward."
		jobs.Blocks = append([]report.Block{w.gantt(listed)}, onOnePage(w.jobTable(), printedJobs)...)
	}
	notes := w.capacityNotes()
	if grounded := w.Grounded(); len(grounded) > printedJobs {
		notes = slices.Insert(notes, 0, "DO NOT FLY: "+aircraftOf(grounded, printedNames)+".")
	}
	jobs.Blocks = append(jobs.Blocks, report.List(notes))
	page := report.Page{Title: "Battery replacement schedule", Answer: w.Answer(), Simulated: w.Simulated, Warnings: w.Warnings, Compact: true, Sections: []report.Section{jobs}}
	for _, table := range []report.Table{w.changeTable(), w.orderTable()} {
		if len(table.Rows) > 0 {
			heading := table.Title
			table.Title = ""
			page.Sections = append(page.Sections, report.Section{Heading: heading, Blocks: onOnePage(table, printedChanges)})
		}
	}
	fleet := Prediction{Batteries: w.Fleet}
	page.Appendix = append([]report.Section{{Heading: "The whole fleet", Blocks: []report.Block{fleet.table()}}}, fleet.pathSections()...)
	return page
}

// onOnePage shows the first rows of a table, and folds the rest away from print.
func onOnePage(table report.Table, rows int) []report.Block {
	if len(table.Rows) <= rows {
		return []report.Block{table}
	}
	rest := report.Table{Title: "The rest, which is in schedule.xlsx too", Header: table.Header, Rows: table.Rows[rows:], Folded: true}
	table.Rows = table.Rows[:rows]
	return []report.Block{table, rest}
}

func (w Week) gantt(jobs []maintenance.Job) report.Gantt {
	const flying, grounded, exposed, closed, hangar = 0, 1, 2, 3, 4
	chart := report.Gantt{
		X: report.Axis{Min: 0.5, Max: float64(w.Days) + 0.5, Every: math.Ceil(float64(w.Days) / 14), Format: func(d float64) string { return w.Date(int(d)).Format("Mon 2") }},
		Kinds: []report.Kind{
			flying: {Name: "flies on its old battery", Color: report.Pale}, grounded: {Name: "not to be flown", Color: report.Red},
			exposed: {Name: "exposed: later than it should be", Color: report.Orange}, closed: {Name: "cannot come in", Color: report.Grey},
			hangar: {Name: "in the hangar", Color: report.Blue},
		},
	}
	for row, j := range jobs[:min(len(jobs), printedJobs)] {
		chart.Rows = append(chart.Rows, j.Aircraft)
		for d := 1; d <= w.Days && (j.Day == maintenance.Postponed || d <= j.Day); d++ {
			span := report.Span{Row: row, Kind: flying, From: float64(d) - 0.48, To: float64(d) + 0.48}
			switch {
			case d == j.Day:
				span.Kind, span.Label = hangar, j.Asset
			case j.Grounded:
				span.Kind, span.Label = grounded, "do not fly"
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

package lifereport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Prediction shows the life left in a fleet's batteries.
type Prediction struct {
	Batteries []maintenance.Standing
	Simulated bool
	Warnings  []string
}

// mostBars is how many batteries a chart of them shows.
const mostBars = 60

// soonest lists the grounded batteries, and then those with the least life left.
func (p Prediction) soonest() []maintenance.Standing {
	left := func(b maintenance.Standing) float64 {
		if b.Place.Off() {
			return math.Inf(1)
		}
		if b.Grounded {
			return -1
		}
		if limitComesFirst(b) {
			return float64(b.Deadline.Day-1) * b.MissionsPerDay
		}
		return b.Left.Quantile(0.5)
	}
	return slices.SortedStableFunc(slices.Values(p.Batteries), func(a, b maintenance.Standing) int {
		return cmp.Or(cmp.Compare(left(a), left(b)), cmp.Compare(a.Life.Quantile(0.5), b.Life.Quantile(0.5)))
	})
}

// limitComesFirst tells whether a battery is likely to last until its limit.
func limitComesFirst(b maintenance.Standing) bool {
	return !b.Grounded && !b.LimitDate.IsZero() && !(b.Left.Quantile(0.5) < float64(b.Deadline.Day-1)*b.MissionsPerDay)
}

// Answer is the result in a sentence.
func (p Prediction) Answer() string {
	if !p.Batteries[0].Life.Known() {
		return "An spo model predicts costs, not life: use it with schedule, or predict with another kind of model."
	}
	alive := slices.DeleteFunc(p.soonest(), func(b maintenance.Standing) bool { return b.Spent })
	cleared := slices.DeleteFunc(slices.Clone(alive), func(b maintenance.Standing) bool { return b.Grounded })
	answer := "Of " + report.Count(len(p.Batteries), "battery", "batteries") + ", "
	if len(alive) == 0 {
		return answer + "none has any life left."
	}
	var parts []string
	if spent := len(p.Batteries) - len(alive); spent > 0 {
		parts = append(parts, report.Count(spent, "is past its end of life", "are past their end of life"))
	}
	untested := len(slices.DeleteFunc(slices.Clone(alive), func(b maintenance.Standing) bool { return b.Retest == "" }))
	if barred := len(alive) - len(cleared) - untested; barred > 0 {
		parts = append(parts, fmt.Sprintf("%d must not fly", barred))
	}
	if untested > 0 {
		parts = append(parts, fmt.Sprintf("%d must not fly until tested", untested))
	}
	if due := slices.DeleteFunc(slices.Clone(cleared), func(b maintenance.Standing) bool { return !b.Barred() }); len(due) > 0 {
		parts = append(parts, fmt.Sprintf("%d must not fly from %s", len(due), day(due[0].LimitDate)))
	}
	switch cleared = slices.DeleteFunc(cleared, maintenance.Standing.Barred); {
	case len(cleared) == 0:
	case limitComesFirst(cleared[0]):
		parts = append(parts, fmt.Sprintf("%s ends next, at %s, and must not fly from %s", cleared[0].Condition.Asset, cleared[0].Deadline.Reason, day(cleared[0].LimitDate)))
	default:
		parts = append(parts, fmt.Sprintf("%s ends next, in %s cycles", cleared[0].Condition.Asset, lifeLeft(cleared[0].Left)))
	}
	last := len(parts) - 1
	if last == 0 {
		return answer + parts[0] + "."
	}
	return answer + strings.Join(parts[:last], ", ") + " and " + parts[last] + "."
}

// lifeLeft is the median and its 90% interval.
func lifeLeft(d life.Distribution) string {
	low, high := d.Interval90()
	return interval(low, d.Quantile(0.5), high)
}

func interval(low, median, high float64) string {
	if !(low < high) {
		return report.Number(median, 0)
	}
	return fmt.Sprintf("%.0f (%.0f to %.0f)", median, low, high)
}

func remark(b maintenance.Standing) string {
	switch {
	case b.Place.Off() && b.Grounded:
		return string(b.Place) + ", do not install: " + b.Why()
	case b.Place.Off():
		return string(b.Place)
	case b.Retest != "":
		return "do not fly until tested: " + b.Why()
	case b.Grounded:
		return b.Why() + ": do not fly"
	}
	var notes []string
	if limitComesFirst(b) || !b.LimitDate.IsZero() && b.Deadline.Day <= voltplan.DefaultDays {
		notes = append(notes, "do not fly from "+day(b.LimitDate)+": at "+b.Deadline.Reason)
	}
	if b.Landing.Thin() {
		notes = append(notes, maintenance.ThinLanding)
	} else if b.Doubts != "" {
		notes = append(notes, "outside the training data")
	}
	return strings.Join(notes, "; ")
}

// table has a row for each battery. It has columns on dates and landings only
// where there are some.
func (p Prediction) table() report.Table {
	dated := slices.ContainsFunc(p.Batteries, func(b maintenance.Standing) bool { return !b.LastSeen.IsZero() })
	landed := slices.ContainsFunc(p.Batteries, func(b maintenance.Standing) bool { return b.Landing.LowestV > 0 })
	table := report.Table{Header: []string{"battery", "cycles flown", "health", "mean left", "5%", "median", "95%"}, Stacked: true}
	if dated {
		table.Header = append(table.Header, "data age", "a day", "left now (90%)")
	}
	if landed {
		table.Header = append(table.Header, "worst landing V", "margin V")
	}
	table.Header = append(table.Header, "note")
	for _, b := range p.soonest() {
		low, high := b.Life.Interval90()
		row := []string{b.Condition.Asset, report.Int(b.Cycles), report.Percent(b.Health, 1), report.Number(b.Life.Mean(), 0),
			report.Number(low, 0), report.Number(b.Life.Quantile(0.5), 0), report.Number(high, 0)}
		if dated {
			row = append(row, cmp.Or(b.DataAge(), report.Missing), report.Number(b.MissionsPerDay, 2), lifeLeft(b.Left))
		}
		if landed {
			row = append(row, report.Number(cmp.Or(b.Landing.LowestV, math.NaN()), 3), report.Number(b.Landing.MarginV(), 3))
		}
		table.Add(append(row, remark(b))...)
		table.Marked = append(table.Marked, b.Barred() && !b.Place.Off())
	}
	return table
}

// Sheets have a row for each battery.
func (p Prediction) Sheets() []data.Sheet {
	sheet := data.Sheet{Name: "predictions", Header: []string{
		"asset", "cycles", "health", "rul_mean", "rul_p05", "rul_p50", "rul_p95", "note", "simulated",
		"do_not_fly", "last_data", "missions_per_day", "rul_now_p05", "rul_now_p50", "rul_now_p95", "landing_margin_v", "limit_date",
	}}
	for _, b := range p.Batteries {
		low, high := b.Life.Interval90()
		lowNow, highNow := b.Left.Interval90()
		sheet.Rows = append(sheet.Rows, []any{
			b.Condition.Asset, b.Cycles, b.Health, b.Life.Mean(), low, b.Life.Quantile(0.5), high, remark(b), p.Simulated,
			b.Barred(), data.Date(b.LastSeen), b.MissionsPerDay, lowNow, b.Left.Quantile(0.5), highNow, b.Landing.MarginV(), data.Date(b.LimitDate),
		})
	}
	return []data.Sheet{sheet}
}

// Page is the report.
func (p Prediction) Page() report.Page {
	chart := report.Bars{X: report.Axis{Label: "cycles left"}}
	for _, b := range p.soonest()[:min(len(p.Batteries), mostBars)] {
		low, high := b.Left.Interval90()
		chart.Bars = append(chart.Bars, report.Bar{Name: b.Condition.Asset, Value: b.Left.Quantile(0.5), Low: low, High: high})
	}
	return report.Page{
		Title: "Battery life left", Answer: p.Answer(), Simulated: p.Simulated, Warnings: p.Warnings,
		Sections: append([]report.Section{{
			Heading: "Life left",
			Text:    "The median and its 90% interval, the shortest first. The bars take off the missions flown since a battery's last data; the table starts with what it had then.",
			Blocks:  []report.Block{chart, p.table()},
		}}, p.pathSections()...),
	}
}

func (p Prediction) pathSections() []report.Section {
	var batteries []life.Condition
	for _, b := range p.soonest() {
		batteries = append(batteries, b.Condition)
	}
	return pathSections(batteries, "from its last data on")
}

// Tables are those for a terminal.
func (p Prediction) Tables() []report.Table { return []report.Table{p.table()} }

// Notes name the source of the lives, if it is not the model.
func (p Prediction) Notes() []string { return lifeFrom(p.Batteries) }

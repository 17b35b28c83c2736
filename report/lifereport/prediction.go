package lifereport

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
	report "github.com/voltplan/voltplan/report/display"
)

// Prediction shows the life left in a fleet's batteries.
type Prediction struct {
	Batteries []life.Condition
	Simulated bool
	Warnings  []string
}

// mostBars is how many batteries a chart of them shows.
const mostBars = 60

// soonest lists the batteries with the least life left first.
func (p Prediction) soonest() []life.Condition {
	return slices.SortedStableFunc(slices.Values(p.Batteries), func(a, b life.Condition) int {
		return cmp.Compare(a.Life.Quantile(0.5), b.Life.Quantile(0.5))
	})
}

// Answer is the result in a sentence.
func (p Prediction) Answer() string {
	if !p.Batteries[0].Life.Known() {
		return "An spo model predicts costs, not life: use it with schedule, or predict with another kind of model."
	}
	alive := slices.DeleteFunc(p.soonest(), func(b life.Condition) bool { return b.Spent })
	answer := "Of " + report.Count(len(p.Batteries), "battery", "batteries") + ", "
	switch spent := len(p.Batteries) - len(alive); {
	case len(alive) == 0:
		return answer + "none has any life left."
	case spent == 1:
		answer += "1 is past its end of life and "
	case spent > 1:
		answer += fmt.Sprintf("%d are past their end of life and ", spent)
	}
	return answer + fmt.Sprintf("%s ends next, in %s cycles.", alive[0].Asset, lifeLeft(alive[0].Life))
}

// lifeLeft is the median and its 90% interval.
func lifeLeft(d life.Distribution) string {
	low, high := d.Interval90()
	if !(low < high) {
		return report.Number(d.Quantile(0.5), 0)
	}
	return fmt.Sprintf("%.0f (%.0f to %.0f)", d.Quantile(0.5), low, high)
}

func remark(b life.Condition) string {
	switch {
	case b.Spent:
		return "past end of life: do not fly"
	case b.Suspect != "":
		return "do not fly until tested: " + b.Suspect
	case b.Doubts != "":
		return "outside the training data"
	}
	return ""
}

// Table has a row for each battery.
func (p Prediction) Table() report.Table {
	table := report.Table{Header: []string{"battery", "cycles flown", "health", "mean left", "5%", "median", "95%", "note"}}
	for _, b := range p.soonest() {
		low, high := b.Life.Interval90()
		table.Add(b.Asset, report.Int(b.Cycles), report.Percent(b.Health, 1), report.Number(b.Life.Mean(), 0),
			report.Number(low, 0), report.Number(b.Life.Quantile(0.5), 0), report.Number(high, 0), remark(b))
	}
	return table
}

// Sheet has a row for each battery.
func (p Prediction) Sheet() data.Sheet {
	sheet := data.Sheet{Name: "predictions", Header: []string{"asset", "cycles", "health", "rul_mean", "rul_p05", "rul_p50", "rul_p95", "note", "simulated"}}
	for _, b := range p.Batteries {
		low, high := b.Life.Interval90()
		sheet.Rows = append(sheet.Rows, []any{b.Asset, b.Cycles, b.Health, b.Life.Mean(), low, b.Life.Quantile(0.5), high, remark(b), p.Simulated})
	}
	return sheet
}

// Page is the report.
func (p Prediction) Page() report.Page {
	chart := report.Bars{X: report.Axis{Label: "cycles left"}}
	for _, b := range p.soonest()[:min(len(p.Batteries), mostBars)] {
		low, high := b.Life.Interval90()
		chart.Bars = append(chart.Bars, report.Bar{Name: b.Asset, Value: b.Life.Quantile(0.5), Low: low, High: high})
	}
	return report.Page{
		Title: "Battery life left", Answer: p.Answer(), Simulated: p.Simulated, Warnings: p.Warnings,
		Sections: []report.Section{{
			Heading: "Life left",
			Text:    "Cycles after each battery's last data: the median and its 90% interval, the shortest first.",
			Blocks:  []report.Block{chart, p.Table()},
		}},
	}
}

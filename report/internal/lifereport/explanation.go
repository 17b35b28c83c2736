package lifereport

import (
	"fmt"
	"math"
	"strconv"

	"github.com/voltplan/voltplan/data"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

// Explanation shows what a model's predictions rest on.
type Explanation struct {
	Model, Quantity string
	Exact           bool
	Ranking         []train.Importance
	Battery         *train.Explanation // or nil
	Simulated       bool
	Warnings        []string
}

// How many inputs the charts show.
const (
	mostInputBars   = 20
	mostInputCharts = 6
)

// Answer is the result in a sentence.
func (e Explanation) Answer() string {
	if b := e.Battery; b != nil {
		return fmt.Sprintf("For battery %s after %s, %s is %.1f against a typical %.1f, and %s moves it most, by %s.",
			b.Battery, report.Count(b.Cycle, "cycle"), e.Quantity, b.Value, b.Typical, b.Effects[0].Input, signed(b.Effects[0].Shapley))
	}
	first := e.Ranking[0]
	answer := fmt.Sprintf("The %s model rests most on %s, with %s of the importance", e.Model, first.Input, report.Percent(first.Share, 0))
	if len(e.Ranking) > 1 && e.Ranking[1].Share > 0 {
		answer += fmt.Sprintf(", and then on %s, with %s", e.Ranking[1].Input, report.Percent(e.Ranking[1].Share, 0))
	}
	return answer + "."
}

func signed(x float64) string { return fmt.Sprintf("%+.1f", x) }

// Notes say how to read the tables.
func (e Explanation) Notes() []string {
	method := "Orders of the inputs are sampled, so small values are approximate."
	if e.Exact {
		method = "Every coalition of the inputs is enumerated."
	}
	return []string{
		"The values are Shapley values of " + e.Quantity + ". " + method,
		"They show what the model uses, not what ages a battery: inputs that move together can stand in for each other.",
	}
}

// Tables are the battery's effects, if there is one, and the ranking.
func (e Explanation) Tables() []report.Table {
	if e.Battery == nil {
		return []report.Table{e.rankingTable()}
	}
	return []report.Table{e.effectTable(), e.rankingTable()}
}

func (e Explanation) rankingTable() report.Table {
	table := report.Table{Title: "Importance over all cells", Header: []string{"input", "mean size of effect", "share"}}
	for _, input := range e.Ranking {
		table.Add(input.Input, report.Number(input.MeanAbsolute, 1), report.Percent(input.Share, 1))
	}
	return table
}

func (e Explanation) effectTable() report.Table {
	table := report.Table{Title: "Effects on battery " + e.Battery.Battery, Header: []string{"input", "last reading", "effect"}}
	for _, effect := range e.Battery.Effects {
		reading := report.Missing
		if !math.IsNaN(effect.Reading) {
			reading = strconv.FormatFloat(effect.Reading, 'g', 5, 64)
		}
		table.Add(effect.Input, reading, signed(effect.Shapley))
	}
	return table
}

// Sheets hold the tables in full precision.
func (e Explanation) Sheets() []data.Sheet {
	ranking := data.Sheet{Name: "importance", Header: []string{"feature", "importance", "share", "simulated"}}
	for _, input := range e.Ranking {
		ranking.Rows = append(ranking.Rows, []any{input.Input, input.MeanAbsolute, input.Share, e.Simulated})
	}
	if e.Battery == nil {
		return []data.Sheet{ranking}
	}
	effects := data.Sheet{Name: "effects", Header: []string{"asset", "cycle", "feature", "reading", "shapley", "simulated"}}
	for _, effect := range e.Battery.Effects {
		effects.Rows = append(effects.Rows, []any{e.Battery.Battery, e.Battery.Cycle, effect.Input, effect.Reading, effect.Shapley, e.Simulated})
	}
	return []data.Sheet{ranking, effects}
}

// Page is the report.
func (e Explanation) Page() report.Page {
	page := report.Page{Title: "What the model rests on", Answer: e.Answer(), Simulated: e.Simulated, Warnings: e.Warnings}
	if e.Battery != nil {
		page.Sections = append(page.Sections, e.batterySection())
	}
	bars, charts := report.Bars{X: report.Axis{Label: "mean size of effect"}}, report.Grid{}
	for _, input := range e.Ranking[:min(len(e.Ranking), mostInputBars)] {
		bars.Bars = append(bars.Bars, report.Bar{Name: input.Input, Value: input.MeanAbsolute, Color: report.Blue})
		if len(charts) < mostInputCharts && input.MeanAbsolute > 0 {
			charts = append(charts, dependenceChart(input))
		}
	}
	page.Sections = append(page.Sections,
		report.Section{
			Heading: "Importance", Text: "How far each input moves " + e.Quantity + ", on average over the cells' lives.",
			Blocks: []report.Block{bars, folded(e.rankingTable())},
		},
		report.Section{
			Heading: "How the leading inputs act", Text: "Each dot is one cell at one moment: the input's last reading, and its effect then.",
			Blocks: []report.Block{charts, report.List(e.Notes())},
		})
	return page
}

func (e Explanation) batterySection() report.Section {
	b, bars := e.Battery, report.Bars{X: report.Axis{Label: "effect"}}
	for _, effect := range b.Effects[:min(len(b.Effects), mostInputBars)] {
		color := report.Blue
		if effect.Shapley < 0 {
			color = report.Orange
		}
		bars.Bars = append(bars.Bars, report.Bar{Name: effect.Input, Value: effect.Shapley, Color: color})
	}
	return report.Section{
		Heading: fmt.Sprintf("Battery %s after %s", b.Battery, report.Count(b.Cycle, "cycle")),
		Text:    fmt.Sprintf("The effects of all inputs lead from the typical prediction, %.1f, to this battery's, %.1f.", b.Typical, b.Value),
		Blocks:  []report.Block{bars, folded(e.effectTable())},
	}
}

func folded(table report.Table) report.Table {
	table.Folded = true
	return table
}

func dependenceChart(input train.Importance) report.Chart {
	dots := report.Series{Style: report.Dots, Color: report.Blue}
	for _, point := range input.Points {
		if !math.IsNaN(point.Reading) {
			dots.X, dots.Y = append(dots.X, point.Reading), append(dots.Y, point.Shapley)
		}
	}
	return report.Chart{Title: input.Input, X: report.Axis{Label: "last reading"}, Y: report.Axis{Label: "effect"}, Series: []report.Series{dots}}
}

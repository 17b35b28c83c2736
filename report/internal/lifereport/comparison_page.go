package lifereport

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Page is the report.
func (c Comparison) Page() report.Page {
	fleet := c.Fleets[0]
	best := fleet.Best()
	regret := report.Section{
		Heading: "Regret",
		Text:    fmt.Sprintf("What each policy costs above an oracle that knows every life. The 90%% intervals resample the %s as well as the runs.", report.Count(fleet.Cells, "cell")),
		Blocks:  []report.Block{regretBars(fleet)},
	}
	for _, table := range c.outcomeTables() {
		regret.Blocks = append(regret.Blocks, table)
	}
	regret.Blocks = append(regret.Blocks, report.List(c.Notes()))
	var preferred, wasted report.Grid
	for _, o := range byCost(fleet) {
		preferred, wasted = append(preferred, preferredDay(o, fleet.Simulation.Window)), append(wasted, wastedLife(o))
	}
	heat := []report.Block{costHeat(best, fleet.Simulation.Window)}
	for _, o := range fleet.Outcomes {
		if o.Policy != best.Policy && slices.Contains([]maintenance.Policy{maintenance.SPO, maintenance.EndToEnd}, o.Policy) {
			heat = append(heat, costHeat(o, fleet.Simulation.Window))
		}
	}
	return report.Page{
		Title: "Which way of planning costs least", Answer: c.Answer(), Simulated: c.Simulated, Warnings: c.Warnings,
		Figures: []report.Figure{
			{Label: "cheapest policy", Value: string(best.Policy)},
			{Label: "regret", Value: report.Percent(best.Regret, 1)},
			{Label: "failures in " + years(fleet.Simulation), Value: report.Number(best.Failures, 1)},
			{Label: "battery life used", Value: report.Percent(best.LifeUsed, 1)},
		},
		Sections: slices.Concat([]report.Section{regret}, c.trialSections(), []report.Section{{
			Heading: "Preferred day against true life left",
			Text:    fmt.Sprintf("The day that each policy would pick with the hangar empty: the median over cells, and the band from 5%% to 95%%. Day %d stands for postponing. Above the dashed line is too late.", fleet.Simulation.Window+1),
			Blocks:  []report.Block{preferred},
		}, {
			Heading: "The costs behind the choice",
			Text:    "What a policy feeds the planner, by the days that a battery truly has left: each choice's cost above the cheapest, averaged over cells.",
			Blocks:  heat,
		}, {
			Heading: "Wasted life",
			Text:    "How much of its life a battery still had when it was replaced in time.",
			Blocks:  []report.Block{wasted},
		}}, c.Accuracy.sections()),
	}
}

func regretBars(fleet *maintenance.Comparison) report.Bars {
	chart := report.Bars{X: report.Axis{Label: "cost above the oracle's", Format: wholePercent}}
	for _, o := range byCost(fleet) {
		bar := report.Bar{Name: string(o.Policy), Value: o.Regret, Low: o.RegretLow, High: o.RegretHigh, Color: report.Grey}
		if o.Policy == fleet.Best().Policy {
			bar.Color = report.Blue
		}
		if o.Policy != maintenance.Oracle {
			chart.Bars = append(chart.Bars, bar)
		}
	}
	return chart
}

func preferredDay(o maintenance.Outcome, window int) report.Chart {
	byLeft := make([][]float64, 3*window+1)
	for _, battery := range o.Batteries {
		days := battery.Preferred()
		for left := range min(len(byLeft), len(days)) {
			day := days[len(days)-1-left]
			if day == maintenance.Postponed {
				day = window + 1
			}
			byLeft[left] = append(byLeft[left], float64(day))
		}
	}
	series := report.Series{Color: report.Blue}
	for left, days := range byLeft {
		if len(days) == 0 {
			break
		}
		slices.Sort(days)
		quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, days, nil) }
		series.X, series.Y = append(series.X, float64(left)), append(series.Y, quantile(0.5))
		series.Low, series.High = append(series.Low, quantile(0.05)), append(series.High, quantile(0.95))
	}
	inTime := []float64{0, float64(window + 1)}
	return report.Chart{
		Title: string(o.Policy), X: report.Axis{Label: "true days left"}, Y: report.Axis{Label: "preferred day"},
		Series: []report.Series{series, {X: inTime, Y: inTime, Style: report.Dashed, Color: report.Grey, Width: 1}},
	}
}

func costHeat(o maintenance.Outcome, window int) report.Heat {
	const mostRows = 12
	heat := report.Heat{Title: string(o.Policy), XLabel: "true days left", YLabel: "choice"}
	var choices []int
	for choice := 0; choice < window; choice += 1 + window/mostRows {
		choices, heat.Rows = append(choices, choice), append(heat.Rows, fmt.Sprintf("day %d", choice+1))
	}
	choices, heat.Rows = append(choices, window), append(heat.Rows, "postpone")
	heat.Values = make([][]float64, len(choices))
	for left := 0; left < 2*window; left += 1 + window/mostRows {
		sums, count := make([]float64, window+1), 0.0
		for _, battery := range o.Batteries {
			if age := len(battery.Costs) - 1 - left; age >= 0 {
				floats.Add(sums, battery.Costs[age])
				floats.AddConst(-slices.Min(battery.Costs[age]), sums)
				count++
			}
		}
		heat.Columns = append(heat.Columns, strconv.Itoa(left))
		for row, choice := range choices {
			heat.Values[row] = append(heat.Values[row], sums[choice]/count)
		}
	}
	return heat
}

func wastedLife(o maintenance.Outcome) report.Chart {
	series := report.Series{Y: o.Wasted, Style: report.Columns, Color: report.Blue}
	for bin := range o.Wasted {
		series.X = append(series.X, (float64(bin)+0.5)/float64(len(o.Wasted)))
	}
	x := report.Axis{Label: "share of life thrown away", Max: 0.5, Format: wholePercent}
	if floats.Sum(o.Wasted[len(o.Wasted)/2:]) > 0.01 {
		x.Max = 1
	}
	return report.Chart{Title: string(o.Policy), X: x, Y: report.Axis{Label: "replacements", Format: wholePercent}, Series: []report.Series{series}}
}

package lifereport

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/voltplan/voltplan/data"
	report "github.com/voltplan/voltplan/report/display"
)

// trialTables have the curve and the grid, where those were asked for.
func (c Comparison) trialTables() (tables []report.Table) {
	if len(c.Curve) > 0 {
		tables = append(tables, c.curveTable())
	}
	if len(c.Grid) > 0 {
		tables = append(tables, c.gridTable())
	}
	return tables
}

func (c Comparison) curveTable() report.Table {
	table := report.Table{Title: "Regret by the failures learned from", Header: []string{"failures"}}
	for _, p := range c.Curve[0].Policies[1:] {
		table.Header = append(table.Header, string(p.Policy))
	}
	if c.Curve[0].Verdict != nil {
		table.Header = append(table.Header, "end-to-end less two-stage, in points")
	}
	for _, at := range c.Curve {
		row := []string{strconv.Itoa(at.TrainCells)}
		for _, p := range at.Policies[1:] {
			row = append(row, report.Percent(float64(p.Regret), 1))
		}
		if v := at.Verdict; v != nil {
			row = append(row, fmt.Sprintf("%s (%s to %s)", points(float64(v.Difference)), points(float64(v.P05)), points(float64(v.P95))))
		}
		table.Add(row...)
	}
	return table
}

func (c Comparison) gridTable() report.Table {
	table := report.Table{Title: "Regret by loss and pricing, with its 90% interval", Header: []string{"policy", "loss", "study pricing", "real pricing"}}
	for i := 0; i+1 < len(c.Grid); i += 2 {
		row := []string{string(c.Grid[i].Policy), c.Grid[i].Loss}
		for _, g := range c.Grid[i : i+2] {
			row = append(row, fmt.Sprintf("%s (%s to %s)", report.Percent(float64(g.Regret), 1), points(float64(g.RegretP05)), points(float64(g.RegretP95))))
		}
		table.Add(row...)
	}
	return table
}

func (c Comparison) trialSections() (sections []report.Section) {
	if len(c.Curve) > 0 {
		chart := report.Chart{X: report.Axis{Label: "failures learned from"}, Y: report.Axis{Label: "regret", Format: wholePercent}}
		for i, p := range c.Curve[0].Policies[1:] {
			series := report.Series{Name: string(p.Policy)}
			for _, at := range c.Curve {
				series.X, series.Y = append(series.X, float64(at.TrainCells)), append(series.Y, float64(at.Policies[i+1].Regret))
			}
			chart.Series = append(chart.Series, series)
		}
		sections = append(sections, report.Section{
			Heading: "How many failures it takes",
			Text:    "Each fold learns from only so many of its failed cells, with a like share of the censored ones. The test cells stay the same.",
			Blocks:  []report.Block{chart, c.curveTable()},
		})
	}
	if len(c.Grid) > 0 {
		sections = append(sections, report.Section{
			Heading: "Loss and pricing",
			Text:    "The same inputs, networks and held-out cells throughout. The study's pricing charges a small share of a failure for each day late, and the real one all of it.",
			Blocks:  []report.Block{c.gridTable()},
		})
	}
	return sections
}

func (c Comparison) trialSheets() []data.Sheet {
	verdicts := data.Sheet{Name: "verdicts", Header: []string{"policy", "against", "difference", "p05", "p95", "cheaper"}}
	for _, v := range c.Fleets[0].Verdicts {
		verdicts.Rows = append(verdicts.Rows, []any{string(v.Policy), string(v.Against), v.Difference, v.Low, v.High, string(v.Cheaper)})
	}
	curve := data.Sheet{Name: "train_cells", Header: []string{"train_cells", "policy", "regret", "regret_p05", "regret_p95"}}
	for _, at := range c.Curve {
		for _, p := range at.Policies {
			curve.Rows = append(curve.Rows, []any{at.TrainCells, string(p.Policy), float64(p.Regret), float64(p.RegretP05), float64(p.RegretP95)})
		}
	}
	grid := data.Sheet{Name: "loss_grid", Header: []string{"policy", "loss", "pricing", "regret", "regret_p05", "regret_p95"}}
	for _, g := range c.Grid {
		grid.Rows = append(grid.Rows, []any{string(g.Policy), g.Loss, string(g.Pricing), float64(g.Regret), float64(g.RegretP05), float64(g.RegretP95)})
	}
	return slices.DeleteFunc([]data.Sheet{verdicts, curve, grid}, func(s data.Sheet) bool { return len(s.Rows) == 0 })
}

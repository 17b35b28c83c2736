package lifereport

import (
	"fmt"
	"slices"

	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

// mostFans keeps a page on thousands of cells quick to open.
const mostFans = 120

// lifeSection draws a model's forecasts against the truth.
func lifeSection(m train.ModelScore) report.Section {
	var cells []train.CellScore
	for _, fold := range m.Folds {
		for _, cell := range fold.Cells {
			if !slices.ContainsFunc(cells, func(other train.CellScore) bool { return other.Cell == cell.Cell }) {
				cells = append(cells, cell)
			}
		}
	}
	if !slices.ContainsFunc(cells, func(cell train.CellScore) bool { return len(cell.Trace) > 1 }) {
		return report.Section{
			Heading: "Predicted against true life left",
			Text:    fmt.Sprintf("One point for each test cell, by %s.", m.Kind),
			Blocks:  []report.Block{scatter(cells)},
		}
	}
	section := report.Section{
		Heading: "Life left, cell by cell",
		Text:    fmt.Sprintf("The forecast of %s (blue, with its 90%% interval) and the truth (dashed). Each cell is shown in the first fold that held it out.", m.Kind),
	}
	if len(cells) > mostFans {
		section.Text += fmt.Sprintf(" These are the first %d of %d cells.", mostFans, len(cells))
	}
	var grid report.Grid
	for _, cell := range cells[:min(len(cells), mostFans)] {
		grid = append(grid, fan(cell))
	}
	section.Blocks = []report.Block{grid}
	return section
}

func fan(cell train.CellScore) report.Chart {
	forecast, truth := report.Series{Color: report.Blue}, report.Series{Style: report.Dashed, Color: report.Black, Width: 1}
	for _, p := range cell.Trace {
		forecast.X, forecast.Y = append(forecast.X, float64(p.Cycle)), append(forecast.Y, p.Mean)
		forecast.Low, forecast.High = append(forecast.Low, p.P05), append(forecast.High, p.P95)
		truth.Y = append(truth.Y, p.Truth)
	}
	truth.X = forecast.X
	return report.Chart{Title: cell.Cell, X: report.Axis{Label: "cycle"}, Y: report.Axis{Label: "cycles left", FromZero: true}, Series: []report.Series{forecast, truth}}
}

func scatter(cells []train.CellScore) report.Chart {
	points := report.Series{Style: report.Markers, Color: report.Blue}
	for _, cell := range cells {
		points.X, points.Y = append(points.X, cell.Trace[0].Truth), append(points.Y, cell.Trace[0].Mean)
	}
	diagonal := []float64{0, slices.Max(points.X)}
	return report.Chart{
		X: report.Axis{Label: "true cycles left"}, Y: report.Axis{Label: "predicted"},
		Series: []report.Series{{X: diagonal, Y: diagonal, Style: report.Dashed, Color: report.Grey}, points},
	}
}

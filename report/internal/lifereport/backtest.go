package lifereport

import (
	"fmt"

	"github.com/voltplan/voltplan/data"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

// Backtest shows how forecasts of health held against the readings that followed.
type Backtest struct {
	*train.Backtest
	Simulated bool
	Warnings  []string
}

// Answer is the result in a sentence.
func (b Backtest) Answer() string {
	model, last, line := b.Models[0], b.Models[len(b.Models)-2], b.Models[len(b.Models)-1]
	return fmt.Sprintf("From %s, %s forecast %s of %s to within %.1f points of health on average, against %.1f by the last reading and %.1f by a straight line, and its 90%% band held %s of them.",
		b.AsOf, model.Model, report.Count(model.Readings, "later reading"), report.Count(len(model.Cells), "battery", "batteries"),
		100*model.MAE, 100*last.MAE, 100*line.MAE, report.Percent(model.Coverage90, 0))
}

func healthRow(s train.HealthScore, labels ...string) []string {
	return append(labels, report.Number(100*s.MAE, 2), report.Number(100*s.CRPS, 2), report.Percent(s.Coverage90, 1))
}

// table has each model's overall score.
func (b Backtest) table() report.Table {
	table := report.Table{Header: []string{"model", "MAE, points", "CRPS, points", "90% coverage"}}
	for _, m := range b.Models {
		table.Add(healthRow(m.HealthScore, m.Model)...)
	}
	return table
}

// Sheets have the scores overall and by battery.
func (b Backtest) Sheets() []data.Sheet {
	scores := []string{"readings", "health_mae", "health_crps", "coverage90"}
	overall := data.Sheet{Name: "models", Header: append([]string{"model"}, scores...)}
	cells := data.Sheet{Name: "cells", Header: append([]string{"model", "cell"}, scores...)}
	for _, m := range b.Models {
		overall.Rows = append(overall.Rows, []any{m.Model, m.Readings, m.MAE, m.CRPS, m.Coverage90})
		for _, c := range m.Cells {
			cells.Rows = append(cells.Rows, []any{m.Model, c.Cell, c.Readings, c.MAE, c.CRPS, c.Coverage90})
		}
	}
	return []data.Sheet{overall, cells}
}

// Page is the report.
func (b Backtest) Page() report.Page {
	cells := report.Table{Title: "By battery", Header: append([]string{"model", "battery"}, b.table().Header[1:]...), Folded: true}
	for _, m := range b.Models {
		for _, c := range m.Cells {
			cells.Add(healthRow(c, m.Model, c.Cell)...)
		}
	}
	return report.Page{
		Title: "Accuracy of the health forecasts", Answer: b.Answer(), Simulated: b.Simulated, Warnings: b.Warnings,
		Sections: append([]report.Section{{
			Heading: "Accuracy",
			Text:    "Errors are in points of health, averaged over each battery's later readings and then over batteries; lower is better. The forecasts were told the cycle and date of each reading, and nothing else of what followed.",
			Blocks:  []report.Block{b.table(), cells},
		}}, pathSections(b.Batteries, "as of "+b.AsOf.String())...),
	}
}

// Tables are those for a terminal.
func (b Backtest) Tables() []report.Table { return []report.Table{b.table()} }

// Notes are none.
func (Backtest) Notes() []string { return nil }

// Package lifereport lays out the results of predicting battery life and
// planning replacements, as sentences, tables and pages.
package lifereport

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

// Evaluation shows how accurate some models are.
type Evaluation struct {
	*train.Evaluation
	Simulated bool
	Warnings  []string
}

// leader is the model with the least CRPS, the baseline aside if there is another.
func (e Evaluation) leader() train.ModelScore {
	best := e.Models[0]
	for _, m := range e.Models {
		if m.Kind != models.Age && (m.CRPS < best.CRPS || math.IsNaN(best.CRPS) && !math.IsNaN(m.CRPS)) {
			best = m
		}
	}
	return best
}

// Answer is the result in a sentence.
func (e Evaluation) Answer() string {
	if e.contested() {
		return modelVerdict(e.Verdicts[0])
	}
	return e.accuracy()
}

// contested tells whether a model has a rival other than the baseline.
func (e Evaluation) contested() bool {
	return len(e.Verdicts) > 0 && e.Verdicts[0].Against != models.Age
}

func givesNoLife(m train.ModelScore) bool { return math.IsNaN(m.MAE) }

// accuracy is that of the leader.
func (e Evaluation) accuracy() string {
	best := e.leader()
	if givesNoLife(best) {
		return fmt.Sprintf("On unseen cells the choice of %s costs %.2f more than the best, on an average morning of one battery.", best.Kind, best.Regret)
	}
	answer := fmt.Sprintf("On unseen cells %s is off by %.1f cycles on average", best.Kind, best.MAE)
	for _, m := range e.Models {
		if m.Kind == models.Age && best.Kind != models.Age {
			answer += fmt.Sprintf(", against %.1f from age alone", m.MAE)
		}
	}
	if !math.IsNaN(best.Coverage90) {
		answer += fmt.Sprintf(", and its 90%% intervals hold the truth %s of the time", report.Percent(best.Coverage90, 0))
	}
	return answer + "."
}

// scoreTable starts a table of scores, and returns the function that adds a row.
func (e Evaluation) scoreTable(title string, labels ...string) (*report.Table, func(train.Score, ...string)) {
	withCosts := slices.ContainsFunc(e.Models, givesNoLife)
	table := &report.Table{Title: title, Header: append(labels, "MAE", "RMSE", "CRPS", "90% coverage"), Folded: title != ""}
	if withCosts {
		table.Header = append(table.Header, "cost RMSE", "regret")
	}
	return table, func(s train.Score, row ...string) {
		row = append(row, report.Number(s.MAE, 1), report.Number(s.RMSE, 1), report.Number(s.CRPS, 1), report.Percent(s.Coverage90, 1))
		if withCosts {
			row = append(row, report.Number(s.CostRMSE, 1), report.Number(s.Regret, 2))
		}
		table.Add(row...)
	}
}

// table has each model's overall score.
func (e Evaluation) table() report.Table {
	table, add := e.scoreTable("", "model")
	for _, m := range e.Models {
		add(m.Score, string(m.Kind))
	}
	return *table
}

// Sheets have the scores overall, by fold and by cell.
func (e Evaluation) Sheets() []data.Sheet {
	sheet := func(name string, labels ...string) data.Sheet {
		return data.Sheet{Name: name, Header: append(labels, "mae", "rmse", "crps", "coverage90", "cost_rmse", "regret")}
	}
	row := func(s train.Score, labels ...any) []any {
		return append(labels, s.MAE, s.RMSE, s.CRPS, s.Coverage90, s.CostRMSE, s.Regret)
	}
	overall, folds, cells := sheet("models", "model"), sheet("folds", "model", "fold"), sheet("cells", "model", "fold", "cell", "life")
	for _, m := range e.Models {
		overall.Rows = append(overall.Rows, row(m.Score, string(m.Kind)))
		for _, fold := range m.Folds {
			folds.Rows = append(folds.Rows, row(fold.Score, string(m.Kind), fold.Fold))
			for _, cell := range fold.Cells {
				cells.Rows = append(cells.Rows, row(cell.Score, string(m.Kind), fold.Fold, cell.Cell, cell.Life))
			}
		}
	}
	return []data.Sheet{overall, folds, cells}
}

// Page is the report.
func (e Evaluation) Page() report.Page {
	return report.Page{Title: "Accuracy of the life models", Answer: e.Answer(), Simulated: e.Simulated, Warnings: e.Warnings, Sections: e.sections()}
}

func (e Evaluation) sections() []report.Section {
	folds, addFold := e.scoreTable("By fold", "model", "fold")
	cells, addCell := e.scoreTable("By cell", "model", "fold", "cell")
	for _, m := range e.Models {
		for _, fold := range m.Folds {
			addFold(fold.Score, string(m.Kind), fold.Fold)
			for _, cell := range fold.Cells {
				addCell(cell.Score, string(m.Kind), fold.Fold, cell.Cell)
			}
		}
	}
	sections := []report.Section{{
		Heading: "Accuracy",
		Text:    "Errors are in cycles, averaged over cells and then folds; lower is better. CRPS judges the whole distribution. The age model is the baseline, which knows nothing else.",
		Blocks:  []report.Block{e.table(), report.List(e.Notes()), *folds, *cells},
	}, {
		Heading: "Calibration",
		Text:    "An honest model follows the diagonal. Above it at the left, cells end sooner than the model allows for, which is the costly mistake.",
		Blocks:  []report.Block{e.calibration()},
	}}
	if best := e.leader(); !givesNoLife(best) {
		sections = append(sections, lifeSection(best))
	}
	return sections
}

func (e Evaluation) calibration() report.Chart {
	percent := func(label string) report.Axis { return report.Axis{Label: label, Max: 1, Format: wholePercent} }
	chart := report.Chart{X: percent("predicted quantile"), Y: percent("truths below it")}
	for _, m := range e.Models {
		if math.IsNaN(m.Coverage90) {
			continue
		}
		series := report.Series{Name: string(m.Kind), Y: m.Calibration[:]}
		for i := range series.Y {
			series.X = append(series.X, float64(i+1)/float64(len(series.Y)+1))
		}
		chart.Series = append(chart.Series, series)
	}
	chart.Series = append(chart.Series, report.Series{X: []float64{0, 1}, Y: []float64{0, 1}, Style: report.Dashed, Color: report.Grey})
	return chart
}

func wholePercent(fraction float64) string { return report.Percent(fraction, 0) }

// Tables are those for a terminal.
func (e Evaluation) Tables() []report.Table { return []report.Table{e.table()} }

// Notes have the verdicts that the answer leaves out.
func (e Evaluation) Notes() (notes []string) {
	if e.contested() {
		for _, v := range e.Verdicts[1:] {
			notes = append(notes, modelVerdict(v))
		}
		notes = append(notes, e.accuracy())
	}
	if slices.ContainsFunc(e.Models, givesNoLife) && !givesNoLife(e.leader()) {
		notes = append(notes, "A model that is trained on the decision gives no life. Only a comparison of policies sets it against the others.")
	}
	return notes
}

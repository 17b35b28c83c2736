package lifereport

import (
	"fmt"

	"github.com/voltplan/voltplan"
	report "github.com/voltplan/voltplan/report/display"
)

// Training shows a trained model.
type Training struct{ *voltplan.TrainResult }

// Answer is the result in a sentence.
func (t Training) Answer() string {
	failed := 0
	for _, cell := range t.Cells {
		if cell.Failed {
			failed++
		}
	}
	answer := fmt.Sprintf("Trained %s on %s (%d reached end of life, %d censored; mean life %.0f cycles)",
		t.Model, report.Count(len(t.Cells), "cell"), failed, len(t.Cells)-failed, t.MeanLife)
	if t.File != "" {
		answer += " and saved it as " + t.File
	}
	return answer + "."
}

// Tables are none.
func (Training) Tables() []report.Table { return nil }

// Notes say what training chose.
func (t Training) Notes() []string { return t.TrainResult.Notes }

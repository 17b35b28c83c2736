package lifereport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models"
	report "github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/train"
)

// Tuning shows the result of a grid search.
type Tuning struct {
	Ranked    []train.TrialScore // at least one, the best first
	Terms     []train.Setting    // what they were trained for
	Simulated bool
	Warnings  []string
}

func (t Tuning) ranksCosts() bool { return t.Ranked[0].Trial.Kind.Traits().Gives.HasStakes() }

func (t Tuning) lossName() string {
	if t.ranksCosts() {
		return "regret"
	}
	return "CRPS"
}

// settingText is a trial's value of a key, or "" if it has none.
func settingText(trial train.Trial, key string) string {
	for _, s := range trial.Settings() {
		if s.Key == key {
			return s.Text()
		}
	}
	return ""
}

// keys lists the settings of any trial, or only the model and those in which
// trials of one model differ.
func (t Tuning) keys(varied bool) []string {
	var keys []string
	for _, score := range t.Ranked {
		for _, s := range score.Trial.Settings() {
			if !slices.Contains(keys, s.Key) {
				keys = append(keys, s.Key)
			}
		}
	}
	return slices.DeleteFunc(keys, func(key string) bool { return varied && key != "model" && !t.varies(key) })
}

func (t Tuning) varies(key string) bool {
	seen := map[models.Kind]string{}
	for _, s := range t.Ranked {
		text := settingText(s.Trial, key)
		if other, ok := seen[s.Trial.Kind]; ok && other != text {
			return true
		}
		seen[s.Trial.Kind] = text
	}
	return false
}

// spell gives some of a trial's settings, each as its key and value.
func spell(trial train.Trial, keys []string) []string {
	var words []string
	for _, key := range keys {
		if text := settingText(trial, key); text != "" {
			words = append(words, key+" "+text)
		}
	}
	return words
}

// Answer is the result in a sentence.
func (t Tuning) Answer() string {
	best, near := t.Ranked[0], 0
	for _, other := range t.Ranked[1:] {
		if behind, standardError := other.Behind(best); behind <= standardError {
			near++
		}
	}
	answer := fmt.Sprintf("The best of %s is %s, with a %s of %.2f",
		report.Count(len(t.Ranked), "setting"), strings.Join(spell(best.Trial, t.keys(true)), ", "), t.lossName(), best.Loss())
	if near > 0 {
		answer += ", but " + report.Count(near, "other is", "others are") + " within a standard error of it"
	}
	return answer + "."
}

// Notes say what to do with the result.
func (t Tuning) Notes() []string {
	flags := spell(t.Ranked[0].Trial, t.keys(false))
	for _, term := range t.Terms {
		flags = append(flags, strings.TrimSuffix(term.Key+" "+term.Text(), " true"))
	}
	return []string{
		"To use it: voltplan train --" + strings.Join(flags, " --"),
		"The best score flatters, since it was picked on these cells: judge the settings on others, with evaluate `Test`.",
	}
}

// table has a row for each trial.
func (t Tuning) table() report.Table {
	keys, measures := t.keys(true), []string{"MAE", "RMSE", "90% coverage"}
	if t.ranksCosts() {
		measures = []string{"cost RMSE"}
	}
	table := report.Table{Header: slices.Concat([]string{"rank"}, keys, []string{t.lossName(), "behind", "standard error"}, measures)}
	for i, s := range t.Ranked {
		row := []string{report.Int(i + 1)}
		for _, key := range keys {
			row = append(row, cmp.Or(settingText(s.Trial, key), report.Missing))
		}
		behind, standardError := s.Behind(t.Ranked[0])
		row = append(row, report.Number(s.Loss(), 2), report.Number(behind, 2), report.Number(standardError, 2))
		if t.ranksCosts() {
			table.Add(append(row, report.Number(s.CostRMSE, 1))...)
		} else {
			table.Add(append(row, report.Number(s.MAE, 1), report.Number(s.RMSE, 1), report.Percent(s.Coverage90, 0))...)
		}
	}
	return table
}

// Sheets have a row for each trial, with all its settings.
func (t Tuning) Sheets() []data.Sheet {
	keys := t.keys(false)
	sheet := data.Sheet{Name: "trials", Header: slices.Concat([]string{"rank"}, keys, []string{"mae", "rmse", "crps", "coverage90", "cost_rmse", "regret", "simulated"})}
	for i, s := range t.Ranked {
		row := []any{i + 1}
		for _, key := range keys {
			row = append(row, settingText(s.Trial, key))
		}
		sheet.Rows = append(sheet.Rows, append(row, s.MAE, s.RMSE, s.CRPS, s.Coverage90, s.CostRMSE, s.Regret, t.Simulated))
	}
	return []data.Sheet{sheet}
}

// Page is the report.
func (t Tuning) Page() report.Page {
	bars := report.Bars{X: report.Axis{Label: t.lossName() + ", lower is better"}}
	for i, s := range t.Ranked[:min(len(t.Ranked), mostInputBars)] {
		bar := report.Bar{Name: fmt.Sprint("rank ", i+1), Value: s.Loss(), Color: report.Blue}
		if _, standardError := s.Behind(t.Ranked[0]); standardError > 0 {
			bar.Low, bar.High = s.Loss()-standardError, s.Loss()+standardError
		}
		bars.Bars = append(bars.Bars, bar)
	}
	return report.Page{
		Title: "Grid search", Answer: t.Answer(), Simulated: t.Simulated, Warnings: t.Warnings,
		Sections: []report.Section{{
			Heading: "Settings by rank",
			Text: "Each is the mean over " + report.Count(len(t.Ranked[0].Losses), "fold") +
				". The intervals are one standard error of the difference from the best.",
			Blocks: []report.Block{bars, t.table(), report.List(t.Notes())},
		}},
	}
}

// Tables are those for a terminal.
func (t Tuning) Tables() []report.Table { return []report.Table{t.table()} }

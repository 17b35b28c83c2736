package main

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

const quickly = " --folds 2 --runs 3 --years 2 --hidden 8 --steps 60"

// putStraightCells writes cells that fade evenly to their ends, and a forecast
// that knows those to a cycle or two.
func putStraightCells(t *testing.T) {
	t.Chdir(t.TempDir())
	cells, fleet, forecasts := "cell,cycle,capacity_ah\n", "cell,cycle,capacity_ah\n", "cell,cycle,p05,p50,p95\n"
	for i := range 12 {
		life := 405 + 20*i
		for cycle := 0; cycle < life+40; cycle += 20 {
			row := fmt.Sprintf("c%d,%d,%.5f\n", i, cycle, 3-0.45*float64(cycle)/float64(life))
			cells += row
			forecasts += fmt.Sprintf("c%d,%d,%d,%d,%d\n", i, cycle, life-cycle-1, life-cycle, life-cycle+1)
			if i == 5 && cycle <= 420 {
				fleet += "slow" + row[2:] + "fast" + row[2:]
			}
		}
	}
	putText(t, "cells.csv", cells)
	putText(t, "fleet.csv", fleet)
	putText(t, "torch.csv", forecasts)
}

type verdictAnswer struct {
	Policy, Model, Against, Cheaper, Better string
	Difference, P05, P95                    float64
}

func TestCompareGivesAVerdictACurveAndAGrid(t *testing.T) {
	putStraightCells(t)
	got := answerOf[struct {
		Policies []policyAnswer
		Verdict  verdictAnswer
		Saw      string
		Curve    []any          `json:"by_train_cells"`
		Grid     []policyAnswer `json:"loss_grid"`
	}](t, "compare cells.csv --policies two-stage,end-to-end --train-cells 3,6,50 --loss-grid -o out"+quickly)
	v := got.Verdict
	if math.Abs(v.Difference-(got.Policies[2].Regret-got.Policies[1].Regret)) > 1e-12 || !(v.P05 <= v.P95) || got.Saw != "capacity tests only" {
		t.Errorf("the verdict is %+v on %+v, which saw %s", v, got.Policies, got.Saw)
	}
	if len(got.Curve) != 2 || len(got.Grid) != 8 || got.Grid[1] != got.Policies[1] || got.Grid[3] != got.Policies[2] || got.Grid[0] == got.Grid[1] {
		t.Errorf("the curve has %d points, and the grid is %+v", len(got.Curve), got.Grid)
	}
	if !strings.Contains(textOf(t, "out/report.html"), "With models that saw capacity tests only") {
		t.Error("the report lacks the verdict")
	}
}

func TestAnOutsideForecastIsJudgedOnOurFolds(t *testing.T) {
	putStraightCells(t)
	scores := answerOf[struct{ Verdict verdictAnswer }](t, "evaluate cells.csv --models fade --folds 3 --forecasts torch.csv --write-folds folds.csv")
	if v := scores.Verdict; v.Better != "torch.csv" || v.Against != "fade" {
		t.Errorf("the verdict is %+v", v)
	}
	if again := answerOf[struct{ Verdict verdictAnswer }](t, "evaluate cells.csv --models fade --folds folds.csv --forecasts torch.csv"); again != scores {
		t.Errorf("the written folds give %+v, not %+v", again, scores)
	}
	got := answerOf[struct {
		Policies []policyAnswer
		Verdict  verdictAnswer
	}](t, "compare cells.csv --policies age --forecasts torch.csv --runs 5")
	if torch := got.Policies[2]; got.Verdict.Cheaper != "torch.csv" || math.Abs(torch.Regret) > 0.1 {
		t.Errorf("a forecast that knows the lives gives %+v", got)
	}
}

func TestSavedModelsAreJudgedOnlyOnCellsThatNoneSaw(t *testing.T) {
	putStraightCells(t)
	voltplan(t, exitDone, "train cells.csv --model age --exclude c0,c1,c2,c3 -o old.model")
	voltplan(t, exitDone, "train cells.csv --model two-stage --exclude c1,c2,c3,c4 -o new.model")
	scores := answerOf[struct {
		Models  []struct{ Cells []any }
		Verdict verdictAnswer
	}](t, "evaluate cells.csv --models old.model,new.model")
	if len(scores.Models[0].Cells) != 3 || len(scores.Models[1].Cells) != 3 || scores.Verdict.Better != "new.model" {
		t.Errorf("the scores are %+v", scores)
	}
	if got := answerOf[struct{ Cells int }](t, "compare cells.csv --policies old.model,new.model --runs 2"); got.Cells != 3 {
		t.Errorf("%d cells are drawn, want 3", got.Cells)
	}
	voltplan(t, exitBadInput, "evaluate cells.csv --models old.model --exclude c0,c1,c2,c3")
	voltplan(t, exitBadInput, "evaluate cells.csv --models old.model --eol 0.9")
}

func TestWhatSkewsAnAnswerOrIsIgnoredIsSaid(t *testing.T) {
	putStraightCells(t)
	// c3 again, as another instrument saw it, and two other cells that are only numbered alike.
	putText(t, "again.csv", "cell,cycle,capacity_ah\nc3,0,3.1\nc3,240,2.86\nc3,480,2.62\n")
	putText(t, "others.csv", "cell,cycle,capacity_ah\nc3,0,3.1\nc3,240,2.86\nc3,480,2.62\nc4,0,3\nc4,100,2.75\nc4,200,2.5\n")
	voltplan(t, exitDone, "train cells.csv --model age -o age.model")
	voltplan(t, exitDone, "evaluate cells.csv --models age --folds 12 --write-folds folds.csv")
	for line, want := range map[string]string{
		"evaluate --models age --test again.csv":                                                      "test-cells-in-training",
		"evaluate --models age --test others.csv":                                                     "",
		"evaluate --models age --folds folds.csv":                                                     "",
		"evaluate --models age --folds folds.csv --eol 0.9":                                           "folds-have-other-lives",
		"evaluate --models age --folds 12 --steps 5":                                                  "option-without-effect",
		"evaluate --models fade --as-of 200 --steps 5":                                                "option-without-effect",
		"compare --policies age --folds 12 --runs 1 --years 1 --loss pg":                              "option-without-effect",
		"compare --policies age --folds 12 --runs 1 --years 1 --forecasts torch.csv --test-every 100": "forecasts-see-hidden-tests",
		"train -o m --model two-stage --steps 5 --dropout 0.1":                                        "option-without-effect",
		"train -o m --model two-stage --steps 5 --dropout 0.1 --hidden 4,4":                           "",
		"train -o m --model two-stage --steps 5 --lag 20":                                             "option-without-effect",
		"explain --model age.model --eol 0.8":                                                         "option-without-effect",
		"explain --model age.model --eol 0.85 --battery c0 --cycle 400":                               "",
		"explain --model age.model --battery c0":                                                      "battery-grounded",
	} {
		var codes []string
		for _, n := range answerOf[struct{ Notices []struct{ Code string } }](t, line, "cells.csv").Notices {
			codes = append(codes, n.Code)
		}
		if got := strings.Join(codes, " "); got != want {
			t.Errorf("%s gives the notices %q, want %q", line, got, want)
		}
	}
}

type sourcedWeek struct {
	Policy       string
	RiskFrom     string `json:"risk_from"`
	Replacements []struct {
		Asset string
		Risk  *float64
	}
}

// Both batteries have 85 cycles left: over a month for one, and four days for the other.
func TestEndToEndAndOutsideForecastsScheduleMixedPaces(t *testing.T) {
	putStraightCells(t)
	putText(t, "sheet.csv", "battery,missions_per_day\nslow,2\nfast,20\n")
	putText(t, "now.csv", "cell,cycle,p05,p95\nslow,420,80,90\nfast,420,80,90\n")
	voltplan(t, exitDone, "train cells.csv --model end-to-end --steps 200 -o e2e.model")
	for flags, want := range map[string][2]string{
		"--model e2e.model":   {"end-to-end", "the companion auto model"},
		"--forecasts now.csv": {"risk", "the forecasts in now.csv"},
	} {
		got := answerOf[sourcedWeek](t, "schedule fleet.csv --fleet sheet.csv "+flags)
		if jobs := got.Replacements; [2]string{got.Policy, got.RiskFrom} != want || len(jobs) != 1 || jobs[0].Asset != "fast" || jobs[0].Risk == nil || *jobs[0].Risk > 0.01 {
			t.Errorf("%s gives %+v", flags, got)
		}
	}
	putText(t, "whole.csv", "cell,cycle,p05,p95\nslow,420,80,90\nfast,420,500,510\n")
	if _, stderr := voltplan(t, exitDone, "predict fleet.csv --forecasts whole.csv"); !strings.Contains(stderr, "suggest to fast (at least 500 cycles") {
		t.Errorf("a whole life passes for the life left: %s", stderr)
	}
	voltplan(t, exitBadInput, "schedule fleet.csv --model e2e.model --failure-cost 5000")
	voltplan(t, exitBadInput, "schedule fleet.csv --forecasts torch.csv")
}

package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/fixture"
)

type policyAnswer struct {
	Policy                               string
	Cost, Regret, Replacements, Failures float64
	LifeUsed                             float64 `json:"life_used"`
}

type compareAnswer struct{ Policies []policyAnswer }

func TestCompareRunsEveryPolicy(t *testing.T) {
	t.Chdir(t.TempDir())
	putAwkwardFleet(t)
	policies := answerOf[compareAnswer](t, "compare tests.csv --folds 2 --runs 3 --years 2 --hidden 8,8 --steps 30 -o out").Policies
	if len(policies) != 13 || policies[0].Policy != "oracle" {
		t.Fatalf("the policies are %+v, want thirteen with the oracle first", policies)
	}
	for _, p := range policies[1:] {
		if want := 100*p.Replacements + 1000*p.Failures; fmt.Sprintf("%.3f %.6f", p.Cost, p.Regret) != fmt.Sprintf("%.3f %.6f", want, want/policies[0].Cost-1) {
			t.Errorf("%+v does not add up", p)
		}
		if !strings.Contains(textOf(t, "out/report.html"), ">"+p.Policy+"<") {
			t.Errorf("the report lacks %s", p.Policy)
		}
	}
}

func TestRiskBeatsTheRulesOnRealCells(t *testing.T) {
	tests, folds := fixture.Real(t, "evtol/capacity_tests.csv"), fixture.Real(t, "evtol/folds.csv")
	p := answerOf[compareAnswer](t, "compare --exclude VAH09 --policies age,threshold,risk --runs 5", tests, "--folds", folds).Policies
	if oracle, age, threshold, risk := p[0], p[1], p[2], p[3]; oracle.LifeUsed < 0.97 || risk.Regret > 0.12 || risk.Cost > min(age.Cost, threshold.Cost) {
		t.Errorf("the outcomes are %+v", p)
	}
}

func TestRealCellsCutOffInMidLife(t *testing.T) {
	for _, source := range []string{"evtol/capacity_tests.csv", "cells/tju-nca"} {
		path := fixture.Real(t, source)
		t.Chdir(t.TempDir())
		histories, _, err := features.Load(t.Context(), []string{path}, features.LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		cells, _, _ := features.EndOfLife{Health: features.DefaultHealth}.Label(histories)
		var fleet []features.History
		var names []string
		truth := map[string]float64{}
		for i, cell := range features.Failures(cells) {
			if i%4 == 0 {
				h := cell.Until(int(0.7 * cell.Life))
				fleet, names, truth[h.Cell] = append(fleet, h), append(names, h.Cell), cell.Life-float64(h.Age())
			}
		}
		var table strings.Builder
		if err := features.Sheet(fleet).WriteCSV(&table); err != nil {
			t.Fatal(err)
		}
		putText(t, "fleet.csv", table.String())
		voltplan(t, exitDone, "train --model mdn -o fleet.model --exclude", strings.Join(names, ","), path)

		var miss, left float64
		for _, a := range answerOf[struct{ Assets []map[string]any }](t, "predict fleet.csv --model fleet.model").Assets {
			want := truth[a["asset"].(string)]
			miss, left = miss+max(a["rul_p50"].(float64)-want, want-a["rul_p50"].(float64)), left+want
		}
		if miss > left/2 {
			t.Errorf("%s: the medians miss by %v of the %v cycles left", source, miss, left)
		}
		voltplan(t, exitDone, "schedule fleet.csv --model fleet.model --window 30 -o week")
		if _, err := os.Stat("week/schedule.ics"); err != nil {
			t.Error(err)
		}
	}
}

func TestPlannedTestsAreFewerAndWasteLess(t *testing.T) {
	t.Chdir(t.TempDir())
	cells := testsHeader
	for i := range 12 {
		life := 400 + 35*float64(i)
		for cycle := 0; float64(cycle) < 1.2*life; cycle += 5 { // all alike until a knee, 150 cycles before the end
			cells += fmt.Sprintf("c%d,%d,%.4f\n", i, cycle, 1-2e-5*float64(cycle)-0.14*math.Pow(max(float64(cycle)-life+150, 0)/150, 2))
		}
	}
	putText(t, "cells.csv", cells)
	type outcome struct {
		Regret float64
		Tests  float64 `json:"test_count"`
	}
	under := func(testing string) outcome {
		return answerOf[struct{ Policies []outcome }](t, "compare cells.csv --policies risk --folds 3 --runs 5 --test-every 50 --testing "+testing).Policies[1]
	}
	if fixed, planned := under("fixed"), under("planned"); planned.Tests > fixed.Tests || planned.Regret > fixed.Regret {
		t.Errorf("fixed tests give %+v, and planned ones %+v", fixed, planned)
	}
}

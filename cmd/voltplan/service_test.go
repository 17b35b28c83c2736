package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
)

type standingsAnswer struct {
	Assets []struct {
		Asset    string
		Health   float64
		P05      float64  `json:"rul_p05"`
		P95      float64  `json:"rul_p95"`
		DoNotFly bool     `json:"do_not_fly"`
		MarginV  *float64 `json:"landing_margin_v"`
	}
	Warnings []string
}

type weekAnswer struct {
	Replacements []struct{ Asset string }
	DoNotFly     []struct{ Asset string } `json:"do_not_fly"`
	Warnings     []string
}

// testsOf is a table of a battery that is tested every 50 cycles, and loses 15% by its life.
func testsOf(name string, newAh, life float64, from, to int) (rows string) {
	for cycle := from; cycle <= to; cycle += 50 {
		rows += fmt.Sprintf("%s,%d,%.4f\n", name, cycle, newAh*(1-0.15*math.Pow(float64(cycle)/life, 0.7)))
	}
	return rows
}

const testsHeader = "cell,cycle,capacity_ah\n"

func TestNoDoubtClearsADeadBattery(t *testing.T) {
	t.Chdir(t.TempDir())
	cells := testsHeader
	for i := range 10 {
		cells += testsOf(fmt.Sprint("T", i), 3.03+0.01*float64(i*7%10), 500+25*float64(i), 0, 800)
	}
	putText(t, "train.csv", cells)
	voltplan(t, exitDone, "train train.csv -o m.model")
	putText(t, "sheet.csv", "battery,new_capacity_ah\nA,61\n")
	for name, c := range map[string]struct {
		table, flags string
		grounded     bool
	}{
		"healthy":             {table: testsHeader + testsOf("A", 3.06, 580, 0, 200)},
		"a slip upward":       {table: testsHeader + testsOf("A", 3.06, 580, 0, 550) + "A,600,2.859\n", grounded: true},
		"health in mid-life":  {table: "cell,cycle,soh\nA,500,86.5\nA,550,85.6\nA,600,84.6\n", grounded: true},
		"old data":            {table: "cell,cycle,capacity_ah,date\nA,0,3.06,2026-01-01\nA,250,2.81,2026-02-01\nA,500,2.65,2026-03-01\n", grounded: true},
		"a pack of its sheet": {table: testsHeader + testsOf("A", 61, 580, 300, 600), flags: "--fleet sheet.csv", grounded: true},
	} {
		putText(t, "fleet.csv", c.table)
		for _, model := range []string{"--model m.model", ""} {
			line := fmt.Sprint(" fleet.csv --start 2027-01-04 ", model, " ", c.flags)
			predicted, planned := answerOf[standingsAnswer](t, "predict"+line), answerOf[weekAnswer](t, "schedule"+line)
			if predicted.Assets[0].DoNotFly != c.grounded || (len(planned.DoNotFly) > 0) != c.grounded || (len(planned.Replacements) > 0) != c.grounded {
				t.Errorf("%s %s: predict gives %+v and schedule %+v, want grounded %v", name, model, predicted, planned, c.grounded)
			}
		}
	}

	// A strong cell is dead at a capacity at which a usual one is not.
	putText(t, "fleet.csv", testsHeader+testsOf("A", 3.138, 480, 250, 500))
	if a := answerOf[standingsAnswer](t, "predict fleet.csv --model m.model").Assets[0]; a.P05 != 0 || a.P95 == 0 {
		t.Errorf("from mid-life the interval is %v to %v, want one that starts at 0", a.P05, a.P95)
	}
	putText(t, "fleet.csv", testsHeader+testsOf("A", 61, 580, 300, 600))
	refuses(t, exitBadInput, "predict fleet.csv --model m.model", "new_capacity_ah")
	refuses(t, exitBadInput, "predict fleet.csv --rated 3", "impossible health")
	refuses(t, exitBadInput, "predict fleet.csv --model m.model --eol 0.9", "trained for 0.85")
}

func TestRealAircraftArePlannedFromTheirOwnRecords(t *testing.T) {
	tables, _ := filepath.Glob(filepath.Join(fixture.Real(t, "service/velis"), "*_event_observation_table.csv"))
	const flags = " --where event_type=flight --column cell=plane_id+battery_id,aircraft=plane_id,health=observed_soh_pct "
	t.Chdir(t.TempDir())
	week := answerOf[weekAnswer](t, "schedule --eol 0.3 --start 2025-11-10 -o week"+flags, tables...)
	if len(week.Replacements) > 0 || !strings.Contains(week.Warnings[0], "aircraft 192 is 4 months old") {
		t.Errorf("the week is %+v", week)
	}
	if week = answerOf[weekAnswer](t, "schedule --start 2025-11-10"+flags, tables...); !strings.Contains(fmt.Sprint(week.Warnings), "--eol") {
		t.Errorf("no warning leads to the maker's limit: %q", week.Warnings)
	}
	backtest := answerOf[struct {
		Models []struct{ Coverage90 float64 }
	}](t, "evaluate --eol 0.3 --as-of 2024-06-30"+flags, tables...)
	if held := backtest.Models[0].Coverage90; held < 0.8 {
		t.Errorf("the band holds %v of the later readings", held)
	}
}

func TestRealLandingNearTheCutOffIsFlagged(t *testing.T) {
	log := fixture.Real(t, "evtol/logs/VAH07.csv")
	answer := answerOf[standingsAnswer](t, "predict", log)
	if a := answer.Assets[0]; a.MarginV == nil || math.Abs(*a.MarginV-0.015) > 0.001 || !strings.Contains(fmt.Sprint(answer.Warnings), "landed at 2.515 V") {
		t.Errorf("the answer is %+v", answer)
	}
	if week := answerOf[weekAnswer](t, "schedule --min-voltage 2.6", log); len(week.DoNotFly) != 1 {
		t.Errorf("below the least voltage the week is %+v", week)
	}
}

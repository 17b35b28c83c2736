package main

import (
	"strings"
	"testing"

	lib "github.com/voltplan/voltplan"
)

func TestATooLowReferenceClearsNoSpentPack(t *testing.T) {
	t.Chdir(t.TempDir())
	const others = "B,0,3.05\nB,200,2.84\nC,0,3.07\nC,200,2.85\n"
	putText(t, "whole.csv", wornTests+"A-1,550,2.589\n")
	putText(t, "young.csv", healthyTests)
	putText(t, "late.csv", testsHeader+"A-1,300,2.76\nA-1,400,2.685\nA-1,500,2.619\nA-1,550,2.589\n")
	putText(t, "smaller.csv", testsHeader+"A-1,300,2.526\nA-1,400,2.457\n")
	putText(t, "others.csv", testsHeader+others)
	voltplan(t, exitDone, "train whole.csv others.csv --model fade -o cells.model")
	for _, c := range []struct {
		source, newAh    string
		warned, grounded bool
	}{
		{"whole.csv", "2.8", true, true},
		{"whole.csv", "2.96", true, true},
		{"whole.csv --rated 2.8", "", true, true},
		{"young.csv", "2.8", true, false},
		{"young.csv --rated 2.8", "", true, false},
		{"late.csv others.csv", "2.8", true, true},
		{"late.csv others.csv --rated 2.8", "", true, true},
		{"late.csv --model cells.model", "2.8", true, true},
		{"young.csv", "2.95", false, false},
		{"whole.csv --rated 2.95", "", false, false},
		{"smaller.csv others.csv --model cells.model", "2.8", false, false},
	} {
		putText(t, "sheet.csv", "battery,aircraft,missions_per_day,new_capacity_ah\nA-1,E1,1,"+c.newAh+"\n")
		week := answerOf[lib.ScheduleResult](t, "schedule --start 2027-01-05 --fleet sheet.csv "+c.source)
		warned := false
		for _, n := range week.Notices {
			warned = warned || n.Code == "reference-too-low"
		}
		if warned != c.warned || len(week.DoNotFly) > 0 != c.grounded {
			t.Errorf("%+v grounds %+v, and warns %q", c, week.DoNotFly, week.Warnings)
		}
	}
	if _, warned := voltplan(t, exitDone, "fleet import whole.csv sheet.csv --on 2027-01-04 --register r.db"); !strings.Contains(warned, "its own tests show 3.06 Ah") || !groundedIn(t, "--register r.db") {
		t.Errorf("the import warns %q, or the register clears the pack", warned)
	}
	if _, warned := voltplan(t, exitDone, "train whole.csv others.csv --model fade --rated 2.8 -o low.model"); !strings.Contains(warned, "correct --rated") {
		t.Errorf("training warns %q", warned)
	}
}

func TestTheRegisterKeepsTheEndOfLife(t *testing.T) {
	const spentAt90 = "01-03 import tests.csv sheet.csv; 01-04 test A-1 2.74 --cycles 450"
	for _, line := range []string{"fleet import --eol 0.9", "fleet import --rated 3.25", "schedule --start 2027-01-05 --eol 0.9", "fleet import strict.model"} {
		playSlips(t, spentAt90)
		putText(t, "cells.csv", wornTests)
		voltplan(t, exitDone, "train cells.csv --model fade --eol 0.9 -o strict.model")
		voltplan(t, exitDone, "train cells.csv --model fade -o usual.model")
		if _, warned := voltplan(t, exitDone, "predict --register r.db --start 2027-01-05 --eol 0.9"); !strings.Contains(warned, "only this time") || groundedIn(t, "--register r.db --draft") {
			t.Errorf("a passing limit warns %q, or is kept", warned)
		}
		voltplan(t, exitDone, line+" --register r.db")
		if strings.HasPrefix(line, "schedule") {
			voltplan(t, exitDone, "fleet undo --register r.db")
		}
		if !groundedIn(t, "--register r.db") {
			t.Errorf("after %q the pack flies", line)
		}
		if _, warned := voltplan(t, exitDone, "fleet install A-1 E2 --on 2027-01-04 --register r.db"); !strings.Contains(warned, "has tested below") {
			t.Errorf("after %q, installing it warns %q", line, warned)
		}
		refuses(t, exitBadInput, "fleet import usual.model --register r.db", "the model was trained for 85% health")
		refuses(t, exitBadInput, "schedule --model usual.model --register r.db", "the model was trained for 85% health")
		if !strings.Contains(line, "rated") {
			_, warned := voltplan(t, exitDone, "fleet import usual.model --eol 0.85 --register r.db")
			if !strings.Contains(warned, "check that for a slip") || groundedIn(t, "--register r.db") {
				t.Errorf("after %q, going back warns %q, or does not", line, warned)
			}
		}
	}
}

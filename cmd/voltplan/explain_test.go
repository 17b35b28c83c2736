package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

// inGaugeFolder moves to a folder with cells.csv, whose cells run to failure.
// Their gauge reads the life left, and their hum is noise.
func inGaugeFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	rng, rows := rand.New(rand.NewPCG(1, 1)), []string{"cell,cycle,gauge,hum"}
	for cell := range 12 {
		life := 100 + 5*rng.IntN(40)
		for cycle := 0; cycle <= life; cycle += 5 {
			rows = append(rows, fmt.Sprintf("c%d,%d,%.2f,%.2f", cell, cycle, float64(life-cycle)+3*rng.NormFloat64(), rng.Float64()))
		}
	}
	putText(t, "cells.csv", strings.Join(rows, "\n"))
}

// onGauges runs a command on cells.csv, and returns stdout and then stderr.
func onGauges(t *testing.T, wantCode int, line string) (string, string) {
	t.Helper()
	return voltplan(t, wantCode, line, "cells.csv", "--run-to-failure")
}

func TestExplainFindsTheGauge(t *testing.T) {
	inGaugeFolder(t)
	const settings = " --model mdn --hidden 16,16 --steps 500"
	const battery = " --battery c3 --cycle 95 --json"
	onGauges(t, exitDone, "train -o gauge.model"+settings)
	fromFile, _ := onGauges(t, exitDone, "explain --model gauge.model --fleet cells.csv -o out"+battery)
	if trained, _ := onGauges(t, exitDone, "explain"+settings+battery); trained != fromFile {
		t.Errorf("the model's file gives %s\nand training it gives %s", fromFile, trained)
	}
	var got struct {
		Features []struct{ Feature string }
		Battery  struct {
			Typical, Prediction float64
			Effects             []struct{ Shapley float64 }
		}
	}
	if err := json.Unmarshal([]byte(fromFile), &got); err != nil {
		t.Fatal(err)
	}
	sum := got.Battery.Typical
	for _, effect := range got.Battery.Effects {
		sum += effect.Shapley
	}
	if got.Features[0].Feature != "gauge" || math.Abs(sum-got.Battery.Prediction) > 1e-6 {
		t.Errorf("got %s", fromFile)
	}
	for _, name := range []string{"report.html", "importance.csv", "effects.csv"} {
		if content, err := os.ReadFile("out/" + name); err != nil || !strings.Contains(string(content), "gauge") {
			t.Errorf("%s does not name the gauge: %v", name, err)
		}
	}
}

func TestExplainAndNetworkFlagsRefuseBadInput(t *testing.T) {
	inGaugeFolder(t)
	for line, want := range map[string]string{
		"explain --battery nobody":                      "no such battery",
		"explain --cycle 5":                             "need --battery",
		"explain --model age --battery c1 --cycle -1":   "cycle -1",
		"explain --model tree":                          "neither a kind",
		"train -o m --model mdn --rate 0":               "above 0",
		"train -o m --model mdn --batch 1.5":            "whole number",
		"train -o m --model mdn --top -1":               "--top",
		"evaluate --models lstm-mc --dropout 0":         "--dropout",
		"train -o m --model lstm --hidden 8,0 --lag 10": "layers",
	} {
		if _, stderr := onGauges(t, exitBadInput, line); !strings.Contains(stderr, want) {
			t.Errorf("%s: got %q, want %q", line, stderr, want)
		}
	}
}

package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/synth"
)

// inLogFolder moves to a folder whose logs/ holds three simulated cells with faults.
func inLogFolder(t *testing.T) []synth.CellTruth {
	t.Chdir(t.TempDir())
	var logs []synth.CellLog
	for seed := range uint64(3) {
		logs = append(logs, synth.CellLog{Seed: seed, Missions: 60 + int(seed), Coarse: true, Faults: true})
	}
	truths, err := synth.WriteCellLogs(t.Context(), "logs", "cell", logs)
	if err != nil {
		t.Fatal(err)
	}
	return truths
}

// runFeatures returns stdout and then stderr.
func runFeatures(t *testing.T, wantCode int, line string) (string, string) {
	t.Helper()
	return voltplan(t, wantCode, "features "+line)
}

func TestFeaturesCountsAndLabelsSimulatedCells(t *testing.T) {
	truths := inLogFolder(t)
	for _, line := range []string{"logs -o logs/cells.parquet", "logs -o logs/cells.parquet", "logs/cells.parquet"} {
		stdout, _ := runFeatures(t, exitDone, line+" --json")
		var got struct {
			Cells []struct {
				Cycles    int
				Tests     int `json:"capacity_tests"`
				Simulated bool
			}
		}
		if err := json.Unmarshal([]byte(stdout), &got); err != nil || len(got.Cells) != len(truths) {
			t.Fatalf("%s: %v in %s", line, err, stdout)
		}
		for i, cell := range got.Cells {
			if cell.Cycles != truths[i].Missions || cell.Tests != len(truths[i].Tests) || !cell.Simulated {
				t.Errorf("%s: found %+v, want %+v", line, cell, truths[i])
			}
		}
	}
	if stdout, _ := runFeatures(t, exitDone, "logs/cells.parquet"); !strings.Contains(stdout, "3 simulated cells") {
		t.Errorf("the answer does not say that the cells are simulated: %s", stdout)
	}
}

func TestFeaturesShardsMergeToOneRun(t *testing.T) {
	inLogFolder(t)
	wantOut, wantErr := runFeatures(t, exitDone, "logs -o cells.csv")
	want, _ := os.ReadFile("cells.csv")
	putText(t, "cells.csv", "")
	runFeatures(t, exitDone, "logs --shard 2/2")
	runFeatures(t, exitBadInput, "logs --merge 2")
	runFeatures(t, exitDone, "logs --shard 1/2")
	gotOut, gotErr := runFeatures(t, exitDone, "logs --merge 2 -o cells.csv")
	if got, _ := os.ReadFile("cells.csv"); len(got) == 0 || string(got) != string(want) || gotOut != wantOut || gotErr != wantErr {
		t.Errorf("the merged run differs from the whole one:\n%s%s\nwant\n%s%s", gotOut, gotErr, wantOut, wantErr)
	}
}

func TestFeaturesRefusesBadInputAndWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	putText(t, "log.csv", "time_s,U_cell,current_A\n0,4.1,0\n60,4.0,-1\n120,low,-1\n")
	for line, want := range map[string]string{
		"log.csv -o out.csv":                         `no column "voltage"; found "time_s", "U_cell", "current_A"`,
		"log.csv -o out.csv --column voltage=U_cell": `log.csv, line 4, column "U_cell": "low" is not a number`,
		"log.csv -o log.csv":                         "one of the inputs",
		"log.csv -o out.json":                        ".csv, .xlsx or .parquet",
		"other.csv -o out.csv":                       "other.csv",
	} {
		_, stderr := runFeatures(t, exitBadInput, line)
		if files, _ := os.ReadDir("."); !strings.Contains(stderr, want) || len(files) != 1 {
			t.Errorf("%s: %s leaves %v; want %q", line, stderr, files, want)
		}
	}
}

func TestExcludedFileIsNotRead(t *testing.T) {
	t.Chdir(t.TempDir())
	putText(t, "good.csv", "cycle,capacity_ah\n0,3\n50,2.9\n")
	putText(t, "bad.csv", "cycle,capacity_ah\n0,three\n")
	refuses(t, exitBadInput, "features .", "bad.csv")
	if cells := answerOf[struct{ Cells []any }](t, "features . --exclude bad").Cells; len(cells) != 1 {
		t.Errorf("the cells are %v, want one", cells)
	}
}

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/plan/mip/miptest"
)

// inSwapFolder moves into a folder with the first days of the demo's network.
func inSwapFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	if _, err := prepareSwapDemo(t.Context(), ".", 1); err != nil {
		t.Fatal(err)
	}
	editText(t, "network/flights.csv", func(text string) string {
		return text[:strings.LastIndex(text[:strings.Index(text, "2026-03-19")], "\n")+1]
	})
}

// swapRun runs a command line, in which @ stands for the network's files, and
// returns what it printed: its result, or its error if it is to fail.
func swapRun(t *testing.T, wantCode int, line string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	args := strings.Fields(strings.Replace(line, "@", "--flights network/flights.csv --airports network/airports.csv --hubs 2", 1))
	if code := run(t.Context(), args, &stdout, &stderr); code != wantCode {
		t.Fatalf("%s: exit code %d, want %d\n%s", line, code, wantCode, &stderr)
	}
	if wantCode != exitDone {
		return stderr.String()
	}
	return stdout.String()
}

// swapResult has the JSON keys that programs may rely on.
type swapResult struct {
	Cost  float64 `json:"cost_eur"`
	Bound float64 `json:"lower_bound_eur"`
	Delay int     `json:"delay_min"`
	Hubs  []struct {
		Hub    string  `json:"hub"`
		Power  float64 `json:"power_kw"`
		Spares int     `json:"spares"`
		Cost   float64 `json:"cost_eur_per_day"`
		Peak   float64 `json:"peak_day_cost_eur_per_day"`
		Median float64 `json:"median_day_cost_eur_per_day"`
	} `json:"hubs"`
}

func swapJSON(t *testing.T, line string) (r swapResult) {
	t.Helper()
	if err := json.Unmarshal([]byte(swapRun(t, exitDone, line+" --json")), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSwapSizeCostsWhatItsDaysCost(t *testing.T) {
	inSwapFolder(t)
	const settings = " --prices network/prices.csv --traffic 0.7 --health 0.9"
	hub := swapJSON(t, "swap size @ -o out"+settings).Hubs[1]
	want := 0.40*hub.Power + 250*float64(hub.Spares)
	size := fmt.Sprintf(" --hub %s --power %g --spares %d", hub.Hub, hub.Power, hub.Spares)
	for _, date := range []string{"2026-03-16", "2026-03-17", "2026-03-18"} {
		want += swapJSON(t, "swap day @ --date "+date+settings+size).Cost / 3
	}
	if hub.Hub != "HBS" || hub.Power == 0 || math.Abs(hub.Cost-want) > 1e-6 || hub.Peak < hub.Cost-1e-6 || hub.Median < hub.Cost-1e-6 {
		t.Errorf("got %+v, want %g €", hub, want)
	}
	if page := textOf(t, "out/report.html"); !strings.Contains(page, "Simulated data") || strings.Count(page, "<svg") != 12 {
		t.Errorf("the report has %d charts", strings.Count(page, "<svg"))
	}
	swapRun(t, exitDone, "check out")
	editText(t, "out/plan.json", func(text string) string { return strings.Replace(text, `"power_kw":`, `"power_kw":1`, 1) })
	swapRun(t, exitFailed, "check out")
}

func TestSwapShardsMergeToOneRun(t *testing.T) {
	inSwapFolder(t)
	const line = "swap size @ --traffic 0.5 --seasons --sweep-range 500,700 --sweep-traffic 0.3 --json "
	whole := swapRun(t, exitDone, line+"-o whole")
	swapRun(t, exitDone, line+"--shard 1/2")
	swapRun(t, exitDone, line+"--shard 2/2")
	if merged := swapRun(t, exitDone, line+"--merge 2 -o merged"); merged != whole {
		t.Errorf("merged:\n%s\nwhole:\n%s", merged, whole)
	}
	for _, file := range []string{"/plan.json", "/sweeps.csv", "/days.csv", "/report.html"} {
		if textOf(t, "whole"+file) != textOf(t, "merged"+file) {
			t.Errorf("%s differs", file)
		}
	}
}

func TestSwapDayWithHighs(t *testing.T) {
	miptest.Solver(t)
	inSwapFolder(t)
	const line = "swap day @ --hub HBS --power 300 --spares 1 --step 30"
	mps := t.TempDir() + "/day.mps"
	ours, highs := swapJSON(t, line+" --write-mps "+mps), swapJSON(t, line+" --solver highs -o out")
	if optimum := miptest.SolveMPS(t, mps); math.Abs(highs.Cost/optimum-1) > 2e-4 || ours.Bound > optimum+0.01 || ours.Bound == 0 || ours.Delay == 0 {
		t.Errorf("the optimum is %g; ours %+v, with HiGHS %+v", optimum, ours, highs)
	}
	swapRun(t, exitDone, "check out")
}

func TestSwapSaysWhatIsWrong(t *testing.T) {
	inSwapFolder(t)
	const day = "swap day @ --power 500 --spares 3 "
	for line, want := range map[string]string{
		"swap day @":                  "power",
		day + "--date 2026-05-01":     "2026-03-16 to 2026-03-18",
		day + "--hub XYZ":             "not among these airports",
		day + "--health 85":           "fraction",
		day + "--day-price 134":       "per MWh",
		day + "--health 0.1":          "no range",
		day + "--solver gurobi":       "builtin or highs",
		day + "--time-zone Mars":      "Europe/Oslo",
		day + "--airline XX":          "--airline",
		"swap size @ --power-step 0":  "at least 1",
		"swap size @ --sweep-range 0": "range",
		"swap size @ --prices network/prices.csv --prices-from 2026-08-01": "prices run from",
	} {
		if got := swapRun(t, exitBadInput, line); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
	if got := swapRun(t, exitInfeasible, "swap day @ --power 500 --spares 0 --max-delay 0"); !strings.Contains(got, "add power or spares") {
		t.Errorf("got %q", got)
	}
	swapRun(t, exitDone, "swap day @ --power 0 --spares 0 -o out")
	swapRun(t, exitDone, "check out")
}

func TestAnAbsentSolverNamesItsInstaller(t *testing.T) {
	inSwapFolder(t)
	t.Setenv("VOLTPLAN_HIGHS", t.TempDir())
	for _, got := range []string{swapRun(t, exitDone, "solver"), swapRun(t, exitFailed, "swap size @ --solver highs")} {
		if !strings.Contains(got, "voltplan solver install") {
			t.Errorf("got %q", got)
		}
	}
}

func TestSwapWarnsOfAFragmentOfATimetable(t *testing.T) {
	inSwapFolder(t)
	putText(t, "part.csv", "from,to,departure,arrival\nHBN,ISL,2026-03-16 00:45,2026-03-16 01:15\nHBN,ISL,2026-03-16 09:00,2026-03-16 09:30\n")
	_, warnings := voltplan(t, exitDone, "swap size --flights part.csv --airports network/airports.csv --hubs HBN")
	if !strings.Contains(warnings, "2 departures and only 0 arrivals") {
		t.Errorf("warnings %q, want one of the arrivals", warnings)
	}
}

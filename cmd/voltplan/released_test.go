package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

var released = flag.String("released", "", "write the records in testdata/released from this `binary` of a release")

// output runs a command line, and returns what it prints.
type output func(args ...string) string

// holdToRecord checks that each line of a record is still among those that list
// gives. More are allowed.
func holdToRecord(t *testing.T, name string, list func(output) []string) {
	t.Helper()
	path := filepath.Join(fixture.Root(t), "testdata", "released", name)
	if *released != "" {
		lines := list(func(args ...string) string {
			stdout, err := exec.CommandContext(t.Context(), *released, args...).Output()
			if err != nil {
				t.Fatalf("%q: %v", args, err)
			}
			return string(stdout)
		})
		putText(t, path, strings.Join(slices.Compact(slices.Sorted(slices.Values(lines))), "\n")+"\n")
		return
	}
	present := list(func(args ...string) string {
		stdout, _ := voltplan(t, exitDone, "", args...)
		return stdout
	})
	for line := range strings.Lines(textOf(t, path)) {
		if !slices.Contains(present, strings.TrimSpace(line)) {
			t.Errorf("this was released, and is gone: %s", line)
		}
	}
}

func TestReleasedFlagsRemain(t *testing.T) {
	holdToRecord(t, "flags.txt", func(run output) []string { return flagsOf(run) })
}

var flagInHelp = regexp.MustCompile(`(?m)^ +((?:-\w, )?--[a-z0-9-]+)( \S)?`)

// flagsOf lists the flags of a command and of those under it, and whether each takes a value.
func flagsOf(run output, command ...string) (lines []string) {
	_, help, _ := strings.Cut(run(slices.Concat(command, []string{"--help"})...), "\nFlags:\n")
	for _, found := range flagInHelp.FindAllStringSubmatch(help, -1) {
		line := strings.Join(slices.Concat([]string{"voltplan"}, command, found[1:2]), " ")
		if found[2] != "" {
			line += " VALUE"
		}
		lines = append(lines, line)
	}
	for completion := range strings.Lines(run(slices.Concat([]string{"__complete"}, command, []string{""})...)) {
		child, _, described := strings.Cut(completion, "\t")
		if described && child[0] != '-' && child != "help" && child != "completion" {
			lines = append(lines, flagsOf(run, slices.Concat(command, []string{child})...)...)
		}
	}
	return lines
}

// jsonRuns are command lines for the demo's folder that between them fill every list.
func jsonRuns() []string {
	const (
		week    = "schedule fleet --model fleet.model --fleet fleet.xlsx --calendar calendar.csv --start 2027-01-04"
		tow     = " --airport airport --flights few-tows.csv --land 27R --take-off 27L"
		network = " --flights few-legs.csv --airports network/airports.csv --hubs HBN"
	)
	return []string{
		"features logs -o out.parquet",
		"train cells.parquet -o out.model",
		"predict fleet --model fleet.model",
		week + " --previous week --pin SIM-B05=2027-01-06",
		"evaluate cells.parquet --models age,spo --steps 20 --hidden 4 --folds 2",
		"compare cells.parquet --policies age,threshold --folds 2 --slots 1,2 --runs 2",
		"train cells.parquet -o mdn.model --model mdn --steps 20 --hidden 4",
		"explain cells.parquet --model mdn.model --fleet fleet --battery SIM-B05",
		"tune cells.parquet --grid grid.toml --folds 2",
		"tow route" + tow,
		"tow size" + tow + " --sweep-kwh 200",
		"tow size" + tow + " --sweep-kwh 200 --shard 1/2",
		"tow dispatch" + tow + " --vehicles 1 --simple --replan 30m",
		"tow dispatch " + towExampleInputs + " --at 12:00 --state airport/state.csv",
		"swap day" + network + " --power 560 --spares 4",
		"swap size" + network + " --traffic 0.3 --seasons --sweep-range 700",
		"check week",
		"solver",
	}
}

func TestReleasedJSONKeysRemain(t *testing.T) {
	miptest.Solver(t)
	inDemoFolder(t)
	legs := textOf(t, "network/flights.csv")
	putText(t, "few-legs.csv", legs[:strings.LastIndex(legs[:strings.Index(legs, "2026-03-18")], "\n")+1])
	putText(t, "few-tows.csv", "flight,direction,time,type,stand\nA1,A,07:00,A320,A1\nA2,A,07:00,A320,A2\nD1,D,09:00,A320,A1\nX1,D,09:00,ZZ99,A1\n")
	putText(t, "grid.toml", "hidden = [[4]]\nrate = [0.01]\ndropout = 0\nsteps = 20")
	holdToRecord(t, "json-keys.txt", func(run output) (lines []string) {
		for _, line := range jsonRuns() {
			var result any
			if err := json.Unmarshal([]byte(run(strings.Fields(line+" --json")...)), &result); err != nil {
				t.Fatalf("%s: %v", line, err)
			}
			command := regexp.MustCompile(`^(tow |swap )?\w+`).FindString(line)
			lines = append(lines, keysOf(command+" ", result)...)
		}
		return lines
	})
}

// keysOf lists the paths in a JSON value, once bare and once with the type of each value but null.
func keysOf(path string, value any) []string {
	keys := []string{strings.TrimSpace(path)}
	switch v := value.(type) {
	case map[string]any:
		for key, inner := range v {
			keys = append(keys, keysOf(path+"."+key, inner)...)
		}
	case []any:
		keys = append(keys, path+"[]")
		for _, inner := range v {
			keys = append(keys, keysOf(path+"[]", inner)...)
		}
	case bool, float64, string:
		keys = append(keys, fmt.Sprintf("%s %T", path, v))
	}
	return keys
}

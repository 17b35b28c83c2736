package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/internal/fixture"
)

// voltplan runs a command line that is to end with an exit code.
func voltplan(t *testing.T, wantCode int, line string, more ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if code := run(t.Context(), append(strings.Fields(line), more...), &out, &errs); code != wantCode {
		t.Fatalf("voltplan %s %s: exit code %d, want %d\n%s", line, more, code, wantCode, &errs)
	}
	return out.String(), errs.String()
}

// answerOf runs a command line with --json, and decodes the result.
func answerOf[T any](t *testing.T, line string, more ...string) (answer T) {
	t.Helper()
	stdout, _ := voltplan(t, exitDone, line+" --json", more...)
	if err := json.Unmarshal([]byte(stdout), &answer); err != nil {
		t.Fatalf("voltplan %s: %v in\n%s", line, err, stdout)
	}
	return answer
}

// refuses checks that a command line ends with an exit code and a message.
func refuses(t *testing.T, wantCode int, line, want string) {
	t.Helper()
	if stdout, stderr := voltplan(t, wantCode, line); !strings.Contains(stderr, want) || stdout != "" {
		t.Errorf("voltplan %s prints %q and the message %q, want nothing and %q", line, stdout, stderr, want)
	}
}

func putText(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func editText(t *testing.T, path string, edit func(string) string) {
	t.Helper()
	putText(t, path, edit(textOf(t, path)))
}

// tool returns the program that scripts/test names in a variable.
func tool(t *testing.T, variable string) string {
	t.Helper()
	if os.Getenv(variable) == "" && os.Getenv("CI") == "" {
		t.Skipf("%s is not set: scripts/test sets it", variable)
	}
	return os.Getenv(variable)
}

// python runs a script of testdata, and decodes the JSON that it prints.
func python[T any](t *testing.T, script string, args ...string) (answer T) {
	t.Helper()
	var stderr strings.Builder
	script = filepath.Join(fixture.Root(t), "cmd", "voltplan", "testdata", script)
	cmd := exec.CommandContext(t.Context(), tool(t, "VOLTPLAN_PYTHON"), append([]string{script}, args...)...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(stdout, &answer)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, &stderr)
	}
	return answer
}

// The demo's folder and output are filled by the first test that needs them.
var (
	demoDir    string
	demoScreen strings.Builder
)

var runDemo = sync.OnceValue(func() error {
	if code := run(context.Background(), []string{"demo", "-o", demoDir}, &demoScreen, &demoScreen); code != exitDone {
		return fmt.Errorf("the demo ends with exit code %d:\n%s", code, &demoScreen)
	}
	return nil
})

// inDemoFolder moves to a fresh copy of what the demo leaves.
func inDemoFolder(t *testing.T) {
	t.Helper()
	if err := runDemo(); err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", os.DirFS(demoDir)); err != nil {
		t.Fatal(err)
	}
}

func TestMain(m *testing.M) {
	var err error
	if demoDir, err = os.MkdirTemp("", "voltplan demo"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(demoDir)
	m.Run()
}

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, args := range commandLines(cmd.Example) {
			found, flags, err := new(app).rootCommand().Find(args)
			if err == nil {
				err = found.ParseFlags(flags)
			}
			if err != nil {
				t.Errorf("the example %q: %v", args, err)
			}
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).rootCommand())
}

func TestBadUsageGetsExitTwo(t *testing.T) {
	t.Chdir(t.TempDir())
	putText(t, "cells.csv", "cell,cycle,capacity_ah\na,0,3\na,50,2.9x\n")
	for line, want := range map[string]string{
		"trian":                                 "Did you mean this?\n\ttrain",
		"train cells.csv":                       `"output" not set`,
		"train cells.csv -o m --model forest":   `no model "forest"`,
		"train cells.csv -o m --eol 85":         "--eol",
		"train missing.csv -o m":                "missing.csv",
		"train cells.csv -o m":                  `cells.csv, line 3, column "capacity_ah"`,
		"compare cells.csv --policies cheap":    `no policy "cheap"`,
		"compare cells.csv --runs 0":            "--runs",
		"predict cells.csv --model cells.csv":   "not a voltplan model file",
		"schedule x --model m --start 4/1/2027": "year-month-day",
		"check cells.csv":                       "not a saved plan",
	} {
		refuses(t, exitBadInput, line, want)
	}
}

func TestInterruptLeavesTheOldFile(t *testing.T) {
	inGaugeFolder(t)
	putText(t, "fleet.model", "old")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var output strings.Builder
	code := run(ctx, strings.Fields("train cells.csv --run-to-failure --model age -o fleet.model"), &output, &output)
	if files, _ := os.ReadDir("."); code != exitFailed || textOf(t, "fleet.model") != "old" || len(files) != 2 {
		t.Errorf("exit code %d, output %q, files %v", code, &output, files)
	}
}

func TestVersionAndCompletion(t *testing.T) {
	for line, want := range map[string]string{"--version": "voltplan version", "completion bash": "complete ", "__complete train --model ls": "lstm-mc"} {
		if stdout, _ := voltplan(t, exitDone, line); !strings.Contains(stdout, want) {
			t.Errorf("voltplan %s prints %q, want %q", line, stdout, want)
		}
	}
}

// Package miptest gives tests the HiGHS solver.
package miptest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"testing"

	"github.com/voltplan/voltplan/plan/mip"
)

var open = sync.OnceValues(mip.Open)

// Solver returns HiGHS. Where it is absent the test is skipped, or fails if CI
// or VOLTPLAN_REQUIRE_HIGHS is set.
func Solver(t testing.TB) *mip.Solver {
	t.Helper()
	solver, err := open()
	if err != nil {
		absent(t, err)
	}
	return solver
}

func absent(t testing.TB, err error) {
	t.Helper()
	if os.Getenv("CI") != "" || os.Getenv("VOLTPLAN_REQUIRE_HIGHS") != "" {
		t.Fatal(err)
	}
	t.Skip(err)
}

var optimum = regexp.MustCompile(`(?s)Model status\s+Optimal.*?Objective (\S+)`)

// SolveMPS returns the optimum that the highs program finds for an MPS file.
func SolveMPS(t testing.TB, path string) float64 {
	t.Helper()
	program, err := exec.LookPath(filepath.Join(filepath.Dir(Solver(t).Path), "..", "bin", "highs"))
	if err != nil {
		if program, err = exec.LookPath("highs"); err != nil {
			absent(t, err)
		}
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "options"), []byte("mip_rel_gap=0\nthreads=1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), program, "--options_file", "options", "--solution_file", "solution", path)
	run.Dir = dir
	// The Linux build of highsbox looks for its library in the wrong folder.
	run.Env = append(os.Environ(), "LD_LIBRARY_PATH="+filepath.Dir(Solver(t).Path))
	log, err := run.CombinedOutput()
	solution, _ := os.ReadFile(filepath.Join(dir, "solution"))
	found := optimum.FindSubmatch(solution)
	if found == nil {
		t.Fatalf("highs found no optimum (%v):\n%s", err, log)
	}
	objective, err := strconv.ParseFloat(string(found[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return objective
}

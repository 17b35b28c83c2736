package mip_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

func TestTheVariableDecides(t *testing.T) {
	library := installed(t)
	for _, place := range []string{library, filepath.Dir(library)} {
		t.Setenv("VOLTPLAN_HIGHS", place)
		if solver, err := mip.Open(); err != nil || solver.Source != "VOLTPLAN_HIGHS" || solver.Version == "" {
			t.Errorf("%s: got %+v, %v", place, solver, err)
		}
	}
	t.Setenv("VOLTPLAN_HIGHS", t.TempDir())
	if _, err := mip.Open(); !errors.Is(err, mip.ErrNotFound) || !strings.Contains(err.Error(), "voltplan solver install") {
		t.Errorf("an empty folder gave %v", err)
	}
}

func installed(t *testing.T) string {
	t.Helper()
	library := miptest.Solver(t).Path
	if !filepath.IsAbs(library) {
		t.Skip("the path of the system's library is not known")
	}
	return library
}

// fakePython leaves a shell script as the only Python, and an empty cache.
func fakePython(t *testing.T, script string) (cache string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a shell")
	}
	bin, cache := t.TempDir(), t.TempDir()
	if err := os.WriteFile(filepath.Join(bin, "python3"), []byte("#!/bin/sh\nPATH=/bin:/usr/bin\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin)
	t.Setenv("VOLTPLAN_CACHE", cache)
	t.Setenv("VOLTPLAN_HIGHS", "")
	return cache
}

func TestInstallFillsTheCacheOnce(t *testing.T) {
	t.Setenv("LIBRARY", installed(t))
	fakePython(t, `while [ $# -gt 0 ]; do
		if [ "$1" = --target ]; then echo "$3"; mkdir "$2"; ln -s "$LIBRARY" "$2"; fi; shift; done`)
	var log strings.Builder
	for range 2 {
		if _, err := mip.Install(t.Context(), &log); err != nil {
			t.Fatal(err)
		}
	}
	if strings.Count(log.String(), "highsbox==") != 1 {
		t.Errorf("pip was asked for %q", log.String())
	}
	if solver, err := mip.Open(); err != nil || solver.Source != "cache" {
		t.Errorf("got %+v, %v", solver, err)
	}
}

func TestAFailedInstallLeavesNothing(t *testing.T) {
	cache := fakePython(t, `[ "$3" = --version ]`)
	_, err := mip.Install(t.Context(), io.Discard)
	if left, _ := os.ReadDir(cache); err == nil || len(left) > 0 {
		t.Errorf("got %v, and the cache holds %v", err, left)
	}
}

func TestPythonsCopyIsFound(t *testing.T) {
	t.Setenv("FOLDER", filepath.Dir(installed(t)))
	fakePython(t, `echo "$FOLDER"`)
	if solver, err := mip.Open(); err != nil || solver.Source == "cache" {
		t.Errorf("got %+v, %v", solver, err)
	}
}

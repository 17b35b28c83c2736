package mip

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"
)

// ErrNotFound reports that HiGHS is not installed, or cannot be loaded.
var ErrNotFound = errors.New("HiGHS was not found: run `voltplan solver install`")

// Solver is a loaded HiGHS library. It is safe for concurrent use, and needs no
// closing.
type Solver struct {
	Version string `json:"version"`
	Path    string `json:"path"`   // of the library, or its name if the system found it
	Source  string `json:"source"` // VOLTPLAN_HIGHS, cache, system or highsbox

	api *api
}

const libraryVariable = "VOLTPLAN_HIGHS"

// Open loads HiGHS. If VOLTPLAN_HIGHS is set, it names the library or a folder
// that holds it, and nothing else is tried. Otherwise the first that loads is
// taken, of the copy that [Install] made, the system's, and that of Python's
// highsbox package. Failing that, the error wraps [ErrNotFound].
func Open() (*Solver, error) {
	if place := os.Getenv(libraryVariable); place != "" {
		solver, err := load(libraryIn(place), libraryVariable)
		if err != nil {
			return nil, fmt.Errorf("%w and unset %s, or correct it (%w)", ErrNotFound, libraryVariable, err)
		}
		return solver, nil
	}
	var broken error
	for source, path := range candidates() {
		solver, err := load(path, source)
		if err == nil {
			return solver, nil
		}
		if broken == nil && filepath.IsAbs(path) && isFile(path) {
			broken = err
		}
	}
	if broken != nil {
		return nil, fmt.Errorf("%w (%w)", ErrNotFound, broken)
	}
	return nil, ErrNotFound
}

func load(path, source string) (*Solver, error) {
	a, err := bind(path)
	if err != nil {
		return nil, err
	}
	return &Solver{Version: a.version(), Path: path, Source: source, api: a}, nil
}

// candidates yields sources and paths. Python is slow to ask, so it comes last.
func candidates() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		if dir, err := cacheDir(); err == nil && !yield("cache", libraryIn(dir)) {
			return
		}
		for _, path := range systemLibraries() {
			if !yield("system", path) {
				return
			}
		}
		if dir := highsboxDir(); dir != "" {
			yield("highsbox", libraryIn(dir))
		}
	}
}

// systemLibraries starts with the file name that the library has on this system.
func systemLibraries() []string {
	switch runtime.GOOS {
	case "windows":
		names := []string{"highs.dll"}
		if program, err := exec.LookPath("highs"); err == nil {
			names = append(names, filepath.Join(filepath.Dir(program), names[0]))
		}
		return names
	case "darwin":
		return []string{"libhighs.dylib", "/opt/homebrew/lib/libhighs.dylib", "/usr/local/lib/libhighs.dylib"}
	default:
		return []string{"libhighs.so", "libhighs.so.1", "/usr/local/lib/libhighs.so"}
	}
}

// libraryIn returns the library within a folder, or else place itself.
func libraryIn(place string) string {
	if absolute, err := filepath.Abs(place); err == nil {
		place = absolute
	}
	name := systemLibraries()[0]
	for _, root := range []string{"", "highs_dist", "highsbox/highs_dist"} {
		for _, sub := range []string{"", "lib", "lib64", "bin"} {
			if path := filepath.Join(place, root, sub, name); isFile(path) {
				return path
			}
		}
	}
	return place
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

var pythons = []string{"python3", "python", "py"}

// highsboxDir asks Python where its highsbox package is, without importing it
// or looking in the working folder.
func highsboxDir() string {
	const script = "import sys; sys.path = [p for p in sys.path if p]; import importlib.util as u; " +
		"print(u.find_spec('highsbox').submodule_search_locations[0])"
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Second)
	defer cancel()
	for _, python := range pythons {
		if out, err := exec.CommandContext(ctx, python, "-c", script).Output(); err == nil {
			return strings.TrimSpace(string(out))
		}
	}
	return ""
}

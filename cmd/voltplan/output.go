package main

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	lib "github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	report "github.com/voltplan/voltplan/report/display"
)

// result is what a command shows.
type result struct {
	answer   string // one sentence, shown first
	tables   []report.Table
	notes    []string // lines after the tables
	warnings []string
	json     any // a struct or map for --json; show adds "warnings"
}

// show prints the warnings to stderr, each once, and the result to stdout.
func (a *app) show(r result) error {
	seen := map[string]bool{}
	r.warnings = slices.DeleteFunc(withFlags(r.warnings), func(warning string) bool {
		again := seen[warning]
		seen[warning] = true
		return again
	})
	for _, warning := range r.warnings {
		a.logf("warning: %s", report.Printable(warning))
	}
	if a.json {
		return a.showJSON(r)
	}
	return report.Text{Answer: r.answer, Tables: r.tables, Notes: r.notes}.Write(a.stdout)
}

func (a *app) showJSON(r result) error {
	encoded, err := json.Marshal(r.json)
	if err != nil {
		return err
	}
	object := map[string]json.RawMessage{}
	if err := json.Unmarshal(encoded, &object); err != nil {
		return err
	}
	if object["warnings"], err = json.Marshal(append([]string{}, r.warnings...)); err != nil {
		return err
	}
	return writeJSON(a.stdout, object)
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// number is a float that JSON shows as null where it is not known.
type number float64

// MarshalJSON implements [json.Marshaler].
func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// planFile is the name of the plan in an output folder.
const planFile = lib.PlanFile

var (
	planPath = lib.PlanPath
	_        = checkSchedule // lib.Check has taken its place
)

// outputFile is one of the files that -o DIR asks for.
type outputFile struct {
	name  string
	write func(io.Writer) error
}

func pageFile(page report.Page) outputFile { return outputFile{"report.html", page.Write} }

func jsonFile(name string, value any) outputFile {
	return outputFile{name, func(w io.Writer) error { return writeJSON(w, value) }}
}

// sheetFile writes a sheet as NAME.csv.
func sheetFile(sheet data.Sheet) outputFile { return outputFile{sheet.Name + ".csv", sheet.WriteCSV} }

// reportFiles are a page and its tables.
func reportFiles(page report.Page, sheets []data.Sheet) []outputFile {
	files := []outputFile{pageFile(page)}
	for _, sheet := range sheets {
		files = append(files, sheetFile(sheet))
	}
	return files
}

// outputFlag adds -o DIR to a command.
func outputFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVarP(dir, "output", "o", "", "write the tables and report.html to `DIR`")
}

// seedFlag adds --seed to a command.
func seedFlag(cmd *cobra.Command, seed *uint64) {
	cmd.Flags().Uint64Var(seed, "seed", 1, "seed of the random draws")
}

// save writes files into dir, each whole or not at all. An empty dir, which is
// -o left out, writes nothing.
func (a *app) save(ctx context.Context, dir string, files ...outputFile) error {
	if dir == "" {
		return nil
	}
	names := make([]string, len(files))
	for _, file := range files {
		if err := a.inputs.protect(filepath.Join(dir, file.name)); err != nil {
			return err
		}
	}
	for i, file := range files {
		if err := data.WriteFile(ctx, filepath.Join(dir, file.name), file.write); err != nil {
			return err
		}
		names[i] = file.name
	}
	a.logf("Wrote %s to %s", strings.Join(names, ", "), dir)
	return nil
}

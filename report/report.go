// Package report shows the result of any job of package voltplan: as text for a
// terminal, as JSON, and as a folder with a page, tables and the plan.
package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/report/display"
)

// WriteText writes a result's answer, tables and notes. The warnings are left to
// the caller, who may want them elsewhere.
func WriteText(w io.Writer, result voltplan.Result) error {
	text, err := Text(result)
	if err != nil {
		return err
	}
	return text.Write(w)
}

// WriteJSON writes a result as one indented object.
func WriteJSON(w io.Writer, result voltplan.Result) error { return writeJSON(w, result) }

// Report is a result in full.
type Report struct {
	// Page is the report for people. Its Write gives self-contained HTML.
	Page display.Page
	// Sheets are the tables for other programs.
	Sheets []data.Sheet
	// Files are those two and the plan, as [Save] writes them.
	Files []File
}

// Names are those of the report's files.
func (r *Report) Names() (names []string) {
	for _, file := range r.Files {
		names = append(names, file.Name)
	}
	return names
}

// ErrNoPage is wrapped in the error of [New] for a result that has no report.
var ErrNoPage = errors.New("no page or tables")

// New composes a result's report. Results that are a single sentence, such as
// that of a check, have none.
func New(ctx context.Context, result voltplan.Result) (*Report, error) {
	v, err := viewOf(result)
	if err != nil {
		return nil, err
	}
	if v.compose == nil {
		return nil, fmt.Errorf("a %T has %w", result, ErrNoPage)
	}
	r, err := v.compose(ctx)
	if err != nil {
		return nil, err
	}
	for _, section := range r.Page.Sections {
		for i, block := range section.Blocks {
			if list, ok := block.(display.List); ok {
				section.Blocks[i] = display.List(spelled(result.Remarked(), list))
			}
		}
	}
	r.Files = slices.Concat(v.before, pageAndSheets(r), v.after)
	return r, nil
}

func spelled(remarks *voltplan.Remarks, notes []string) []string {
	notes = slices.Clone(notes)
	for i, note := range notes {
		notes[i] = remarks.Spelled(note)
	}
	return notes
}

package data

import (
	"cmp"
	"fmt"

	"github.com/voltplan/voltplan/internal/words"
)

// Usage says what a reader made of one file, or of one sheet.
type Usage struct {
	File  string `json:"file"`
	Sheet string `json:"sheet,omitempty"`
	// Format is the container, and Kind what it was read as.
	Format  string      `json:"format"`
	Kind    string      `json:"kind"`
	Rows    int         `json:"rows"` // that were used
	Columns []ColumnUse `json:"columns"`
	// LeftOut names the rows and sheets that were not used, each with the reason.
	LeftOut []string `json:"left_out"`
}

// ColumnUse is a column's role, which is "" if it is not read.
type ColumnUse struct {
	Name string `json:"name"`
	Role string `json:"role"`
	Unit string `json:"unit"`
	// Note says why it has no role, or how its values were taken.
	Note string `json:"note"`
}

// Usage starts the account of a table with what any reader skips. Its columns
// are those of Names, without roles, and then any that were ignored.
func (h *Header) Usage(kind string, rows int) Usage {
	u := Usage{File: h.File, Sheet: h.Sheet, Format: h.Format, Kind: kind, Rows: rows, Columns: []ColumnUse{}, LeftOut: []string{}}
	for i, name := range h.Names {
		_, unit := splitUnit(name)
		column := ColumnUse{Name: name, Unit: cmp.Or(unit, h.Units[i])}
		if h.hidden[i] {
			column.Note = "ignored"
		}
		u.Columns = append(u.Columns, column)
	}
	for _, name := range h.Ignored {
		if position(h.Names, name) < 0 {
			u.Columns = append(u.Columns, ColumnUse{Name: name, Note: "ignored"})
		}
	}
	u.LeaveOut(len(h.Preamble), "above the header")
	u.LeaveOut(h.remarks, "of comments or repeated headers")
	u.LeaveOut(h.LeftOut, "that a condition does not keep")
	for _, name := range h.HiddenSheets {
		u.LeftOut = append(u.LeftOut, fmt.Sprintf("the sheet %q, which is hidden", name))
	}
	return u
}

// LeaveOut counts some rows, if there are any, under a reason.
func (u *Usage) LeaveOut(rows int, reason string) {
	if rows > 0 {
		u.LeftOut = append(u.LeftOut, words.Count(rows, "row")+" "+reason)
	}
}

// LeaveOutSheet notes a sheet that holds something else.
func (u *Usage) LeaveOutSheet(name string) {
	u.LeftOut = append(u.LeftOut, fmt.Sprintf("the sheet %q, which has other columns", name))
}

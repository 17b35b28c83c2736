package display

import (
	"io"
	"strings"
)

// Text is a result as a terminal shows it.
type Text struct {
	Answer string // one sentence, shown first
	Tables []Table
	Notes  []string // lines after the tables
}

// Write writes the text at once. It leaves out the tables that have no rows.
func (t Text) Write(w io.Writer) error {
	var out strings.Builder
	out.WriteString(Printable(t.Answer) + "\n")
	for _, table := range t.Tables {
		if len(table.Rows) == 0 {
			continue
		}
		out.WriteString("\n")
		if err := table.WriteText(&out); err != nil {
			return err
		}
	}
	if len(t.Notes) > 0 {
		out.WriteString("\n")
	}
	for _, note := range t.Notes {
		out.WriteString(Printable(note) + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

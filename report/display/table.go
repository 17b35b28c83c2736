package display

import (
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Table is rows of text for people to read, on a terminal or in a page.
// Columns of numbers are set flush right.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Folded bool // in a page, show only the title until it is opened
	// Stacked sets each row as a card on a phone, so that no column is out of view.
	Stacked bool
	// Marked says which of the first rows a page shows as alarming.
	Marked []bool
}

// Add appends a row, which has a cell for each column.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

var numberStart = regexp.MustCompile(`^[<>≤≥+−-]? ?€?[0-9]`)

// numeric tells for each column whether all its cells are numbers or blank.
func (t Table) numeric() []bool {
	numeric := make([]bool, len(t.Header))
	for i := range numeric {
		numeric[i] = i > 0
	}
	for _, row := range t.Rows {
		for i, cell := range row {
			numeric[i] = numeric[i] && (cell == "" || cell == Missing || numberStart.MatchString(cell))
		}
	}
	return numeric
}

func (t Table) html() (template.HTML, error) {
	return fragment("table", struct {
		Table
		Numeric, Alarming []bool
	}{t, t.numeric(), slices.Concat(t.Marked, make([]bool, len(t.Rows)))})
}

// WriteText writes the table in aligned columns.
func (t Table) WriteText(w io.Writer) error {
	rows := append([][]string{t.Header}, t.Rows...)
	widths := make([]int, len(t.Header))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var out strings.Builder
	if t.Title != "" {
		out.WriteString(Printable(t.Title) + "\n")
	}
	numeric := t.numeric()
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			pad := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			cells[i] = Printable(cell) + pad
			if numeric[i] {
				cells[i] = pad + Printable(cell)
			}
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// Printable replaces control characters with spaces, so that a name from a
// user's file cannot break a line or steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// Package display draws tables and charts: as text for a terminal, and as HTML
// pages that share one look, hold no script and load nothing. It knows nothing of
// batteries: package report composes each result's page from it.
package display

import (
	"bytes"
	_ "embed"
	"html/template"
	"io"
	"strings"
)

// Page is a self-contained HTML report. All its strings are shown as text.
type Page struct {
	Title     string
	Answer    string   // the result in one sentence, shown first
	Alerts    []string // what must not be missed, shown right after it
	Figures   []Figure
	Warnings  []string
	Simulated bool // the input was simulated, which the page then says
	Compact   bool // tighten the print layout, for a page that should fit one sheet
	Sections  []Section
	Appendix  []Section // after the warnings, and left out of print
}

// Figure is a headline number.
type Figure struct{ Label, Value string }

// Section is a heading, a paragraph and the blocks below it.
type Section struct {
	Heading string
	Text    string
	Blocks  []Block
}

// Block is a [Table], a [List], [Links], a [Grid] or one of the charts: [Chart],
// [Bars], [Gantt] and [Heat].
type Block interface {
	html() (template.HTML, error)
}

// List is a bulleted list.
type List []string

// Links lead to other files.
type Links []Link

// Link is a file's name for people, its relative URL, and what it holds.
type Link struct{ Name, URL, Text string }

// Grid sets small charts side by side.
type Grid []Chart

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string

	templates = template.Must(template.New("page").Funcs(template.FuncMap{
		"draw":  Block.html,
		"style": CSS,
	}).Parse(pageTemplate))
)

// Write writes the page as HTML.
func (p Page) Write(w io.Writer) error {
	var page bytes.Buffer
	if err := templates.Execute(&page, p); err != nil {
		return err
	}
	_, err := w.Write(Unbroken(page.Bytes()))
	return err
}

// HTML draws one block, for a page of the caller's own that has the [CSS]
// and is made [Unbroken].
func HTML(b Block) (template.HTML, error) { return b.html() }

// CSS is the style sheet of every page.
func CSS() template.CSS { return template.CSS(pageStyle) }

func (l List) html() (template.HTML, error) { return fragment("list", l) }

func (l Links) html() (template.HTML, error) { return fragment("links", l) }

func (g Grid) html() (template.HTML, error) {
	charts := make([]template.HTML, len(g))
	for i, chart := range g {
		var err error
		if charts[i], err = chart.draw(gridWidth, gridHeight); err != nil {
			return "", err
		}
	}
	return fragment("grid", charts)
}

func fragment(name string, content any) (template.HTML, error) {
	var out strings.Builder
	err := templates.ExecuteTemplate(&out, name, content)
	return template.HTML(out.String()), err
}

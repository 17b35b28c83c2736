package lifereport

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
	report "github.com/voltplan/voltplan/report/display"
)

// Inspection shows what was made of some inputs.
type Inspection struct{ *voltplan.InspectResult }

// Answer is the result in a sentence.
func (n Inspection) Answer() string {
	files := map[string]bool{}
	for _, u := range n.Files {
		files[u.File] = true
	}
	answer := fmt.Sprintf("Opened %s, and found %s", report.Count(len(files), "file"), report.Count(len(n.Batteries), "battery", "batteries"))
	if len(n.LeftOut) > 0 {
		answer += "; left out " + report.Count(len(n.LeftOut), "file")
	}
	if n.Refused > 0 {
		answer += "; " + report.Count(n.Refused, "input") + " would be refused as records"
	}
	return answer + "."
}

func nameOf(u data.Usage) string {
	if u.Sheet != "" {
		return fmt.Sprintf("%s, sheet %q", u.File, u.Sheet)
	}
	return u.File
}

// readings are the files, what was left out, and one table for each set of columns.
func (n Inspection) readings() []report.Table {
	files := report.Table{Header: []string{"file", "format", "read as", "rows"}}
	left := report.Table{Title: "Left out", Header: []string{"file", "what"}}
	var layouts [][]data.ColumnUse
	var sharing [][]string
	for _, u := range n.Files {
		files.Add(nameOf(u), u.Format, u.Kind, report.Int(u.Rows))
		for _, what := range u.LeftOut {
			left.Add(nameOf(u), what)
		}
		i := slices.IndexFunc(layouts, func(columns []data.ColumnUse) bool { return slices.Equal(columns, u.Columns) })
		if i < 0 {
			i, layouts, sharing = len(layouts), append(layouts, u.Columns), append(sharing, nil)
		}
		sharing[i] = append(sharing[i], nameOf(u))
	}
	for _, o := range n.LeftOut {
		left.Add(o.File, "the whole file: "+o.Reason)
	}
	tables := []report.Table{files}
	for i, columns := range layouts {
		table := report.Table{Title: "Columns of " + words.First(2, sharing[i]), Header: []string{"column", "role", "unit", "note"}}
		for _, c := range columns {
			table.Add(c.Name, cmp.Or(c.Role, "not read"), c.Unit, c.Note)
		}
		tables = append(tables, table)
	}
	if len(left.Rows) > 0 {
		tables = append(tables, left)
	}
	return tables
}

func (n Inspection) batteries() report.Table {
	var cells voltplan.FeaturesResult
	for _, b := range n.Batteries {
		cells.Cells = append(cells.Cells, b.CellSummary)
	}
	table := Features{&cells}.Tables()[0]
	table.Header = append(table.Header, "rejected")
	for i, b := range n.Batteries {
		table.Rows[i] = append(table.Rows[i], report.Int(len(b.Rejected)+len(b.NotCapacities)))
	}
	return table
}

// Tables show the files, their columns and the batteries.
func (n Inspection) Tables() []report.Table { return append(n.readings(), n.batteries()) }

// Notes point to the guesses.
func (n Inspection) Notes() []string {
	if len(n.Warnings) == 0 {
		return []string{"Nothing had to be guessed or repaired."}
	}
	return []string{"Each guess and repair is among the warnings."}
}

// Page draws each battery.
func (n Inspection) Page() report.Page {
	const mostDrawn = 100
	page := report.Page{Title: "What was read", Answer: n.Answer(), Warnings: n.Warnings, Simulated: n.Simulated}
	if len(n.Batteries) > 0 {
		page.Sections = []report.Section{{Heading: "Batteries", Blocks: []report.Block{n.batteries()}}}
	}
	if len(n.Batteries) > mostDrawn {
		page.Sections[0].Text = fmt.Sprintf("The first %d are drawn. Inspect the others' files by themselves.", mostDrawn)
	}
	for _, b := range n.Batteries[:min(len(n.Batteries), mostDrawn)] {
		if charts := chartsOf(b); len(charts) > 0 {
			page.Sections = append(page.Sections, report.Section{Heading: b.Cell, Blocks: charts})
		}
	}
	files := report.Section{Heading: "Files"}
	for _, table := range n.readings() {
		files.Blocks = append(files.Blocks, table)
	}
	page.Sections = append(page.Sections, files)
	return page
}

func chartsOf(b voltplan.InspectedBattery) (charts []report.Block) {
	h, quantity, scale := b.History, "capacity (Ah)", 1.0
	values := h.CapacityAh
	if h.Reported() {
		values, quantity, scale = h.Health, "reported health (%)", 100
	} else if b.FirstAh < 0.1 {
		quantity, scale = "capacity (mAh)", 1000
	}
	points := func(name string, color report.Color, readings []voltplan.InspectedReading) report.Series {
		const mostMarkers = 80
		s := report.Series{Name: name, Color: color, Style: report.Markers}
		if len(readings) > mostMarkers {
			s.Style = report.Dots
		}
		for _, r := range readings {
			s.X, s.Y = append(s.X, float64(r.Cycle)), append(s.Y, scale*r.Value)
		}
		return s
	}
	rejected := map[int]bool{}
	for _, r := range b.Rejected {
		rejected[r.Cycle] = true
	}
	var kept []voltplan.InspectedReading
	for row, value := range values {
		if !math.IsNaN(value) && !rejected[h.Cycles[row]] {
			kept = append(kept, voltplan.InspectedReading{Cycle: h.Cycles[row], Value: value})
		}
	}
	series := slices.DeleteFunc([]report.Series{
		points("used", report.Blue, kept), points("not trusted", report.Red, b.Rejected), points("a discharge that is no capacity", report.Orange, b.NotCapacities),
	}, func(s report.Series) bool { return len(s.X) == 0 })
	if len(series) > 0 {
		charts = append(charts, report.Chart{Title: "Readings", X: report.Axis{Label: "cycle"}, Y: report.Axis{Label: quantity}, Series: series})
	}
	if t := b.Trace; len(t.Hours) > 0 {
		signal := func(title, label string, values []float64) report.Chart {
			return report.Chart{Title: title, X: report.Axis{Label: "hours logged"}, Y: report.Axis{Label: label}, Series: []report.Series{{X: t.Hours, Y: values, Width: 0.6}}}
		}
		charts = append(charts, report.Grid{signal("Voltage", "V", t.VoltageV), signal("Current, positive in charge", "A", t.CurrentA)})
	}
	return charts
}

// Sheets list the columns and the readings that do not count.
func (n Inspection) Sheets() []data.Sheet {
	columns := data.Sheet{Name: "columns", Header: strings.Fields("file sheet column role unit note")}
	for _, u := range n.Files {
		for _, c := range u.Columns {
			columns.Rows = append(columns.Rows, []any{u.File, u.Sheet, c.Name, c.Role, c.Unit, c.Note})
		}
	}
	rejected := data.Sheet{Name: "rejected", Header: strings.Fields("cell cycle value verdict")}
	for _, b := range n.Batteries {
		for _, r := range b.Rejected {
			rejected.Rows = append(rejected.Rows, []any{b.Cell, r.Cycle, r.Value, "not trusted"})
		}
		for _, r := range b.NotCapacities {
			rejected.Rows = append(rejected.Rows, []any{b.Cell, r.Cycle, r.Value, "no capacity"})
		}
	}
	return []data.Sheet{columns, rejected}
}

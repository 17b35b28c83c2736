package display

import (
	"html/template"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars is a chart of named horizontal bars.
type Bars struct {
	Title string
	X     Axis
	Bars  []Bar
}

// Bar is one value, with an interval where Low < High.
type Bar struct {
	Name      string
	Value     float64
	Low, High float64
	Color     Color
}

func (b Bars) html() (template.HTML, error) {
	p := rowPlot()
	names := make([]string, len(b.Bars))
	for i, bar := range b.Bars {
		names[i] = bar.Name
		cover(&p.X, 0, bar.Value, bar.Low, bar.High)
	}
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		for i, bar := range b.Bars {
			row := -float64(i)
			if finite(bar.Value) {
				fillBox(c, bar.Color.nth(0), x(0), y(row-0.35), x(bar.Value), y(row+0.35))
			}
			if bar.Low < bar.High {
				fillBox(c, palette[Black], x(bar.Low), y(row)-0.5, x(bar.High), y(row)+0.5)
				for _, end := range []vg.Length{x(bar.Low), x(bar.High)} {
					fillBox(c, palette[Black], end-0.5, y(row)-3, end+0.5, y(row)+3)
				}
			}
		}
	}))
	pad(&p.X, 0.02)
	return rowFigure(b.Title, p, b.X, names, nil)
}

// Gantt shows what each of some rows does over time.
type Gantt struct {
	Title string
	X     Axis
	Rows  []string
	Kinds []Kind
	Spans []Span
}

// Kind is an activity in a [Gantt] chart.
type Kind struct {
	Name  string
	Color Color
}

// Span is a stretch of one activity. Row and Kind index the chart's lists.
type Span struct {
	Row, Kind int
	From, To  float64
	Label     string // shown where it fits
}

func (g Gantt) html() (template.HTML, error) {
	p := rowPlot()
	used := make([]bool, len(g.Kinds))
	for _, span := range g.Spans {
		cover(&p.X, span.From, span.To)
		used[span.Kind] = true
	}
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) {
		style := labelStyle(color.White)
		for _, span := range g.Spans {
			row, from, to := -float64(span.Row), x(span.From), x(span.To)
			fillBox(c, g.Kinds[span.Kind].Color.nth(span.Kind), from, y(row-0.42), to, y(row+0.42))
			if label := Printable(span.Label); label != "" && style.Width(label) < to-from {
				c.FillText(style, vg.Point{X: (from + to) / 2, Y: y(row)}, label)
			}
		}
	}))
	var entries []legendEntry
	for i, kind := range g.Kinds {
		if used[i] {
			entries = append(entries, legend(kind.Name, kind.Color.nth(i)))
		}
	}
	return rowFigure(g.Title, p, g.X, g.Rows, entries)
}

func rowPlot() *plot.Plot {
	p := newPlot()
	p.Add(&plotter.Grid{Vertical: draw.LineStyle{Color: palette[Pale], Width: 0.4}})
	return p
}

func rowFigure(title string, p *plot.Plot, x Axis, names []string, entries []legendEntry) (template.HTML, error) {
	x.fit(&p.X)
	nameRows(&p.Y, names)
	return figure(title, p, fullWidth, axisHeight+rowHeight*vg.Length(max(len(names), 1)), entries)
}

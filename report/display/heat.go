package display

import (
	"html/template"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a grid of values, darker where they are higher. Each is printed in
// its cell where there is room.
type Heat struct {
	Title          string
	XLabel, YLabel string
	Columns, Rows  []string             // left to right, and top to bottom
	Values         [][]float64          // by row, then column; NaN is left blank
	Format         func(float64) string // nil for whole numbers
	Marks          []Mark
}

// Mark outlines a cell of a [Heat]. Marks of one name share a legend entry.
type Mark struct {
	Row, Column int
	Name        string
	Color       Color
}

func (h Heat) html() (template.HTML, error) {
	if h.Format == nil {
		h.Format = func(v float64) string { return Number(v, 0) }
	}
	// Shades go by rank, so that one huge value does not flatten the rest.
	levels := slices.DeleteFunc(slices.Concat(h.Values...), func(v float64) bool { return !finite(v) })
	slices.Sort(levels)
	levels = slices.Compact(levels)

	p := newPlot()
	p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) { h.paint(c, levels, x, y) }))
	nameRows(&p.Y, h.Rows)
	const mostLabels = 20
	var ticks plot.ConstantTicks
	for i := 0; i < len(h.Columns); i += 1 + (len(h.Columns)-1)/mostLabels {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: Printable(h.Columns[i])})
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker = -0.5, float64(len(h.Columns))-0.5, ticks
	p.X.Label.Text, p.Y.Label.Text = h.XLabel, h.YLabel

	var entries []legendEntry
	if len(levels) > 0 {
		entries = append(entries, legend(h.Format(levels[0]), shade(0)), legend(h.Format(levels[len(levels)-1]), shade(1)))
	}
	for _, mark := range h.Marks {
		if entry := legend(mark.Name, mark.ink()); !slices.Contains(entries, entry) {
			entries = append(entries, entry)
		}
	}
	return figure(h.Title, p, fullWidth, axisHeight+(rowHeight+2)*vg.Length(max(len(h.Rows), 3)), entries)
}

func (h Heat) paint(c draw.Canvas, levels []float64, x, y func(float64) vg.Length) {
	for r, values := range h.Values {
		for i, value := range values {
			if !finite(value) {
				continue
			}
			rank, _ := slices.BinarySearch(levels, value)
			depth := float64(rank) / float64(max(len(levels)-1, 1))
			across, down := float64(i), -float64(r)
			fillBox(c, shade(depth), x(across-0.5), y(down-0.5), x(across+0.5), y(down+0.5))
			style := labelStyle(palette[Black])
			if depth > 0.6 {
				style.Color = color.White
			}
			if label := h.Format(value); style.Width(label) < x(1)-x(0)-2 {
				c.FillText(style, vg.Point{X: x(across), Y: y(down)}, label)
			}
		}
	}
	for _, mark := range h.Marks {
		x0, x1 := x(float64(mark.Column)-0.5)+1, x(float64(mark.Column)+0.5)-1
		y0, y1 := y(-float64(mark.Row)-0.5)+1, y(-float64(mark.Row)+0.5)-1
		c.StrokeLines(draw.LineStyle{Color: mark.ink(), Width: 2},
			[]vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}, {X: x0, Y: y0}})
	}
}

func (m Mark) ink() color.NRGBA { return m.Color.nth(1) }

// shade runs from nearly white at 0 to dark blue at 1.
func shade(depth float64) color.NRGBA {
	mix := func(light, dark float64) uint8 { return uint8(math.Round(light + depth*(dark-light))) }
	return color.NRGBA{R: mix(0xee, 0x14), G: mix(0xf5, 0x4e), B: mix(0xfb, 0x86), A: 0xff}
}

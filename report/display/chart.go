package display

import (
	"html/template"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart draws series on two axes.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
	Map    bool // X and Y are lengths: draw them to one scale, without axes
}

// Style is how a series is drawn.
type Style int

// The styles.
const (
	Line    Style = iota
	Dashed        // for a reference
	Steps         // each value holds until the next X
	Dots          // small, for many points
	Markers       // large, for a few
	Columns       // a bar up from zero at each X
)

// Series is one line or set of points. A NaN breaks a line.
type Series struct {
	Name      string // for the legend; empty leaves it out
	X, Y      []float64
	Low, High []float64 // an optional band; with a band, Y is optional
	Labels    []string  // optional text beside each point
	Style     Style
	Color     Color
	Width     float64 // of a line, in points; zero for the usual
}

func (ch Chart) html() (template.HTML, error) { return ch.draw(fullWidth, fullHeight) }

func (ch Chart) draw(width, height vg.Length) (template.HTML, error) {
	p := newPlot()
	if !ch.Map {
		p.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: palette[Pale], Width: 0.4}})
	}
	var entries []legendEntry
	for i, s := range ch.Series {
		ink := s.Color.nth(i)
		s.widen(p)
		p.Add(painter(func(c draw.Canvas, x, y func(float64) vg.Length) { s.paint(c, ink, x, y) }))
		if s.Name != "" {
			entries = append(entries, legend(s.Name, ink))
		}
	}
	pad(&p.X, 0.01)
	pad(&p.Y, 0.04)
	ch.X.fit(&p.X)
	ch.Y.fit(&p.Y)
	if ch.Map {
		height = toScale(p, width)
	}
	return figure(ch.Title, p, width, height, entries)
}

// pad keeps the data off the ends of an axis, unless it ends at zero.
func pad(axis *plot.Axis, share float64) {
	if axis.Min >= axis.Max {
		return
	}
	margin := share * (axis.Max - axis.Min)
	if axis.Min != 0 {
		axis.Min -= margin
	}
	axis.Max += margin
}

// toScale hides the axes, and returns a height at which both have one scale.
func toScale(p *plot.Plot, width vg.Length) vg.Length {
	p.HideAxes()
	across, up := p.X.Max-p.X.Min, p.Y.Max-p.Y.Min
	if !(across > 0 && up > 0) {
		return fullHeight
	}
	aspect := min(max(up/across, 0.3), 0.9)
	spareX, spareY := max(up/aspect-across, 0)/2, max(across*aspect-up, 0)/2
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min-spareX, p.X.Max+spareX, p.Y.Min-spareY, p.Y.Max+spareY
	return width * vg.Length(aspect)
}

// widen makes the plot's ranges cover the series.
func (s Series) widen(p *plot.Plot) {
	cover(&p.X, s.X...)
	for _, ys := range [][]float64{s.Y, s.Low, s.High} {
		cover(&p.Y, ys...)
	}
	if s.Style == Columns && len(s.X) > 0 {
		cover(&p.X, s.X[0]-s.spacing()/2, s.X[len(s.X)-1]+s.spacing()/2)
		cover(&p.Y, 0)
	}
}

func cover(axis *plot.Axis, values ...float64) {
	for _, v := range values {
		if finite(v) {
			axis.Min, axis.Max = min(axis.Min, v), max(axis.Max, v)
		}
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (s Series) spacing() float64 {
	if len(s.X) < 2 {
		return 1
	}
	return s.X[1] - s.X[0]
}

func (s Series) paint(c draw.Canvas, ink color.NRGBA, x, y func(float64) vg.Length) {
	s.paintBand(c, ink, x, y)
	var path []vg.Point
	for i, value := range s.Y {
		if !finite(s.X[i]) || !finite(value) {
			s.stroke(c, ink, path)
			path = nil
			continue
		}
		at := vg.Point{X: x(s.X[i]), Y: y(value)}
		switch s.Style {
		case Dots:
			c.DrawGlyph(draw.GlyphStyle{Color: translucent(ink, 0.55), Radius: 1.4, Shape: draw.BoxGlyph{}}, at)
		case Markers:
			c.DrawGlyph(draw.GlyphStyle{Color: ink, Radius: 3.5, Shape: draw.CircleGlyph{}}, at)
		case Columns:
			half := 0.45 * s.spacing()
			fillBox(c, ink, x(s.X[i]-half), y(0), x(s.X[i]+half), at.Y)
		case Steps:
			if len(path) > 0 {
				path = append(path, vg.Point{X: at.X, Y: path[len(path)-1].Y})
			}
			path = append(path, at)
		default:
			path = append(path, at)
		}
		if i < len(s.Labels) {
			c.FillText(labelStyle(palette[Black]), vg.Point{X: at.X, Y: at.Y + fontSize}, Printable(s.Labels[i]))
		}
	}
	s.stroke(c, ink, path)
}

func (s Series) stroke(c draw.Canvas, ink color.Color, path []vg.Point) {
	if len(path) < 2 {
		return
	}
	style := draw.LineStyle{Color: ink, Width: 1.4}
	if s.Width > 0 {
		style.Width = vg.Length(s.Width)
	}
	if s.Style == Dashed {
		style.Dashes = []vg.Length{4, 3}
	}
	c.StrokeLines(style, c.ClipLinesXY(path)...)
}

func (s Series) paintBand(c draw.Canvas, ink color.NRGBA, x, y func(float64) vg.Length) {
	var outline []vg.Point
	for i, low := range s.Low {
		if finite(low) {
			outline = append(outline, vg.Point{X: x(s.X[i]), Y: y(low)})
		}
	}
	for i := len(s.High) - 1; i >= 0; i-- {
		if finite(s.High[i]) {
			outline = append(outline, vg.Point{X: x(s.X[i]), Y: y(s.High[i])})
		}
	}
	if len(outline) > 2 {
		c.FillPolygon(translucent(ink, 0.22), c.ClipPolygonXY(outline))
	}
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

package display

import (
	"fmt"
	"html/template"
	"image/color"
	"regexp"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Sizes of drawings, in points. The page scales them to its width.
const (
	fullWidth  vg.Length = 640
	fullHeight vg.Length = 240
	gridWidth  vg.Length = 240
	gridHeight vg.Length = 165
	rowHeight  vg.Length = 15
	axisHeight vg.Length = 36
	fontSize   vg.Length = 10
)

// Color is one of the colours that all reports share.
type Color int

// The colours. Auto takes the next one in this order.
const (
	Auto Color = iota
	Blue
	Orange
	Green
	Red
	Purple
	Teal
	Brown
	Pink
	Black
	Grey
	Pale
)

var palette = [...]color.NRGBA{
	Blue: {0x1f, 0x6f, 0xb2, 0xff}, Orange: {0xe0, 0x8a, 0x00, 0xff}, Green: {0x2a, 0x9d, 0x6a, 0xff},
	Red: {0xc8, 0x37, 0x2d, 0xff}, Purple: {0x80, 0x5b, 0xb5, 0xff}, Teal: {0x2f, 0xb3, 0xc6, 0xff},
	Brown: {0x8c, 0x5a, 0x3c, 0xff}, Pink: {0xd6, 0x6f, 0xae, 0xff}, Black: {0x1d, 0x27, 0x33, 0xff},
	Grey: {0x8a, 0x96, 0xa3, 0xff}, Pale: {0xd8, 0xde, 0xe5, 0xff},
}

// nth is the colour of the i-th item that asks for c.
func (c Color) nth(i int) color.NRGBA {
	if c == Auto {
		c = Blue + Color(i)%Grey
	}
	return palette[c]
}

func labelStyle(ink color.Color) text.Style {
	return text.Style{
		Color: ink, Handler: plot.DefaultTextHandler, XAlign: text.XCenter, YAlign: text.YCenter,
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize - 1},
	}
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = labelStyle(nil).Font
		axis.Label.TextStyle.Font.Size, axis.Label.Padding = fontSize, 4
		axis.Tick.Label.Font = labelStyle(nil).Font
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = palette[Grey], palette[Grey], 3, 2
	}
	return p
}

// painter draws on a plot's data area, given the maps from data to canvas.
type painter func(c draw.Canvas, x, y func(float64) vg.Length)

// Plot implements [plot.Plotter].
func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	paint(c, x, y)
}

func fillBox(c draw.Canvas, fill color.Color, x0, y0, x1, y1 vg.Length) {
	c.FillPolygon(fill, c.ClipPolygonXY([]vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}))
}

type legendEntry struct {
	Name  string
	Color template.CSS
}

func legend(name string, c color.NRGBA) legendEntry {
	return legendEntry{name, template.CSS(fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))}
}

// svgPrologue is what stands before an SVG file's root element.
var svgPrologue = regexp.MustCompile(`(?s)^.*?<svg`)

// figure renders a plot as inline SVG. The legend is HTML, so that it wraps.
func figure(title string, p *plot.Plot, width, height vg.Length, entries []legendEntry) (template.HTML, error) {
	canvas := vgsvg.New(width, height)
	p.Draw(draw.Crop(draw.New(canvas), 1, -4, 3, -3))
	var svg strings.Builder
	if _, err := canvas.WriteTo(&svg); err != nil {
		return "", err
	}
	return fragment("figure", struct {
		Title  string
		SVG    template.HTML // gonum/plot escapes all text
		Legend []legendEntry
	}{title, template.HTML(svgPrologue.ReplaceAllString(svg.String(), "<svg")), entries})
}

package display

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
)

// Axis describes one axis of a chart.
type Axis struct {
	Label    string
	Min, Max float64              // the range, or both zero to fit the data
	FromZero bool                 // when fitting the data, include zero
	Every    float64              // the distance between ticks, or zero for a round one
	Format   func(float64) string // of the tick labels, or nil for plain numbers
}

// Clock formats hours since midnight as a time of day, for an [Axis].
func Clock(hours float64) string {
	const day = 24 * 60
	minutes := (int(math.Round(hours*60))%day + day) % day
	return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)
}

// fit sets up a plot's axis, once the plot has its data.
func (a Axis) fit(axis *plot.Axis) {
	if a.FromZero {
		axis.Min, axis.Max = min(axis.Min, 0), max(axis.Max, 0)
	}
	if a.Min < a.Max {
		axis.Min, axis.Max = a.Min, a.Max
	}
	axis.Label.Text = a.Label
	axis.Tick.Marker = plot.TickerFunc(a.ticks)
}

func (a Axis) ticks(low, high float64) []plot.Tick {
	const mostTicks, slack = 40, 1e-9
	step := a.Every
	if step <= 0 || (high-low)/step > mostTicks {
		step = roundStep((high - low) / 6)
	}
	decimals := max(0, int(math.Ceil(-math.Log10(step)-slack)))
	var ticks []plot.Tick
	for i := math.Ceil(low/step - slack); i <= high/step+slack && len(ticks) <= mostTicks; i++ {
		tick := plot.Tick{Value: min(max(i*step, low), high), Label: Number(i*step, decimals)}
		if a.Format != nil {
			tick.Label = a.Format(i * step)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// roundStep is the least of 1, 2 and 5 times a power of ten that reaches x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// nameRows labels an axis with names, the first at the top.
func nameRows(axis *plot.Axis, names []string) {
	const longest = 36
	ticks := make(plot.ConstantTicks, len(names))
	for i, name := range names {
		if runes := []rune(name); len(runes) > longest {
			name = string(runes[:longest-1]) + "…"
		}
		ticks[i] = plot.Tick{Value: -float64(i), Label: Printable(name) + " "}
	}
	axis.Min, axis.Max = 0.4-float64(len(names)), 0.6
	axis.Tick.Marker, axis.Tick.Length, axis.Width = ticks, 0, 0
}

package lifereport

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/models/life"
	report "github.com/voltplan/voltplan/report/display"
)

// mostDots is how many sound readings of one battery are drawn.
const mostDots = 200

// pathSections draws the health of the batteries that have readings, if any has.
func pathSections(batteries []life.Condition, when string) []report.Section {
	batteries = slices.DeleteFunc(slices.Clone(batteries), func(b life.Condition) bool { return len(b.Path.Readings) == 0 })
	if len(batteries) == 0 {
		return nil
	}
	section := report.Section{Heading: "Health, battery by battery", Text: "Each battery's readings (orange where they are not trusted) and the end of life (dashed)."}
	if slices.ContainsFunc(batteries, func(b life.Condition) bool { return len(b.Path.Fan) > 0 }) {
		section.Text += fmt.Sprintf(" The fan is the forecast of its health %s: the median and a 90%% band.", when)
	}
	if len(batteries) > mostBars {
		section.Text += fmt.Sprintf(" These are the first %d of %d batteries.", mostBars, len(batteries))
	}
	var grid report.Grid
	for _, b := range batteries[:min(len(batteries), mostBars)] {
		grid = append(grid, PathChart(b))
	}
	section.Blocks = []report.Block{grid}
	return []report.Section{section}
}

// PathChart is against the date where the path has dates throughout, and else against the cycle.
func PathChart(b life.Condition) report.Chart {
	path, axis := b.Path, report.Axis{Label: "cycle"}
	x := func(cycle int, _ time.Time) float64 { return float64(cycle) }
	undated := slices.ContainsFunc(path.Readings, func(r life.HealthReading) bool { return r.Date.IsZero() }) ||
		slices.ContainsFunc(path.Fan, func(band life.HealthBand) bool { return band.Date.IsZero() })
	if !undated {
		axis, x = monthAxis(path), func(_ int, date time.Time) float64 { return monthOf(date) }
	}
	sound, doubted := report.Series{Style: report.Dots, Color: report.Black}, report.Series{Style: report.Dots, Color: report.Orange}
	for i, r := range path.Readings {
		switch {
		case r.Doubted:
			doubted.X, doubted.Y = append(doubted.X, x(r.Cycle, r.Date)), append(doubted.Y, r.Health)
		case (len(path.Readings)-1-i)%(1+len(path.Readings)/mostDots) == 0:
			sound.X, sound.Y = append(sound.X, x(r.Cycle, r.Date)), append(sound.Y, r.Health)
		}
	}
	if len(doubted.X) <= 2 { // a lone slip must not be missed
		doubted.Style = report.Markers
	}
	fan := report.Series{Color: report.Blue}
	floor := min(path.Limit, slices.Min(slices.Concat(sound.Y, doubted.Y))) - (1-path.Limit)/4
	for _, band := range path.Fan {
		fan.X, fan.Y = append(fan.X, x(band.Cycle, band.Date)), append(fan.Y, band.P50)
		fan.Low, fan.High = append(fan.Low, band.P05), append(fan.High, band.P95)
	}
	all := slices.Concat(sound.X, doubted.X, fan.X)
	limit := report.Series{X: []float64{slices.Min(all), slices.Max(all)}, Y: []float64{path.Limit, path.Limit}, Style: report.Dashed, Color: report.Red, Width: 1}
	const headroom = 0.01
	top := max(1, slices.Max(slices.Concat(sound.Y, doubted.Y))) + headroom
	return report.Chart{
		Title: b.Asset, X: axis, Y: report.Axis{Label: "health", Min: max(floor, 0), Max: top, Format: wholePercent},
		Series: []report.Series{limit, fan, sound, doubted},
	}
}

// monthOf counts months from the year 0.
func monthOf(date time.Time) float64 {
	const longestMonth = 31
	return float64(12*date.Year()+int(date.Month())-1) + float64(date.Day()-1)/longestMonth
}

// monthAxis has a few ticks over a dated path.
func monthAxis(path life.HealthPath) report.Axis {
	const mostTicks = 4
	end := path.Readings[len(path.Readings)-1].Date
	if len(path.Fan) > 0 {
		end = path.Fan[len(path.Fan)-1].Date
	}
	axis := report.Axis{Every: 1, Format: func(month float64) string {
		return time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC).Format("Jan 2006")
	}}
	for _, months := range []float64{2, 3, 6, 12, 24, 60, 120} {
		if monthOf(end)-monthOf(path.Readings[0].Date) > mostTicks*axis.Every {
			axis.Every = months
		}
	}
	return axis
}

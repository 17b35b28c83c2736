package swapreport

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

func (s Sizes) hubSections(h voltplan.SwapHub, surface swap.Surface) []display.Section {
	peak := Day{Problem: swap.Problem{Day: h.Days[h.Sizing.Peak], Size: h.Size, Rules: s.Rules}, Plan: h.Sizing.Plans[h.Sizing.Peak]}
	return []display.Section{
		{
			Heading: fmt.Sprintf("%s: %s", h.Hub, sizeText(h.Size)),
			Text:    "A size falls short if on some day it leaves a departure without a battery, energy uncharged, or a delay over the limit. Such sizes are blank in the grid.",
			Blocks:  []display.Block{s.comparison(h), heatOf(surface, h.Size), s.dailyCosts(h)},
		},
		{Heading: h.Hub + " on its busiest day", Text: peak.Answer(), Blocks: peak.charts()},
	}
}

// choice is one of the three sizes that a report compares.
type choice struct {
	name  string
	color display.Color
	swap.Appraisal
}

func choices(h voltplan.SwapHub) []choice {
	return []choice{{"all days", display.Blue, h.Sizing.Best}, {"peak day", display.Orange, h.Sizing.PeakDay}, {"median day", display.Purple, h.Sizing.MedianDay}}
}

func (s Sizes) comparison(h voltplan.SwapHub) display.Table {
	t := display.Table{Title: "Mean cost of a day, in €", Header: []string{"sized for", "kW", "spares", "capital", "electricity", "delay", "uncharged", "total", "days short"}}
	for _, c := range choices(h) {
		var sum swap.Outcome
		for _, o := range c.Days {
			sum.ElectricityEUR += o.ElectricityEUR
			sum.DelayEUR += o.DelayEUR
			sum.UnchargedEUR += o.UnchargedEUR
		}
		mean := func(eur float64) string { return display.Number(eur/float64(s.Days), 0) }
		t.Add(c.name, fmt.Sprint(c.PowerKW), display.Int(c.Spares), display.Number(s.Sizing.Capital.EURPerDay(c.Size), 0),
			mean(sum.ElectricityEUR), mean(sum.DelayEUR), mean(sum.UnchargedEUR), display.Number(c.CostEURPerDay, 0), display.Int(c.ShortDays))
	}
	return t
}

func heatOf(surface swap.Surface, best swap.Size) display.Heat {
	heat := display.Heat{Title: "Cost of a day by size, in €", XLabel: "power, kW", YLabel: "spares", Values: surface.CostEURPerDay}
	for _, powerKW := range surface.PowersKW {
		heat.Columns = append(heat.Columns, fmt.Sprint(powerKW))
	}
	for _, spares := range surface.Spares {
		heat.Rows = append(heat.Rows, display.Int(spares))
	}
	heat.Marks = []display.Mark{{
		Row: slices.Index(surface.Spares, best.Spares), Column: slices.Index(surface.PowersKW, best.PowerKW), Name: "recommended", Color: display.Red,
	}}
	return heat
}

func (s Sizes) dailyCosts(h voltplan.SwapHub) display.Chart {
	const mostTicks = 7
	chart := display.Chart{
		Title: "Cost of each day, capital included", Y: display.Axis{Label: "€", FromZero: true},
		X: display.Axis{Min: -0.5, Max: float64(len(h.Days)) - 0.5, Every: float64((len(h.Days)-1)/mostTicks + 1), Format: func(day float64) string {
			return h.Days[0].Start.AddDate(0, 0, int(day)).Format("2 Jan")
		}},
	}
	for _, c := range slices.Backward(choices(h)) { // so that ours is on top
		series := display.Series{Name: fmt.Sprintf("%s: %s", c.name, sizeText(c.Size)), Color: c.color}
		if s.Days == 1 {
			series.Style = display.Markers
		}
		for i, o := range c.Days {
			if !h.Days[i].Fragment || i == h.Sizing.Peak {
				series.X, series.Y = append(series.X, float64(i)), append(series.Y, o.CostEUR+s.Sizing.Capital.EURPerDay(c.Size))
			}
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

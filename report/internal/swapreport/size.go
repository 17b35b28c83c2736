package swapreport

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/plan/swap"
	"github.com/voltplan/voltplan/report/display"
)

// Sizes is the sizing of a network's hubs.
type Sizes struct {
	Options swap.SizeOptions
	Hubs    []Hub
	Sweeps  []Sweep
}

// Hub is one hub's sizing.
type Hub struct {
	Code string
	Days []swap.Day
	swap.Sizing
	Seasons []Season
	Surface swap.Surface // only the page needs it
}

// Season is the best size for part of the days.
type Season struct {
	Name string
	Days int
	swap.Appraisal
}

// DeparturesPerDay is the hub's mean traffic.
func (h Hub) DeparturesPerDay() float64 {
	total := 0
	for _, d := range h.Days {
		total += len(d.Departures)
	}
	return float64(total) / float64(len(h.Days))
}

// Total adds up the sizes and costs of several hubs.
func Total(hubs ...swap.Appraisal) swap.Appraisal {
	var sum swap.Appraisal
	for _, h := range hubs {
		sum.PowerKW += h.PowerKW
		sum.Spares += h.Spares
		sum.CostEURPerDay += h.CostEURPerDay
	}
	return sum
}

// Total is the best sizes of all hubs together.
func (s Sizes) Total() swap.Appraisal {
	var sum swap.Appraisal
	for _, h := range s.Hubs {
		sum = Total(sum, h.Best)
	}
	return sum
}

// Answer is the result in a sentence.
func (s Sizes) Answer() string {
	who, total := s.Hubs[0].Code+" needs", s.Total()
	if len(s.Hubs) > 1 {
		who = fmt.Sprintf("Together the %d hubs need", len(s.Hubs))
	}
	return fmt.Sprintf("%s %s, at %s a day over %s.", who, sizeText(total.Size), euros(total.CostEURPerDay), display.Count(len(s.Hubs[0].Days), "day"))
}

// BaselineNote explains the last columns of the table of hubs.
const BaselineNote = "The last two columns are the daily cost, over all days, of the size that is best for the busiest or the median day alone. A * marks one that falls short on some day."

// Table has a row for each hub.
func (s Sizes) Table() display.Table {
	t := display.Table{Header: []string{"hub", "departures a day", "kW", "spares", "€ a day", "peak-day size", "median-day size"}}
	for _, h := range s.Hubs {
		t.Add(h.Code, display.Number(h.DeparturesPerDay(), 1), fmt.Sprint(h.Best.PowerKW), display.Int(h.Best.Spares),
			display.Number(h.Best.CostEURPerDay, 0), against(h.PeakDay, h.Best), against(h.MedianDay, h.Best))
	}
	return t
}

func against(baseline, best swap.Appraisal) string {
	text := display.Number(baseline.CostEURPerDay, 0)
	if best.CostEURPerDay > 0 {
		text += fmt.Sprintf(" (%+.1f%%)", 100*(baseline.CostEURPerDay/best.CostEURPerDay-1))
	}
	if baseline.ShortDays > 0 {
		text += "*"
	}
	return text
}

// SeasonTable has a row for each hub and season, if seasons were sized.
func (s Sizes) SeasonTable() display.Table {
	t := display.Table{Title: "A size for each season", Header: []string{"hub", "season", "days", "kW", "spares", "€ a day"}}
	for _, h := range s.Hubs {
		for _, season := range h.Seasons {
			t.Add(h.Code, season.Name, display.Int(season.Days), fmt.Sprint(season.PowerKW), display.Int(season.Spares), display.Number(season.CostEURPerDay, 0))
		}
	}
	return t
}

// Page is the sizing's report.
func (s Sizes) Page(source Source) display.Page {
	total := s.Total()
	overview := display.Section{Heading: "Hubs", Text: BaselineNote, Blocks: []display.Block{s.Table()}}
	if seasons := s.SeasonTable(); len(seasons.Rows) > 0 {
		overview.Blocks = append(overview.Blocks, seasons)
	}
	sections := []display.Section{overview}
	for _, sweep := range s.Sweeps {
		sections = append(sections, sweep.section())
	}
	for _, h := range s.Hubs {
		sections = append(sections, s.hubSections(h)...)
	}
	return display.Page{
		Title: "Power and spares for battery swapping", Answer: s.Answer(),
		Figures: []display.Figure{
			{Label: "Charging power", Value: display.Number(total.PowerKW, 0) + " kW"},
			{Label: "Spare batteries", Value: display.Int(total.Spares)},
			{Label: "Cost a day", Value: euros(total.CostEURPerDay)},
			{Label: "Legs dropped", Value: fmt.Sprintf("%s of %s", display.Int(source.Network.Dropped()), display.Int(source.Network.Legs))},
		},
		Warnings: source.Warnings, Simulated: source.Timetable.Simulated, Sections: append(sections, source.section()),
	}
}

func (s Sizes) hubSections(h Hub) []display.Section {
	peak := Day{swap.Problem{Day: h.Days[h.Peak], Size: h.Best.Size, Rules: s.Options.Rules}, h.Plans[h.Peak]}
	return []display.Section{
		{
			Heading: fmt.Sprintf("%s: %s", h.Code, sizeText(h.Best.Size)),
			Text:    "A size falls short if on some day it leaves a departure without a battery, energy uncharged, or a delay over the limit. Such sizes are blank in the grid.",
			Blocks:  []display.Block{s.comparison(h), h.heat(), s.dailyCosts(h)},
		},
		{Heading: h.Code + " on its busiest day", Text: peak.Answer(), Blocks: peak.charts()},
	}
}

// choice is one of the three sizes that a report compares.
type choice struct {
	name  string
	color display.Color
	swap.Appraisal
}

func (h Hub) choices() []choice {
	return []choice{{"all days", display.Blue, h.Best}, {"peak day", display.Orange, h.PeakDay}, {"median day", display.Purple, h.MedianDay}}
}

func (s Sizes) comparison(h Hub) display.Table {
	t := display.Table{Title: "Mean cost of a day, in €", Header: []string{"sized for", "kW", "spares", "capital", "electricity", "delay", "uncharged", "total", "days short"}}
	for _, c := range h.choices() {
		var sum swap.Outcome
		for _, o := range c.Days {
			sum.ElectricityEUR += o.ElectricityEUR
			sum.DelayEUR += o.DelayEUR
			sum.UnchargedEUR += o.UnchargedEUR
		}
		mean := func(eur float64) string { return display.Number(eur/float64(len(c.Days)), 0) }
		t.Add(c.name, fmt.Sprint(c.PowerKW), display.Int(c.Spares), display.Number(s.Options.Capital.EURPerDay(c.Size), 0),
			mean(sum.ElectricityEUR), mean(sum.DelayEUR), mean(sum.UnchargedEUR), display.Number(c.CostEURPerDay, 0), display.Int(c.ShortDays))
	}
	return t
}

func (h Hub) heat() display.Heat {
	heat := display.Heat{Title: "Cost of a day by size, in €", XLabel: "power, kW", YLabel: "spares", Values: h.Surface.CostEURPerDay}
	for _, powerKW := range h.Surface.PowersKW {
		heat.Columns = append(heat.Columns, fmt.Sprint(powerKW))
	}
	for _, spares := range h.Surface.Spares {
		heat.Rows = append(heat.Rows, display.Int(spares))
	}
	heat.Marks = []display.Mark{{
		Row: slices.Index(h.Surface.Spares, h.Best.Spares), Column: slices.Index(h.Surface.PowersKW, h.Best.PowerKW), Name: "recommended", Color: display.Red,
	}}
	return heat
}

func (s Sizes) dailyCosts(h Hub) display.Chart {
	const mostTicks = 7
	chart := display.Chart{
		Title: "Cost of each day, capital included", Y: display.Axis{Label: "€", FromZero: true},
		X: display.Axis{Min: -0.5, Max: float64(len(h.Days)) - 0.5, Every: float64((len(h.Days)-1)/mostTicks + 1), Format: func(day float64) string {
			return h.Days[0].Start.AddDate(0, 0, int(day)).Format("2 Jan")
		}},
	}
	for _, c := range slices.Backward(h.choices()) { // so that ours is on top
		series := display.Series{Name: fmt.Sprintf("%s: %s", c.name, sizeText(c.Size)), Color: c.color}
		if len(c.Days) == 1 {
			series.Style = display.Markers
		}
		for i, o := range c.Days {
			series.X, series.Y = append(series.X, float64(i)), append(series.Y, o.CostEUR+s.Options.Capital.EURPerDay(c.Size))
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

package towreport

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/internal/report"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

var plannerColors = map[dispatch.Planner]report.Color{dispatch.Oracle: report.Black, dispatch.Point: report.Orange, dispatch.Stochastic: report.Blue}

// Page is the report.
func (d Dispatch) Page() report.Page {
	var figures []report.Figure
	var sections []report.Section
	if summaries := d.Summaries(); len(summaries) > 0 {
		s := summaries[featured(summaries)]
		figures = []report.Figure{
			{Label: "saved a day", Value: report.Number(s.SavingEUR, 0) + " €"},
			{Label: "of the oracle", Value: report.Percent(s.Share, 0)},
			{Label: "flights towed", Value: report.Number(s.Arrivals+s.Departures, 0)},
			{Label: "CO2 saved", Value: report.Number(s.CO2Kg/1000, 1) + " t"},
		}
		sections = append(sections, report.Section{
			Heading: "What each planner saves",
			Text: "The oracle knows every actual time, point believes the latest estimate, and stochastic allows for the errors that estimates have had. " +
				"A saving is the fuel and CO2 of taxiing, less the tow's electricity and the cost of departures that wait. " +
				"An added vehicle is worth the gain since the next smaller fleet, for each vehicle more.",
			Blocks: append(savingCharts(summaries, s), filled(d.planners(), d.bounds(), d.spread())...),
		})
	}
	if table := d.coverages(); len(table.Rows) > 0 {
		sections = append(sections, report.Section{
			Heading: "Towing every flight",
			Text:    "This fleet would tow every flight if all kept their schedule. Here no flight waits for a vehicle, and only the number towed counts.",
			Blocks:  []report.Block{table},
		})
	}
	shown, caption := d.shown()
	day := shown.sections()
	day[0].Text = caption
	return d.page("Towing dispatch", d.Answer(), figures, append(sections, day...)...)
}

// shown are the vehicles of the first day's featured replay.
func (d Dispatch) shown() (v vehicles, caption string) {
	day, first := d.Days[0].Scenario.Day, d.Plans[0].Dispatch
	date := day.Start.Format(time.DateOnly)
	if len(first.Replays) == 0 {
		return vehicles{day, first.Coverages[0].Vehicles}, fmt.Sprintf("On %s, in the fleet that is sized for the schedule.", date)
	}
	r := first.Replays[featured(d.Summaries())]
	return vehicles{day, r.Vehicles}, fmt.Sprintf("On %s, in a fleet of %d under the %s planner.", date, r.Fleet, r.Planner)
}

// savingCharts draw the saving against whatever is swept, through the featured replay.
func savingCharts(summaries []Summary, at Summary) (blocks []report.Block) {
	euros := report.Axis{Label: "€ a day", FromZero: true}
	byFleet := report.Chart{Title: "Saving by fleet size", X: report.Axis{Label: "vehicles", FromZero: true}, Y: euros}
	byReplan := report.Chart{Title: "Saving of " + report.Count(at.Fleet, "vehicle") + " by time between plans", X: report.Axis{Label: "minutes", FromZero: true}, Y: report.Axis{Label: euros.Label}}
	bars := report.Bars{Title: "Saving of " + report.Count(at.Fleet, "vehicle"), X: euros}
	if at.PercentilesEUR[0] < at.PercentilesEUR[2] {
		bars.Title += ": the mean day, and the 10th to 90th percentile"
	}
	for _, s := range summaries {
		name, color := string(s.Planner), plannerColors[s.Planner]
		if s.Planner == dispatch.Oracle || s.ReplanMin == at.ReplanMin {
			addPoint(&byFleet, report.Series{Name: name, Color: color}, float64(s.Fleet), s.SavingEUR)
			bars.Bars = append(bars.Bars, report.Bar{Name: name, Value: s.SavingEUR, Low: s.PercentilesEUR[0], High: s.PercentilesEUR[2], Color: color})
		}
		if s.Planner == dispatch.Oracle {
			addPoint(&byFleet, report.Series{Name: "upper bound", Color: report.Grey, Style: report.Dashed}, float64(s.Fleet), s.UpperBoundEUR)
		} else if s.Fleet == at.Fleet {
			addPoint(&byReplan, report.Series{Name: name, Color: color}, s.ReplanMin, s.SavingEUR)
		}
	}
	if summaries[0].Fleet == at.Fleet {
		blocks = append(blocks, bars)
	} else {
		if at.Fleet <= 10 {
			byFleet.X.Every = 1
		}
		blocks = append(blocks, withDots(byFleet))
	}
	if len(byReplan.Series) > 0 && len(byReplan.Series[0].X) > 1 {
		blocks = append(blocks, withDots(byReplan))
	}
	return blocks
}

// addPoint adds a point to the series of that name, which is added if it is new.
func addPoint(chart *report.Chart, series report.Series, x, y float64) {
	i := slices.IndexFunc(chart.Series, func(s report.Series) bool { return s.Name == series.Name })
	if i < 0 {
		i, chart.Series = len(chart.Series), append(chart.Series, series)
	}
	chart.Series[i].X, chart.Series[i].Y = append(chart.Series[i].X, x), append(chart.Series[i].Y, y)
}

// withDots marks the points that were worked out, between which the lines are only drawn.
func withDots(chart report.Chart) report.Chart {
	for _, series := range chart.Series {
		series.Name, series.Style = "", report.Markers
		chart.Series = append(chart.Series, series)
	}
	return chart
}

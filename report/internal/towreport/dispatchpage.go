package towreport

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/report/display"
)

var plannerColors = map[dispatch.Planner]display.Color{dispatch.Oracle: display.Black, dispatch.Point: display.Orange, dispatch.Stochastic: display.Blue}

// Page is the report.
func (d Dispatch) Page() display.Page {
	var figures []display.Figure
	var sections []display.Section
	if len(d.summaries) > 0 {
		s := d.summaries[featured(d.summaries)]
		figures = []display.Figure{
			{Label: "saved a day", Value: display.Number(s.SavingEUR, 0) + " €"},
			{Label: "of the oracle", Value: display.Percent(float64(s.ShareOfOracle), 0)},
			{Label: "flights towed", Value: display.Number(s.Towed, 0)},
			{Label: "CO2 saved", Value: display.Number(s.CO2Kg/1000, 1) + " t"},
		}
		sections = append(sections, display.Section{
			Heading: "What each planner saves",
			Text: "The oracle knows every actual time, point believes the latest estimate, and stochastic allows for the errors that estimates have had. " +
				"A saving is the fuel and CO2 of taxiing, less the tow's electricity and the cost of departures that wait. " +
				"An added vehicle is worth the gain since the next smaller fleet, for each vehicle more.",
			Blocks: append(savingCharts(d.summaries, s), filled(d.planners(), d.bounds(), d.spread(), d.wear())...),
		})
	}
	if table := d.coverages(); len(table.Rows) > 0 {
		sections = append(sections, display.Section{
			Heading: "Towing every flight",
			Text:    "This fleet would tow every flight if all kept their schedule. Here no flight waits for a vehicle, and only the number towed counts.",
			Blocks:  []display.Block{table},
		})
	}
	shown, caption := d.shown()
	day := shown.sections()
	day[0].Text = caption
	return d.page("Towing dispatch", d.Answer(), figures, append(sections, day...)...)
}

// shown are the vehicles of the first day's featured replay.
func (d Dispatch) shown() (v vehicles, caption string) {
	day, first := d.days[0].Day, d.Plans[0].Dispatch
	date := day.Start.Format(time.DateOnly)
	if len(first.Replays) == 0 {
		return vehicles{day, first.Coverages[0].Vehicles}, fmt.Sprintf("On %s, in the fleet that is sized for the schedule.", date)
	}
	r := first.Replays[featured(d.summaries)]
	return vehicles{day, r.Vehicles}, fmt.Sprintf("On %s, in a fleet of %d under the %s planner.", date, r.Fleet, r.Planner)
}

// savingCharts draw the saving against whatever is swept, through the featured replay.
func savingCharts(summaries []summary, at summary) (blocks []display.Block) {
	euros := display.Axis{Label: "€ a day", FromZero: true}
	byFleet := display.Chart{Title: "Saving by fleet size", X: display.Axis{Label: "vehicles", FromZero: true}, Y: euros}
	byReplan := display.Chart{Title: "Saving of " + display.Count(at.Vehicles, "vehicle") + " by time between plans", X: display.Axis{Label: "minutes", FromZero: true}, Y: display.Axis{Label: euros.Label}}
	bars := display.Bars{Title: "Saving of " + display.Count(at.Vehicles, "vehicle"), X: euros}
	if at.SavingP10EUR < at.SavingP90EUR {
		bars.Title += ": the mean day, and the 10th to 90th percentile"
	}
	for _, s := range summaries {
		name, color := string(s.Planner), plannerColors[s.Planner]
		if s.Planner == dispatch.Oracle || s.ReplanMin == at.ReplanMin {
			addPoint(&byFleet, display.Series{Name: name, Color: color}, float64(s.Vehicles), s.SavingEUR)
			bars.Bars = append(bars.Bars, display.Bar{Name: name, Value: s.SavingEUR, Low: s.SavingP10EUR, High: s.SavingP90EUR, Color: color})
		}
		if s.Planner == dispatch.Oracle {
			addPoint(&byFleet, display.Series{Name: "upper bound", Color: display.Grey, Style: display.Dashed}, float64(s.Vehicles), float64(s.UpperBoundEUR))
		} else if s.Vehicles == at.Vehicles {
			addPoint(&byReplan, display.Series{Name: name, Color: color}, float64(s.ReplanMin), s.SavingEUR)
		}
	}
	if summaries[0].Vehicles == at.Vehicles {
		blocks = append(blocks, bars)
	} else {
		if at.Vehicles <= 10 {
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
func addPoint(chart *display.Chart, series display.Series, x, y float64) {
	i := slices.IndexFunc(chart.Series, func(s display.Series) bool { return s.Name == series.Name })
	if i < 0 {
		i, chart.Series = len(chart.Series), append(chart.Series, series)
	}
	chart.Series[i].X, chart.Series[i].Y = append(chart.Series[i].X, x), append(chart.Series[i].Y, y)
}

// withDots marks the points that were worked out, between which the lines are only drawn.
func withDots(chart display.Chart) display.Chart {
	for _, series := range chart.Series {
		series.Name, series.Style = "", display.Markers
		chart.Series = append(chart.Series, series)
	}
	return chart
}

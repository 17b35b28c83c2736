package towreport

import (
	"fmt"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/report/display"
)

// Scenarios shows what the planners of a dispatch knew.
type Scenarios struct {
	input Input
	class string
	days  []dispatch.Scenario
}

func scenariosOf(a *voltplan.TowDispatchAccount) Scenarios {
	return Scenarios{inputOf(&a.TowAccount), a.Class, a.Scenarios}
}

// Notes say what the planners knew, and account for the flights.
func (s Scenarios) Notes() []string { return append(s.knowledge(), s.input.Notes()...) }

func (s Scenarios) knowledge() []string {
	first, tows := s.days[0], 0
	for _, day := range s.days {
		tows += len(day.Day.Tows)
	}
	estimate := "A flight's estimate is its schedule"
	if first.Feed.Updates != nil {
		estimate = "A flight's estimate is the latest in the log"
	}
	if first.Feed.NoticeS > 0 {
		estimate += fmt.Sprintf(", until its actual time is known %s min ahead", display.Number(first.Feed.NoticeS/60, 0))
	}
	notes := []string{
		fmt.Sprintf("The %s class has %s. %s. Departures are frozen %s min ahead.", s.class, display.Count(tows, "flight"), estimate, display.Number(first.FreezeS/60, 0)),
		fmt.Sprintf("Errors of estimates learned: %s of arrivals and %s of departures.", display.Int(first.Errors.Arrivals), display.Int(first.Errors.Departures)),
	}
	if health := first.Day.Settings.Health; health < 1 {
		notes = append(notes, fmt.Sprintf("Every battery is planned for a health of %.3f.", health))
	}
	return notes
}

func (s Scenarios) page(title, answer string, figures []display.Figure, sections ...display.Section) display.Page {
	return s.input.page(title, answer, figures, append(sections, s.errorSection())...)
}

func (s Scenarios) errorSection() display.Section {
	var charts display.Grid
	for i, name := range []string{"Arrivals", "Departures"} {
		series := display.Series{Color: []display.Color{display.Blue, display.Orange}[i]}
		for hour := range 24 {
			at := func(share float64) float64 {
				return s.days[0].Errors.Quantile(i == 0, hour, time.Hour, share).Minutes()
			}
			series.X, series.Y = append(series.X, float64(hour)+0.5), append(series.Y, at(0.5))
			series.Low, series.High = append(series.Low, at(0.1)), append(series.High, at(0.9))
		}
		charts = append(charts, display.Chart{Title: name, X: clockAxis(), Y: display.Axis{Label: "minutes late"}, Series: []display.Series{series}})
	}
	return display.Section{
		Heading: "What the planners know",
		Text:    "How much later flights are than was estimated an hour before, as the stochastic planner has learned it: the median, in a band from 10% to 90%.",
		Blocks:  []display.Block{charts, display.List(s.knowledge())},
	}
}

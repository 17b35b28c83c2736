package towreport

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/report/display"
)

// Scenario is one day, whole and as one class's fleet meets it.
type Scenario struct {
	Input
	dispatch.Scenario
}

// Scenarios are the days of a dispatch.
type Scenarios struct {
	Days      []Scenario
	Class     int
	Simulated bool // the flights, the history or the estimates
	Warnings  []string
}

// Warn adds the warnings that are new.
func (s *Scenarios) Warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(s.Warnings, warning) {
			s.Warnings = append(s.Warnings, warning)
		}
	}
}

// ClassName names the class of the vehicles.
func (s Scenarios) ClassName() string { return s.Days[0].Input.Settings.Classes[s.Class].Name }

// Account is the first day with the flights of all days, for counting and for the map.
func (s Scenarios) Account() Input {
	in, day := s.Days[0].Input, *s.Days[0].Input.Day
	in.Day, in.Warnings = &day, s.Warnings
	for _, other := range s.Days[1:] {
		more := other.Input.Day
		day.Untowed, in.laterTows = slices.Concat(day.Untowed, more.Untowed), in.laterTows+len(more.Tows)
		day.Assigned = towing.Assigned{Stands: day.Assigned.Stands + more.Assigned.Stands, Runways: day.Assigned.Runways + more.Assigned.Runways, Chargers: day.Assigned.Chargers}
	}
	return in
}

// Notes say what the planners knew, and account for the flights.
func (s Scenarios) Notes() []string { return append(s.knowledge(), s.Account().Notes()...) }

func (s Scenarios) knowledge() []string {
	first, tows := s.Days[0].Scenario, 0
	for _, day := range s.Days {
		tows += len(day.Scenario.Day.Tows)
	}
	estimate := "A flight's estimate is its schedule"
	if first.Feed.Updates != nil {
		estimate = "A flight's estimate is the latest in the log"
	}
	if first.Feed.NoticeS > 0 {
		estimate += fmt.Sprintf(", until its actual time is known %s min ahead", display.Number(first.Feed.NoticeS/60, 0))
	}
	return []string{
		fmt.Sprintf("The %s class has %s. %s. Departures are frozen %s min ahead.", s.ClassName(), display.Count(tows, "flight"), estimate, display.Number(first.FreezeS/60, 0)),
		fmt.Sprintf("Errors of estimates learned: %s of arrivals and %s of departures.", display.Int(first.Errors.Arrivals), display.Int(first.Errors.Departures)),
	}
}

func (s Scenarios) page(title, answer string, figures []display.Figure, sections ...display.Section) display.Page {
	page := s.Account().page(title, answer, figures, append(sections, s.errorSection())...)
	page.Simulated = s.Simulated
	return page
}

func (s Scenarios) errorSection() display.Section {
	var charts display.Grid
	for i, name := range []string{"Arrivals", "Departures"} {
		series := display.Series{Color: []display.Color{display.Blue, display.Orange}[i]}
		for hour := range 24 {
			at := func(share float64) float64 {
				return s.Days[0].Errors.Quantile(i == 0, hour, time.Hour, share).Minutes()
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

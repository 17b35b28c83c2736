package towreport

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/saved"
	"github.com/voltplan/voltplan/report/display"
)

// Dispatch shows replayed days.
type Dispatch struct {
	Scenarios
	// Plans has one for each day. All list the same replays in the same order: by
	// fleet, then by planner with the oracle first, then by time between plans.
	Plans []saved.Plans
}

// featured is the place of the replay that the answer is about: the largest
// fleet's, under the last planner, with the shortest time between plans.
func featured(summaries []Summary) int {
	last := summaries[len(summaries)-1]
	return slices.IndexFunc(summaries, func(s Summary) bool { return s.Fleet == last.Fleet && s.Planner == last.Planner })
}

// Answer is the result in one sentence.
func (d Dispatch) Answer() string {
	summaries := d.Summaries()
	if len(summaries) == 0 {
		return d.coverageAnswer()
	}
	s := summaries[featured(summaries)]
	answer := fmt.Sprintf("With %s the %s planner saves %s € a day", display.Count(s.Fleet, d.ClassName()+" vehicle"), s.Planner, display.Number(s.SavingEUR, 0))
	if s.Planner != dispatch.Oracle && isKnown(s.Share) {
		answer += fmt.Sprintf(", %s of what the oracle saves", display.Percent(s.Share, 0))
	}
	point := slices.IndexFunc(summaries, func(p Summary) bool { return p.Fleet == s.Fleet && p.Planner == dispatch.Point })
	if s.Planner == dispatch.Stochastic && point >= 0 {
		answer += fmt.Sprintf("; believing the estimates saves %s €", display.Number(summaries[point].SavingEUR, 0))
	}
	return answer + "."
}

func isKnown(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (d Dispatch) coverageAnswer() string {
	var tows, untowed, greedy float64
	for _, plans := range d.Plans {
		c := plans.Dispatch.Coverages[0]
		tows, untowed, greedy = tows+float64(c.Tows), untowed+float64(c.Untowed), greedy+float64(c.GreedyUntowed)
	}
	return fmt.Sprintf("A fleet that is sized for the schedule leaves %s of the %s flights untowed, and %s under the greedy rule.",
		display.Percent(untowed/tows, 1), d.ClassName(), display.Percent(greedy/tows, 1))
}

// Tables are the planners, the oracle's bounds, the spread over days and the simple case.
func (d Dispatch) Tables() []display.Table {
	return []display.Table{d.planners(), d.bounds(), d.spread(), d.coverages()}
}

func (s Summary) cells(more ...string) []string {
	return append([]string{display.Int(s.Fleet), string(s.Planner), display.Number(s.ReplanMin, 0)}, more...)
}

func summaryHeader(more ...string) []string {
	return append([]string{"vehicles", "planner", "replan (min)"}, more...)
}

func (d Dispatch) planners() display.Table {
	table := display.Table{Header: summaryHeader("saving (€)", "of oracle", "an added vehicle (€)", "fuel (t)", "CO2 (t)", "arrivals", "departures", "delay (min)")}
	decimals := 0
	if len(d.Days) > 1 {
		table.Title, decimals = fmt.Sprintf("The mean of %d days", len(d.Days)), 1
	}
	for _, s := range d.Summaries() {
		table.Add(s.cells(display.Number(s.SavingEUR, 0), display.Percent(s.Share, 1), display.Number(s.AddedVehicleEUR, 0), display.Number(s.FuelKg/1000, 1),
			display.Number(s.CO2Kg/1000, 1), display.Number(s.Arrivals, decimals), display.Number(s.Departures, decimals), display.Number(s.DelayMin, 1))...)
	}
	return table
}

func (d Dispatch) bounds() display.Table {
	table := display.Table{Title: "The most that the oracle could save", Header: []string{"vehicles", "found (€)", "proven bound (€)", "found of bound"}}
	for _, s := range d.Summaries() {
		if s.Planner == dispatch.Oracle {
			table.Add(display.Int(s.Fleet), display.Number(s.SavingEUR, 0), display.Number(s.UpperBoundEUR, 0), display.Percent(s.SavingEUR/s.UpperBoundEUR, 1))
		}
	}
	return table
}

func (d Dispatch) spread() display.Table {
	table := display.Table{Title: "Percentiles of a day's saving", Header: summaryHeader("10th (€)", "50th (€)", "90th (€)")}
	for _, s := range d.Summaries() {
		if p := s.PercentilesEUR; len(d.Days) > 1 {
			table.Add(s.cells(display.Number(p[0], 0), display.Number(p[1], 0), display.Number(p[2], 0))...)
		}
	}
	return table
}

func (d Dispatch) coverages() display.Table {
	table := display.Table{Title: "A fleet sized for the schedule", Header: []string{"date", "vehicles", "replan (min)", "flights", "untowed", "share", "greedy rule", "share"}}
	for _, plans := range d.Plans {
		for _, c := range plans.Dispatch.Coverages {
			table.Add(plans.Day.Start.Format(time.DateOnly), display.Int(c.Fleet), display.Number(c.ReplanS/60, 0), display.Int(c.Tows),
				display.Int(c.Untowed), display.Percent(float64(c.Untowed)/float64(c.Tows), 1), display.Int(c.GreedyUntowed), display.Percent(float64(c.GreedyUntowed)/float64(c.Tows), 1))
		}
	}
	return table
}

// Sheets are each replay's outcome, the featured vehicles' day, and the account of the input.
func (d Dispatch) Sheets() []data.Sheet {
	replays := data.Sheet{Name: "replays", Header: []string{
		"date", "vehicles", "planner", "replan_min", "saving_eur", "upper_bound_eur", "fuel_kg", "co2_kg", "arrivals", "departures", "delay_min", "driving_kwh",
	}}
	simple := data.Sheet{Name: "simple", Header: []string{"date", "vehicles", "replan_min", "flights", "untowed", "greedy_untowed"}}
	for _, plans := range d.Plans {
		date := data.Date(plans.Day.Start)
		for _, r := range plans.Dispatch.Replays {
			o, replanMin, boundEUR := r.Outcome, r.ReplanS/60, math.NaN()
			if r.Planner == dispatch.Oracle {
				replanMin, boundEUR = math.NaN(), rounded(r.UpperBoundEUR, 2)
			}
			replays.Rows = append(replays.Rows, []any{date, r.Fleet, string(r.Planner), replanMin, rounded(o.SavingEUR, 2), boundEUR,
				rounded(o.FuelKg, 0), rounded(o.CO2Kg, 0), o.Arrivals, o.Departures, rounded(o.DelayMin, 1), rounded(o.DrivingKWh, 0)})
		}
		for _, c := range plans.Dispatch.Coverages {
			simple.Rows = append(simple.Rows, []any{date, c.Fleet, c.ReplanS / 60, c.Tows, c.Untowed, c.GreedyUntowed})
		}
	}
	sheets := slices.DeleteFunc([]data.Sheet{replays, simple}, func(sheet data.Sheet) bool { return len(sheet.Rows) == 0 })
	shown, _ := d.shown()
	return slices.Concat(sheets, shown.sheets(), d.Account().sheets())
}

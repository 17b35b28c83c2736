package towreport

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/saved"
	"github.com/voltplan/voltplan/report/display"
	"github.com/voltplan/voltplan/report/internal/wearreport"
)

// Dispatch shows replayed days.
type Dispatch struct {
	Scenarios
	summaries []summary
	Plans     []saved.Plans
}

type summary = voltplan.TowSummary

// NewDispatch shows a result.
func NewDispatch(r *voltplan.TowReplayResult) Dispatch {
	return Dispatch{scenariosOf(&r.TowDispatchAccount), r.Planners, r.Plans}
}

// featured is the place of the replay that the answer is about: the largest
// fleet's, under the last planner, with the shortest time between plans.
func featured(summaries []summary) int {
	last := summaries[len(summaries)-1]
	return slices.IndexFunc(summaries, func(s summary) bool { return s.Vehicles == last.Vehicles && s.Planner == last.Planner })
}

// Answer is the result in one sentence.
func (d Dispatch) Answer() string {
	summaries := d.summaries
	if len(summaries) == 0 {
		return d.coverageAnswer()
	}
	s := summaries[featured(summaries)]
	answer := fmt.Sprintf("With %s the %s planner saves %s € a day", display.Count(s.Vehicles, d.class+" vehicle"), s.Planner, display.Number(s.SavingEUR, 0))
	if s.Planner != dispatch.Oracle && s.ShareOfOracle.Known() {
		answer += fmt.Sprintf(", %s of what the oracle saves", display.Percent(float64(s.ShareOfOracle), 0))
	}
	point := slices.IndexFunc(summaries, func(p summary) bool { return p.Vehicles == s.Vehicles && p.Planner == dispatch.Point })
	if s.Planner == dispatch.Stochastic && point >= 0 {
		answer += fmt.Sprintf("; believing the estimates saves %s €", display.Number(summaries[point].SavingEUR, 0))
	}
	return answer + "."
}

func (d Dispatch) coverageAnswer() string {
	var tows, untowed, greedy float64
	for _, plans := range d.Plans {
		c := plans.Dispatch.Coverages[0]
		tows, untowed, greedy = tows+float64(c.Tows), untowed+float64(c.Untowed), greedy+float64(c.GreedyUntowed)
	}
	return fmt.Sprintf("A fleet that is sized for the schedule leaves %s of the %s flights untowed, and %s under the greedy rule.",
		display.Percent(untowed/tows, 1), d.class, display.Percent(greedy/tows, 1))
}

// Tables are the planners, the oracle's bounds, the spread over days, the wear and the simple case.
func (d Dispatch) Tables() []display.Table {
	return []display.Table{d.planners(), d.bounds(), d.spread(), d.wear(), d.coverages()}
}

func summaryCells(s summary, more ...string) []string {
	return append([]string{display.Int(s.Vehicles), string(s.Planner), display.Number(float64(s.ReplanMin), 0)}, more...)
}

func summaryHeader(more ...string) []string {
	return append([]string{"vehicles", "planner", "replan (min)"}, more...)
}

func (d Dispatch) planners() display.Table {
	table := display.Table{Header: summaryHeader("saving (€)", "of oracle", "an added vehicle (€)", "fuel (t)", "CO2 (t)", "arrivals", "departures", "delay (min)")}
	decimals := 0
	if len(d.days) > 1 {
		table.Title, decimals = fmt.Sprintf("The mean of %d days", len(d.days)), 1
	}
	for _, s := range d.summaries {
		table.Add(summaryCells(s, display.Number(s.SavingEUR, 0), display.Percent(float64(s.ShareOfOracle), 1), display.Number(s.AddedVehicleEUR, 0), display.Number(s.FuelKg/1000, 1),
			display.Number(s.CO2Kg/1000, 1), display.Number(s.Arrivals, decimals), display.Number(s.Departures, decimals), display.Number(s.DelayMin, 1))...)
	}
	return table
}

func (d Dispatch) bounds() display.Table {
	table := display.Table{Title: "The most that the oracle could save", Header: []string{"vehicles", "found (€)", "proven bound (€)", "found of bound"}}
	for _, s := range d.summaries {
		if s.Planner == dispatch.Oracle {
			table.Add(display.Int(s.Vehicles), display.Number(s.SavingEUR, 0), display.Number(float64(s.UpperBoundEUR), 0), display.Percent(s.SavingEUR/float64(s.UpperBoundEUR), 1))
		}
	}
	return table
}

func (d Dispatch) spread() display.Table {
	table := display.Table{Title: "Percentiles of a day's saving", Header: summaryHeader("10th (€)", "50th (€)", "90th (€)")}
	for _, s := range d.summaries {
		if len(d.days) > 1 {
			table.Add(summaryCells(s, display.Number(s.SavingP10EUR, 0), display.Number(s.SavingP50EUR, 0), display.Number(s.SavingP90EUR, 0))...)
		}
	}
	return table
}

func (d Dispatch) wear() display.Table {
	table := display.Table{Title: "Wear, which is not taken off the saving", Header: summaryHeader("life in years", "€ a day")}
	for _, s := range d.summaries {
		table.Add(summaryCells(s, wearreport.Years(s.Wear.PackLife), display.Number(s.Wear.EURPerDay, 0))...)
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
				replanMin, boundEUR = math.NaN(), display.Rounded(r.UpperBoundEUR, 2)
			}
			replays.Rows = append(replays.Rows, []any{date, r.Fleet, string(r.Planner), replanMin, display.Rounded(o.SavingEUR, 2), boundEUR,
				display.Rounded(o.FuelKg, 0), display.Rounded(o.CO2Kg, 0), o.Arrivals, o.Departures, display.Rounded(o.DelayMin, 1), display.Rounded(o.DrivingKWh, 0)})
		}
		for _, c := range plans.Dispatch.Coverages {
			simple.Rows = append(simple.Rows, []any{date, c.Fleet, c.ReplanS / 60, c.Tows, c.Untowed, c.GreedyUntowed})
		}
	}
	sheets := slices.DeleteFunc([]data.Sheet{replays, simple}, func(sheet data.Sheet) bool { return len(sheet.Rows) == 0 })
	shown, _ := d.shown()
	return slices.Concat(sheets, shown.sheets(), d.input.sheets())
}

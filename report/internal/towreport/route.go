package towreport

import (
	"fmt"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing/route"
	"github.com/voltplan/voltplan/report/display"
)

// Routes shows the timing of a day's tows.
type Routes struct {
	Input
	Plan    *route.Plan
	meanKmh float64
}

// NewRoutes shows a result.
func NewRoutes(r *voltplan.TowRouteResult) Routes {
	return Routes{inputOf(&r.TowAccount), r.Routes, r.MeanSpeedKmh}
}

// Answer is the result in one sentence.
func (r Routes) Answer() string {
	return fmt.Sprintf("%s move without conflict at %s km/h, delayed by %s s on average and %s s at most; the greedy rule gives %s s and %s s.",
		display.Count(len(r.Tows), "tow"), display.Number(r.meanKmh, 0), display.Number(r.Plan.Delay.MeanS, 1), display.Number(r.Plan.Delay.MaxS, 0),
		display.Number(r.Plan.Greedy.MeanS, 1), display.Number(r.Plan.Greedy.MaxS, 0))
}

// Tables are the delays and the holds.
func (r Routes) Tables() []display.Table { return []display.Table{r.delays(), r.holds()} }

// delays compares the plan with the greedy rule's.
func (r Routes) delays() display.Table {
	table := display.Table{Header: []string{"method", "mean delay (s)", "largest (s)", "arrivals held"}}
	for i, delay := range []route.Delay{r.Plan.Delay, r.Plan.Greedy} {
		table.Add([]string{"this plan", "greedy rule"}[i], display.Number(delay.MeanS, 2), display.Number(delay.MaxS, 1), display.Int(delay.Holds))
	}
	return table
}

// holds lists the arrivals that wait at their runway exit.
func (r Routes) holds() display.Table {
	table := display.Table{Title: "Arrivals that hold at their runway exit", Header: []string{"flight", "at", "from", "wait (s)"}}
	for _, hold := range r.Plan.Holds {
		tow := r.Tows[hold.Tow]
		table.Add(tow.Flight, r.Stops[tow.From].Name, r.Time(r.ReadyS(tow)).Format("15:04:05"), display.Number(hold.WaitS, 1))
	}
	return table
}

// Page is the report.
func (r Routes) Page() display.Page {
	return r.page("Towing routes", r.Answer(), []display.Figure{
		{Label: "tows", Value: display.Int(len(r.Tows))},
		{Label: "mean delay", Value: display.Number(r.Plan.Delay.MeanS, 1) + " s"},
		{Label: "largest delay", Value: display.Number(r.Plan.Delay.MaxS, 0) + " s"},
		{Label: "greedy rule's mean", Value: display.Number(r.Plan.Greedy.MeanS, 1) + " s"},
	}, r.section())
}

func (r Routes) section() display.Section {
	series := []display.Series{{Name: "arrivals", Style: display.Dots}, {Name: "departures", Style: display.Dots}}
	for i, tow := range r.Tows {
		s := &series[1]
		if tow.Arrival {
			s = &series[0]
		}
		s.X, s.Y = append(s.X, r.ReadyS(tow)/hourS), append(s.Y, r.Plan.DelaysS[i])
	}
	chart := display.Chart{Title: "Delay of each tow", X: clockAxis(), Y: display.Axis{Label: "seconds", FromZero: true}, Series: series}
	return display.Section{
		Heading: "Delays",
		Text:    "A tow's delay is how much later it reaches its drop-off than it would with the airport to itself.",
		Blocks:  append([]display.Block{chart}, filled(r.Tables()...)...),
	}
}

// Sheets are the tows, their times at each node, and the account of the input.
func (r Routes) Sheets() []data.Sheet { return r.sheetsWith(nil) }

// sheetsWith names each tow's vehicle, if there is a fleet.
func (r Routes) sheetsWith(vehicleOf []string) []data.Sheet {
	tows := data.Sheet{Name: "tows", Header: []string{"flight", "direction", "type", "class", "runway", "from", "to", "time", "moves_at", "drop_off_at", "ready_for_take_off_at", "length_m", "delay_s", "energy_kwh"}}
	timings := data.Sheet{Name: "timings", Header: []string{"flight", "direction", "node", "x_m", "y_m", "seconds_after_midnight"}}
	if vehicleOf != nil {
		tows.Header = append(tows.Header, "vehicle")
	}
	for i, tow := range r.Tows {
		timing := r.Plan.Timings[i]
		task := r.Task(tow, timing)
		var warmAt any
		if !tow.Arrival {
			warmAt = r.Time(task.EndS + r.Settings.WarmS)
		}
		row := []any{tow.Flight, direction(tow), tow.Type, r.Settings.Classes[tow.Class].Name, tow.Runway, r.Stops[tow.From].Name, r.Stops[tow.To].Name,
			r.Time(tow.TimeS), r.Time(timing.StartS()), r.Time(timing.EndS()), warmAt, display.Rounded(r.LengthM(tow), 0), display.Rounded(r.Plan.DelaysS[i], 1), display.Rounded(task.EnergyKWh, 1)}
		if vehicleOf != nil {
			row = append(row, vehicleOf[i])
		}
		tows.Rows = append(tows.Rows, row)
		for k, node := range r.Nodes(tow) {
			at := r.Airport.Nodes[node]
			timings.Rows = append(timings.Rows, []any{tow.Flight, direction(tow), node, display.Rounded(at.X, 2), display.Rounded(at.Y, 2), display.Rounded(timing[k], 2)})
		}
	}
	return append([]data.Sheet{tows, timings}, r.sheets()...)
}

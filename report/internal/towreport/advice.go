package towreport

import (
	"fmt"
	"math"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/report/display"
)

// Advice shows one plan for a fleet at work.
type Advice struct {
	Scenarios // of one day
	State     *dispatch.State
	Plan      *dispatch.Advice
}

// NewAdvice shows a result.
func NewAdvice(r *voltplan.TowAdviseResult) Advice {
	return Advice{scenariosOf(&r.TowDispatchAccount), r.State, r.Plan}
}

func (a Advice) day() *towing.Day { return a.days[0].Day }

func (a Advice) clock(seconds float64) string { return a.day().Time(seconds).Format("15:04") }

// Answer is the result in one sentence.
func (a Advice) Answer() string {
	planned := 0
	for _, order := range a.Plan.Orders {
		planned += len(order.Flights)
	}
	return fmt.Sprintf("From %s the plan has %s for %s, and expects to save %s €.", a.clock(a.State.NowS),
		display.Count(planned, "tow"), display.Count(len(a.Plan.Orders), "vehicle"), display.Number(a.Plan.SavingEUR, 0))
}

// Tables are what each vehicle does next, and the departures that are sure to be towed.
func (a Advice) Tables() []display.Table {
	next := display.Table{Header: []string{"vehicle", "do next", "next flight", "pick-up", "at", "tows planned"}}
	frozen := display.Table{Title: "Departures that are frozen as towed", Header: []string{"flight", "stand", "pick-up", "vehicle"}}
	for _, order := range a.Plan.Orders {
		row := []string{order.Vehicle, a.instruction(order), display.Missing, display.Missing, display.Missing, display.Int(len(order.Flights))}
		for i, p := range order.Flights {
			tow := a.day().Tows[p.Tow]
			if i == 0 {
				row[2], row[3], row[4] = tow.Flight, a.clock(p.PickUpS), a.day().Stops[tow.From].Name
			}
			if p.Frozen {
				frozen.Add(tow.Flight, a.day().Stops[tow.From].Name, a.clock(p.PickUpS), order.Vehicle)
			}
		}
		next.Add(row...)
	}
	return []display.Table{next, frozen}
}

// instruction names the power where the site's is limited.
func (a Advice) instruction(o dispatch.Order) string {
	if o.ChargeKW > 0 && a.day().Settings.SiteKW > 0 {
		return fmt.Sprintf("%s, with up to %s kW", a.action(o), display.Number(math.Floor(o.ChargeKW*10)/10, 1))
	}
	return a.action(o)
}

func (a Advice) action(o dispatch.Order) string {
	switch {
	case o.Action == dispatch.GoToCharge:
		return "charge at " + o.Place
	case o.Action == dispatch.GoToPickUp:
		return "drive to " + o.Place
	case o.Action == dispatch.Tow:
		return fmt.Sprintf("tow to %s at %s", o.Place, a.clock(o.UntilS))
	case o.Action == dispatch.KeepCharging && !math.IsNaN(o.UntilS):
		return fmt.Sprintf("keep charging at %s until %s", o.Place, a.clock(o.UntilS))
	}
	return fmt.Sprintf("%s at %s", o.Action, o.Place)
}

// Page is the report.
func (a Advice) Page() display.Page {
	day := a.day()
	gantt := display.Gantt{Title: "Planned tows, at their expected times", X: clockAxis(), Kinds: []display.Kind{
		{Name: "arrival", Color: display.Blue}, {Name: "departure", Color: display.Orange}, {Name: "frozen departure", Color: display.Red},
	}}
	timings := day.Unhindered()
	for row, order := range a.Plan.Orders {
		gantt.Rows = append(gantt.Rows, order.Vehicle)
		for _, p := range order.Flights {
			task := day.Task(day.Tows[p.Tow], timings[p.Tow])
			span := display.Span{Row: row, From: p.PickUpS / hourS, To: (p.PickUpS + task.EndS - task.StartS) / hourS}
			if p.Frozen {
				span.Kind = 2
			} else if !day.Tows[p.Tow].Arrival {
				span.Kind = 1
			}
			gantt.Spans = append(gantt.Spans, span)
		}
	}
	blocks := filled(a.Tables()...)
	if len(gantt.Spans) > 0 {
		blocks = append(blocks, gantt)
	}
	return a.page("Towing dispatch", a.Answer(), nil, display.Section{Heading: "What each vehicle should do", Blocks: blocks})
}

// Sheets are the planned tows, and the state with this plan's flights, to be
// brought up to date for the next plan.
func (a Advice) Sheets() []data.Sheet {
	day := a.day()
	planned := data.Sheet{Name: "planned", Header: []string{"vehicle", "flight", "direction", "from", "to", "pick_up", "frozen", "charge_after_kwh"}}
	state := data.Sheet{Name: "state", Header: []string{"vehicle", "place", "charge_kwh", "free_at", "charging", "flights"}}
	for i, order := range a.Plan.Orders {
		var names []string
		for _, p := range order.Flights {
			tow := day.Tows[p.Tow]
			names = append(names, tow.Flight)
			planned.Rows = append(planned.Rows, []any{order.Vehicle, tow.Flight, direction(tow), day.Stops[tow.From].Name, day.Stops[tow.To].Name,
				day.Time(p.PickUpS), p.Frozen, display.Rounded(p.LeftKWh, 1)})
		}
		v := a.State.Vehicles[i]
		state.Rows = append(state.Rows, []any{v.Name, v.Place, v.ChargeKWh, day.Time(v.FreeS), v.Charging, strings.Join(names, "; ")})
	}
	return append([]data.Sheet{planned, state}, a.input.sheets()...)
}

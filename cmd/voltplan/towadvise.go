package main

import (
	"context"
	"math"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/report/internal/towreport"
)

func (a *app) towAdvise(ctx context.Context, o *towDispatchOptions, opt dispatch.Options) error {
	in, nowS, err := o.readMoment(a.tables)
	if err != nil {
		return err
	}
	scenarios, err := o.scenarios([]towreport.Input{in}, nowS, a.tables)
	if err != nil {
		return err
	}
	view, scenario := towreport.Advice{Scenarios: scenarios}, &scenarios.Days[0].Scenario
	if view.State, err = dispatch.ReadState(o.state, scenario.Day, nowS, a.tables); err != nil {
		return err
	}
	if len(o.planners) > 0 {
		opt.Planner = dispatch.Planner(o.planners[0])
	}
	if view.Plan, err = scenario.Advise(ctx, view.State, opt); err != nil {
		return err
	}
	view.Warn(view.State.Warnings...)
	view.Warn(view.Plan.Warnings...)
	if o.dir != "" {
		if err := a.save(ctx, o.dir, reportFiles(view.Page(), view.Sheets())...); err != nil {
			return err
		}
	}
	return a.show(result{answer: view.Answer(), tables: view.Tables(), notes: view.Notes(), warnings: view.Warnings, json: adviceJSON(view, opt.Planner)})
}

// readMoment reads the day that --at lies on, and gives its seconds into that day.
func (o *towDispatchOptions) readMoment(tables data.Options) (in towreport.Input, nowS float64, err error) {
	const earlyS, lateS = -6 * 3600, 36 * 3600
	text := strings.Replace(strings.TrimSpace(o.at), "T", " ", 1)
	clock, isClock := data.ParseClock(text)
	if _, err := time.Parse(time.DateOnly, text[:min(len(text), len(time.DateOnly))]); err == nil {
		o.nearDate = text[:len(time.DateOnly)]
	}
	if in, err = o.readDay(tables); err != nil {
		return in, 0, err
	}
	if nowS = math.NaN(); isClock {
		nowS = in.ClockS(clock)
	}
	for _, layout := range []string{"2006-01-02 15:04", time.DateTime, "2006-01-02 15:04Z07:00", "2006-01-02 15:04:05Z07:00"} {
		if t, err := time.ParseInLocation(layout, text, in.Start.Location()); err == nil {
			nowS = t.Sub(in.Start).Seconds()
		}
	}
	if !(nowS >= earlyS && nowS <= lateS) {
		date := in.Start.Format(time.DateOnly)
		return in, 0, data.Invalidf("--at %s: want a time on the day of the flights, such as 14:05 or \"%s 14:05\"", o.at, date)
	}
	return in, nowS, nil
}

func adviceJSON(view towreport.Advice, planner dispatch.Planner) map[string]any {
	day, orders := view.Days[0].Scenario.Day, []map[string]any{}
	for _, order := range view.Plan.Orders {
		planned := []map[string]any{}
		for _, p := range order.Flights {
			tow := day.Tows[p.Tow]
			planned = append(planned, map[string]any{
				"flight": tow.Flight, "arrival": tow.Arrival, "from": day.Stops[tow.From].Name, "to": day.Stops[tow.To].Name,
				"pick_up": day.Time(p.PickUpS), "frozen": p.Frozen, "charge_after_kwh": p.LeftKWh,
			})
		}
		orders = append(orders, map[string]any{"vehicle": order.Vehicle, "action": order.Action, "place": order.Place, "until": timeOrNull(day, order.UntilS), "flights": planned})
	}
	return towJSON(view.Account(), map[string]any{
		"at": day.Time(view.State.NowS), "planner": planner, "class": view.ClassName(), "simulated": view.Simulated,
		"expected_saving_eur": view.Plan.SavingEUR, "orders": orders,
	})
}

func timeOrNull(day *towing.Day, seconds float64) any {
	if math.IsNaN(seconds) {
		return nil
	}
	return day.Time(seconds)
}

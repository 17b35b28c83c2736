package lifereport

import (
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// Sheets have the jobs, the whole fleet, the days, the orders, any changes and the tests.
func (w Week) Sheets() []data.Sheet {
	days := data.Sheet{Name: "days", Header: []string{"date", "slots", "replacements", "one_more_slot_saves"}}
	booked := make([]int, len(w.Slots)+1)
	for _, j := range w.Jobs {
		booked[j.Day]++
	}
	for i, slots := range w.Slots {
		days.Rows = append(days.Rows, []any{data.Date(w.Date(i + 1)), slots, booked[i+1], w.SlotWorth[i]})
	}
	orders := data.Sheet{Name: "orders", Header: []string{"month", "needed", "needed_p05", "needed_p95", "supplied", "to_order", "to_order_p05", "to_order_p95"}}
	for _, o := range w.Orders {
		orders.Rows = append(orders.Rows, []any{data.Date(o.Month), o.Needed.Median, o.Needed.Low, o.Needed.High, o.Supplied, o.ToOrder.Median, o.ToOrder.Low, o.ToOrder.High})
	}
	changes := data.Sheet{Name: "changes", Header: []string{"change", "aircraft", "battery", "was", "now"}}
	for _, c := range w.Changes {
		changes.Rows = append(changes.Rows, []any{string(c.Kind), c.Aircraft, c.Asset, data.Date(c.From), data.Date(c.To)})
	}
	tests := data.Sheet{Name: "booked_tests", Header: []string{"date", "aircraft", "battery", "reason"}}
	for _, j := range w.Tests() {
		tests.Rows = append(tests.Rows, []any{data.Date(w.Date(j.Test)), j.Aircraft, j.Asset, j.TestReason})
	}
	return []data.Sheet{w.jobSheet("schedule", w.Listed()), w.jobSheet("batteries", w.Jobs), days, orders, changes, tests}
}

func (w Week) jobSheet(name string, jobs []maintenance.Job) data.Sheet {
	sheet := data.Sheet{Name: name, Header: []string{"date", "aircraft", "battery", "health", "rul_p05", "rul_p50", "rul_p95", "risk", "wait_cost", "do_not_fly", "exposed", "note", "simulated", "landing_margin_v"}}
	for _, j := range jobs {
		low, high := j.Life.Interval90()
		sheet.Rows = append(sheet.Rows, []any{data.Date(j.Date), j.Aircraft, j.Asset, j.Health, low, j.Life.Quantile(0.5), high, j.Risk, j.WaitCost, j.GroundedFrom != 0, j.Exposed(), w.Note(j), w.Simulated, j.Landing.MarginV()})
	}
	return sheet
}

package lifereport

import (
	"crypto/sha256"
	"fmt"
	"io"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Sheets have the jobs, the whole fleet, the days, the orders and any changes.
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
	return []data.Sheet{w.jobSheet("schedule", w.listed()), w.jobSheet("batteries", w.Jobs), days, orders, changes}
}

func (w Week) jobSheet(name string, jobs []maintenance.Job) data.Sheet {
	sheet := data.Sheet{Name: name, Header: []string{"date", "aircraft", "battery", "health", "rul_p05", "rul_p50", "rul_p95", "risk", "wait_cost", "do_not_fly", "exposed", "note", "simulated", "landing_margin_v"}}
	for _, j := range jobs {
		low, high := j.Life.Interval90()
		sheet.Rows = append(sheet.Rows, []any{data.Date(j.Date), j.Aircraft, j.Asset, j.Health, low, j.Life.Quantile(0.5), high, j.Risk, j.WaitCost, j.Grounded, j.Exposed(), w.why(j), w.Simulated, j.Landing.MarginV()})
	}
	return sheet
}

// WriteCalendar writes the jobs as all-day iCalendar events. An event's id
// follows from its battery alone, so importing a newer plan moves the event, and
// cancels it if the job was postponed since the previous plan.
func (w Week) WriteCalendar(out io.Writer) error {
	calendar := ics.NewCalendarFor("voltplan")
	calendar.SetMethod(ics.MethodPublish)
	for _, j := range w.Jobs {
		if j.Date.IsZero() {
			continue
		}
		status := ics.ObjectStatusConfirmed
		if j.Day > w.Days && j.Pin == 0 {
			status = ics.ObjectStatusTentative
		}
		event := w.addEvent(calendar, j.Asset, j.Aircraft, j.Date, status)
		event.SetDescription(fmt.Sprintf("Health %s. Missions left %s. Risk before the slot %s. %s", report.Percent(j.Health, 1), lifeLeft(j.Life), risk(j.Risk), w.why(j)))
	}
	for _, c := range w.Changes {
		if c.To.IsZero() && !c.From.Before(w.Start) {
			w.addEvent(calendar, c.Asset, c.Aircraft, c.From, ics.ObjectStatusCancelled)
		}
	}
	return calendar.SerializeTo(out, ics.WithNewLineWindows)
}

func (w Week) addEvent(calendar *ics.Calendar, asset, aircraft string, date time.Time, status ics.ObjectStatus) *ics.VEvent {
	digest := sha256.Sum256([]byte(asset))
	event := calendar.AddEvent(fmt.Sprintf("%x@voltplan", digest[:16]))
	event.SetDtStampTime(w.Date(0))
	event.SetSequence(w.Revision)
	event.SetAllDayStartAt(date)
	event.SetAllDayEndAt(date.AddDate(0, 0, 1))
	event.SetStatus(status)
	summary := "Replace battery " + asset
	if aircraft != asset {
		summary += " in " + aircraft
	}
	if w.Simulated {
		summary += " (simulated)"
	}
	event.SetSummary(report.Printable(summary))
	return event
}

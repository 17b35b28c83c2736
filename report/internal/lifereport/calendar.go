package lifereport

import (
	"crypto/sha256"
	"fmt"
	"io"
	"time"

	ics "github.com/arran4/golang-ical"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Calendar shows a plan as all-day iCalendar events. An event's id follows from
// its battery and its kind, so importing a newer plan moves or cancels it.
type Calendar struct {
	Plan      *maintenance.Record
	Jobs      []voltplan.Job
	Simulated bool
}

func (c Calendar) Write(out io.Writer) error {
	calendar := ics.NewCalendarFor("voltplan")
	calendar.SetMethod(ics.MethodPublish)
	entries, jobs := map[string]maintenance.Entry{}, map[string]voltplan.Job{}
	for _, e := range c.Plan.Entries {
		entries[e.Asset] = e
	}
	for _, j := range c.Jobs {
		jobs[j.Asset] = j
	}
	for _, e := range c.Plan.Events() {
		entry, status, title := entries[e.Asset], ics.ObjectStatusConfirmed, titleOf(e)
		if e.Kind == maintenance.Replacement && c.Plan.Provisional(entry) {
			status = ics.ObjectStatusTentative
		}
		if e.Kind != maintenance.Grounding && entry.GroundedFrom != 0 {
			title = "DO NOT FLY: " + title
		}
		event := c.add(calendar, e, title, status)
		if j, listed := jobs[e.Asset]; listed {
			event.SetDescription(fmt.Sprintf("Health %s. Missions left %s. Risk before the slot %s. %s",
				report.Percent(float64(j.Health), 1), interval(float64(j.P05), float64(j.P50), float64(j.P95)), report.Risk(float64(j.Risk)), j.Note))
		}
	}
	for _, e := range c.Plan.Cancelled {
		c.add(calendar, e, titleOf(e), ics.ObjectStatusCancelled)
	}
	return calendar.SerializeTo(out, ics.WithNewLineWindows)
}

func titleOf(e maintenance.Event) string {
	battery := "battery " + e.Asset
	if e.Aircraft != e.Asset {
		battery += " in " + e.Aircraft
	}
	return map[maintenance.EventKind]string{maintenance.Replacement: "Replace ", maintenance.Test: "Test ", maintenance.Grounding: "DO NOT FLY "}[e.Kind] + battery
}

func (c Calendar) add(calendar *ics.Calendar, e maintenance.Event, title string, status ics.ObjectStatus) *ics.VEvent {
	const revisionsPerDay = 100
	name := e.Asset
	if e.Kind != maintenance.Replacement {
		name += "\x00" + string(e.Kind)
	}
	digest := sha256.Sum256([]byte(name))
	event := calendar.AddEvent(fmt.Sprintf("%x@voltplan", digest[:16]))
	// The stamp follows the revision, which begins at a hundred times the start's day.
	event.SetDtStampTime(time.Unix(0, 0).UTC().AddDate(0, 0, c.Plan.Revision/revisionsPerDay-1).Add(time.Duration(c.Plan.Revision%revisionsPerDay) * time.Minute))
	event.SetSequence(c.Plan.Revision)
	event.SetAllDayStartAt(e.From)
	event.SetAllDayEndAt(e.Until.AddDate(0, 0, 1))
	event.SetStatus(status)
	if c.Simulated {
		title += " (simulated)"
	}
	event.SetSummary(report.Printable(title))
	return event
}

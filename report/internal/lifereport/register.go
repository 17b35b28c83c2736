package lifereport

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/features"
	report "github.com/voltplan/voltplan/report/display"
)

// Entered shows what was entered in a register.
type Entered struct{ *voltplan.EntryResult }

// Answer is the result in a sentence.
func (e Entered) Answer() string { return e.Summary }

// Tables have the events, unless they are many.
func (e Entered) Tables() []report.Table {
	const most = 12
	if len(e.Events) > most {
		return nil
	}
	return []report.Table{EventTable(e.Events)}
}

// Notes are none.
func (Entered) Notes() []string { return nil }

// EventTable has a row for each event.
func EventTable(events []voltplan.Event) report.Table {
	table := report.Table{Header: []string{"event", "date", "kind", "battery", "aircraft", "what", "who"}}
	for _, e := range events {
		if e.UndoneBy != 0 {
			e.What = strings.TrimSuffix(fmt.Sprintf("UNDONE by event %d: %s", e.UndoneBy, e.What), ": ")
		}
		table.Add(strconv.FormatInt(e.ID, 10), dateOrNothing(e.Date.Time), string(e.Kind), e.Battery, e.Aircraft, e.What, e.Who)
	}
	return table
}

// Fleet shows a register's batteries.
type Fleet struct{ *voltplan.FleetResult }

// Answer is the result in a sentence.
func (f Fleet) Answer() string {
	installed, aircraft := 0, map[string]bool{}
	for _, b := range f.Batteries {
		if b.Aircraft != "" {
			installed, aircraft[b.Aircraft] = installed+1, true
		}
	}
	answer := fmt.Sprintf("The register has %s, %d of them in %s", report.Count(len(f.Batteries), "battery", "batteries"), installed, report.Count(len(aircraft), "aircraft", "aircraft"))
	if f.Stock != nil {
		answer += fmt.Sprintf(", with %s in stock and %d due", report.Count(*f.Stock, "spare"), f.Due)
	}
	return answer + "."
}

// Tables have a row for each battery.
func (f Fleet) Tables() []report.Table {
	table := report.Table{Header: []string{"battery", "aircraft", "status", "cycles", "health", "last data", "limits"}}
	for _, b := range f.Batteries {
		table.Add(b.Battery, cmp.Or(b.Aircraft, report.Missing), b.Status, report.Int(b.Cycles), report.Percent(float64(b.Health), 1), cmp.Or(dateOrNothing(b.LastData.Time), report.Missing), b.Limits)
	}
	return []report.Table{table}
}

// Notes say when life ends.
func (f Fleet) Notes() []string {
	return []string{"Life ends at " + features.EndOfLife{Health: f.EOL, RatedAh: f.Rated}.Describe() + "."}
}

// Story shows one battery's events.
type Story struct{ *voltplan.HistoryResult }

// Answer is the result in a sentence.
func (s Story) Answer() string {
	b, place := s.Battery, s.Battery.Status
	if b.Aircraft != "" {
		place = "in " + b.Aircraft
	}
	answer := fmt.Sprintf("%s is %s, with %s", b.Battery, place, report.Count(b.Cycles, "cycle"))
	if b.Health.Known() {
		answer += " and a health of " + report.Percent(float64(b.Health), 1)
	}
	return answer + "."
}

// Tables have the events.
func (s Story) Tables() []report.Table { return []report.Table{EventTable(s.Events)} }

// Notes are none.
func (Story) Notes() []string { return nil }

// trackSections hold past forecasts against the tests that followed, if there are any.
func trackSections(t *voltplan.TrackRecord) []report.Section {
	const mostRows = 200
	if t == nil {
		return nil
	}
	table := report.Table{Title: "The tests", Header: []string{"battery", "cycle", "plan from", "foreseen (90%)", "tested"}, Folded: true}
	for _, f := range t.Tests[:min(len(t.Tests), mostRows)] {
		foreseen := fmt.Sprintf("%s (%s to %s)", report.Percent(f.P50, 1), report.Percent(f.P05, 1), report.Percent(f.P95, 1))
		table.Add(f.Asset, report.Int(f.Cycle), dateOrNothing(f.Plan.Time), foreseen, report.Percent(f.Health, 1))
	}
	return []report.Section{{Heading: "Past forecasts", Text: trackNote(t), Blocks: []report.Block{table}}}
}

func trackNote(t *voltplan.TrackRecord) string {
	return fmt.Sprintf("Recent plans foresaw the %s that followed to within %.1f points of health on average, and %s of them lay in the 90%% band.",
		report.Count(len(t.Tests), "test"), 100*t.MAE, report.Percent(t.Coverage90, 0))
}

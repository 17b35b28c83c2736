package voltplan

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// recentFlights is how many flown events show a battery's pace and landings.
const recentFlights = 64

// historyOf is a battery's record, from its readings in the order of entry. Of
// two at one cycle the later holds, unless it is a test that is overruled. One that
// confirms the first counts as the next cycle's, so that the two prove each other.
func historyOf(b *register.Battery, readings []register.Event) features.History {
	h := features.History{Cell: b.Name, Aircraft: b.Aircraft, Simulated: strings.HasPrefix(b.Name, features.SimulatedPrefix)}
	rows, names := map[int]register.Event{}, map[string]bool{}
	for _, e := range readings {
		cycle := valueOr(e.Cycles, 0)
		confirms := e.Source == "" && math.Abs(readingOf(e)-readingOf(rows[cycle])) <= features.Agreement*readingOf(e)
		if overruled(rows, e) {
			e.CapacityAh, e.Health = rows[cycle].CapacityAh, rows[cycle].Health
		}
		if confirms {
			cycle++
		}
		earlier := rows[cycle]
		e.CapacityAh, e.Health = cmp.Or(e.CapacityAh, earlier.CapacityAh), cmp.Or(e.Health, earlier.Health)
		if e.Features == nil {
			e.Features = earlier.Features
		}
		if earlier.Date.After(e.Date) && !earlier.Undated || e.Undated && e.Kind == register.Tested && earlier.ID != 0 {
			e.Date, e.Undated = earlier.Date, earlier.Undated
		}
		for name := range e.Features {
			names[name] = true
		}
		rows[cycle], h.CutOffV, h.NewCapacityAh = e, cmp.Or(e.CutOffV, h.CutOffV), cmp.Or(e.NewCapacityAh, h.NewCapacityAh)
	}
	h.Cycles, h.Names, h.NewCapacityAh = slices.Sorted(maps.Keys(rows)), slices.Sorted(maps.Keys(names)), cmp.Or(b.NewCapacityAh, h.NewCapacityAh)
	for _, cycle := range h.Cycles {
		e, values := rows[cycle], make([]float64, len(h.Names))
		for i, name := range h.Names {
			known := false
			if values[i], known = e.Features[name]; !known {
				values[i] = math.NaN()
			}
		}
		h.LastSeen = e.Date
		if e.Undated {
			e.Date = time.Time{}
		}
		h.CapacityAh, h.Health = append(h.CapacityAh, valueOr(e.CapacityAh, math.NaN())), append(h.Health, valueOr(e.Health, math.NaN()))
		h.Dates, h.Values = append(h.Dates, e.Date), append(h.Values, values)
	}
	return h
}

// overruled tells whether a test repeats one of some rows, by cycle, and does not
// take its place. An imported row of the same date is no repeat, but a correction.
func overruled(rows map[int]register.Event, test register.Event) bool {
	cycle := valueOr(test.Cycles, 0)
	first := rows[cycle]
	alike := func(e register.Event) bool {
		return (e.CapacityAh == nil) == (test.CapacityAh == nil) && !math.IsNaN(readingOf(e))
	}
	if !alike(test) || !alike(first) || test.Source != "" && first.Source != "" && (test.Undated || first.Undated || test.Date.Equal(first.Date)) {
		return false
	}
	cycles := slices.DeleteFunc(slices.Sorted(maps.Keys(rows)), func(at int) bool { return at > cycle || !alike(rows[at]) })
	return !features.RepeatHolds(cycles, mapped(cycles, func(at int) float64 { return readingOf(rows[at]) }), readingOf(test))
}

// assetOf is a battery as the register has it. Only its days in an aircraft
// age it: those of stints that are over are added to its counters.
func assetOf(b *register.Battery, h features.History, readings []register.Event, usualPerDay float64) maintenance.Asset {
	a := maintenance.AssetsOf([]features.History{h})[0]
	a.PerDay, a.HoursPerMission = b.PerDay, b.HoursPerMission
	a.Limits = maintenance.Limits{MaxCycles: b.MaxCycles, MaxHours: b.MaxHours, Expiry: b.Expiry}
	perDay := valueOr(b.PerDay, cmp.Or(a.Pace, usualPerDay))
	if estimated(readings, a.Cycles) {
		a.LastSeen = a.LastSeen.AddDate(0, 0, -1) // the estimate leaves out that day's missions
	}
	for _, stint := range b.Stints {
		if stint.From.After(a.LastSeen) {
			a.LastSeen = stint.From.AddDate(0, 0, -1) // it may have flown on that day
		}
		if stint.Until.After(a.LastSeen) && !a.LastSeen.IsZero() {
			a.Cycles, a.LastSeen = a.Cycles+missionsBetween(a.LastSeen, stint.Until, perDay), stint.Until
		}
	}
	counted := lastHours(readings)
	hours, atCycle := valueOr(counted.Hours, 0), float64(valueOr(counted.Cycles, 0))
	if hours > 0 && atCycle > 0 {
		a.HoursPerMission = cmp.Or(a.HoursPerMission, hours/atCycle)
	}
	a.Hours = hours + max(float64(a.Cycles)-atCycle, 0)*cmp.Or(a.HoursPerMission, 1)
	return a
}

// lastHours is the last reading of a battery's hours, or zero.
func lastHours(readings []register.Event) (last register.Event) {
	for _, e := range readings {
		if e.Hours != nil {
			last = e
		}
	}
	return last
}

// estimated tells whether the last word on a count of cycles is that it follows from the pace.
func estimated(readings []register.Event, cycles int) bool {
	for _, e := range slices.Backward(readings) {
		if at := valueOr(e.Cycles, 0); at == cycles || at == cycles-1 && e.Estimated { // see historyOf
			return e.Estimated
		}
	}
	return false
}

// missionsBetween are those flown on the days between two dates.
func missionsBetween(from, until time.Time, perDay float64) int {
	days := dayOf(until).Sub(dayOf(from))/(24*time.Hour) - 1
	return int(math.Ceil(float64(max(days, 0)) * perDay))
}

// dayOf drops the time of day from a date of the register.
func dayOf(date time.Time) time.Time { return date.Truncate(24 * time.Hour) }

// readingOf is an event's capacity, or else its health, or else NaN.
func readingOf(e register.Event) float64 { return valueOr(cmp.Or(e.CapacityAh, e.Health), math.NaN()) }

// hiddenEnd says which test shows a battery's end of life, with no sound one
// since to say otherwise. A record goes by cycles and has one test for each, so a wrong
// counter or a slip can hide the latest from the model. This goes by their dates.
func hiddenEnd(path life.HealthPath, h features.History, tests []register.Event) string {
	series, sound := h.Series(features.CapacitySource), map[int]float64{}
	var last life.HealthReading
	for _, r := range path.Readings {
		if !r.Doubted {
			sound[r.Cycle], last = series[h.RowAt(r.Cycle)], r
		}
	}
	if len(sound) == 0 {
		return ""
	}
	slices.SortStableFunc(tests, func(a, b register.Event) int { return dayOf(a.Date).Compare(dayOf(b.Date)) })
	reported, newerReport := h.Reported(), false
	for _, test := range slices.Backward(tests) {
		value, health := readingOf(test), readingOf(test)
		switch {
		case test.CapacityAh != nil:
			health *= last.Health / sound[last.Cycle]
		case reported:
			value *= cmp.Or(h.NewCapacityAh, 1)
		case newerReport:
			continue
		default:
			newerReport = true
		}
		stands := func(cycle int) bool { return cycle-*test.Cycles <= 1 && cycle >= *test.Cycles && sound[cycle] == value }
		switch {
		case stands(last.Cycle) && test.Source != "": // the model has weighed it against the rows before it
			return ""
		case health <= path.Limit:
			return fmt.Sprintf("its test of %s (event %d) reads %.0f%%", test.Date.Format("2 Jan"), test.ID, 100*health)
		case stands(*test.Cycles), stands(*test.Cycles + 1):
			return ""
		}
	}
	return ""
}

package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
)

const (
	// recentFlights is how many flown events show a battery's pace and landings.
	recentFlights = 64
	// agreement is the share within which two tests confirm each other.
	agreement = 0.02
)

// historyOf is a battery's record, from its readings in the order of entry. Of
// two at one cycle the later holds, unless it is a test that confirms the first:
// that counts as the next cycle's, so that the two prove each other.
func historyOf(b *register.Battery, readings []register.Event) features.History {
	h := features.History{Cell: b.Name, Aircraft: b.Aircraft, Simulated: strings.HasPrefix(b.Name, features.SimulatedPrefix)}
	rows, names := map[int]register.Event{}, map[string]bool{}
	value := func(e register.Event) float64 { return valueOr(cmp.Or(e.CapacityAh, e.Health), math.NaN()) }
	for _, e := range readings {
		cycle := valueOr(e.Cycles, 0)
		if earlier := rows[cycle]; e.Source == "" && math.Abs(value(e)-value(earlier)) <= agreement*value(e) {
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

// assetOf is a battery as the register has it. Only its days in an aircraft
// age it: those of stints that are over are added to its counters.
func assetOf(b *register.Battery, h features.History, readings []register.Event, usualPerDay float64) maintenance.Asset {
	a := maintenance.AssetsOf([]features.History{h})[0]
	a.PerDay, a.HoursPerMission = b.PerDay, b.HoursPerMission
	a.Limits = maintenance.Limits{MaxCycles: b.MaxCycles, MaxHours: b.MaxHours, Expiry: b.Expiry}
	perDay := valueOr(b.PerDay, cmp.Or(a.Pace, usualPerDay))
	for _, stint := range b.Stints {
		if stint.From.After(a.LastSeen) {
			a.LastSeen = stint.From.AddDate(0, 0, -1) // it may have flown on that day
		}
		if stint.Until.After(a.LastSeen) && !a.LastSeen.IsZero() {
			a.Cycles, a.LastSeen = a.Cycles+missionsBetween(a.LastSeen, stint.Until, perDay), stint.Until
		}
	}
	var hours, atCycle float64
	for _, e := range readings {
		if e.Hours != nil {
			hours, atCycle = *e.Hours, float64(valueOr(e.Cycles, 0))
		}
	}
	if hours > 0 && atCycle > 0 {
		a.HoursPerMission = cmp.Or(a.HoursPerMission, hours/atCycle)
	}
	a.Hours = hours + max(float64(a.Cycles)-atCycle, 0)*cmp.Or(a.HoursPerMission, 1)
	return a
}

// missionsBetween are those flown on the days between two dates.
func missionsBetween(from, until time.Time, perDay float64) int {
	const day = 24 * time.Hour
	days := until.Truncate(day).Sub(from.Truncate(day))/day - 1
	return int(math.Ceil(float64(max(days, 0)) * perDay))
}

// FleetTestOptions are those of [FleetTest].
type FleetTestOptions struct {
	Entry
	Battery string
	// Reading is a capacity such as "2.61Ah", "2610mAh" or "2.61", or a reported
	// health such as "85.5%".
	Reading string
	// Cycles is the battery's counter at the test; nil to estimate it from its pace.
	Cycles *int
}

// FleetTest enters a test. A doubtful one is entered too, since it may be true,
// and is queried by a warning.
func FleetTest(ctx context.Context, o FleetTestOptions) (*EntryResult, error) {
	test := register.Event{Kind: register.Tested, Battery: o.Battery, Cycles: o.Cycles}
	if err := cmp.Or(parseReading(o.Reading, &test), checkCycles(o.Cycles)); err != nil {
		return nil, err
	}
	return o.enter(ctx, func(e *entering) error {
		b, err := e.known(o.Battery)
		if err != nil {
			return err
		}
		readings, err := e.Readings(b.Name, recentFlights)
		if err != nil {
			return err
		}
		h, usual := historyOf(b, readings), life.DefaultStakes().PerDay
		if test.CapacityAh != nil && h.Reported() {
			return notice.Invalidf("%s is judged by the health that it reports, and one capacity would take the place of all that: give a health, such as 85%%", b.Name)
		}
		if test.Cycles == nil {
			a := assetOf(b, h, readings, usual)
			if !placeOf(e.state, b).Off() && !a.LastSeen.IsZero() {
				a.Cycles += missionsBetween(a.LastSeen, e.date, valueOr(a.PerDay, cmp.Or(a.Pace, usual)))
			}
			test.Cycles, test.Estimated = &a.Cycles, a.Cycles != h.Age()
		} else if *test.Cycles < h.Age() && e.date.After(h.LastSeen) && !readings[len(readings)-1].Estimated {
			e.notef("counter-behind", b.Name, "%s had %d cycles on %s, so this test at cycle %d is taken for an old one; if `Cycles` is a slip, undo it", b.Name, h.Age(), h.LastSeen.Format(time.DateOnly), *test.Cycles)
		}
		if row := h.RowAt(*test.Cycles); row >= 0 && h.Cycles[row] == *test.Cycles && test.CapacityAh != nil && math.Abs(h.CapacityAh[row] / *test.CapacityAh - 1) > agreement {
			e.notef("test-repeated", b.Name, "%s has another test at cycle %d, which differs: this one takes its place", b.Name, *test.Cycles)
		}
		id := e.add(test)
		e.Summary = fmt.Sprintf("%s was tested: %s.", b.Name, eventOf(test).What)
		return e.query(b, map[int]int64{*test.Cycles: id})
	})
}

func parseReading(text string, test *register.Event) error {
	const mostHealth = 120
	lower := strings.ToLower(strings.TrimSpace(text))
	digits := strings.TrimRight(lower, "mah% ")
	value, err := strconv.ParseFloat(digits, 64)
	switch unit := strings.TrimSpace(lower[len(digits):]); {
	case err != nil || !(value >= 0) || math.IsInf(value, 0):
	case unit == "%" && value <= mostHealth:
		test.Health = new(value / 100)
	case unit == "mah" && value > 0:
		test.CapacityAh = new(value / 1000)
	case (unit == "ah" || unit == "") && value > 0:
		test.CapacityAh = &value
	}
	if test.Health == nil && test.CapacityAh == nil {
		return notice.Invalidf("%q is no reading: want a capacity such as 2.61Ah or 2610mAh, or a health such as 85.5%%", text)
	}
	return nil
}

// query warns of the doubtful among some new tests, given by cycle with their events.
func (e *entering) query(b *register.Battery, tests map[int]int64) error {
	readings, err := e.Readings(b.Name, recentFlights)
	h := historyOf(b, readings)
	all := models.HealthReadings(h, Limit{}.rule().Review(h))
	var doubted []life.HealthReading
	for i, r := range all {
		const plunge = 0.2 // which is doubtful even with no path to hold it against
		fell := i == len(all)-1 && (maintenance.FellSuddenly(all) || i == 1 && all[0].Health-r.Health > plunge)
		if tests[r.Cycle] != 0 && (r.Doubted || fell) {
			doubted = append(doubted, r)
		}
	}
	if len(doubted) > 0 {
		last, others := doubted[len(doubted)-1], ""
		if len(doubted) > 1 {
			others = fmt.Sprintf(", as are %d before it", len(doubted)-1)
		}
		e.notef("test-doubtful", b.Name, "%s: the test at cycle %d gives a health of %.1f%%, which is out of line with its others%s. If it is a slip, undo event %d and enter it again; if not, repeat the test",
			b.Name, last.Cycle, 100*last.Health, others, tests[last.Cycle])
	}
	return err
}

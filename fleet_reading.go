package voltplan

import (
	"cmp"
	"context"
	"fmt"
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
		h := historyOf(b, readings)
		if test.CapacityAh != nil && h.Reported() {
			return notice.Invalidf("%s is judged by the health that it reports, and one capacity would take the place of all that: give a health, such as 85%%", b.Name)
		}
		if err := checkCapacity(test, h); err != nil {
			return err
		}
		if test.Cycles == nil {
			test.Cycles = new(e.counter(b, h, readings))
			test.Estimated = *test.Cycles != h.Age() || e.date.After(h.LastSeen) && !placeOf(e.state, b).Off() || estimated(readings, h.Age())
		} else if *test.Cycles < h.Age() && e.date.After(h.LastSeen) && !estimated(readings, h.Age()) {
			e.notef("counter-behind", b.Name, "%s had %d cycles on %s, so this test at cycle %d is taken for an old one; if `Cycles` is a slip, undo it", b.Name, h.Age(), h.LastSeen.Format(time.DateOnly), *test.Cycles)
		}
		id := e.add(test)
		e.Summary = fmt.Sprintf("%s was tested: %s.", b.Name, eventOf(test).What)
		return e.query(b, map[int]int64{*test.Cycles: id})
	})
}

// counter estimates a battery's cycles on the morning of the entry's day.
func (e *entering) counter(b *register.Battery, h features.History, readings []register.Event) int {
	usual := life.DefaultStakes().PerDay
	a := assetOf(b, h, readings, usual)
	perDay := valueOr(a.PerDay, cmp.Or(a.Pace, usual))
	if later := slices.IndexFunc(h.Dates, func(date time.Time) bool { return dayOf(date).After(e.date) }); later >= 0 { // it is entered late
		cycles := h.Cycles[later] - max(missionsBetween(e.date.AddDate(0, 0, -1), h.Dates[later], perDay), 1)
		if later > 0 {
			cycles = max(cycles, h.Cycles[later-1])
		}
		return max(cycles, 0)
	}
	if placeOf(e.state, b).Off() || a.LastSeen.IsZero() {
		return a.Cycles
	}
	return a.Cycles + missionsBetween(a.LastSeen, e.date, perDay)
}

// checkCapacity refuses one that can only be in another unit. Set aside as
// too high, it would leave a spent battery flying.
func checkCapacity(test register.Event, h features.History) error {
	const mostTimes = 2
	highest := h.NewCapacityAh
	for _, capacityAh := range h.CapacityAh {
		if capacityAh > highest {
			highest = capacityAh
		}
	}
	if given := valueOr(test.CapacityAh, 0); highest > 0 && given > mostTimes*highest {
		return notice.Invalidf("%s has never held more than %.4g Ah, so it cannot hold %g Ah: give the unit, as in 2610mAh or 85.5%%, or else undo its earlier tests", h.Cell, highest, given)
	}
	return nil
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
	e.noteRepeats(h, readings, tests)
	all := models.HealthReadings(h, keptLimit(e.state).rule().Review(h))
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

// noteRepeats says what became of the new tests that share their cycle with an
// earlier one. It takes those that are overruled out of tests.
func (e *entering) noteRepeats(h features.History, readings []register.Event, tests map[int]int64) {
	earlier := map[int][]register.Event{}
	for _, test := range readings {
		if test.Kind != register.Tested || test.Cycles == nil {
			continue
		}
		cycle, column := *test.Cycles, h.Health
		if test.CapacityAh != nil {
			column = h.CapacityAh
		}
		before, kept := earlier[cycle], column[h.RowAt(cycle)]
		earlier[cycle] = append(before, test)
		if tests[cycle] != test.ID || len(before) == 0 {
			continue
		}
		switch holder := slices.IndexFunc(before, func(other register.Event) bool { return readingOf(other) == kept }); {
		case holder >= 0 && kept < readingOf(test):
			delete(tests, cycle)
			e.notef("test-repeated", h.Cell, "%s has a lower test at cycle %d, which this one does not show to be wrong, so that holds: if it is wrong, undo event %d", h.Cell, cycle, before[holder].ID)
		case holder < 0 && test.Source == "" && (before[len(before)-1].CapacityAh == nil) == (test.CapacityAh == nil):
			e.notef("test-repeated", h.Cell, "%s has another test at cycle %d, which differs: this one takes its place", h.Cell, cycle)
		}
	}
}

package maintenance

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan"
)

var monday = time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)

// on is the date of a day, where day 1 is monday.
func on(day int) time.Time { return monday.AddDate(0, 0, day-1) }

func uniform(from, to float64) life.Distribution {
	return life.FromQuantiles([]float64{from, to}, []float64{0, 1})
}

// requestFor has the batteries B0, B1, … in the aircraft A0, A1, …, and one slot a day.
func requestFor(lives ...life.Distribution) Request {
	r := Request{Stakes: life.DefaultStakes(), NewLife: uniform(400, 600), Start: monday, Calendar: Calendar{Slots: 1}}
	for i, left := range lives {
		condition := life.Condition{Asset: fmt.Sprint("B", i), Health: 0.9, Forecast: life.Forecast{Life: left}}
		r.Assets = append(r.Assets, Asset{Condition: condition, Aircraft: fmt.Sprint("A", i)})
	}
	return r
}

func mustPlan(t testing.TB, r Request) *Schedule {
	t.Helper()
	s, err := Plan(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func daysOf(s *Schedule) []int {
	days := make([]int, len(s.Entries))
	for i, e := range s.Entries {
		days[i] = e.Day
	}
	return days
}

func randomRequest(rng *rand.Rand) Request {
	lives := make([]life.Distribution, 1+rng.IntN(5))
	for i := range lives {
		from := 50 * rng.Float64()
		lives[i] = uniform(from, from+1+40*rng.Float64())
	}
	r := requestFor(lives...)
	r.Stakes.Window, r.MoveCost = 1+rng.IntN(4), 30*rng.Float64()
	anyDay := func() time.Time { return on(1 + rng.IntN(r.Stakes.Window)) }
	c, date := &r.Calendar, anyDay()
	c.SlotRules = []SlotRule{{When{From: date, Until: date}, rng.IntN(3)}, {When{Weekdays: []time.Weekday{anyDay().Weekday()}}, rng.IntN(3)}}
	for range rng.IntN(3) {
		c.Deliveries = append(c.Deliveries, Delivery{on(rng.IntN(6) - 1), rng.IntN(4)})
	}
	r.Previous = &Record{Start: monday}
	for _, asset := range r.Assets {
		if date := anyDay(); rng.IntN(3) == 0 {
			c.Closures = append(c.Closures, Closure{When{From: date, Until: date.AddDate(0, 0, rng.IntN(2))}, asset.Aircraft})
		}
		if rng.IntN(8) == 0 {
			c.Pins = append(c.Pins, Pin{asset.Asset, anyDay()})
		}
		r.Previous.Entries = append(r.Previous.Entries, Entry{Asset: asset.Asset, Day: rng.IntN(2) * rng.IntN(r.Stakes.Window+1)})
	}
	return r
}

// costOfDates prices days straight from a randomRequest, at +Inf if they break its calendar.
func costOfDates(r Request, costs [][]float64, days []int) (cost float64) {
	c, booked := r.Calendar, make([]int, r.Stakes.Window+1)
	for i, day := range days {
		closed := func(x Closure) bool {
			return day != Postponed && x.Aircraft == r.Assets[i].Aircraft && !on(day).Before(x.From) && !on(day).After(x.Until)
		}
		missed := func(x Pin) bool { return x.Asset == r.Assets[i].Asset && !x.Date.Equal(on(day)) }
		if slices.ContainsFunc(c.Closures, closed) || slices.ContainsFunc(c.Pins, missed) {
			return math.Inf(1)
		}
		if was := r.Previous.Entries[i].Day; was != Postponed && was != day {
			cost += r.MoveCost
		}
		cost += costs[i][(day+r.Stakes.Window)%(r.Stakes.Window+1)]
		booked[day]++
	}
	for day, used := 1, 0; day <= r.Stakes.Window; day++ {
		slots, spares := c.Slots, 0
		if byDate, byWeekday := c.SlotRules[0], c.SlotRules[1]; byDate.From.Equal(on(day)) {
			slots = byDate.Slots
		} else if byWeekday.Weekdays[0] == on(day).Weekday() {
			slots = byWeekday.Slots
		}
		for _, delivery := range c.Deliveries {
			if !delivery.Date.After(on(day)) {
				spares += delivery.Count
			}
		}
		if used += booked[day]; booked[day] > slots || len(c.Deliveries) > 0 && used > spares {
			return math.Inf(1)
		}
	}
	return cost
}

func TestPlanEqualsBruteForceUnderCalendarsStockAndPins(t *testing.T) {
	rng, infeasible := rand.New(rand.NewPCG(4, 4)), 0
	for range 1500 {
		r := randomRequest(rng)
		var costs [][]float64
		for _, asset := range r.Assets {
			costs = append(costs, r.Stakes.RiskCosts(asset.Life, 500))
		}
		want := leastOver(len(r.Assets), r.Stakes.Window, func(days []int) float64 { return costOfDates(r, costs, days) })
		s, err := Plan(t.Context(), r)
		switch {
		case math.IsInf(want, 1):
			if infeasible++; !errors.Is(err, plan.ErrInfeasible) || !strings.Contains(err.Error(), "pinned") {
				t.Fatalf("%+v is impossible, but the error is %v", r.Calendar, err)
			}
		case err != nil:
			t.Fatalf("%+v: %v", r.Calendar, err)
		case !near(s.Objective, want) || !near(costOfDates(r, costs, daysOf(s)), want):
			t.Fatalf("%+v: the days %v cost %v, brute force %v", r.Calendar, daysOf(s), s.Objective, want)
		}
	}
	if infeasible < 20 {
		t.Errorf("only %d requests were impossible", infeasible)
	}
}

func TestContradictingPinsAreNamed(t *testing.T) {
	for want, c := range map[string]Calendar{
		"B0 is pinned to both 2027-01-04 and 2027-01-05":                {Slots: 1, Pins: []Pin{{"B0", on(1)}, {"B0", on(2)}}},
		"the slots on 2027-01-05 are 1, and pinned to that day: B0, B1": {Slots: 1, Pins: []Pin{{"B0", on(2)}, {"B1", on(2)}}},
		"the spares by 2027-01-06 are 1, and pinned by then: B1, B0":    {Slots: 1, Pins: []Pin{{"B0", on(3)}, {"B1", on(2)}}, Deliveries: []Delivery{{Count: 1}}},
		"B1 is pinned to 2027-01-05, when A1 cannot come in":            {Slots: 1, Pins: []Pin{{"B1", on(2)}}, Closures: []Closure{{Aircraft: "A1"}}},
		"the slots on 2027-01-23 are 1, and pinned to that day: B0, B1": {Slots: 1, Pins: []Pin{{"B0", on(20)}, {"B1", on(20)}}},
		"B1 is pinned to 2027-01-23, when A1 cannot come in":            {Slots: 1, Pins: []Pin{{"B1", on(20)}}, Closures: []Closure{{Aircraft: "A1"}}},
	} {
		r := requestFor(uniform(50, 90), uniform(50, 90))
		r.Calendar = c
		if _, err := Plan(t.Context(), r); !errors.Is(err, plan.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestSpentBatteryComesFirstAndIsGrounded(t *testing.T) {
	r := requestFor(uniform(10, 30), life.Point(0))
	r.Assets[1].Spent = true
	jobs := mustPlan(t, r).Jobs
	if first := jobs[0]; first.Asset != "B1" || first.Day != 1 || !first.Grounded || first.Risk != 1 {
		t.Errorf("the first job is %+v, want B1 grounded on day 1", first)
	}
	// B0 is safe only on day 1. By day 2 it has flown 20 of its 10 to 30 missions.
	if second := jobs[1]; second.Day != 2 || !second.Exposed() || second.Wanted != 1 || !near(second.Risk, 0.5) {
		t.Errorf("the second job is %+v, want B0 exposed on day 2 at a risk of one half", second)
	}
}

func TestOldDataAndPaceMoveTheDay(t *testing.T) {
	// With 80 missions left for sure, the last safe day is 80 over the pace, less the days unseen.
	r, slow := requestFor(uniform(80, 81), uniform(80, 81), uniform(80, 81), uniform(80, 81)), 40.0
	r.Calendar.Slots = 4
	r.Assets[1].LastSeen, r.Assets[2].PerDay, r.Assets[3].LastSeen = on(-3), &slow, on(-30)
	s := mustPlan(t, r)
	if got, want := daysOf(s), []int{8, 5, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("days %v, want %v", got, want)
	}
	if first := s.Jobs[0]; first.Asset != "B3" || !first.Grounded || first.Spent {
		t.Errorf("the first job is %+v, want B3 grounded without a measurement", first)
	}
	if got := strings.Join(s.Warnings, "\n"); !strings.Contains(got, "B1 (3 d)") || !strings.Contains(got, "A3 is 30 days old") {
		t.Errorf("warnings %q do not name the aged batteries", got)
	}
}

func TestJobMovesOnlyWhenThatIsWorthTheCost(t *testing.T) {
	previous := mustPlan(t, requestFor(uniform(50, 51), uniform(20, 21)))
	// B0 turns out to last three days more, each worth 100 over a life of 50 days.
	r := requestFor(uniform(80, 81))
	r.Previous = &previous.Record
	gone := Change{Kind: Gone, Asset: "B1", Aircraft: "A1", From: on(2)}
	for moveCost, want := range map[float64][]Change{6.1: {gone}, 5.9: {{Moved, "B0", "A0", on(5), on(8)}, gone}} {
		r.MoveCost = moveCost
		if s := mustPlan(t, r); !slices.Equal(s.Changes, want) || s.Revision <= previous.Revision {
			t.Errorf("at a cost of %v the changes are %+v in revision %d, want %+v after %d", moveCost, s.Changes, s.Revision, want, previous.Revision)
		}
	}
}

func TestOrdersFollowKnownLives(t *testing.T) {
	// A battery goes on day 5, and each next one flies 20 days and takes one in the
	// hangar: days 5 and 26 in January, 47 in February, 68 in March, 89 and 110 in April.
	r := requestFor(life.Point(50))
	r.NewLife, r.Months, r.Calendar.Deliveries = life.Point(200), 4, []Delivery{{Count: 1}, {on(40), 2}}
	var needed, toOrder []Estimate
	for _, order := range mustPlan(t, r).Orders {
		needed, toOrder = append(needed, order.Needed), append(toOrder, order.ToOrder)
	}
	if want := []Estimate{{2, 2, 2}, {1, 1, 1}, {1, 1, 1}, {2, 2, 2}}; !slices.Equal(needed, want) {
		t.Errorf("needed %v, want %v", needed, want)
	}
	if want := []Estimate{{1, 1, 1}, {}, {}, {2, 2, 2}}; !slices.Equal(toOrder, want) {
		t.Errorf("to order %v, want %v", toOrder, want)
	}
}

// BenchmarkPlan plans 10 000 aircraft over 30 days, with slots and spares a little short.
func BenchmarkPlan(b *testing.B) {
	rng, lives := rand.New(rand.NewPCG(1, 1)), make([]life.Distribution, 10_000)
	for i := range lives {
		left := 10 + 500*rng.Float64()
		lives[i] = life.Mixture(life.Normal{Weight: 1, Mean: left, StdDev: 5 + left/10})
	}
	r := requestFor(lives...)
	r.Stakes.Window, r.Months, r.Calendar.Slots = 30, 6, 280
	r.Calendar.SlotRules = []SlotRule{{When{Weekdays: []time.Weekday{time.Sunday}}, 0}}
	for week := range 5 {
		r.Calendar.Deliveries = append(r.Calendar.Deliveries, Delivery{on(1 + 7*week), 1500})
	}
	for b.Loop() {
		mustPlan(b, r)
	}
}

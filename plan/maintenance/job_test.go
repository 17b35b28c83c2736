package maintenance

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/life"
)

func TestWhateverDelaysABatteryExposesIt(t *testing.T) {
	// The battery fails after 20 to 40 missions, or after 200 to 400.
	for name, c := range map[string]struct {
		Calendar
		from   float64
		heldBy Hindrance
		date   time.Time
		risk   float64
	}{
		"nothing":         {Calendar{Slots: 1}, 20, "", on(2), 0},
		"no slots":        {Calendar{}, 20, Shortage, time.Time{}, 1},
		"away":            {Calendar{Slots: 1, Closures: []Closure{{When{Until: on(2)}, "A0"}}}, 20, Away, on(3), 0.5},
		"away for good":   {Calendar{Slots: 1, Closures: []Closure{{Aircraft: "A0"}}}, 20, Away, time.Time{}, 1},
		"a late pin":      {Calendar{Slots: 1, Pins: []Pin{{"B0", on(30)}}}, 20, Pinned, on(30), 1},
		"a far, late pin": {Calendar{Slots: 1, Pins: []Pin{{"B0", on(30)}}}, 200, Pinned, on(30), 0.5},
		"a far, safe pin": {Calendar{Slots: 1, Pins: []Pin{{"B0", on(15)}}}, 200, "", on(15), 0},
	} {
		r := requestFor(uniform(c.from, 2*c.from))
		r.Calendar = c.Calendar
		if j := mustPlan(t, r).Jobs[0]; j.HeldBy != c.heldBy || !j.Date.Equal(c.date) || !near(j.Risk, c.risk) {
			t.Errorf("%s: held by %q until %v at a risk of %v, want %q, %v and %v", name, j.HeldBy, j.Date, j.Risk, c.heldBy, c.date, c.risk)
		}
	}
}

func TestSpentBatteryGoesBeforeASuspectOne(t *testing.T) {
	r := requestFor(life.Point(0), life.Point(0), uniform(300, 400))
	r.Assets[0].Suspect, r.Assets[1].Spent = "a bad test", true
	if s := mustPlan(t, r); !slices.Equal(daysOf(s), []int{2, 1, Postponed}) || !s.Jobs[1].Grounded {
		t.Errorf("the jobs are %+v", s.Jobs)
	}
}

func TestLongSilenceGroundsABatteryThatHasOnlyCosts(t *testing.T) {
	r := requestFor(life.Distribution{}, life.Distribution{})
	for i, days := range []int{3, 70} {
		r.Assets[i].Costs, r.Assets[i].LastSeen = r.Stakes.Costs(40), on(-days)
	}
	if s := mustPlan(t, r); !slices.Equal(daysOf(s), []int{Postponed, 1}) || !s.Jobs[0].Grounded {
		t.Errorf("the jobs are %+v", s.Jobs)
	}
}

func TestDoubtfulSheetsAreWarnedOf(t *testing.T) {
	r := requestFor(uniform(300, 400), uniform(300, 400))
	r.Assets[0].LastSeen = on(-9)
	fleet, err := ReadFleet(fileOf(t, "battery,last_data,sorties\nB0,2027-01-03,4\nB1,2027-12-20,4\n"), data.Options{}, r.Assets)
	if err != nil {
		t.Fatal(err)
	}
	calendar, err := r.Calendar.Read(fileOf(t, "kind,date,until,count,till\nslots,\"Mon, Wed and weekend\",,2,\nslots,,2027-01-05,0,\n"), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := mustPlan(t, r)
	for _, want := range []string{`not read: "sorties"`, `not read: "till"`, "ends on 2026-12-25, which is used", "B0 (9 d)", "check the dates: B1"} {
		if got := strings.Join(slices.Concat(fleet, calendar, s.Warnings), "\n"); !strings.Contains(got, want) {
			t.Errorf("warnings %q, want %q", got, want)
		}
	}
	if want := []int{0, 0, 2, 1, 1, 2, 2, 2, 1, 2}; !slices.Equal(s.Slots, want) {
		t.Errorf("slots %v, want %v", s.Slots, want)
	}
}

package maintenance

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/models/life"
)

// Each battery is flown day by day as the plan says, from the day before its start.
func TestNoPlanFliesPastALimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		r := randomRequest(rng)
		r.MaxRisk, r.Calendar.Pins = 0.2*rng.Float64()*float64(rng.IntN(2)), nil
		for i := range r.Assets {
			a := &r.Assets[i]
			a.Cycles, a.Hours, a.LastSeen, a.Life = 400, 200, on(-rng.IntN(3)), uniform(30*rng.Float64(), 300)
			a.Limits = []Limits{{MaxCycles: 400 + rng.IntN(60)}, {MaxHours: 200 + 30*rng.Float64()}, {Expiry: on(rng.IntN(6))}, {}}[rng.IntN(4)]
		}
		s := mustPlan(t, r)
		for i, e := range s.Entries {
			a := r.Assets[i]
			for day := 1; day <= len(s.Slots) && day != e.Day && day != e.GroundedFrom; day++ {
				flown := 10 * float64(max(daysBetween(a.LastSeen, monday)-1, 0)+1+day)
				if a.MaxCycles > 0 && 400+flown > float64(a.MaxCycles) || a.MaxHours > 0 && 200+flown/2 > a.MaxHours ||
					!a.Expiry.IsZero() && !on(day).Before(a.Expiry) || r.MaxRisk > 0 && a.Life.Below(flown) > r.MaxRisk+1e-9 {
					t.Fatalf("%+v flies on day %d, as %+v", a, day, e)
				}
			}
		}
	}
}

func TestALimitIsMetOnItsLastDayOrGroundsTheAircraft(t *testing.T) {
	r := requestFor(uniform(300, 400))
	r.Assets[0].Cycles, r.Assets[0].MaxCycles = 400, 420
	if e := mustPlan(t, r).Entries[0]; e.Day != 2 || e.GroundedFrom != 0 {
		t.Errorf("with a slot the entry is %+v", e)
	}
	r.Calendar.Pins = []Pin{{"B0", on(5)}}
	s := mustPlan(t, r)
	if events := s.Events(); len(events) != 2 || events[0] != (Event{Grounding, "B0", "A0", on(2), on(4)}) {
		t.Errorf("pinned too late, the events are %+v", events)
	}
	s.Entries[0].GroundedFrom = 0
	if err := s.Check(); err == nil || !strings.Contains(err.Error(), "flies when it must not") {
		t.Errorf("without its grounding the plan gives the error %v", err)
	}
}

func TestOnlyBatteriesThatFlyTakeSlotsAndSpares(t *testing.T) {
	r := requestFor(life.Point(0), life.Point(0), uniform(30, 31), uniform(40, 41))
	r.Assets[0].Place, r.Assets[1].Place, r.Assets[3].PerDay = Removed, Unlisted, new(0.0)
	r.Calendar.Deliveries = []Delivery{{Count: 1}}
	if s := mustPlan(t, r); !slices.Equal(daysOf(s), []int{Postponed, 3, Postponed}) || len(s.Fleet) != 4 {
		t.Errorf("the entries are %+v", s.Entries)
	}
	r.Calendar.Deliveries = nil
	if days := daysOf(mustPlan(t, r)); !slices.Equal(days, []int{1, 3, Postponed}) {
		t.Errorf("with spares enough the days are %v", days)
	}
}

func TestADoubtBooksATestAndNoReplacement(t *testing.T) {
	r := requestFor(uniform(300, 400), life.Point(0), life.Point(0))
	r.Assets[0].Suspect = "its last test reads 83%"
	for i, healths := range map[int][]float64{1: {0.95, 0.94, 0.93, 0.84}, 2: {0.88, 0.87, 0.86, 0.848}} {
		r.Assets[i].Spent, r.Assets[i].Path.Limit = true, 0.85
		for j, health := range healths {
			r.Assets[i].Path.Readings = append(r.Assets[i].Path.Readings, life.HealthReading{Cycle: 50 * j, Health: health})
		}
	}
	r.Calendar.Closures = []Closure{{When{Until: on(2)}, "A0"}}
	for i, e := range mustPlan(t, r).Entries {
		if want := [][2]int{{Postponed, 3}, {Postponed, 1}, {1, 0}}[i]; [2]int{e.Day, e.Test} != want || e.GroundedFrom != 1 {
			t.Errorf("%s has the day %d and the test %d, want %v", e.Asset, e.Day, e.Test, want)
		}
	}
}

func TestATestIsBookedOnlyWhereItPays(t *testing.T) {
	r := requestFor(uniform(50, 250), uniform(50, 52), uniform(400, 600))
	r.TestCost = new(2.0)
	if e := mustPlan(t, r).Entries; e[0].Test == 0 || e[0].Test > 5 || e[1].Test != 0 || e[2].Test != 0 {
		t.Errorf("the tests are on the days %d, %d and %d, want one of the first before its risk begins", e[0].Test, e[1].Test, e[2].Test)
	}
	r.TestCost = new(50.0) // more than all the life that it could save
	if tests := mustPlan(t, r).Tests(); len(tests) > 0 {
		t.Errorf("dear tests are booked: %+v", tests)
	}
}

func TestAWideForecastIsTestedRatherThanScrapped(t *testing.T) {
	r := requestFor(life.FromQuantiles([]float64{0, 200, 2000}, []float64{0, 0.2, 1})) // a risk of 1% a day
	if e := mustPlan(t, r).Entries[0]; e.Day != 1 {
		t.Fatalf("without tests, its day is %d, want 1", e.Day)
	}
	r.TestCost = new(2.0)
	if e := mustPlan(t, r).Entries[0]; e.Test != 1 || e.Day != 2 {
		t.Errorf("its test is on day %d and its job on day %d, want the job to wait a day for the test", e.Test, e.Day)
	}
}

func TestCancellationsLastUntilTheirDate(t *testing.T) {
	r := requestFor(uniform(50, 51), uniform(300, 301))
	previous := mustPlan(t, r)
	r.Assets = r.Assets[1:]
	for _, c := range []struct{ start, cancelled, changes int }{{1, 1, 1}, {1, 1, 1}, {5, 1, 0}, {6, 0, 0}} {
		r.Start, r.Previous = on(c.start), &previous.Record
		s := mustPlan(t, r)
		if len(s.Cancelled) != c.cancelled || len(s.Changes) != c.changes || s.Revision <= previous.Revision {
			t.Errorf("from day %d it cancels %v after the changes %v", c.start, s.Cancelled, s.Changes)
		}
		previous = s
	}
}

func TestCheckRepricesAStoredPlan(t *testing.T) {
	content, err := os.ReadFile(fixture.Format(t, "schedule-v2.json"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := DecodeRecord("plan.json", content)
	if err != nil || r.Check() != nil {
		t.Fatalf("the stored plan gives %v and %v", err, r.Check())
	}
	var before, after any
	again, _ := json.Marshal(r)
	if json.Unmarshal(content, &before) != nil || json.Unmarshal(again, &after) != nil || len(before.(map[string]any)) != len(after.(map[string]any)) {
		t.Errorf("it is written back as %s", again)
	}
	// Dearer costs that are not taken leave the plan the best, by its own account.
	e := &r.Entries[0]
	e.Costs[(choice(e.Day, len(r.Slots))+1)%len(e.Costs)] += 5
	if err := r.Check(); err == nil || !strings.Contains(err.Error(), "where its forecast gives") {
		t.Errorf("with a cost changed the error is %v", err)
	}
}

func TestSheetSaysWhereEachBatteryIsAndWhatItHasFlown(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fleet.csv")
	read := func(text string) ([]Asset, string, error) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		sheet, err := ReadSheet(path, data.Options{})
		if err != nil {
			return nil, "", err
		}
		assets, notices, err := sheet.Apply(requestFor(make([]life.Distribution, 5)...).Assets)
		return assets, strings.Join(notices.Messages(), "\n"), err
	}
	assets, warnings, err := read("battery,status,cycles,max_cycles,expiry_date\nB0,In service,548,600,2027-03-01\nB1,Scrapped,,,\nB2,odd,,,\nB3,parked,,,\nNEW,,0,600,\n")
	if err != nil {
		t.Fatal(err)
	}
	var places []Place
	for _, a := range assets {
		places = append(places, a.Place)
	}
	if !slices.Equal(places, []Place{Fitted, Scrapped, Fitted, Fitted, Unlisted, Fitted}) || assets[0].Cycles != 548 || assets[5].MaxCycles != 600 ||
		assets[0].Expiry.Month() != 3 || !assets[3].Parked() || !strings.Contains(warnings, `"odd" of B2 is not known`) {
		t.Errorf("the assets are %+v, with the warnings %s", assets, warnings)
	}
	for text, want := range map[string]string{"battery,max_hours\nB0,500\n": "column hours", "battery,max_cycles\nB0,\nNEW,400\n": "give its cycles", "battery,max_cycles\nB0,0\n": "more than 0"} {
		if _, _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want %q", text, err, want)
		}
	}
}

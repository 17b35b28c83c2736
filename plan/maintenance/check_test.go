package maintenance

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan"
)

func TestCheckCatchesEachFault(t *testing.T) {
	r := requestFor(uniform(20, 21), uniform(50, 51), uniform(70, 71), uniform(300, 400))
	r.Calendar.Deliveries, r.Calendar.Pins = []Delivery{{Count: 3}}, []Pin{{"B2", on(6)}}
	r.Calendar.Closures = []Closure{{When{From: on(4), Until: on(4)}, "A1"}}
	if got, want := daysOf(mustPlan(t, r)), []int{2, 5, 6, Postponed}; !slices.Equal(got, want) {
		t.Fatalf("days %v, want %v", got, want)
	}
	for want, tamper := range map[string]func(*Record){
		"2027-01-05 has 2 replacements and 1 slots": func(r *Record) { r.Entries[1].Day = 2 },
		"1 more spares than there are":              func(r *Record) { r.Entries[3].Day = 9 },
		"when A1 cannot come in":                    func(r *Record) { r.Entries[1].Day = 4 },
		"to which it is pinned":                     func(r *Record) { r.Entries[2].Day = 7 },
		"B0 is on day 11 of 10":                     func(r *Record) { r.Entries[0].Day = 11 },
		"B0 is in it twice":                         func(r *Record) { r.Entries[1].Asset = "B0" },
		"do not fit a window":                       func(r *Record) { r.Entries[0].Costs = nil },
		"it costs":                                  func(r *Record) { r.Objective-- },
		"a cheaper schedule": func(r *Record) {
			r.Entries[0].Day = 1
			r.Objective += r.Entries[0].Costs[0] - r.Entries[0].Costs[1]
		},
	} {
		record := mustPlan(t, r).Record
		tamper(&record)
		if err := record.Check(); !errors.Is(err, plan.ErrViolation) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func storedSchedule(tb testing.TB) string {
	content, err := os.ReadFile(fixture.Format(tb, "schedule-v1.json"))
	if err != nil {
		tb.Fatal(err)
	}
	return string(content)
}

func TestStoredScheduleOpensWhole(t *testing.T) {
	record, err := DecodeRecord("plan.json", []byte(storedSchedule(t)))
	if err != nil {
		t.Fatal(err)
	}
	// Every field enters the checker's sum or its limits.
	if err := record.Check(); err != nil || !record.Start.Equal(monday) || record.MoveCost != 10 || len(record.Entries) != 3 {
		t.Errorf("the record %+v fails with %v", record, err)
	}
}

func TestOtherFilesAreRefusedAsSchedules(t *testing.T) {
	for content, want := range map[string]string{
		`{"kind": "schedule", "version": 3, "slots": "new"}`: "newer than this voltplan",
		`{"kind": "swap", "version": 1}`:                     "not a saved schedule",
		storedSchedule(t)[:100]:                              "not a saved schedule",
	} {
		if _, err := DecodeRecord("plan.json", []byte(content)); !isBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", content, err, want)
		}
	}
}

// FuzzRecord holds that a schedule which passes the checker is one that the search cannot better.
func FuzzRecord(f *testing.F) {
	f.Add(storedSchedule(f))
	f.Fuzz(func(t *testing.T, content string) {
		record, err := DecodeRecord("plan.json", []byte(content))
		if err != nil || record.Check() != nil {
			return
		}
		largest := 1.0
		for _, e := range record.Entries {
			largest = max(largest, slices.Max(e.Costs), -slices.Min(e.Costs), record.MoveCost, -record.MoveCost)
		}
		if a, err := record.Problem().Solve(); err == nil && a.Cost < record.Objective-1e-6*largest {
			t.Errorf("the checker passes a cost of %v, but %v is possible", record.Objective, a.Cost)
		}
	})
}

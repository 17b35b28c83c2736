package voltplan_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/synth"
)

// towOptions are those of the simulated airport, with a table of flights, in a fresh working folder.
func towOptions(t *testing.T, flights string) voltplan.TowOptions {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := synth.WriteAirport(t.Context(), "airport", 1); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("day.csv", []byte("flight,direction,time,type\n"+flights), 0o600); err != nil {
		t.Fatal(err)
	}
	return voltplan.TowOptions{Airport: "airport", Flights: []string{"day.csv"}, Land: []string{"27R"}, TakeOff: []string{"27L"}}
}

// Two at once take two vehicles, and one of those is free for the third.
const threeFlights = "A1,D,07:00,A320\nA2,D,07:01,A320\nA3,A,12:00,A320\n"

func TestNoticesHaveCodesAndSubjects(t *testing.T) {
	r, err := voltplan.TowSize(t.Context(), voltplan.TowSizeOptions{TowOptions: towOptions(t, threeFlights+"X1,D,09:00,ZZ99\n")})
	if err != nil {
		t.Fatal(err)
	}
	if r.Fleet != 2 || r.Tows != 3 || len(r.Untowed) != 1 || len(r.Notices) != 2 {
		t.Fatalf("a fleet of %d for %d tows, with %v untowed and the notices %v", r.Fleet, r.Tows, r.Untowed, r.Notices)
	}
	if n := r.Notices[0]; n.Code != "flights-undated" || n.Subject != "day.csv" || !strings.Contains(n.Message, "`Columns` date=NAME") {
		t.Errorf("the first notice is %+v", n)
	}
	r.Spell(strings.ToLower)
	if n := r.Notices[1]; n.Code != "flights-not-towed" || !strings.HasSuffix(n.Message, "add unknown types with aircraft") {
		t.Errorf("the second notice is %+v", n)
	}
	if !slices.Equal(r.Warnings, r.Notices.Messages()) {
		t.Errorf("the warnings %q are not the notices' messages", r.Warnings)
	}
}

func TestZeroIsAskedForAndNotTakenAsTheDefault(t *testing.T) {
	o := voltplan.TowReplayOptions{Vehicles: []int{2, 1, 2}, Planners: []dispatch.Planner{dispatch.Point}}
	o.TowOptions = towOptions(t, threeFlights)
	usual, err := voltplan.TowReplay(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if got := usual.Scenarios[0].Terms; !reflect.DeepEqual(got, dispatch.DefaultTerms()) || len(usual.Planners) != 2 {
		t.Errorf("the default terms are %+v, with %d summaries", got, len(usual.Planners))
	}
	if !slices.Equal(o.Vehicles, []int{2, 1, 2}) {
		t.Errorf("the job changed its options to %v", o.Vehicles)
	}
	o.Notice, o.Freeze = new(time.Duration(0)), new(time.Duration(0))
	zero, err := voltplan.TowReplay(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if got := zero.Scenarios[0]; got.Feed.NoticeS != 0 || got.FreezeS != 0 {
		t.Errorf("the terms are %+v, want no notice and no freeze", got.Terms)
	}
}

func TestShardsMergeOnlyWithTheirOwnRun(t *testing.T) {
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, threeFlights), SweepKWh: []float64{5, 200}}
	var done []int
	o.Progress = func(_ string, n, _ int) { done = append(done, n) }
	whole, err := voltplan.TowSize(t.Context(), o)
	if err != nil || !slices.Equal(done, []int{1, 2, 3, 4, 5, 6}) {
		t.Fatalf("progress %v, and the error %v", done, err)
	}
	for shard, want := range map[string]int{"1/4": 2, "2/4": 2, "3/4": 1, "4/4": 1} {
		o.Shard = shard
		_, err := voltplan.TowSize(t.Context(), o)
		if part, ok := errors.AsType[*voltplan.Part](err); !ok || part.Jobs != want {
			t.Fatalf("shard %s ends with %v, want a part of %d jobs", shard, err, want)
		}
	}
	o.Shard, o.Merge = "", 4
	merged, err := voltplan.TowSize(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	got, _ := json.Marshal(merged.Sweep) // as text, in which unknown numbers are equal
	if want, err := json.Marshal(whole.Sweep); err != nil || string(got) != string(want) {
		t.Fatalf("the merged sweep is %s, want %s (%v)", got, want, err)
	}
	o = o.WithDefaults()
	o.Settings.Health = 0.9
	if _, err := voltplan.TowSize(t.Context(), o); err == nil || !strings.Contains(err.Error(), "this part is missing") {
		t.Errorf("a merge under other settings ends with %v", err)
	}
}

func TestEmptyOptionsSayWhatIsMissing(t *testing.T) {
	errOf := func(_ voltplan.Result, err error) error { return err }
	for want, err := range map[string]error{
		"`Airport` and":  errOf(voltplan.TowRoute(t.Context(), voltplan.TowOptions{})),
		"`Flights`":      errOf(voltplan.TowSize(t.Context(), voltplan.TowSizeOptions{})),
		"`Vehicles`":     errOf(voltplan.TowReplay(t.Context(), voltplan.TowReplayOptions{})),
		"`At`":           errOf(voltplan.TowAdvise(t.Context(), voltplan.TowAdviseOptions{})),
		"`Airports`":     errOf(voltplan.SwapDay(t.Context(), voltplan.SwapDayOptions{})),
		"`Flights` and ": errOf(voltplan.SwapSize(t.Context(), voltplan.SwapSizeOptions{})),
	} {
		if _, badInput := errors.AsType[*notice.Error](err); !badInput || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad input that names %s", err, want)
		}
	}
}

func TestAnUnknownNumberSurvivesJSON(t *testing.T) {
	encoded, err := json.Marshal([]voltplan.Number{1.5, voltplan.Number(math.Inf(1))})
	if err != nil || string(encoded) != "[1.5,null]" {
		t.Fatalf("got %s, %v", encoded, err)
	}
	var back []voltplan.Number
	if err := json.Unmarshal(encoded, &back); err != nil || back[0] != 1.5 || back[1].Known() {
		t.Errorf("got %v, %v", back, err)
	}
}

// The three days need one, two and three vehicles, since their flights leave at once.
func TestOneFleetForAShareOfTheDays(t *testing.T) {
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, "A1,D,2026-05-04 07:00,A320\n"+
		"B1,D,2026-05-05 07:00,A320\nB2,D,2026-05-05 07:01,A320\n"+
		"C1,D,2026-05-06 07:00,A320\nC2,D,2026-05-06 07:01,A320\nC3,D,2026-05-06 07:02,A320\nC4,A,2026-05-06 12:00,A320\nC5,A,2026-05-07 00:10,A320\n")}
	for share, want := range map[float64]int{1: 3, 0.66: 2, 0.1: 1} {
		o.DayShare = &share
		r, err := voltplan.TowSize(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		if r.Fleet != want || r.LowerBound != want || len(r.Plan.Vehicles) != want || len(r.ByDay) != 3 || r.ByDay[2].Covered != (want == 3) {
			t.Errorf("share %v: a fleet of %d, want %d, for the days %+v", share, r.Fleet, want, r.ByDay)
		}
		if steps := r.FurtherVehicles; len(steps) != 3 || steps[1].Fleet != 2 || steps[1].Days != 2 || steps[1].Tows != 7 || steps[2].Tows != 8 {
			t.Errorf("further vehicles: %+v", steps)
		}
	}
}

func TestADateHasItsSmallHoursAndLearnsFromTheOtherDays(t *testing.T) {
	o := voltplan.TowReplayOptions{Vehicles: []int{1}, Planners: []dispatch.Planner{dispatch.Point}}
	o.TowOptions = towOptions(t, "")
	table := "flight,direction,time,actual,type\nL1,D,2026-05-06 00:10,2026-05-06 00:10,A320\n"
	for _, date := range []string{"2026-05-04", "2026-05-05"} {
		for hour := 10; hour < 14; hour++ {
			table += fmt.Sprintf("X%d,D,%s %[1]d:00,%[2]s %[1]d:20,A320\n", hour, date)
		}
	}
	o.Flights, o.Date = []string{scratchFile(t, table)}, "2026-05-05"
	r, err := voltplan.TowReplay(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	if learned := r.Scenarios[0].Errors.Departures; r.ClassTows != 5 || learned != 4 || hasNotice(r, "history-missing") {
		t.Errorf("%d tows, %d errors learned, and the warnings %q", r.ClassTows, learned, r.Warnings)
	}
	o.Estimates = []string{scratchFile(t, "flight,seen_at,estimate\nX10,2026-05-05 09:00,2026-05-05 10:15\n")}
	if r, err = voltplan.TowReplay(t.Context(), o); err != nil || !hasNotice(r, "history-unlike-feed") {
		t.Errorf("a feed of estimates with errors of schedules gives no warning (%v)", err)
	}
}

package dispatch

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
	"github.com/voltplan/voltplan/synth"
)

// story is what the vehicles had begun, and what was decided, before a time.
func story(day *towing.Day, r *Replay, beforeS float64) (lines []string) {
	for _, v := range r.Vehicles {
		for _, step := range v.Steps {
			if flight := ""; step.StartS < beforeS {
				if step.Activity == towing.Towing {
					flight = day.Tows[step.Tow].Flight
				}
				lines = append(lines, fmt.Sprintf("%s %s %s to %s at %.3f", v.Name, step.Activity, flight, day.Stops[step.To].Name, step.StartS))
			}
		}
	}
	for _, d := range r.Decisions {
		if d.AtS < beforeS {
			lines = append(lines, fmt.Sprint(day.Tows[d.Tow].Flight, d.AtS, d.Towed))
		}
	}
	return lines
}

// Two days agree on all that can be known by nine o'clock, and differ in every
// later time and estimate. Both are built from their flights, chargers included.
func TestOnlyTheOracleSeesTheFuture(t *testing.T) {
	a := towtest.Simulated(t)
	a.Rules.Chargers = nil
	settings, nine := towtest.SmallBatteries(towing.Partial, 120), towtest.Morning.Add(3*time.Hour)
	learned := simulated(a, 1, 10, 6, settings).Errors
	for _, notice := range []time.Duration{30 * time.Minute, 0} {
		rng, movements := rand.New(rand.NewPCG(4, 0)), a.Flights(4, 40, 5)
		other := slices.Clone(movements)
		for i, m := range other {
			other[i].Stand, movements[i].Stand = "", ""
			if hidden := nine.Add(notice + 3*time.Minute); m.Actual.After(hidden) {
				other[i].Actual = hidden.Add(time.Duration(rng.Float64() * 1.5 * float64(m.Actual.Sub(hidden))))
			}
		}
		logs := [2][]flights.MovementEstimate{}
		if notice == 0 {
			logs[0] = synth.Estimates(rng, movements)
			logs[1] = slices.Concat(
				slices.DeleteFunc(slices.Clone(logs[0]), func(e flights.MovementEstimate) bool { return e.SeenAt.After(nine) }),
				slices.DeleteFunc(synth.Estimates(rng, other), func(e flights.MovementEstimate) bool { return !e.SeenAt.After(nine) }))
		}
		for _, planner := range []Planner{Oracle, Point, Stochastic} {
			var past, whole [2][]string
			for i, list := range [][]flights.Movement{movements, other} {
				s := Scenario{Day: a.Day(list, settings), Terms: DefaultTerms(), Errors: learned}
				s.Feed, _ = NewFeed(s.Day, logs[i], notice.Seconds())
				r := towtest.Must(s.Replay(t.Context(), Options{Planner: planner, Vehicles: 2, Replan: 10 * time.Minute}))
				past[i], whole[i] = story(s.Day, r, 9*3600), story(s.Day, r, math.Inf(1))
			}
			if slices.Equal(past[0], past[1]) == (planner == Oracle) || slices.Equal(whole[0], whole[1]) || len(past[0]) < 20 {
				t.Errorf("%s with %v of notice did by nine:\n%q\nand with another future:\n%q", planner, notice, past[0], past[1])
			}
		}
	}
}

func TestReplaysHoldUnderHardTerms(t *testing.T) {
	a := towtest.Simulated(t)
	for seed := range uint64(54) {
		rng := rand.New(rand.NewPCG(seed, 5))
		settings := towtest.SmallBatteries([]towing.Charging{towing.Partial, towing.Full, towing.Night}[seed%3], 20+80*rng.Float64())
		settings.MinChargeS = float64(rng.IntN(3) * 1800)
		s := simulated(a, seed, 20, 3, settings)
		s.Feed.NoticeS, s.FreezeS = float64(rng.IntN(3)*1200), float64(rng.IntN(3)*2700)
		for i := 0; i < len(s.Day.Tows); i += 5 {
			s.Day.Tows[i].TimeS += (rng.Float64() - 0.4) * 8 * 3600
		}
		opt := Options{Planner: []Planner{Oracle, Point, Stochastic}[seed/3%3], Vehicles: 1 + rng.IntN(3), Replan: time.Duration(5+rng.IntN(60)) * time.Minute}
		if _, err := s.Replay(t.Context(), opt); err != nil {
			t.Errorf("seed %d, %+v: %v", seed, opt, err)
		}
	}
}

func TestAllowingForErrorsBeatsBelievingEstimates(t *testing.T) {
	a, saved := towtest.Simulated(t), map[Planner]float64{}
	for seed := range uint64(3) {
		s := simulated(a, seed, 50, 3, towing.DefaultSettings())
		for _, planner := range []Planner{Oracle, Point, Stochastic} {
			saved[planner] += towtest.Must(s.Replay(t.Context(), Options{Planner: planner, Vehicles: 2, Replan: 20 * time.Minute})).Outcome.SavingEUR
		}
	}
	if saved[Stochastic] <= saved[Point] || saved[Stochastic] < 0.8*saved[Oracle] || saved[Stochastic] > saved[Oracle] {
		t.Errorf("savings: %v", saved)
	}
}

// Both flights are promised to the one vehicle, and then the first runs so late
// that the second must wait for it, or it for the second.
func TestAFrozenDepartureWaitsAndIsPaidFor(t *testing.T) {
	at := func(minutes int) time.Time { return towtest.Morning.Add(time.Duration(minutes) * time.Minute) }
	day := towtest.Simulated(t).Day([]flights.Movement{
		{Flight: "XY1", Scheduled: at(0), Actual: at(19), Type: "A320", Stand: "A1"},
		{Flight: "XY2", Scheduled: at(20), Actual: at(20), Type: "A320", Stand: "A1"},
	}, towing.DefaultSettings())
	r := towtest.Must((&Scenario{Day: day, Terms: DefaultTerms()}).Replay(t.Context(), Options{Planner: Point, Vehicles: 1}))
	task := day.Task(day.Tows[0], day.Unhindered()[0])
	waitMin := (task.EndS-task.StartS+day.RoadsM()[task.To][task.From]/30*3.6)/60 - 1
	if o := r.Outcome; o.Departures != 2 || math.Abs(o.DelayMin-waitMin) > 1e-6 || math.Abs(o.SavingEUR-(2*savingEUR(day, 0)-90*waitMin)) > 0.01 {
		t.Errorf("%+v, want a wait of %v minutes", o, waitMin)
	}
}

// With one plan a day, only the rule between plans can drop the late arrival in time.
func TestAVehicleSkipsAnArrivalThatWouldDelayADeparture(t *testing.T) {
	at := func(minutes int) time.Time { return towtest.Morning.Add(time.Duration(minutes) * time.Minute) }
	day := towtest.Simulated(t).Day([]flights.Movement{
		{Flight: "XY1", Arrival: true, Scheduled: at(0), Actual: at(28), Type: "A320", Stand: "A1"},
		{Flight: "XY2", Scheduled: at(30), Actual: at(30), Type: "A320", Stand: "A1"},
	}, towing.DefaultSettings())
	s := &Scenario{Day: day, Terms: DefaultTerms()}
	s.Feed.NoticeS = 0
	if o := towtest.Must(s.Replay(t.Context(), Options{Planner: Stochastic, Vehicles: 1, Replan: 24 * time.Hour})).Outcome; o.Departures != 1 || o.DelayMin > 0 {
		t.Errorf("%+v, want the departure on time", o)
	}
}

func TestAFleetSizedForTheSchedule(t *testing.T) {
	s := simulated(towtest.Simulated(t), 2, 40, 4, towing.DefaultSettings())
	for i := range s.Day.Tows {
		s.Day.Tows[i].ScheduledS = 6*3600 + float64(i)*360 // so evenly that any slip needs more vehicles
	}
	c := towtest.Must(s.Cover(t.Context(), Options{Planner: Point}))
	if c.Untowed == 0 || c.Untowed > c.GreedyUntowed {
		t.Errorf("%d vehicles leave %d untowed, and %d by the greedy rule", c.Fleet, c.Untowed, c.GreedyUntowed)
	}
	if c.Untowed--; !errors.Is(s.CheckCoverage(c), plan.ErrViolation) {
		t.Error("a wrong count passes the check")
	}
	for i := range s.Day.Tows {
		s.Day.Tows[i].TimeS = s.Day.Tows[i].ScheduledS
	}
	if onTime := towtest.Must(s.Cover(t.Context(), Options{Planner: Point})); onTime.Untowed != 0 || onTime.Fleet != c.Fleet {
		t.Errorf("on schedule, %d vehicles leave %d untowed", onTime.Fleet, onTime.Untowed)
	}
}

func TestTheCheckerCatchesTampering(t *testing.T) {
	original := simulated(towtest.Simulated(t), 3, 30, 5, towing.DefaultSettings())
	stored := towtest.Must(json.Marshal(towtest.Must(original.Replay(t.Context(), Options{Planner: Oracle, Vehicles: 2}))))
	towed := func(s *Scenario, r *Replay, arrival bool) *towing.Tow {
		steps := r.Vehicles[0].Steps
		return &s.Day.Tows[steps[slices.IndexFunc(steps, func(step towing.Step) bool {
			return step.Activity == towing.Towing && s.Day.Tows[step.Tow].Arrival == arrival
		})].Tow]
	}
	for _, c := range []struct {
		want   string
		tamper func(*Scenario, *Replay)
	}{
		{"wrong time", func(s *Scenario, r *Replay) { towed(s, r, true).TimeS -= 30 }}, // the arrival would have waited
		{"wrong time", func(s *Scenario, r *Replay) { towed(s, r, false).TimeS += 30 }},
		{"outcome is", func(s *Scenario, r *Replay) { towed(s, r, false).TimeS -= 30 }}, // a wait that is not paid for
		{"outcome is", func(_ *Scenario, r *Replay) { r.Outcome.SavingEUR++ }},
		{"outcome is", func(_ *Scenario, r *Replay) { r.Outcome.CO2Kg++ }},
		{"runs empty", func(s *Scenario, r *Replay) { towed(s, r, true).MassKg *= 100 }},
		{"two places", func(_ *Scenario, r *Replay) { r.Vehicles[0].Steps[0].EndS += 7200 }},
		{"towed twice", func(_ *Scenario, r *Replay) { r.Vehicles[1] = r.Vehicles[0] }},
		{"vehicles, not 1", func(_ *Scenario, r *Replay) { r.Fleet = 1 }},
		{"above its bound", func(_ *Scenario, r *Replay) { r.UpperBoundEUR = r.Outcome.SavingEUR - 1 }},
		{"was frozen as towed: false", func(_ *Scenario, r *Replay) { r.Decisions = r.Decisions[1:] }},
		{"out of order", func(_ *Scenario, r *Replay) { r.Decisions[0].AtS += 60 }},
		{"after it was frozen", func(s *Scenario, r *Replay) {
			late := r.Decisions[0]
			late.AtS = s.Day.Tows[late.Tow].ScheduledS - 44*60
			r.Decisions = append(r.Decisions[1:], late)
		}},
	} {
		var r Replay
		s := &Scenario{Day: original.Day.Only(0), Terms: original.Terms}
		if err := errors.Join(json.Unmarshal(stored, &r), s.Check(&r)); err != nil {
			t.Fatal(err)
		}
		c.tamper(s, &r)
		if err := s.Check(&r); !errors.Is(err, plan.ErrViolation) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

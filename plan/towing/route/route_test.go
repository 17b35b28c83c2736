package route

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// crowdedDay has its tows within a few minutes, a third of them wide.
func crowdedDay(a towtest.Airport, seed uint64, tows int, within time.Duration) *towing.Day {
	movements, rng := a.Flights(seed, tows, 1), rand.New(rand.NewPCG(seed, 2))
	for i := range movements {
		if movements[i].Actual = towtest.Morning.Add(time.Duration(rng.Float64() * float64(within))); !movements[i].Arrival {
			movements[i].Actual = movements[i].Actual.Add(7 * time.Minute) // when the arrivals reach the piers
		}
		if i%3 == 0 {
			movements[i].Type = "A333"
		}
	}
	return a.Day(movements, towing.DefaultSettings())
}

// twins are two like flights at one stand and time, on an airport with one speed.
func twins(t *testing.T, arrival bool) *towing.Day {
	settings := towing.DefaultSettings()
	settings.Classes[0].TopKmh = 18
	m := flights.Movement{Flight: "XY1", Arrival: arrival, Scheduled: towtest.Morning, Type: "A320", Stand: "A1"}
	return towtest.Simulated(t).Day([]flights.Movement{m, m}, settings)
}

// The second may start when the first is 40 m from all of its own first link, and
// loses no more than two links besides. An arrival cannot lose time before its
// first node, so it holds.
func TestTheSecondOfTwinsWaitsForItsClearance(t *testing.T) {
	for holds, arrival := range []bool{false, true} {
		day := twins(t, arrival)
		p := towtest.Must(Solve(t.Context(), day, Options{}))
		if leastM := leastSpareM(day, p.Timings); leastM < 0 || leastM > 50 || math.Abs(p.Delay.MaxS-2*p.Delay.MeanS) > 1e-3 || len(p.Holds) != holds {
			t.Errorf("arrivals %t: %+v with %.1f m to spare, want one delay and %d holds", arrival, p.Delay, leastM, holds)
		}
	}
}

func TestSearchBeatsTheGreedyRule(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(1, 150, 3), towing.DefaultSettings())
	p, greedy := towtest.Must(Solve(t.Context(), day, Options{})), towtest.Must(Greedy(t.Context(), day))
	if p.Greedy != greedy.Delay || p.Delay.MeanS > 0.8*greedy.Delay.MeanS || p.Delay.MaxS > greedy.Delay.MaxS || p.Delay.Holds > greedy.Delay.Holds {
		t.Errorf("%+v, against the greedy rule's %+v", p.Delay, greedy.Delay)
	}
}

// againstHighs gives the search's delays, and those that HiGHS proves best from there.
func againstHighs(tb testing.TB, day *towing.Day) (ours, best Delay) {
	solved := towtest.Must(Solve(tb.Context(), day, Options{Solver: miptest.Solver(tb)}))
	if !solved.Optimal {
		tb.Errorf("HiGHS proved nothing: %+v", solved.Delay)
	}
	return towtest.Must(Solve(tb.Context(), day, Options{})).Delay, solved.Delay
}

func TestSmallDaysAreNearHighsOptimum(t *testing.T) {
	a, oursS, bestS := towtest.Simulated(t), 0.0, 0.0
	for seed := range uint64(6) {
		ours, best := againstHighs(t, crowdedDay(a, seed, 8, 4*time.Minute))
		if oursS, bestS = oursS+ours.MaxS, bestS+best.MaxS; ours.MaxS < best.MaxS-0.01 {
			t.Errorf("seed %d: %+v beats the optimum %+v", seed, ours, best)
		}
	}
	if bestS == 0 || oursS > 1.1*bestS {
		t.Errorf("the largest delays add up to %v s, and HiGHS's to %v s", oursS, bestS)
	}
}

func TestWindowsOfTheMILPImproveTheGreedyRule(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(2, wholeTows+10, 0.7), towing.DefaultSettings())
	traffic := towtest.Must(greedyTraffic(t.Context(), day))
	greedy, w := traffic.plan().Delay, traffic.newWindow(traffic.byStart[10:10+windowTows], false)
	if relaxed := towtest.Must(miptest.Solver(t).Solve(t.Context(), &w.model, mip.Options{Relax: true})); relaxed.Status != mip.Optimal {
		t.Errorf("a window is %s", relaxed.Status)
	}
	towtest.Must(traffic.solveWindows(t.Context(), Options{Solver: miptest.Solver(t)}))
	if p := traffic.plan(); Check(day, p) != nil || p.Delay.MeanS >= greedy.MeanS || p.Delay.MaxS > greedy.MaxS+0.01 {
		t.Errorf("%+v from %+v: %v", p.Delay, greedy, Check(day, p))
	}
}

func TestTheCheckerCatchesTampering(t *testing.T) {
	shift := func(timing towing.Timing, from int, byS float64) {
		for k := from; k < len(timing); k++ {
			timing[k] += byS
		}
	}
	for _, c := range []struct {
		want   string
		tamper func(*towing.Day, *Plan)
	}{
		{"before it is ready", func(_ *towing.Day, p *Plan) { shift(p.Timings[1-p.Holds[0].Tow], 0, -1) }},
		{"lacks a time", func(_ *towing.Day, p *Plan) { p.Timings[0] = p.Timings[0][1:] }},
		{"it times 1 tows", func(_ *towing.Day, p *Plan) { p.Timings = p.Timings[1:] }},
		{"km/h, outside", func(_ *towing.Day, p *Plan) { shift(p.Timings[0], 2, -1) }},
		{"km/h, outside", func(_ *towing.Day, p *Plan) { shift(p.Timings[0], 1, 600) }},
		{"changes speed", func(d *towing.Day, _ *Plan) { d.Settings.AccelerationMPerS2 = 0.01; d.Settings.MinKmh = 0.1 }},
		{"takes a bend", func(d *towing.Day, _ *Plan) { d.Settings.SidewaysMPerS2 = 0.2 }},
		{"turns by 90°", func(d *towing.Day, _ *Plan) { d.Settings.MaxTurnDeg = 80 }},
		{"their clearance is 40.0 m", func(_ *towing.Day, p *Plan) { shift(p.Timings[p.Holds[0].Tow], 0, 1-p.Holds[0].WaitS) }},
		{"their clearance is 200.0 m", func(d *towing.Day, _ *Plan) { d.Tows[0].SpanM, d.Tows[1].SpanM = 150, 250 }},
		{"is clear of it", func(d *towing.Day, p *Plan) { d.Version1, p.Timings[1] = true, p.Timings[0] }},
		{"s late, not", func(_ *towing.Day, p *Plan) { p.DelaysS[0]++ }},
		{"does not report", func(_ *towing.Day, p *Plan) { p.Holds = nil }},
		{"its delays are", func(_ *towing.Day, p *Plan) { p.Delay.MeanS /= 2 }},
	} {
		day := twins(t, true)
		p := towtest.Must(Greedy(t.Context(), day))
		c.tamper(day, p)
		if err := Check(day, p); !errors.Is(err, plan.ErrViolation) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// BenchmarkAgainstHighs measures quality, not speed: over 30 crowds of 10 tows, the
// search's largest and mean delays as multiples of those that HiGHS proves best.
func BenchmarkAgainstHighs(b *testing.B) {
	a := towtest.Simulated(b)
	for b.Loop() {
		var sums [4]float64
		for seed := range uint64(30) {
			ours, best := againstHighs(b, crowdedDay(a, seed, 10, 6*time.Minute))
			sums = [4]float64{sums[0] + ours.MaxS, sums[1] + best.MaxS, sums[2] + ours.MeanS, sums[3] + best.MeanS}
		}
		b.ReportMetric(sums[0]/sums[1], "largest/best")
		b.ReportMetric(sums[2]/sums[3], "mean/best")
	}
}

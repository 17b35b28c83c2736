package route

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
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

// The second must follow 40 m behind the first, which at 5 m/s is 8 s. An arrival
// cannot lose that time before its first node, so it holds.
func TestTheSecondOfTwinsLosesItsSeparation(t *testing.T) {
	for holds, arrival := range []bool{false, true} {
		p := towtest.Must(Solve(t.Context(), twins(t, arrival), Options{}))
		if math.Abs(p.Delay.MaxS-8) > 1e-3 || math.Abs(p.Delay.MeanS-4) > 1e-3 || len(p.Holds) != holds {
			t.Errorf("arrivals %t: %+v, want 8 s at most, 4 s on average and %d holds", arrival, p.Delay, holds)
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

// conflict compares every pair of tows at every pair of their nodes.
func conflict(day *towing.Day, timings []towing.Timing) bool {
	for a, first := range day.Tows {
		for b, second := range day.Tows {
			nodesA, nodesB := day.Nodes(first), day.Nodes(second)
			for i, node := range nodesA {
				j := slices.Index(nodesB, node)
				if a == b || j < 0 || timings[a][i] > timings[b][j] {
					continue
				}
				if travelledM(day, first, timings[a], timings[b][j])-travelledM(day, first, timings[a], timings[a][i]) < day.Settings.Classes[first.Class].SeparationM-0.05 {
					return true
				}
				for _, step := range []int{-1, 1} {
					if k := i + step; k >= 0 && k < len(nodesA) && slices.Contains(second.Path, first.Path[min(i, k)]) && timings[a][k] > timings[b][slices.Index(nodesB, nodesA[k])] {
						return true
					}
				}
			}
		}
	}
	return false
}

// travelledM is how far a tow has come at a time. Past its end it goes on at its last speed.
func travelledM(day *towing.Day, tow towing.Tow, timing towing.Timing, atS float64) (metres float64) {
	for k, link := range tow.Path {
		share := max((atS-timing[k])/(timing[k+1]-timing[k]), 0)
		if k < len(tow.Path)-1 {
			share = min(share, 1)
		}
		metres += share * day.Airport.Links[link].LengthM
	}
	return metres
}

func TestTheCheckerFindsTheConflictsThatPairsShow(t *testing.T) {
	a, messages := towtest.Simulated(t), map[bool]int{}
	for seed := range uint64(200) {
		day := crowdedDay(a, seed, 4, 3*time.Minute)
		p := &Plan{Timings: day.Unhindered(), DelaysS: make([]float64, len(day.Tows))}
		err := Check(day, p)
		if want := conflict(day, p.Timings); want != errors.Is(err, plan.ErrViolation) {
			t.Fatalf("seed %d: a conflict is %t, and the checker says %v", seed, want, err)
		} else if want {
			messages[strings.Contains(err.Error(), "overtakes or meets")]++
		}
		if seed%10 == 0 && conflict(day, towtest.Must(Solve(t.Context(), day, Options{})).Timings) {
			t.Errorf("seed %d: the plan has a conflict", seed)
		}
	}
	if messages[true] < 5 || messages[false] < 5 || messages[true]+messages[false] > 180 {
		t.Errorf("%d conflicts on links and %d at nodes are too few or too many to tell", messages[true], messages[false])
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
		{"changes speed", func(d *towing.Day, p *Plan) { d.Settings.AccelerationMPerS2 = 0.01; shift(p.Timings[0], 2, 60) }},
		{"is clear of it", func(_ *towing.Day, p *Plan) { shift(p.Timings[p.Holds[0].Tow], 0, -0.1) }},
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

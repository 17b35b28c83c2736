package mip_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

var inf = math.Inf(1)

func solve(t *testing.T, m *mip.Model, opt mip.Options) mip.Result {
	t.Helper()
	result, err := miptest.Solver(t).Solve(t.Context(), m, opt)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// knapsack returns a random problem and its optimum by enumeration.
func knapsack(rng *rand.Rand, items int) (*mip.Model, float64) {
	m := &mip.Model{Offset: 3}
	var values []float64
	var weights []mip.Term
	for i := range items {
		values = append(values, float64(1+rng.IntN(30)))
		weights = append(weights, m.Binary("take", -values[i]).Times(float64(1+rng.IntN(20))))
	}
	room := float64(4 * items)
	m.AtMost("room", room, weights...)
	best := 0.0
	for set := range 1 << items {
		var value, weight float64
		for i := range items {
			if set>>i&1 == 1 {
				value, weight = value+values[i], weight+weights[i].Coef
			}
		}
		if weight <= room {
			best = max(best, value)
		}
	}
	return m, m.Offset - best
}

// marketSplit returns a problem that branch and bound needs hours for, and a start.
func marketSplit() (*mip.Model, []float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	m := new(mip.Model)
	start := make([]float64, 50)
	for range start {
		m.Binary("side", 0)
	}
	for range 6 {
		terms := []mip.Term{m.Continuous("short", 1, 0, inf).Times(1)}
		for j := range 50 {
			terms = append(terms, mip.Var(j).Times(float64(rng.IntN(100))))
		}
		m.Equal("half", 1237, terms...)
		start = append(start, 1237)
	}
	return m, start
}

func TestKnapsacksMatchEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		m, want := knapsack(rng, 10)
		got := solve(t, m, mip.Options{})
		if cost, err := m.Evaluate(got.Values); err != nil || cost != want || got.Objective != want ||
			got.Status != mip.Optimal || math.Abs(got.Bound-want) > 1e-5 {
			t.Fatalf("got %+v (%v), want %g", got, err, want)
		}
	}
}

func TestDualsAreShadowPrices(t *testing.T) {
	// The cheap source is used up, so a further unit of demand costs 5, and a
	// further unit of the cheap source saves 5 - 2.
	m := new(mip.Model)
	cheap, dear := m.Integer("cheap", 2, 0, inf), m.Continuous("dear", 5, 0, inf)
	m.AtLeast("demand", 10, cheap.Times(0.5), dear.Times(1), cheap.Times(0.5))
	m.AtMost("supply", 4.5, cheap.Times(1))
	if got := solve(t, m, mip.Options{Relax: true}); got.Objective != 36.5 || got.Bound != 36.5 || !slices.Equal(got.Duals, []float64{5, -3}) {
		t.Errorf("relaxed: %+v", got)
	}
	if got := solve(t, m, mip.Options{}); got.Objective != 38 || got.Duals != nil {
		t.Errorf("integer: %+v", got)
	}
}

func TestModelsWithoutAnOptimum(t *testing.T) {
	var odd, open, empty mip.Model
	odd.Equal("odd", 1, odd.Integer("x", 1, 0, 9).Times(2))
	open.AtLeast("above", 1, open.Integer("x", -1, 0, inf).Times(1), open.Continuous("y", 0, 0, inf).Times(-1))
	empty.AtLeast("impossible", 1)
	for _, c := range []struct {
		model *mip.Model
		relax bool
		want  mip.Status
	}{{&odd, false, mip.Infeasible}, {&open, false, mip.Unbounded}, {&open, true, mip.Unbounded}, {&empty, false, mip.Infeasible}} {
		if got := solve(t, c.model, mip.Options{Relax: c.relax}); got.Status != c.want || got.Values != nil || got.Objective != inf {
			t.Errorf("got %+v, want %s", got, c.want)
		}
	}
}

func TestLimitsStopWithTheBestSoFar(t *testing.T) {
	m, start := marketSplit()
	for _, opt := range []mip.Options{{NodeLimit: 20, Start: start}, {TimeLimit: 50 * time.Millisecond, Start: start}} {
		got := solve(t, m, opt)
		if cost, err := m.Evaluate(got.Values); got.Status != mip.Stopped || err != nil || cost > 6*1237 || got.Bound >= cost {
			t.Errorf("got %+v (%v)", got, err)
		}
		if opt.NodeLimit > 0 && !slices.Equal(got.Values, solve(t, m, opt).Values) {
			t.Error("a node limit gave two answers")
		}
	}
	// The bound is about 0, which is within 150% of any solution.
	if got := solve(t, m, mip.Options{Gap: 1.5, NodeLimit: 20, Start: start}); got.Status != mip.Optimal {
		t.Errorf("with a wide gap: %+v", got)
	}
}

func TestCancellingStopsARunningSolve(t *testing.T) {
	solver := miptest.Solver(t)
	m, _ := marketSplit()
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if got, err := solver.Solve(ctx, m, mip.Options{}); got.Status != mip.Stopped || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %+v, %v", got, err)
	}
	small, want := knapsack(rand.New(rand.NewPCG(1, 3)), 10)
	if got := solve(t, small, mip.Options{}); got.Status != mip.Optimal || got.Objective != want {
		t.Errorf("the next solve gave %+v", got)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	var nan, stray mip.Model
	nan.Binary("culprit", math.NaN())
	stray.AtMost("culprit", 1, mip.Var(7).Times(1))
	for _, m := range []*mip.Model{&nan, &stray} {
		if _, err := miptest.Solver(t).Solve(t.Context(), m, mip.Options{}); err == nil || !strings.Contains(err.Error(), "culprit") {
			t.Errorf("got %v", err)
		}
	}
	var m mip.Model
	m.AtMost("culprit", 0, m.Binary("x", 1).Times(1))
	if _, err := m.Evaluate([]float64{1}); err == nil || !strings.Contains(err.Error(), "culprit") {
		t.Errorf("an infeasible start gave %v", err)
	}
}

func TestTenThousandConcurrentSolves(t *testing.T) {
	solver := miptest.Solver(t)
	batch := func(each int) {
		var workers sync.WaitGroup
		for w := range 8 {
			workers.Go(func() {
				rng := rand.New(rand.NewPCG(uint64(w), 4))
				for range each {
					m, want := knapsack(rng, 3)
					if got, err := solver.Solve(t.Context(), m, mip.Options{Start: make([]float64, 3)}); err != nil || got.Objective != want {
						t.Errorf("got %+v, %v; want %g", got, err, want)
						return
					}
				}
			})
		}
		workers.Wait()
	}
	batch(250)
	before := residentMB()
	batch(1000)
	// A leak of 5 kB a solve would show.
	grown := residentMB() - before
	t.Logf("memory grew by %d MB", grown)
	if grown > 40 {
		t.Fail()
	}
}

// residentMB is 0 on systems without /proc.
func residentMB() int {
	var size, resident int
	statm, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(statm), &size, &resident)
	return resident * os.Getpagesize() >> 20
}

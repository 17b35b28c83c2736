package maintenance

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

// sharing is a request whose batteries are spread over some aircraft.
func sharing(rng *rand.Rand, batteries, aircraft, window int) Request {
	lives := make([]life.Distribution, batteries)
	for i := range lives {
		from := 12 * float64(window) * rng.Float64()
		lives[i] = uniform(from, from+1+40*rng.Float64())
	}
	r := requestFor(lives...)
	for i := range r.Assets {
		r.Assets[i].Aircraft = fmt.Sprint("A", rng.IntN(aircraft))
	}
	r.Stakes.Window, r.Calendar.Slots = window, 1+rng.IntN(2)+batteries/15
	r.Matched, r.VisitCost = rng.IntN(3) == 0, 1+40*rng.Float64()
	for range rng.IntN(3) {
		r.Calendar.Deliveries = append(r.Calendar.Deliveries, Delivery{on(rng.IntN(window)), rng.IntN(batteries)})
	}
	date := on(1 + rng.IntN(window))
	r.Calendar.Closures = []Closure{{When{From: date, Until: date}, "A0"}}
	return r
}

// cheapestByCheck tries every day for every battery, and lets the checker judge.
func cheapestByCheck(r Record, battery int) float64 {
	if battery < len(r.Entries) {
		least := math.Inf(1)
		for day := range len(r.Slots) + 1 {
			r.Entries[battery].Day = day
			least = min(least, cheapestByCheck(r, battery+1))
		}
		return least
	}
	visits := map[[2]any]bool{}
	r.Objective, r.Version = 0, 1
	for _, e := range r.Entries {
		r.Objective += e.Costs[choice(e.Day, len(r.Slots))]
		if e.Day != Postponed {
			visits[[2]any{e.Aircraft, e.Day}] = true
		}
	}
	r.Objective += r.VisitCost * float64(len(visits))
	if r.Check() != nil {
		return math.Inf(1)
	}
	return r.Objective
}

func TestVisitsEqualBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		s := mustPlan(t, sharing(rng, 2+rng.IntN(4), 1+rng.IntN(3), 1+rng.IntN(3)))
		got := s.Objective
		if want := cheapestByCheck(s.Record, 0); math.Abs(got-want) > 1e-6 || s.Gap != 0 {
			t.Fatalf("trial %d costs %v with a gap of %v, want %v", trial, got, s.Gap, want)
		}
	}
}

func TestVisitsAreWithinTheirGapOfHiGHS(t *testing.T) {
	solver, rng := miptest.Solver(t), rand.New(rand.NewPCG(2, 2))
	for trial := range 5 {
		r := sharing(rng, 24, 3+rng.IntN(10), 10)
		own := mustPlan(t, r)
		r.Solver.HiGHS = solver
		best := mustPlan(t, r).Objective
		if slack := 1e-4 * best; own.Objective < best-slack || own.Objective-own.Gap > best+slack || own.Objective > 1.02*best {
			t.Errorf("trial %d costs %v with a gap of %v, and HiGHS finds %v", trial, own.Objective, own.Gap, best)
		}
	}
}

func TestMatchedBatteriesTakeOneSlotAndASpareEach(t *testing.T) {
	r := requestFor(uniform(20, 21), uniform(300, 301))
	r.Assets[1].Aircraft, r.Matched = "A0", true
	if days := daysOf(mustPlan(t, r)); days[0] != 2 || days[1] != 2 {
		t.Errorf("the days are %v", days)
	}
	r.Calendar.Deliveries, r.Calendar.Pins = []Delivery{{Count: 1}}, []Pin{{"B0", on(1)}}
	if _, err := Plan(t.Context(), r); !errors.Is(err, plan.ErrInfeasible) {
		t.Errorf("with one spare the error is %v", err)
	}
}

package swap_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/swap"
)

var midnight = time.Date(2026, time.May, 4, 0, 0, 0, 0, time.UTC)

func at(hours float64) time.Time { return midnight.Add(time.Duration(hours * float64(time.Hour))) }

// shuttle is a day on which an aircraft lands at 10:00 lacking 400 kWh, and
// leaves at 12:00.
func shuttle(size swap.Size) swap.Problem {
	day := swap.Day{
		Hub: "HUB", Start: at(3), End: at(27),
		Arrivals:   []swap.Arrival{{Flight: "in", Time: at(10), LacksKWh: 400}},
		Departures: []swap.Departure{{Flight: "out", Time: at(12)}},
	}
	for t := day.Start; t.Before(day.End); t = t.Add(15 * time.Minute) {
		day.PricesEURPerKWh = append(day.PricesEURPerKWh, must(swap.DefaultTariff().Mean(t, t)))
	}
	return swap.Problem{Day: day, Size: size, Rules: swap.DefaultRules()}
}

func TestOneBatteryInClosedForm(t *testing.T) {
	delay := func(minutes float64) float64 {
		return 9.05*minutes + 10.90*max(minutes-45, 0) + 10.95*max(minutes-75, 0)
	}
	for _, c := range []struct {
		why      string
		size     swap.Size
		eur      float64
		delayMin int
		warning  string
	}{
		{"the spare leaves, and the battery waits for the night rate", swap.Size{PowerKW: 200, Spares: 1}, 400 * 0.067, 0, ""},
		{"50 kW from 20:00 to 03:00 leave 50 kWh for the day rate", swap.Size{PowerKW: 50, Spares: 1}, 350*0.067 + 50*0.134, 0, ""},
		{"full at 12:30, but due at 11:30, however large the station", swap.Size{PowerKW: 900}, 400*0.134 + delay(60), 60, ""},
		{"at 100 kW it is full at 14:30", swap.Size{PowerKW: 100}, 400*0.134 + delay(180), 180, ""},
		{"no power, but a spare", swap.Size{Spares: 1}, 400 * 5, 0, "uncharged"},
		{"nothing at all: the flight waits until 03:00", swap.Size{}, 400*5 + delay(930), 930, "no battery"},
	} {
		got := must(swap.Solve(t.Context(), shuttle(c.size), swap.Options{}))
		if math.Abs(got.CostEUR-c.eur) > 1e-6 || got.DelayMin != c.delayMin || math.Abs(*got.LowerBoundEUR-c.eur) > 1e-6 {
			t.Errorf("%s: got %+v above %g, want %g €", c.why, got.Outcome, *got.LowerBoundEUR, c.eur)
		}
		if warnings := strings.Join(got.Warnings, " "); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: warned %q", c.why, warnings)
		}
	}
}

func TestADayWithoutFlightsIsFree(t *testing.T) {
	p := shuttle(swap.Size{})
	p.Day.Arrivals, p.Day.Departures = nil, nil
	for _, solver := range []*mip.Solver{nil, miptest.Solver(t)} {
		if got := must(swap.Solve(t.Context(), p, swap.Options{Solver: solver})); got.Outcome != (swap.Outcome{}) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestTheLongestDelayIsKept(t *testing.T) {
	// Delay is free, so only the limit keeps the battery from the night rate.
	p := shuttle(swap.Size{PowerKW: 200})
	p.Rules.DelayRates, p.Rules.MaxDelayMin = nil, new(70.0)
	if got := must(swap.Solve(t.Context(), p, swap.Options{})); got.DelayMin != 60 {
		t.Errorf("got %+v", got.Outcome)
	}
	p.Rules.MaxDelayMin = new(59.0)
	for _, solver := range []*mip.Solver{nil, miptest.Solver(t)} {
		if _, err := swap.Solve(t.Context(), p, swap.Options{Solver: solver}); !errors.Is(err, plan.ErrInfeasible) {
			t.Errorf("got %v", err)
		}
	}
}

// randomProblem is a short day of a few flights, with the awkward cases made likely.
func randomProblem(rng *rand.Rand, flights, hours int) swap.Problem {
	p := swap.Problem{Rules: swap.DefaultRules(), Size: swap.Size{PowerKW: float64(rng.IntN(600)), Spares: rng.IntN(2)}}
	p.Rules.StepMin, p.Rules.MoveMin = []int{20, 30}[rng.IntN(2)], float64(rng.IntN(40))
	if rng.IntN(5) == 0 {
		p.Rules.DelayRates = []swap.DelayRate{{AfterMin: 10, EURPerMin: 0.1}}
	}
	p.Day = swap.Day{Hub: "HUB", Start: at(0), End: at(float64(hours)), Overnight: rng.IntN(2)}
	for range hours * 60 / p.Rules.StepMin {
		p.Day.PricesEURPerKWh = append(p.Day.PricesEURPerKWh, float64(rng.IntN(5)-1)/10)
	}
	for i := range 1 + rng.IntN(flights) {
		lands := rng.Float64() * float64(hours) * 0.7
		p.Day.Arrivals = append(p.Day.Arrivals, swap.Arrival{Flight: fmt.Sprint(i), Time: at(lands), LacksKWh: float64(rng.IntN(12) * 30)})
		if rng.IntN(8) > 0 {
			p.Day.Departures = append(p.Day.Departures, swap.Departure{Time: at(lands + rng.Float64()*float64(hours)*0.3)})
		}
	}
	slices.SortFunc(p.Day.Departures, func(a, b swap.Departure) int { return a.Time.Compare(b.Time) })
	return p
}

// textbook is the day's MILP in its plainest form, built from the problem's own
// terms and with none of the planner's code or tightening.
func textbook(p swap.Problem) *mip.Model {
	m, step, steps := new(mip.Model), p.Rules.Step(), len(p.Day.PricesEURPerKWh)
	load, supply := make([][]mip.Term, steps), make([][]mip.Term, steps)
	for _, a := range p.Day.Arrivals {
		var charged []mip.Term
		for t, price := range p.Day.PricesEURPerKWh {
			present := p.Day.Start.Add(time.Duration(t) * step).Sub(a.Time.Add(p.Rules.Move()))
			if present >= 0 {
				full := m.Binary("full", 0)
				m.AtLeast("", 0, append(slices.Clone(charged), full.Times(-a.LacksKWh))...)
				supply[t] = append(supply[t], full.Times(1))
			}
			x := m.Continuous("charge", price, 0, p.Rules.ChargeKW*min(max(present+step, 0), step).Hours()).Times(1)
			charged, load[t] = append(charged, x), append(load[t], x)
		}
		m.Equal("", a.LacksKWh, append(charged, m.Continuous("uncharged", p.Rules.UnchargedEURPerKWh, 0, a.LacksKWh).Times(1))...)
	}
	for t := range steps {
		m.AtMost("", p.Size.PowerKW*step.Hours(), load[t]...)
		for j, f := range p.Day.Departures { // the j-th departure waits until there are j+1 batteries
			waited := float64(t-int(max(f.Time.Sub(p.Day.Start)-p.Rules.Move(), 0)/step)) * step.Minutes()
			eur := 0.0
			for _, rate := range p.Rules.DelayRates {
				eur += rate.EURPerMin * min(max(waited+step.Minutes()-rate.AfterMin, 0), step.Minutes())
			}
			if short := float64(j + 1 - p.Day.Overnight - p.Size.Spares); short > 0 && eur > 0 {
				m.AtLeast("", short, append(slices.Clone(supply[t]), m.Binary("waits", eur).Times(short))...)
			}
		}
	}
	return m
}

func TestRandomDaysAgainstATextbookMILP(t *testing.T) {
	solver, rng := miptest.Solver(t), rand.New(rand.NewPCG(9, 1))
	const days = 80
	optimal := 0
	for i := range days {
		p := randomProblem(rng, 5, 6)
		want := must(solver.Solve(t.Context(), textbook(p), mip.Options{})).Objective
		ours, highs := must(swap.Solve(t.Context(), p, swap.Options{})), must(swap.Solve(t.Context(), p, swap.Options{Solver: solver}))
		slack := 0.01 + 2e-4*math.Abs(want)
		if *ours.LowerBoundEUR > want+0.01 || ours.CostEUR < want-0.01 || math.Abs(highs.CostEUR-want) > slack || math.Abs(*highs.LowerBoundEUR-want) > slack {
			t.Errorf("day %d: the optimum is %g; ours is %g above %g, with HiGHS %g above %g", i, want, ours.CostEUR, *ours.LowerBoundEUR, highs.CostEUR, *highs.LowerBoundEUR)
		}
		if ours.CostEUR <= want+slack {
			optimal++
		}
	}
	t.Logf("%d of %d days are optimal", optimal, days)
	if optimal < days*9/10 {
		t.Fail()
	}
}

func TestBusyDaysPassTheChecker(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 2))
	for i := range 25 {
		p := randomProblem(rng, 80, 24) // more batteries and steps than one word of a bitset
		p.Size.PowerKW *= 3
		if _, err := swap.Solve(t.Context(), p, swap.Options{Seed: uint64(i)}); err != nil {
			t.Errorf("day %d: %v", i, err)
		}
	}
}

func TestTheHighsProgramSolvesADaysMPS(t *testing.T) {
	p, path := shuttle(swap.Size{PowerKW: 100}), filepath.Join(t.TempDir(), "day.mps")
	if err := data.WriteFile(t.Context(), path, must(p.MILP()).WriteMPS); err != nil {
		t.Fatal(err)
	}
	if got, want := miptest.SolveMPS(t, path), must(swap.Solve(t.Context(), p, swap.Options{})).CostEUR; math.Abs(got-want) > 1e-3 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*swap.Problem){
		"negative power":  func(p *swap.Problem) { p.Size.PowerKW = -1 },
		"NaN power":       func(p *swap.Problem) { p.Size.PowerKW = math.NaN() },
		"negative spares": func(p *swap.Problem) { p.Size.Spares = -1 },
		"odd step":        func(p *swap.Problem) { p.Rules.StepMin = 7 },
		"missing price":   func(p *swap.Problem) { p.Day.PricesEURPerKWh = p.Day.PricesEURPerKWh[1:] },
		"NaN price":       func(p *swap.Problem) { p.Day.PricesEURPerKWh[3] = math.NaN() },
		"another day":     func(p *swap.Problem) { p.Day.Arrivals[0].Time = at(2) },
		"too many":        func(p *swap.Problem) { p.Day.Arrivals = slices.Repeat(p.Day.Arrivals, 1001) },
	} {
		p := shuttle(swap.Size{PowerKW: 100})
		spoil(&p)
		if _, err := swap.Solve(t.Context(), p, swap.Options{}); !errors.As(err, new(*data.Error)) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := shuttle(swap.Size{})
	_, dayErr := swap.Solve(ctx, p, swap.Options{})
	_, sizeErr := swap.SizeHub(ctx, []swap.Day{p.Day}, swap.DefaultSizeOptions())
	if !errors.Is(dayErr, context.Canceled) || !errors.Is(sizeErr, context.Canceled) {
		t.Errorf("got %v and %v", dayErr, sizeErr)
	}
}

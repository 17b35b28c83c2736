package maintenance

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

// randomProblem has closed days, pins, days without slots and scarce spares.
// Half have whole costs, and so many ties.
func randomProblem(rng *rand.Rand, batteries, window int) Problem {
	p := Problem{Slots: make([]int, window)}
	for day := range p.Slots {
		p.Slots[day] = rng.IntN(2 + batteries/window)
	}
	if rng.IntN(3) > 0 {
		p.Deliveries = make([]int, window)
		for day := range p.Deliveries {
			p.Deliveries[day] = rng.IntN(2) * rng.IntN(3+batteries/window)
		}
	}
	whole := rng.IntN(2) == 0
	for range batteries {
		costs, pin := make([]float64, window+1), rng.IntN(2*batteries*window+window)
		for choice := range costs {
			if costs[choice] = 12*rng.Float64() - 2 + 4*float64(choice/window); whole {
				costs[choice] = math.Round(costs[choice])
			}
			if pin < window && choice != pin || pin >= window && choice < window && rng.IntN(6) == 0 {
				costs[choice] = math.Inf(1)
			}
		}
		p.Costs = append(p.Costs, costs)
	}
	return p
}

// costOf prices a day for each battery, at +Inf if that breaks a limit.
func costOf(p Problem, days []int) float64 {
	window := len(p.Slots)
	booked, cost := make([]int, window+1), 0.0
	for battery, day := range days {
		booked[day]++
		cost += p.Costs[battery][(day+window)%(window+1)]
	}
	stock := 0
	for day := range window {
		if p.Deliveries != nil {
			stock += p.Deliveries[day] - booked[day+1]
		}
		if booked[day+1] > p.Slots[day] || stock < 0 {
			return math.Inf(1)
		}
	}
	return cost
}

// leastOver is the least cost of all the ways to give n batteries a day or none.
func leastOver(n, window int, cost func(days []int) float64) float64 {
	days, least := make([]int, n), math.Inf(1)
	for {
		least = min(least, cost(days))
		i := slices.IndexFunc(days, func(day int) bool { return day < window })
		if i < 0 {
			return least
		}
		clear(days[:i])
		days[i]++
	}
}

func bruteForce(p Problem) float64 {
	return leastOver(len(p.Costs), len(p.Slots), func(days []int) float64 { return costOf(p, days) })
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-6*(1+math.Abs(b)) }

// solvedCost is the cost of an answer, or +Inf for an infeasible problem.
func solvedCost(t *testing.T, p Problem, a Assignment, err error) float64 {
	t.Helper()
	if errors.Is(err, plan.ErrInfeasible) {
		return math.Inf(1)
	}
	if err != nil || !near(costOf(p, a.Days), a.Cost) {
		t.Fatalf("%+v: answer %+v, error %v, but those days cost %v", p, a, err, costOf(p, a.Days))
	}
	return a.Cost
}

func TestSolveEqualsBruteForce(t *testing.T) {
	rng, infeasible := rand.New(rand.NewPCG(1, 1)), 0
	const problems = 3000
	for range problems {
		p := randomProblem(rng, 1+rng.IntN(6), 1+rng.IntN(4))
		a, err := p.Solve()
		got, want := solvedCost(t, p, a, err), bruteForce(p)
		if math.IsInf(want, 1) != math.IsInf(got, 1) || !near(got, want) {
			t.Fatalf("%+v: cost %v, brute force %v", p, got, want)
		}
		if math.IsInf(want, 1) {
			infeasible++
		}
	}
	if infeasible == 0 || infeasible > problems/2 {
		t.Errorf("%d of %d problems were infeasible: the test needs both kinds", infeasible, problems)
	}
}

func TestSolveEqualsHiGHS(t *testing.T) {
	highs, rng := Solver{HiGHS: miptest.Solver(t)}, rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		p := randomProblem(rng, 1+rng.IntN(20), 1+rng.IntN(10))
		a, err := p.Solve()
		b, proved, highsErr := highs.Solve(t.Context(), p)
		got, want := solvedCost(t, p, a, err), solvedCost(t, p, b, highsErr)
		if !proved || math.IsInf(want, 1) != math.IsInf(got, 1) || !near(got, want) {
			t.Fatalf("%+v: cost %v, HiGHS %v (proved: %v)", p, got, want, proved)
		}
	}
}

func TestHighsProgramFindsOurOptimumInTheMPS(t *testing.T) {
	p := Problem{
		Costs: [][]float64{{1, 4, 9, 30}, {2, 8, math.Inf(1), 20}, {7, 3, 1, 5}, {6, 5, 4, 0.5}},
		Slots: []int{1, 1, 1}, Deliveries: []int{2, 0, 0},
	}
	path := filepath.Join(t.TempDir(), "week.mps")
	if err := data.WriteFile(t.Context(), path, p.MILP([]string{"a b", "a_b", "é*", "$d"}).WriteMPS); err != nil {
		t.Fatal(err)
	}
	if got, want := miptest.SolveMPS(t, path), bruteForce(p); !near(got, want) {
		content, _ := os.ReadFile(path)
		t.Errorf("highs finds %v, brute force %v, in\n%s", got, want, content)
	}
}

func TestWorthOfOneMoreEqualsSolvingAgain(t *testing.T) {
	rng, positive := rand.New(rand.NewPCG(3, 3)), 0
	for range 500 {
		p := randomProblem(rng, 1+rng.IntN(15), 1+rng.IntN(6))
		a, err := p.Solve()
		if err != nil {
			continue
		}
		x := newExchanges(p, a.Days)
		check := func(what string, limit *int, worth float64) {
			*limit++
			more, _ := p.Solve()
			*limit--
			if !near(worth, a.Cost-more.Cost) {
				t.Fatalf("%+v: one more %s is said to save %v, but saves %v", p, what, worth, a.Cost-more.Cost)
			}
			if worth > 0 {
				positive++
			}
		}
		for day := range p.Slots {
			check("slot", &p.Slots[day], x.slotWorth(day+1))
		}
		if p.Deliveries != nil {
			check("spare", &p.Deliveries[0], x.spareWorth())
		}
	}
	if positive < 100 {
		t.Errorf("only %d limits were binding", positive)
	}
}

func TestSolveRefusesMalformedProblems(t *testing.T) {
	for name, p := range map[string]Problem{
		"too few costs":    {Costs: [][]float64{{1}}, Slots: []int{1}},
		"NaN":              {Costs: [][]float64{{math.NaN(), 1}}, Slots: []int{1}},
		"negative slots":   {Costs: [][]float64{{0, 1}}, Slots: []int{-1}},
		"short deliveries": {Costs: [][]float64{{0, 1, 2}}, Slots: []int{1, 1}, Deliveries: []int{1}},
	} {
		if _, err := p.Solve(); !isBadInput(err) {
			t.Errorf("%s: error %v, want bad input", name, err)
		}
	}
}

func isBadInput(err error) bool {
	_, ok := errors.AsType[*data.Error](err)
	return ok
}

package dispatch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// simulated is a day of simulated flights, with errors learned from a like day before it.
func simulated(a towtest.Airport, seed uint64, tows int, hours float64, settings towing.Settings) *Scenario {
	past := a.Flights(1000+seed, 600, hours)
	for i := range past {
		past[i].Scheduled, past[i].Actual = past[i].Scheduled.AddDate(0, 0, -2), past[i].Actual.AddDate(0, 0, -2)
	}
	day := a.Day(a.Flights(seed, tows, hours), settings)
	return &Scenario{Day: day, Terms: DefaultTerms(), Errors: towtest.Must(Learn(History{Movements: past}, day, math.Inf(1)))}
}

func small(a towtest.Airport, seed uint64, tows int) *Scenario {
	rng := rand.New(rand.NewPCG(seed, 3))
	return simulated(a, seed, tows, 1+2*rng.Float64(), towtest.SmallBatteries(towing.Partial, 40+60*rng.Float64()))
}

// savingEUR is worked out from the published prices: 1.20 € a litre at 0.8 kg, and
// 3.16 kg of CO2 at 90 € a tonne, less 0.25 € a kWh, of which 95% reaches the battery.
func savingEUR(day *towing.Day, i int) float64 {
	timing := day.Unhindered()[i]
	return (timing.EndS()-timing.StartS())*day.Tows[i].IdleFuelKgPerS*(1.5+0.2844) - 0.25/0.95*day.Task(day.Tows[i], timing).EnergyKWh
}

// mostByBruteForce gives each vehicle every feasible set of the tows that are left.
func mostByBruteForce(day *towing.Day, vehicles int) float64 {
	feasible := towtest.FeasibleFrom(day, day.Unhindered(), day.Chargers[:1])
	worth, most := make([]float64, len(feasible)), make([]float64, len(feasible))
	for i := range day.Tows {
		eur := savingEUR(day, i)
		for set := range worth {
			worth[set] += eur * float64(set>>i&1)
		}
	}
	for range vehicles {
		for set := len(most) - 1; set > 0; set-- {
			for part := set; part > 0; part = (part - 1) & set {
				if feasible[part] {
					most[set] = max(most[set], worth[part]+most[set^part])
				}
			}
		}
	}
	return most[len(most)-1]
}

func TestTheOracleAndItsBoundAgainstBruteForce(t *testing.T) {
	a, tight := towtest.Simulated(t), 0
	for seed := range uint64(30) {
		s, vehicles := small(a, seed, 10), 1+int(seed%2)
		r, want := towtest.Must(s.Replay(t.Context(), Options{Planner: Oracle, Vehicles: vehicles})), mostByBruteForce(s.Day, vehicles)
		if math.Abs(r.Outcome.SavingEUR-want) > 0.01 || r.UpperBoundEUR < want-0.01 {
			t.Errorf("seed %d: saves %v with a bound of %v, and brute force gives %v", seed, r.Outcome.SavingEUR, r.UpperBoundEUR, want)
		}
		if r.UpperBoundEUR < 1.1*want {
			tight++
		}
	}
	if tight < 12 {
		t.Errorf("the bound is within 10%% on only %d of 30", tight)
	}
}

func (p *planner) worthEUR() (eur float64) {
	for _, v := range p.vehicles {
		eur += v.worthEUR
	}
	return eur
}

// againstHighs gives the worth of the day's first plan, and the optimum that HiGHS
// proves for it from an empty plan.
func againstHighs(tb testing.TB, s *Scenario, opt Options) (oursEUR, bestEUR float64) {
	sh := towtest.Must(s.newShift(opt))
	if err := sh.plan(tb.Context(), s.startS(), sh.moves()); err != nil {
		tb.Fatal(err)
	}
	oursEUR = sh.worthEUR()
	m := sh.newProgram(0, len(sh.order))
	if startEUR, err := m.Evaluate(m.Start); err != nil || math.Abs(startEUR+oursEUR) > 0.01 {
		tb.Fatalf("the MILP values our plan of %v at %v: %v", oursEUR, -startEUR, err)
	}
	for v := range sh.vehicles {
		sh.assign(v, nil, 0)
	}
	if status := towtest.Must(sh.solveWindow(tb.Context(), miptest.Solver(tb), 0, len(sh.order), mip.Options{})); status != mip.Optimal {
		tb.Fatalf("HiGHS is %s", status)
	}
	return oursEUR, sh.worthEUR()
}

func TestSmallPlansEqualHighsOptimum(t *testing.T) {
	a := towtest.Simulated(t)
	for seed := range uint64(12) {
		opt := Options{Planner: []Planner{Stochastic, Stochastic, Point}[seed%3], Vehicles: 1 + int(seed%2)}
		if ours, best := againstHighs(t, small(a, seed, 9), opt); math.Abs(ours-best) > 0.01 || best < 100 {
			t.Errorf("seed %d: %v, and HiGHS gives %v", seed, ours, best)
		}
	}
}

// With the middle of a plan taken out, a window there must win its worth back, and
// the MILP must value what it finds as the planner does.
func TestAWindowOfTheMILPMendsALargerPlan(t *testing.T) {
	s := simulated(towtest.Simulated(t), 1, 40, 8, towtest.SmallBatteries(towing.Partial, 90))
	sh := towtest.Must(s.newShift(Options{Planner: Point, Vehicles: 2}))
	if err := sh.plan(t.Context(), s.startS(), 100); err != nil {
		t.Fatal(err)
	}
	const from, to = 14, 26
	wholeEUR := sh.worthEUR()
	for v := range sh.vehicles {
		path := slices.DeleteFunc(slices.Clone(sh.vehicles[v].path), func(f int) bool { return sh.rank[f] >= from && sh.rank[f] < to })
		sh.assign(v, path, sh.value(&sh.vehicles[v], path))
	}
	cutEUR, m := sh.worthEUR(), sh.newProgram(from, to)
	gainEUR := towtest.Must(m.Evaluate(m.Start)) - towtest.Must(miptest.Solver(t).Solve(t.Context(), &m.Model, mip.Options{})).Objective
	towtest.Must(sh.solveWindow(t.Context(), miptest.Solver(t), from, to, mip.Options{}))
	if got := sh.worthEUR(); cutEUR > wholeEUR-100 || got < wholeEUR-0.01 || math.Abs(got-cutEUR-gainEUR) > 0.01 {
		t.Errorf("from %v to %v and back to %v, with a gain of %v in the MILP", wholeEUR, cutEUR, got, gainEUR)
	}
}

func TestAReplayWithHighsPassesItsCheck(t *testing.T) {
	s := simulated(towtest.Simulated(t), 1, 8, 1, towing.DefaultSettings())
	for _, planner := range []Planner{Oracle, Stochastic} {
		r, err := s.Replay(t.Context(), Options{Planner: planner, Vehicles: 2, Replan: 20 * time.Minute, Solver: miptest.Solver(t)})
		if err != nil || r.Outcome.Towed() < 2 {
			t.Errorf("%s: %+v, %v", planner, r, err)
		}
	}
}

// BenchmarkAgainstHighs measures quality, not speed: of 100 seeded plans of 8 to 16
// flights and 1 to 3 vehicles, how many equal HiGHS's optimum, and the worst share of it.
func BenchmarkAgainstHighs(b *testing.B) {
	a := towtest.Simulated(b)
	for b.Loop() {
		equal, worst := 0.0, 1.0
		for seed := range uint64(100) {
			ours, best := againstHighs(b, small(a, 100+seed, 8+int(seed/3%9)), Options{Planner: Stochastic, Vehicles: 1 + int(seed%3)})
			if worst = min(worst, ours/best); math.Abs(ours-best) <= 0.01 {
				equal++
			}
		}
		b.ReportMetric(equal, "equal")
		b.ReportMetric(worst, "worst/best")
	}
}

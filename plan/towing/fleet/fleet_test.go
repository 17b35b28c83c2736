package fleet

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

var policies = []towing.Charging{towing.Partial, towing.Full, towing.Night}

// seededDay has from fewest to most tows, about eight an hour, under each policy
// in turn and with batteries from 50 kWh, which last for two tows, to mostKWh.
func seededDay(a towtest.Airport, seed uint64, fewest, most int, mostKWh float64) *towing.Day {
	rng := rand.New(rand.NewPCG(seed, 1))
	tows := fewest + rng.IntN(most-fewest+1)
	return a.Day(a.Flights(seed, tows, float64(tows)/8+rng.Float64()), towtest.SmallBatteries(policies[seed%3], 50*math.Pow(mostKWh/50, rng.Float64())))
}

// fewestByBruteForce splits the tows into feasible sets in every way.
func fewestByBruteForce(day *towing.Day) int {
	feasible := towtest.FeasibleSets(day, day.Unhindered())
	fewest := make([]int, len(feasible))
	for set := 1; set < len(fewest); set++ {
		fewest[set] = len(day.Tows) + 1
		for part := set; part > 0; part = (part - 1) & set {
			if feasible[part] {
				fewest[set] = min(fewest[set], 1+fewest[set^part])
			}
		}
	}
	return fewest[len(fewest)-1]
}

// fewestByHighs solves the MILP from the greedy rule's plan, with no help from
// our search or our bound. It gives the best fleet found and the bound proven.
func fewestByHighs(tb testing.TB, day *towing.Day, limits mip.Options) (fleet, bound int) {
	p := towtest.Must(newProblems(day, day.Unhindered()))[0]
	duties, bound, err := p.solveWindow(tb.Context(), miptest.Solver(tb), p.smallestGreedy(1), 0, len(p.tasks), 0, limits)
	if err != nil {
		tb.Fatal(err)
	}
	return len(duties), bound
}

func TestFleetAndBoundAgainstBruteForce(t *testing.T) {
	a, byBattery, beatGreedy := towtest.Simulated(t), 0, 0
	for seed := range uint64(60) {
		day := seededDay(a, seed, 7, 10, 130)
		got, want := towtest.Must(Size(t.Context(), day, day.Unhindered(), Options{Effort: 0.1})).Total(), fewestByBruteForce(day)
		if got.Fleet != want || got.LowerBound > want || got.Unlimited > got.LowerBound || got.GreedyFleet < want {
			t.Errorf("seed %d: %+v, and brute force gives %d", seed, got, want)
		}
		if want > got.Unlimited {
			byBattery++
		}
		if got.GreedyFleet > want && got.GreedyUntowed > 0 {
			beatGreedy++
		}
	}
	if byBattery < 10 || beatGreedy < 3 {
		t.Errorf("the problems are too easy: batteries decide %d, and the greedy rule misses %d", byBattery, beatGreedy)
	}
}

func TestTheMILPEqualsBruteForce(t *testing.T) {
	a := towtest.Simulated(t)
	for seed := range uint64(12) {
		day := seededDay(a, seed, 7, 9, 130)
		if fleet, bound := fewestByHighs(t, day, mip.Options{}); fleet != bound || fleet != fewestByBruteForce(day) {
			t.Errorf("seed %d: HiGHS gives %d to %d, and brute force %d", seed, bound, fleet, fewestByBruteForce(day))
		}
	}
}

func TestWindowsOfTheMILPShrinkALargeGreedyFleet(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(1, wholeTasks+5, 10), towing.DefaultSettings())
	p := towtest.Must(newProblems(day, day.Unhindered()))[0]
	var start [][]int
	for _, tasks := range p.smallestGreedy(1) {
		start = append(start, tasks[:len(tasks)/2], tasks[len(tasks)/2:])
	}
	whole := p.newProgram(start, 30, 30+windowTasks, 0)
	if vehicles, err := whole.Evaluate(whole.Start); err != nil || int(vehicles) != len(start) {
		t.Fatalf("the start has %v vehicles of %d: %v", vehicles, len(start), err)
	}
	duties, _, err := p.solve(t.Context(), start, len(start)-3, Options{Solver: miptest.Solver(t)})
	result := &Plan{Classes: []Class{{Name: p.name, Tows: len(p.tasks), Fleet: len(duties)}}}
	s := site{day: day}
	for _, tasks := range duties {
		s.rotas = append(s.rotas, &rota{problem: p, tasks: tasks})
	}
	s.share()
	result.Vehicles = s.vehicles(p)
	if err := errors.Join(err, Check(day, day.Unhindered(), result)); err != nil || len(duties) > len(start)-3 {
		t.Errorf("from %d vehicles to %d: %v", len(start), len(duties), err)
	}
}

func TestATowBeyondAnyVehicleIsNamed(t *testing.T) {
	a := towtest.Simulated(t)
	aged, early := towtest.SmallBatteries(towing.Partial, 60), towing.DefaultSettings()
	aged.Health, early.FullByS = 0.1, 0
	for want, day := range map[string]*towing.Day{"battery holds 6 kWh": a.Day(a.Flights(1, 4, 1), aged), "`FullByS`": a.Day(a.Flights(1, 40, 18), early)} {
		_, err := Size(t.Context(), day, day.Unhindered(), Options{})
		if !errors.Is(err, plan.ErrInfeasible) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "ZZ1") {
			t.Errorf("got %v, want a flight and %q", err, want)
		}
	}
}

func TestADesignHasItsOwnBatteryAndMass(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(3, 10, 2), towing.DefaultSettings())
	for _, design := range Designs([]float64{10, 48}) {
		got := towtest.Must(design.Size(t.Context(), day, day.Unhindered(), 0, Options{Effort: 0.1}))
		same := *day
		same.Settings = towtest.SmallBatteries(design.Charging, design.BatteryKWh)
		same.Settings.MinChargeS, same.Settings.Classes[0].VehicleKg, same.Settings.Classes[0].Battery.TaperFrom = 0, 12_000+6.25*design.BatteryKWh, 1
		if want := fewestByBruteForce(&same); got.Feasible != (want <= len(day.Tows)) || got.Feasible && got.Fleet != want {
			t.Errorf("%+v, and brute force gives %d", got, want)
		}
	}
	if !reflect.DeepEqual(day.Settings, towing.DefaultSettings()) {
		t.Error("the sweep changed the day's settings")
	}
}

func TestThePlanDoesNotDependOnTheCores(t *testing.T) {
	a := towtest.Simulated(t)
	movements := a.Flights(5, 40, 4)
	for i := 0; i < len(movements); i += 3 {
		movements[i].Type = "A333"
	}
	day := a.Day(movements, towtest.SmallBatteries(towing.Partial, 80))
	many := towtest.Must(Size(t.Context(), day, day.Unhindered(), Options{Effort: 0.1}))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if one := towtest.Must(Size(t.Context(), day, day.Unhindered(), Options{Effort: 0.1})); len(one.Classes) != 2 || !reflect.DeepEqual(one, many) {
		t.Errorf("%+v on one core, and %+v on all", one.Classes, many.Classes)
	}
}

// BenchmarkAgainstHighs measures quality, not speed. Of 60 seeded problems of 10
// to 60 tows, it counts those whose optimum HiGHS proves within 200 nodes, those
// among them on which our fleet is that optimum, and those of all 60 on which HiGHS
// finds a smaller fleet than ours, or one below our bound, or on which ours meets our bound.
func BenchmarkAgainstHighs(b *testing.B) {
	a := towtest.Simulated(b)
	for b.Loop() {
		counts := map[string]float64{"proven": 0, "equal": 0, "beaten": 0, "bound-too-high": 0, "bound-reached": 0}
		for seed := range uint64(60) {
			day := seededDay(a, seed, 10, 60, 400)
			ours := towtest.Must(Size(b.Context(), day, day.Unhindered(), Options{})).Total()
			fleet, bound := fewestByHighs(b, day, mip.Options{NodeLimit: 200})
			for name, holds := range map[string]bool{
				"proven": fleet == bound, "equal": fleet == bound && ours.Fleet == fleet, "beaten": fleet < ours.Fleet,
				"bound-too-high": ours.LowerBound > fleet, "bound-reached": ours.LowerBound == ours.Fleet,
			} {
				if holds {
					counts[name]++
				}
			}
		}
		for name, count := range counts {
			b.ReportMetric(count, name)
		}
	}
}

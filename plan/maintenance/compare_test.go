package maintenance

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/mip/miptest"
)

// cellsOf fade in a straight line to 85% at their lives, and are tested every 10 cycles.
func cellsOf(prefix string, lives ...float64) []features.Cell {
	cells := make([]features.Cell, len(lives))
	for i, cycles := range lives {
		cell := features.Cell{History: features.History{Cell: fmt.Sprint(prefix, i)}, Life: cycles, Failed: true}
		for cycle := 0; float64(cycle) < cycles+10; cycle += 10 {
			cell.Cycles, cell.CapacityAh = append(cell.Cycles, cycle), append(cell.CapacityAh, 1-0.15*float64(cycle)/cycles)
		}
		cells[i] = cell
	}
	return cells
}

// believer takes every battery's life to be uniform between two numbers of cycles.
type believer struct{ from, to float64 }

func (b believer) MeanLife() float64 { return (b.from + b.to) / 2 }

func (b believer) Predict(_ features.History, cycles []int) ([]life.Forecast, error) {
	forecasts := make([]life.Forecast, len(cycles))
	for i, cycle := range cycles {
		forecasts[i].Life = uniform(b.from, b.to).Surviving(float64(cycle))
	}
	return forecasts, nil
}

func compareOn(t testing.TB, test []features.Cell, sim Simulation, policies ...Policy) *Comparison {
	t.Helper()
	model := believer{400, 600}
	fold := Fold{
		Train: cellsOf("train", 400, 450, 500, 550, 600), Test: test, EndOfLife: features.EndOfLife{Health: 0.85},
		Models: map[string]Forecaster{"auto": model, "mdn": model},
	}
	study, err := NewStudy(t.Context(), []Fold{fold}, policies, sim.Stakes)
	if err != nil {
		t.Fatal(err)
	}
	c, err := study.Compare(t.Context(), sim, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func shortSimulation() Simulation {
	sim := DefaultSimulation()
	sim.Aircraft, sim.Runs = 10, 8
	return sim
}

func TestCostsFollowTheRenewalFormula(t *testing.T) {
	// With slots to spare, a battery that is flown for n days and replaced on the
	// next comes round every n + 1 days. The oracle flies all 50. The risk policy
	// stops at the 40 that it is sure of. The mean policy always expects more, and fails.
	sim := shortSimulation()
	sim.Slots = sim.Aircraft
	c := compareOn(t, cellsOf("test", 500), sim, Risk, Mean)
	aircraftDays := float64(sim.Aircraft * sim.Days())
	for i, want := range []Outcome{
		{Policy: Oracle, Replacements: aircraftDays / 51, LifeUsed: 1},
		{Policy: Risk, Replacements: aircraftDays / 41, LifeUsed: 0.8},
		{Policy: Mean, Failures: aircraftDays / 51, LifeUsed: 1},
	} {
		got, cost := c.Outcomes[i], 100*want.Replacements+1000*want.Failures
		if got.Policy != want.Policy || math.Abs(got.Cost/cost-1) > 0.005 || math.Abs(got.LifeUsed-want.LifeUsed) > 0.001 || (got.Failures > 0) != (want.Failures > 0) {
			t.Errorf("%s costs %v with %v failures and uses %v of life, want %v, %v and %v", got.Policy, got.Cost, got.Failures, got.LifeUsed, cost, want.Failures, want.LifeUsed)
		}
	}
	if got, want := c.Outcomes[1].Regret, 51.0/41-1; math.Abs(got-want) > 0.005 {
		t.Errorf("the regret of risk is %v, want %v", got, want)
	}
}

func TestOneShortLivedCellIsNamedAndWidensTheInterval(t *testing.T) {
	c := compareOn(t, cellsOf("test", 500, 520, 300, 540, 480, 560), shortSimulation(), Risk, FixedAge)
	risk := c.Outcomes[1]
	if len(risk.FailedCells) == 0 || risk.FailedCells[0].Cell != "test2" || risk.FailedCells[0].Failures < 0.95*risk.Failures {
		t.Errorf("the failures %v are put down to %v, want test2", risk.Failures, risk.FailedCells)
	}
	// A third of all resamples of six cells lack that one, and then nothing fails.
	if !(risk.RegretLow < 0.4 && risk.Regret > 1 && risk.RegretHigh > risk.Regret) {
		t.Errorf("regret %v has the interval %v to %v", risk.Regret, risk.RegretLow, risk.RegretHigh)
	}
	if slices.Contains(risk.Ties, Oracle) {
		t.Errorf("risk ties with %v, but always costs more than the oracle", risk.Ties)
	}
}

func TestPoliciesThatActAlikeTie(t *testing.T) {
	// Both fail on every battery, since each dies long before either would act.
	c := compareOn(t, cellsOf("test", 200, 250), shortSimulation(), Risk, TargetDay)
	if risk := c.Outcomes[1]; !slices.Equal(risk.Ties, []Policy{TargetDay}) || risk.Cost != c.Outcomes[2].Cost {
		t.Errorf("risk costs %v and ties with %v; target-day costs %v", risk.Cost, risk.Ties, c.Outcomes[2].Cost)
	}
}

func TestRulesAreSetOnTrainingCellsAlone(t *testing.T) {
	a := compareOn(t, cellsOf("test", 500, 600), shortSimulation(), FixedAge, Threshold)
	b := compareOn(t, cellsOf("test", 150, 900), shortSimulation(), FixedAge, Threshold)
	for i := 1; i <= 2; i++ {
		if !slices.Equal(a.Outcomes[i].Settings, b.Outcomes[i].Settings) {
			t.Errorf("%s is set to %v or %v, by the test cells", a.Outcomes[i].Policy, a.Outcomes[i].Settings, b.Outcomes[i].Settings)
		}
	}
	// The shortest training life is 40 days, and a failure costs ten replacements.
	if age := a.Outcomes[1].Settings[0]; age < 36 || age > 40 {
		t.Errorf("the fixed age is %v days, want just under 40", age)
	}
}

func TestComparisonIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := compareOn(t, cellsOf("test", 450, 390, 610), shortSimulation(), Risk, Threshold)
	runtime.GOMAXPROCS(5)
	if five := compareOn(t, cellsOf("test", 450, 390, 610), shortSimulation(), Risk, Threshold); !reflect.DeepEqual(one, five) {
		t.Error("the comparisons differ")
	}
}

func TestTooFewSlotsAreWarnedOf(t *testing.T) {
	sim := shortSimulation()
	sim.Aircraft, sim.Years = 60, 1
	c := compareOn(t, cellsOf("test", 400), sim)
	if c.Outcomes[0].Failures == 0 || len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "needs 1.46 replacements a day") {
		t.Errorf("the oracle has %v failures, and the warnings are %q", c.Outcomes[0].Failures, c.Warnings)
	}
}

func TestSimulationCostsTheSameUnderHiGHS(t *testing.T) {
	// Costs that differ a little by battery and age leave no ties to be broken differently.
	sim := DefaultSimulation()
	sim.Aircraft, sim.Runs, sim.Years = 12, 1, 0.4
	var batteries []Battery
	for i := range 200 {
		days := 15 + i%10
		b := Battery{Life: float64(10 * days)}
		for age := range days + 1 {
			costs := sim.Costs(days - age)
			for choice := range costs {
				costs[choice] += math.Sin(float64(i*i + 31*age*age + 977*choice*(i+age+1)))
			}
			b.Costs = append(b.Costs, costs)
		}
		batteries = append(batteries, b)
	}
	builtin, err := sim.Run(t.Context(), batteries)
	if err != nil {
		t.Fatal(err)
	}
	sim.Solver.HiGHS = miptest.Solver(t)
	if highs, err := sim.Run(t.Context(), batteries); err != nil || !reflect.DeepEqual(builtin, highs) {
		t.Errorf("the built-in method gives %+v, HiGHS %+v (error %v)", total(builtin), total(highs), err)
	}
}

func TestAPlanThatIsFixedForAWeekCannotReact(t *testing.T) {
	// The battery calls for tomorrow only on the eve of its end, on its morning 47.
	sim := shortSimulation()
	sim.Slots, sim.TestCost = sim.Aircraft, 2
	b := Battery{Life: 480, Tests: slices.Repeat([]int{1}, 49)}
	for age := range 49 {
		b.Costs = append(b.Costs, sim.Costs(sim.Window+1))
		if age >= 47 {
			b.Costs[age] = sim.Costs(1)
		}
	}
	for every, wantFailures := range map[int]bool{1: false, 7: true} {
		sim.ReplanEvery = every
		runs, err := sim.Run(t.Context(), []Battery{b})
		sum := total(runs)
		if err != nil || (sum.Failed > 0) != wantFailures || sum.Tests != sum.Days-sum.Replaced-sum.Failed || sim.cost(sum) != float64(100*sum.Replaced+1000*sum.Failed+2*sum.Tests) {
			t.Errorf("planned every %d days, the tally is %+v (error %v)", every, sum, err)
		}
	}
}

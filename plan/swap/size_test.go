package swap_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/swap"
)

func TestSizingOneFlightInClosedForm(t *testing.T) {
	day, options := []swap.Day{shuttle(swap.Size{}).Day}, swap.DefaultSizeOptions()
	// A spare avoids an hour's delay, which costs 706 €. Then 30 kW is the least
	// that charges 400 kWh in 16.5 hours, and 60 kW the least that does it all at
	// night; each 10 kW costs 4 € and moves 70 kWh there, which saves 4.69 €.
	best := must(swap.SizeHub(t.Context(), day, options)).Best
	if want := 250 + 20 + 350*0.067 + 50*0.134; best.Size != (swap.Size{PowerKW: 50, Spares: 1}) || math.Abs(best.CostEURPerDay-want) > 1e-6 {
		t.Errorf("got %+v, want %g €", best, want)
	}
	options.Capital.SpareEURPerDay = 1000
	if best := must(swap.SizeHub(t.Context(), day, options)).Best; best.Size != (swap.Size{PowerKW: 200}) {
		t.Errorf("with dear spares: %+v", best)
	}
	options.Rules.MaxDelayMin = new(45.0)
	if best := must(swap.SizeHub(t.Context(), day, options)).Best; best.Spares != 1 {
		t.Errorf("with a service level: %+v", best)
	}
	options.Rules.UnchargedEURPerKWh, options.Capital.PowerEURPerKWDay = 0.2, 100
	if best := must(swap.SizeHub(t.Context(), day, options)).Best; best.PowerKW != 30 {
		t.Errorf("where leaving energy uncharged would be cheaper: %+v", best)
	}
}

// gridOptimum tries every size from a smallest to a largest.
func gridOptimum(tb testing.TB, days []swap.Day, options swap.SizeOptions, smallest, largest swap.Size) swap.Appraisal {
	best := swap.Appraisal{CostEURPerDay: math.Inf(1)}
	earns := slices.ContainsFunc(days, func(d swap.Day) bool { return slices.Min(d.PricesEURPerKWh) < 0 })
	for spares := largest.Spares; spares >= smallest.Spares; spares-- {
		for powerKW := smallest.PowerKW; powerKW <= largest.PowerKW; powerKW += options.PowerStepKW {
			a := swap.Appraisal{Size: swap.Size{PowerKW: powerKW, Spares: spares}}
			a.CostEURPerDay = options.Capital.EURPerDay(a.Size)
			// A size is left early only once it has lost, whatever its other days cost.
			for i := 0; i < len(days) && a.ShortDays == 0 && (earns || a.CostEURPerDay < best.CostEURPerDay); i++ {
				day := must(swap.Appraise(tb.Context(), days[i:i+1], options, a.Size))
				a.CostEURPerDay += day.Days[0].CostEUR / float64(len(days))
				a.ShortDays += day.ShortDays
			}
			if a.ShortDays == 0 && a.CostEURPerDay < best.CostEURPerDay {
				best = a
			}
		}
	}
	return best
}

func randomDays(seed uint64, n int) ([]swap.Day, swap.SizeOptions) {
	rng, options := rand.New(rand.NewPCG(seed, 3)), swap.DefaultSizeOptions()
	options.Rules.StepMin, options.PowerStepKW = 30, 50
	var days []swap.Day
	for len(days) < n {
		if p := randomProblem(rng, 7, 12); p.Rules.StepMin == 30 {
			days = append(days, p.Day)
		}
	}
	return days, options
}

func TestTheSearchMatchesAnExhaustiveGrid(t *testing.T) {
	for seed, n := range []int{1, 5, 12, 45} { // the last is ranked by rough plans first
		days, options := randomDays(uint64(seed), n)
		if seed == 1 {
			options.Rules.MaxDelayMin = new(30.0)
		}
		got, want := must(swap.SizeHub(t.Context(), days, options)), gridOptimum(t, days, options, swap.Size{}, swap.Size{PowerKW: 1000, Spares: 6})
		if math.Abs(got.Best.CostEURPerDay/want.CostEURPerDay-1) > 0.005 || got.Best.ShortDays > 0 {
			t.Errorf("%d days: got %v at %g €, want %v at %g €", n, got.Best.Size, got.Best.CostEURPerDay, want.Size, want.CostEURPerDay)
		}
		surface := must(swap.NewSurface(t.Context(), days, options, got.Best.Size))
		centre := surface.CostEURPerDay[slices.Index(surface.Spares, got.Best.Spares)][slices.Index(surface.PowersKW, got.Best.PowerKW)]
		if centre != got.Best.CostEURPerDay {
			t.Errorf("%d days: the surface has %g at the best size", n, centre)
		}
	}
}

func TestSizingIsTheSameOnAnyNumberOfCores(t *testing.T) {
	days, options := randomDays(7, 45)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := must(swap.SizeHub(t.Context(), days, options))
	runtime.GOMAXPROCS(5)
	if !reflect.DeepEqual(alone, must(swap.SizeHub(t.Context(), days, options))) {
		t.Error("the sizings differ")
	}
}

func TestHighsProvesTheDaysOfASize(t *testing.T) {
	days, options := randomDays(8, 4)
	builtin := must(swap.SizeHub(t.Context(), days, options))
	options.Solver = miptest.Solver(t)
	highs := must(swap.SizeHub(t.Context(), days, options))
	if highs.Best.Size != builtin.Best.Size || highs.Best.CostEURPerDay > builtin.Best.CostEURPerDay {
		t.Errorf("got %+v after %+v", highs.Best, builtin.Best)
	}
	for i, p := range highs.Plans {
		if p.CostEUR-*p.LowerBoundEUR > 0.01+2e-4*math.Abs(p.CostEUR) {
			t.Errorf("day %d costs %g, above a bound of %g", i, p.CostEUR, *p.LowerBoundEUR)
		}
	}
}

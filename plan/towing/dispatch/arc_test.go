package dispatch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// A conflict costs a departure its wait, and an arrival its saving. An arrival that
// is in the way is given up where that costs less.
func drawnLoss(f, g *flight, delayEURPerS, overlapS float64) float64 {
	switch {
	case overlapS <= 0:
		return 0
	case !f.arrival && !g.arrival:
		return delayEURPerS * overlapS
	case !f.arrival:
		return g.savingEUR
	case g.arrival:
		return min(f.savingEUR, g.savingEUR)
	}
	return min(delayEURPerS*overlapS, f.savingEUR)
}

func TestArcValuesEqualMonteCarlo(t *testing.T) {
	a, rng := towtest.Simulated(t), rand.New(rand.NewPCG(1, 0))
	day := a.Day(a.Flights(1, 4, 1), towing.DefaultSettings())
	r := rules{Model: duty.NewModel(day, 0, day.RoadsM()), delayEURPerS: 1.5}
	skewed := func() float64 { return 120*rng.NormFloat64() + 200*rng.ExpFloat64() }
	newFlight := func(kind string, atS float64) *flight {
		if kind == "position" {
			return position(1, atS+400)
		}
		f := &flight{arrival: kind == "arrival", missable: kind == "arrival", from: 0, to: 1, lengthS: 400, savingEUR: 60 + 200*rng.Float64()}
		for range 1 + rng.IntN(outcomes) {
			f.pickUp = append(f.pickUp, atS+skewed())
		}
		slices.Sort(f.pickUp)
		return f
	}
	driveS := day.RoadsM()[1][0] / 30 * 3.6
	for _, first := range []string{"position", "departure", "arrival"} {
		for _, second := range []string{"departure", "arrival"} {
			t.Run(fmt.Sprintf("%s to %s", first, second), func(t *testing.T) {
				total := 0.0
				for _, slackS := range []float64{-400, -100, 0, 150, 500, 5000} {
					f, g := newFlight(first, 0), newFlight(second, 400+driveS+slackS)
					losses := make([]float64, 50_000)
					for i := range losses {
						overlapS := f.pickUp[rng.IntN(len(f.pickUp))] + f.lengthS + driveS - g.pickUp[rng.IntN(len(g.pickUp))]
						losses[i] = drawnLoss(f, g, r.delayEURPerS, overlapS)
					}
					want, deviation := stat.MeanStdDev(losses, nil)
					if got := float64(r.arc(f, g).lossEUR); math.Abs(got-want) > 4*deviation/math.Sqrt(float64(len(losses)))+1e-3 {
						t.Errorf("with %v s to spare: %v, want %v", slackS, got, want)
					}
					total += want
				}
				if total < 50 {
					t.Errorf("the losses add up to %v, too little to tell", total)
				}
			})
		}
	}
}

// Keeping 40 values of many must not change what an arc is worth by much.
func TestThinnedDistributionsKeepTheirMeanAndLateness(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	var a, b []float64
	for range 1234 {
		a, b = append(a, 600*rng.ExpFloat64()), append(b, 900+300*rng.NormFloat64())
	}
	slices.Sort(a)
	slices.Sort(b)
	var wantChance, wantS float64
	for _, x := range a {
		for _, y := range b {
			if pairs := float64(len(a) * len(b)); x > y {
				wantChance, wantS = wantChance+1/pairs, wantS+(x-y)/pairs
			}
		}
	}
	chance, meanS := lateness(thinned(a), 0, thinned(b))
	if len(thinned(a)) != outcomes || math.Abs(thinned(a).mean()-stat.Mean(a, nil)) > 1e-6 || math.Abs(chance-wantChance) > 0.005 || math.Abs(meanS/wantS-1) > 0.01 {
		t.Errorf("chance %v and mean %v, want %v and %v", chance, meanS, wantChance, wantS)
	}
}

func TestAGapCountsForChargingOnlyIfItIsAllButSure(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(1, 4, 1), towing.DefaultSettings())
	r, depot := rules{Model: duty.NewModel(day, 0, day.RoadsM()), delayEURPerS: 1.5}, day.Chargers[0]
	for early, want := range []bool{true, true, true, false, false} { // 2 of 40 is 5%
		g := &flight{from: depot, pickUp: slices.Concat(slices.Repeat(distribution{3000}, early), slices.Repeat(distribution{5000}, outcomes-early))}
		if g.meanS = g.pickUp.mean(); r.arc(position(depot, 0), g).charges != want {
			t.Errorf("with %d of %d outcomes under an hour, charging is not %t", early, outcomes, want)
		}
	}
}

package voltplan_test

import (
	"math"
	"slices"
	"testing"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
)

func sizedFleet(t *testing.T, o voltplan.TowSizeOptions) *voltplan.TowSizeResult {
	t.Helper()
	r, err := voltplan.TowSize(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTowingWearsWhatItsVehiclesUse(t *testing.T) {
	r := sizedFleet(t, voltplan.TowSizeOptions{TowOptions: towOptions(t, threeFlights)})
	cycles := 365.25 * (r.Vehicles[0].Cycles + r.Vehicles[1].Cycles)
	if w := r.Wear; math.Abs(w.CyclesPerYear/cycles-1) > 1e-3 || math.Abs(w.EURPerDay-2*400*300/(365.25*w.LifeYears)) > 1e-6 || r.NewPacks != nil {
		t.Errorf("got %+v, want %g cycles a year", w, cycles)
	}
}

func TestAgeingSizesForTheEndOfLifeAndRanksASweep(t *testing.T) {
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, threeFlights), SweepKWh: []float64{1, 200, 400}}
	o.Ageing = "nmc"
	r := sizedFleet(t, o)
	// Two vehicles do it with either battery that is large enough, so the lesser of everything wins.
	if d := r.BestDesign; r.Health != 0.8 || r.NewPacks.Fleet != 2 || d.BatteryKWh != 200 || d.ChargeKW != 50 {
		t.Errorf("got %+v at a health of %g, and %+v", d, r.Health, r.NewPacks)
	}
}

func TestTheDeepestDayGetsTheBestPack(t *testing.T) {
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, threeFlights)}
	o.Predictions = scratchFile(t, "asset,health,do_not_fly\nweak,0.7,0\ngrounded,0.99,1\nunknown,,0\nstrong,0.9,0\n")
	r := sizedFleet(t, o)
	warns := slices.ContainsFunc(r.Notices, func(n notice.Notice) bool { return n.Code == "packs-left-out" })
	if p := r.Packs; len(p) != 2 || p[0].Pack != "strong" || p[1].Pack != "weak" || p[0].NeedsHealth < p[1].NeedsHealth || r.Health != 0.9 || !warns {
		t.Errorf("got %+v at a health of %g", p, r.Health)
	}
}

package voltplan_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
)

func sizedFleet(t *testing.T, o voltplan.TowSizeOptions) *voltplan.TowSizeResult {
	t.Helper()
	r, err := voltplan.TowSize(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func hasNotice(r voltplan.Result, code notice.Code) bool {
	return slices.ContainsFunc(r.Remarked().Notices, func(n notice.Notice) bool { return n.Code == code })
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
	if p := r.Packs; len(p) != 2 || p[0].Pack != "strong" || p[1].Pack != "weak" || p[0].NeedsHealth < p[1].NeedsHealth || r.Health != 0.9 || !hasNotice(r, "packs-left-out") {
		t.Errorf("got %+v at a health of %g", p, r.Health)
	}
}

func TestAPackWithoutAVerdictIsSpentAtTheHealthOfRetirement(t *testing.T) {
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, threeFlights)}
	o.Predictions = scratchFile(t, "asset,health\ndead,0.5\nspent,0.8\nfair,0.81\n")
	if r := sizedFleet(t, o); r.Packs[0].Pack != "fair" || r.Packs[1].Pack != "" || !hasNotice(r, "packs-taken-as-spent") {
		t.Errorf("got %+v, with %q", r.Packs, r.Warnings)
	}
	o.RetireAt = new(0.7)
	if r := sizedFleet(t, o); r.Packs[1].Pack != "spent" {
		t.Errorf("retiring at 0.7: %+v", r.Packs)
	}
}

func TestTheLowestChargeIsAShareOfEachPacksOwnCapacity(t *testing.T) {
	o := voltplan.TowSizeOptions{TowOptions: towOptions(t, "A1,D,07:00,A320\nA2,D,07:01,A320\n")}
	o.Predictions = scratchFile(t, "asset,health,do_not_fly\nnew,1,0\nweak,0.2,0\n")
	r := sizedFleet(t, o)
	shallowKWh := 400 - max(r.Vehicles[0].LowestKWh, r.Vehicles[1].LowestKWh)
	if want := 1 - shallowKWh/80; math.Abs(r.LowestCharge-want) > 1e-9 {
		t.Errorf("got %g, want %g", r.LowestCharge, want)
	}
}

func TestAReplayWearsWhatItsVehiclesUse(t *testing.T) {
	o := voltplan.TowReplayOptions{Vehicles: []int{3}, Planners: []dispatch.Planner{dispatch.Oracle}}
	o.TowOptions = towOptions(t, threeFlights)
	for ageing, health := range map[string]float64{"": 1, "lfp": 0.8} {
		o.Ageing = ageing
		r, err := voltplan.TowReplay(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		day, cycles := r.Plans[0].Day, 0.0
		for _, v := range r.Plans[0].Dispatch.Replays[0].Vehicles {
			cycles += 365.25 * day.Usage(v).Cycles * health
		}
		w := r.Planners[0].Wear
		if cycles == 0 || math.Abs(w.CyclesPerYear/cycles-1) > 1e-3 || math.Abs(w.EURPerDay-3*400*300/(365.25*w.LifeYears)) > 1e-6 || day.Settings.Health != health {
			t.Errorf("%q: got %+v at a health of %g, want %g cycles a year", ageing, w, day.Settings.Health, cycles)
		}
	}
}

func TestADispatchIsPlannedForItsWeakestPack(t *testing.T) {
	o := voltplan.TowDispatchOptions{TowOptions: towOptions(t, threeFlights)}
	o.Predictions = scratchFile(t, "asset,vehicle,health,do_not_fly\np1,t1,0.95,0\np2,t2,0.9,0\np3,t3,0.85,0\np4,t4,0.99,1\n")
	replay, err := voltplan.TowReplay(t.Context(), voltplan.TowReplayOptions{TowDispatchOptions: o, Vehicles: []int{2}})
	if err != nil || replay.Scenarios[0].Day.Settings.Health != 0.9 {
		t.Fatalf("got %+v, %v", replay, err)
	}
	advise := func(vehicle string) (*voltplan.TowAdviseResult, error) {
		return voltplan.TowAdvise(t.Context(), voltplan.TowAdviseOptions{TowDispatchOptions: o, At: "06:00", State: scratchFile(t, "vehicle,place,charge_percent\n"+vehicle+",A1,100\n")})
	}
	if r, err := advise("t1"); err != nil || r.State.Vehicles[0].ChargeKWh != 0.85*400 {
		t.Errorf("got %+v, %v", r, err)
	}
	if r, err := advise("t1,A1,50\nt2,A1,50\nt3,A1,50\nt5"); err != nil || !hasNotice(r, "packs-unlisted") {
		t.Errorf("four vehicles on three packs give no warning (%v)", err)
	}
	if _, err := advise("T4"); err == nil || !strings.Contains(err.Error(), "T4 has pack p4") {
		t.Errorf("a vehicle with a grounded pack gives %v", err)
	}
}

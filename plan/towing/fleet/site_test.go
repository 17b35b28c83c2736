package fleet

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

func TestAReserveAgainstBruteForce(t *testing.T) {
	a, larger := towtest.Simulated(t), 0
	for seed := range uint64(20) {
		day := seededDay(a, seed, 7, 9, 130)
		without := fewestByBruteForce(day)
		day.Settings.ReserveShare = 0.25
		p, want := towtest.Must(Size(t.Context(), day, day.Unhindered(), Options{Effort: 0.1})), fewestByBruteForce(day)
		if got := p.Total(); got.Fleet != want || got.LowerBound > want || day.LowestCharge(p.Vehicles) < 0.25-1e-6 {
			t.Errorf("seed %d: %+v down to %v, and brute force gives %d", seed, got, day.LowestCharge(p.Vehicles), want)
		}
		if want > without {
			larger++
		}
	}
	if larger < 3 {
		t.Errorf("the reserve decides only %d problems", larger)
	}
}

// lowestPeakKW solves the linear program for the stays of a site with linear charging.
func lowestPeakKW(t *testing.T, s *site) float64 {
	var model mip.Model
	peak, loads := model.Continuous("peak", 1, 0, 1e6), make([][]mip.Term, len(s.grid.loadKW))
	for _, r := range s.rotas {
		var charged []mip.Term
		usedKWh := 0.0
		for i, stay := range r.stays {
			usedKWh += stay.usedKWh
			if i > 0 {
				model.AtLeast("not empty", usedKWh-r.Pack.CapacityKWh-1e-4, slices.Clone(charged)...)
			}
			for c := stay.cell; c < stay.cell+len(stay.offeredKW); c++ {
				kW := model.Continuous("kw", 0, 0, r.Pack.ChargeKW)
				charged, loads[c] = append(charged, kW.Times((s.grid.edgesS[c+1]-s.grid.edgesS[c])/3600)), append(loads[c], kW.Times(1))
			}
			model.AtMost("not overfull", usedKWh, slices.Clone(charged)...)
		}
		model.AtLeast("full by morning", usedKWh-1e-4, charged...)
	}
	for _, load := range loads {
		model.AtMost("peak", 0, append(load, peak.Times(-1))...)
	}
	return towtest.Must(miptest.Solver(t).Solve(t.Context(), &model, mip.Options{})).Values[peak]
}

func TestThePeakIsNearThatOfTheLinearProgram(t *testing.T) {
	a, settings := towtest.Simulated(t), towtest.SmallBatteries(towing.Partial, 120)
	settings.Classes[0].Battery = battery.Linear(120, 100)
	for seed := range uint64(4) {
		day := a.Day(a.Flights(seed, 70, 14), settings)
		p, s := towtest.Must(newProblems(day, day.Unhindered()))[0], &site{day: day}
		for _, tasks := range towtest.Must(p.size(t.Context(), Options{Effort: 0.1})).duties {
			s.rotas = append(s.rotas, &rota{problem: p, tasks: tasks})
		}
		s.share()
		if got, want := s.grid.peakKW(), lowestPeakKW(t, s); got < want-0.01 || got > 1.02*want {
			t.Errorf("seed %d: %.2f kW, and HiGHS gives %.2f kW", seed, got, want)
		}
	}
}

func TestLimitsAreKeptOrRefused(t *testing.T) {
	a := towtest.Simulated(t)
	day := a.Day(a.Flights(1, 90, 12), towtest.SmallBatteries(towing.Partial, 120))
	size := func(plugs int, siteKW float64) (*Plan, error) {
		day.Settings.Plugs, day.Settings.SiteKW = plugs, siteKW
		return Size(t.Context(), day, day.Unhindered(), Options{Effort: 0.1})
	}
	free := towtest.Must(size(0, 0))
	site, plugs := day.SiteDraw(free.Vehicles), max(day.Draws(free.Vehicles)[0].Plugs, day.Draws(free.Vehicles)[1].Plugs)
	if same := towtest.Must(size(plugs, math.Ceil(site.PeakKW))); len(same.Vehicles) != len(free.Vehicles) {
		t.Errorf("the %d plugs and %v kW that were reported take %+v", plugs, site.PeakKW, same.Total())
	}
	tight := towtest.Must(size(0, 0.85*site.PeakKW))
	if added := tight.Total().AddedForLimits; added == 0 || added != len(tight.Vehicles)-len(free.Vehicles) || day.SiteDraw(tight.Vehicles).PeakKW > 0.85*site.PeakKW {
		t.Errorf("%+v draws %v kW, from %v kW", tight.Total(), day.SiteDraw(tight.Vehicles).PeakKW, site.PeakKW)
	}
	if few := towtest.Must(size(2, 0)); day.SiteDraw(few.Vehicles).Plugs > 4 || plugs <= 2 {
		t.Errorf("%d plugs in all, from %d at a charger", day.SiteDraw(few.Vehicles).Plugs, plugs)
	}
	// The day's energy alone is more than this gives in 24 hours.
	if _, err := size(0, site.EnergyKWh/30); !errors.Is(err, plan.ErrInfeasible) || !strings.Contains(err.Error(), "the lowest peak is") {
		t.Errorf("too little power: %v", err)
	}
	day.Settings.Classes[0].Battery.ChargeKW = 15
	if _, err := size(1, 0); !errors.Is(err, plan.ErrInfeasible) || !strings.Contains(err.Error(), "try more plugs") {
		t.Errorf("too few plugs: %v", err)
	}
}

// Size checks each plan, so any error but a refusal is a fault.
func TestBothLimitsTogetherUnderEachPolicy(t *testing.T) {
	a, planned := towtest.Simulated(t), 0
	for seed := range uint64(12) {
		day := seededDay(a, seed, 20, 40, 200)
		day.Settings.ReserveShare, day.Settings.Plugs, day.Settings.SiteKW = 0.1, 1+int(seed%4), float64(30+10*seed)
		if _, err := Size(t.Context(), day, day.Unhindered(), Options{Effort: 0.02}); err == nil {
			planned++
		} else if !errors.Is(err, plan.ErrInfeasible) {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	if planned < 7 {
		t.Errorf("only %d of 12 are planned", planned)
	}
}

func TestAFleetForSomeDays(t *testing.T) {
	needs := Needs{{3, 0}, {3, 1}, {4, 1}, {2, 3}, {6, 1}}
	for days, want := range map[int]Mix{1: {3, 0}, 2: {3, 1}, 3: {4, 1}, 4: {4, 3}, 5: {6, 3}} {
		if got := needs.Smallest(days); !slices.Equal(got, want) {
			t.Errorf("%d days: %v, want %v", days, got, want)
		}
	}
	if got := needs.Best(6, func(m Mix) int { return m[0] }); !slices.Equal(got, Mix{5, 1}) {
		t.Errorf("six vehicles: %v", got)
	}
}

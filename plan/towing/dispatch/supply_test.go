package dispatch

import (
	"testing"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

func TestReplaysKeepTheReserveThePlugsAndThePower(t *testing.T) {
	a := towtest.Simulated(t)
	for i, policy := range []towing.Charging{towing.Partial, towing.Full, towing.Night} {
		for _, planner := range []Planner{Oracle, Stochastic} {
			s := simulated(a, uint64(i), 40, 6, towtest.SmallBatteries(policy, 90))
			free := towtest.Must(s.Replay(t.Context(), Options{Planner: planner, Vehicles: 5}))
			if site := s.Day.SiteDraw(free.Vehicles); site.PeakKW <= 80 || site.Plugs <= 2 || s.Day.LowestCharge(free.Vehicles) >= 0.2 {
				t.Fatalf("%s, %s: the limits would not bind", policy, planner)
			}
			s.Day.Settings.ReserveShare, s.Day.Settings.Plugs, s.Day.Settings.SiteKW = 0.2, 1, 80
			r := towtest.Must(s.Replay(t.Context(), Options{Planner: planner, Vehicles: 5}))
			if site := s.Day.SiteDraw(r.Vehicles); site.PeakKW > 80.001 || site.Plugs > 2 || s.Day.LowestCharge(r.Vehicles) < 0.2-1e-6 || r.Outcome.SavingEUR < free.Outcome.SavingEUR/3 {
				t.Errorf("%s, %s: %v kW and %d plugs, saving %v of %v", policy, planner, site.PeakKW, site.Plugs, r.Outcome.SavingEUR, free.Outcome.SavingEUR)
			}
			for _, v := range r.Vehicles {
				if n := len(v.Steps); n > 0 && v.Steps[n-1].EndKWh < 90-1e-3 {
					t.Errorf("%s, %s: %s ends with %v kWh", policy, planner, v.Name, v.Steps[n-1].EndKWh)
				}
			}
		}
	}
}

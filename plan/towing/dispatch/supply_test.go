package dispatch

import (
	"fmt"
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

// Four vehicles without flights stand at one charger. The second has a plug, and the third is the emptiest.
func TestAdviceSharesOutPlugsAndPower(t *testing.T) {
	state := &State{NowS: 20 * 3600, Vehicles: []VehicleState{
		{Name: "a", Place: "A1", ChargeKWh: 200}, {Name: "b", Place: "A1", ChargeKWh: 300, Charging: true},
		{Name: "c", Place: "A1", ChargeKWh: 100}, {Name: "d", Place: "A1", ChargeKWh: 400, Charging: true},
	}}
	for _, c := range []struct {
		plugs  int
		siteKW float64
		want   string
	}{
		{0, 0, "go to charge 100; keep charging 100; go to charge 100; keep charging 0; "},
		{2, 0, "queue to charge 0; keep charging 100; go to charge 100; wait 0; "},
		{0, 200, "queue to charge 0; keep charging 100; go to charge 90; wait 0; "}, // the charger loses 5%
	} {
		s := atEight(t)
		s.Day.Chargers, s.Day.Settings.Plugs, s.Day.Settings.SiteKW = s.Day.Chargers[:1], c.plugs, c.siteKW
		got := ""
		for _, o := range towtest.Must(s.Advise(t.Context(), state, Options{Planner: Point})).Orders {
			got += fmt.Sprintf("%s %.0f; ", o.Action, o.ChargeKW)
		}
		if got != c.want {
			t.Errorf("%d plugs and %g kW: got %q, want %q", c.plugs, c.siteKW, got, c.want)
		}
	}
}

func TestAdviceSendsAVehicleToAFreePlug(t *testing.T) {
	s := atEight(t)
	s.Day.Settings.Plugs = 1
	state := &State{NowS: 20 * 3600, Vehicles: []VehicleState{{Name: "a", Place: "A2", ChargeKWh: 200}, {Name: "b", Place: "A2", ChargeKWh: 200}}}
	o := towtest.Must(s.Advise(t.Context(), state, Options{Planner: Point})).Orders
	if o[0].Action != GoToCharge || o[1].Action != GoToCharge || o[0].Place == o[1].Place {
		t.Errorf("got %+v, want each at a charger of its own", o)
	}
}

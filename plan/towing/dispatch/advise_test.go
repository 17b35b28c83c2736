package dispatch

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/fixture"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/towtest"
)

// atEight has departures from B1 that are gone, overdue, frozen and open at 08:00.
func atEight(tb testing.TB) *Scenario {
	at := func(minutes int) time.Time { return towtest.Morning.Add(time.Duration(120+minutes) * time.Minute) }
	s := &Scenario{Terms: DefaultTerms(), Day: towtest.Simulated(tb).Day([]flights.Movement{
		{Flight: "GONE", Scheduled: at(-10), Actual: at(-5), Type: "A320", Stand: "B1"},
		{Flight: "OLD", Arrival: true, Scheduled: at(-60), Type: "A320", Stand: "B1"},
		{Flight: "SOON", Scheduled: at(20), Type: "A320", Stand: "B1"},
		{Flight: "LATER", Scheduled: at(180), Type: "A320", Stand: "B1"},
	}, towing.DefaultSettings())}
	s.Feed.NoticeS = 0
	return s
}

func TestAdviceFollowsTheState(t *testing.T) {
	s := atEight(t)
	driveS := s.Day.RoadsM()[s.Day.Chargers[0]][s.Day.Tows[2].From] / 30 * 3.6
	for _, c := range []struct {
		vehicle VehicleState
		action  Action
		place   string
		untilS  float64
		flights string
	}{
		{VehicleState{Place: "C8", ChargeKWh: 300, Flights: []string{"GONE", "SOON"}}, GoToPickUp, "B1", 8*3600 + 19*60, "SOON! LATER"},
		{VehicleState{Place: "B1", ChargeKWh: 300, Flights: []string{"SOON"}}, Wait, "B1", 8*3600 + 19*60, "SOON! LATER"},
		{VehicleState{Place: "A1", ChargeKWh: 300, Charging: true, Flights: []string{"SOON"}}, KeepCharging, "A1", 8*3600 + 19*60 - driveS, "SOON! LATER"},
		{VehicleState{Place: "A2", ChargeKWh: 300}, GoToCharge, "A1", math.NaN(), "LATER"}, // SOON is frozen as not towed
		{VehicleState{Place: "A2", ChargeKWh: 2, Flights: []string{"SOON"}}, GoToCharge, "A1", math.NaN(), "SOON! LATER"},
	} {
		c.vehicle.Name = "tug"
		advice := towtest.Must(s.Advise(t.Context(), &State{NowS: 8 * 3600, Vehicles: []VehicleState{c.vehicle}}, Options{Planner: Stochastic}))
		var names []string
		o := advice.Orders[0]
		for _, p := range o.Flights {
			names = append(names, s.Day.Tows[p.Tow].Flight+map[bool]string{true: "!"}[p.Frozen])
		}
		if o.Action != c.action || o.Place != c.place || math.Abs(o.UntilS-c.untilS) > 1e-6 || math.IsNaN(o.UntilS) != math.IsNaN(c.untilS) || strings.Join(names, " ") != c.flights {
			t.Errorf("%+v: %+v with %q", c, o, names)
		}
		if want := float64(len(names)) * savingEUR(s.Day, 2); math.Abs(advice.SavingEUR-want) > 0.01 {
			t.Errorf("%+v: saves %v, want %v", c, advice.SavingEUR, want)
		}
		if warned := strings.Contains(strings.Join(advice.Warnings, " "), "lacks the charge"); warned != (c.vehicle.ChargeKWh == 2) {
			t.Errorf("%+v: warnings %q", c, advice.Warnings)
		}
	}
}

func TestAdviceDoesNotSeeLaterActualTimes(t *testing.T) {
	s := simulated(towtest.Simulated(t), 5, 40, 5, towing.DefaultSettings())
	state := &State{NowS: 8 * 3600, Vehicles: []VehicleState{{Name: "tug", Place: "B2", ChargeKWh: 200}}}
	before := towtest.Must(s.Advise(t.Context(), state, Options{Planner: Stochastic}))
	for i, tow := range s.Day.Tows {
		if tow.TimeS > 8.5*3600 {
			s.Day.Tows[i].TimeS += float64(i) * 100
		}
	}
	if after := towtest.Must(s.Advise(t.Context(), state, Options{Planner: Stochastic})); len(before.Orders[0].Flights) < 3 || !reflect.DeepEqual(before.Orders[0].Flights, after.Orders[0].Flights) {
		t.Errorf("%+v, and with other times %+v", before, after)
	}
	if _, err := s.Advise(t.Context(), state, Options{Planner: Oracle}); err == nil {
		t.Error("the oracle gave advice")
	}
}

func stateFrom(tb testing.TB, day *towing.Day, content string) (*State, error) {
	path := filepath.Join(tb.TempDir(), "state.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return ReadState(path, day, 23.9*3600, data.Options{})
}

func TestReadState(t *testing.T) {
	day := atEight(t).Day
	state, err := stateFrom(t, day, "Vehicle,Place,Charge percent,free_at,charging,flights\nt1,a01,50 %,,yes,\nt2,27L entry,100,00:10,,XY 1; XY2\n")
	want := []VehicleState{{"t1", "a01", 23.9 * 3600, 200, true, nil}, {"t2", "27L entry", 24*3600 + 600, 400, false, []string{"XY 1", "XY2"}}}
	if err != nil || !reflect.DeepEqual(state.Vehicles, want) {
		t.Errorf("%+v, %v", state, err)
	}
	for rows, want := range map[string]string{
		"": "0 vehicles", "t,Z9,10,,": "no stand", "t,A1,401,,": "want 0 to 400", "t,A1,,,": "a number", "t,B1,1,yes,": "no charger",
		"t,A1,1,,\nt,A1,1,,": "empty or taken", "t,A1,1,,2025-01-01 10:00": "not on the day", "t,A1,1,,soon": "soon",
	} {
		if _, err := stateFrom(t, day, "vehicle,place,charge_kwh,charging,free_at\n"+rows); !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rows, err, want)
		}
	}
}

func TestAChargeAsPeopleWriteIt(t *testing.T) {
	day := atEight(t).Day
	day.Settings.Health = 0.8
	for table, wantKWh := range map[string]float64{
		"SoC\nt,A1,50": 160, "charge (%)\nt,A1,50": 160, "charge_percent\nt,A1,1%": 3.2,
		"charge_kwh\nt,A1,390": 320, // of a better pack than those planned for
	} {
		if state, err := stateFrom(t, day, "vehicle,place,"+table); err != nil || math.Abs(state.Vehicles[0].ChargeKWh-wantKWh) > 1e-9 {
			t.Errorf("%q: got %+v (%v), want %g kWh", table, state, err, wantKWh)
		}
	}
	for table, want := range map[string]string{"soc\nt,A1,0.8\nu,A1,1": "look like shares", "charge\nt,A1,50": "charge_percent will do"} {
		if _, err := stateFrom(t, day, "vehicle,place,"+table); !errors.As(err, new(*data.Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", table, err, want)
		}
	}
}

func TestAStoredStateOpens(t *testing.T) {
	state, err := ReadState(fixture.Format(t, "towing-state-v1.csv"), atEight(t).Day, 12*3600, data.Options{})
	if err != nil || len(state.Vehicles) != 3 || state.Vehicles[1].FreeS != 12*3600+240 || state.Vehicles[1].ChargeKWh != 165 || len(state.Vehicles[1].Flights) < 2 {
		t.Errorf("%+v, %v", state, err)
	}
}

// Any state that is read must be one that can be planned from.
func FuzzReadState(f *testing.F) {
	s := atEight(f)
	f.Add("vehicle,place,charge_kwh,free_at,charging,flights\nt1,A1,30,08:10,yes,SOON;LATER\nt2,27L entry,0,,,SOON\n")
	f.Add("vehicle;place;charge_percent\nt1;C8;12,5%\n")
	f.Fuzz(func(t *testing.T, content string) {
		state, err := stateFrom(t, s.Day, content)
		if err != nil {
			return
		}
		state.NowS = 8 * 3600
		if advice, err := s.Advise(t.Context(), state, Options{Planner: Point}); err != nil || math.IsNaN(advice.SavingEUR) {
			t.Errorf("%+v, %v", advice, err)
		}
	})
}

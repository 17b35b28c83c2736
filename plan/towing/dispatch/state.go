package dispatch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
)

// State is a fleet at one moment of its day.
type State struct {
	NowS     float64
	Vehicles []VehicleState
	Warnings []string
	Notices  notice.List // the warnings, with their codes
}

// VehicleState is where a vehicle is. For one that is busy, it is where, when
// and with what charge it will be free.
type VehicleState struct {
	Name      string
	Place     string  // a stand, gate or charger, or one of the day's stops
	FreeS     float64 // now, if it is earlier than that
	ChargeKWh float64
	Charging  bool
	// Flights are those of its last plan that it has not picked up yet. A frozen
	// departure is towed if, and only if, some vehicle lists it.
	Flights []string
}

// ReadState reads a fleet of the day's one class from a table with the columns
// vehicle, place, and charge_kwh or charge_percent, and optionally free_at,
// charging and flights (with semicolons between).
func ReadState(path string, day *towing.Day, nowS float64, opt data.Options) (*State, error) {
	if len(day.Tows) == 0 {
		return nil, data.Invalidf("there is no flight to dispatch")
	}
	table, err := data.ReadTable(path, opt, "vehicle", "place", "charge_kwh", "charge_percent", "free_at", "charging", "flights")
	if err != nil {
		return nil, err
	}
	r, err := newStateReader(table, day, nowS)
	if err != nil {
		return nil, err
	}
	state := &State{NowS: nowS}
	for row := range table.Len() {
		v, err := r.vehicle(row)
		if err != nil {
			return nil, err
		}
		if _, fault := v.stop(&r.day, state.Vehicles); fault != "" {
			return nil, table.Errorf(row, "%s", fault)
		}
		state.Vehicles = append(state.Vehicles, v)
	}
	state.Warnings, state.Notices = table.Warnings, table.Notices()
	return state, nil
}

// stop is the vehicle's place as an index of the day's stops, to which it is added
// if it is new. fault says why the vehicle cannot be one of a fleet with the others.
func (v VehicleState) stop(day *towing.Day, others []VehicleState) (stop int, fault string) {
	stop, found := day.Locate(v.Place)
	capacityKWh := day.Settings.Pack(day.Tows[0].Class).CapacityKWh
	switch {
	case v.Name == "" || slices.ContainsFunc(others, func(other VehicleState) bool { return other.Name == v.Name }):
		fault = fmt.Sprintf("each vehicle needs a name of its own, and %q is empty or taken", v.Name)
	case !found:
		fault = fmt.Sprintf("%s is at %q, and %s has no stand, gate, charger or runway stop of that name", v.Name, v.Place, day.Airport.Name)
	case !(v.ChargeKWh >= 0 && v.ChargeKWh <= capacityKWh):
		fault = fmt.Sprintf("%s has %.10g kWh: want 0 to %.10g, the battery's capacity", v.Name, v.ChargeKWh, capacityKWh)
	case v.Charging && !slices.Contains(day.Chargers, stop):
		fault = fmt.Sprintf("%s is charging at %s, which has no charger: name yours with `Chargers`", v.Name, v.Place)
	case math.IsNaN(v.FreeS) || math.Abs(v.FreeS) > 3*hours*3600:
		fault = fmt.Sprintf("%s is free at a time that is not on the day", v.Name)
	}
	return stop, fault
}

type stateReader struct {
	day  towing.Day // a copy, to which the vehicles' places are added
	nowS float64

	name, place, kWh, percent, freeAt, charging, flights *data.Column
}

func newStateReader(table *data.Table, day *towing.Day, nowS float64) (*stateReader, error) {
	r := &stateReader{
		day: *day, nowS: nowS, kWh: table.Find("charge_kwh"), percent: table.Find("charge_percent", "soc_percent", "soc"),
		freeAt: table.Find("free_at"), charging: table.Find("charging"), flights: table.Find("flights"),
	}
	if column := table.Find("charge"); r.percent == nil && column != nil && strings.Contains(column.Name, "%") {
		r.percent = column
	}
	var errs [4]error
	r.name, errs[0] = table.Require("vehicle")
	r.place, errs[1] = table.Require("place", "position", "stand")
	if r.kWh == nil && r.percent == nil {
		errs[2] = fmt.Errorf("%w; charge_percent will do too", table.Missing("charge_kwh"))
	} else if r.kWh == nil && holdsShares(r.percent, table.Len()) {
		errs[2] = r.percent.Errorf(0, "no charge is above 1, so these look like shares: write 80 or 80%% for 0.8")
	}
	if table.Len() < 1 || table.Len() > MaxVehicles {
		errs[3] = table.Errorf(-1, "the table has %d vehicles: want 1 to %d", table.Len(), MaxVehicles)
	}
	return r, cmp.Or(errs[:]...)
}

// holdsShares tells whether a column of percentages has only bare numbers up to 1, not all zero.
func holdsShares(column *data.Column, rows int) bool {
	highest := 0.0
	for row := range rows {
		value, err := column.Float(row)
		if err != nil || strings.Contains(column.Text(row), "%") {
			return false
		}
		highest = max(highest, value)
	}
	return highest > 0 && highest <= 1
}

func (r *stateReader) vehicle(row int) (VehicleState, error) {
	v := VehicleState{Name: r.name.Text(row), Place: r.place.Text(row), FreeS: r.nowS}
	var errs [3]error
	class := r.day.Tows[0].Class
	capacityKWh := r.day.Settings.Pack(class).CapacityKWh
	if r.percent == nil || !r.kWh.Empty(row) {
		v.ChargeKWh, errs[0] = r.kWh.Float(row)
		if v.ChargeKWh <= r.day.Settings.Classes[class].Battery.CapacityKWh { // its pack may be better than those planned for
			v.ChargeKWh = min(v.ChargeKWh, capacityKWh)
		}
	} else {
		v.ChargeKWh, errs[0] = r.percent.Derive(func(row int) string { return strings.TrimRight(r.percent.Text(row), " %") }).Float(row)
		v.ChargeKWh = v.ChargeKWh / 100 * capacityKWh
	}
	if !r.charging.Empty(row) {
		v.Charging, errs[1] = r.charging.Bool(row)
	}
	if !r.freeAt.Empty(row) {
		v.FreeS, errs[2] = r.seconds(row)
	}
	for name := range strings.FieldsFuncSeq(r.flights.Text(row), func(c rune) bool { return c == ';' || c == ',' }) {
		name = strings.TrimSpace(name)
		if name != "" {
			v.Flights = append(v.Flights, name)
		}
	}
	return v, cmp.Or(errs[:]...)
}

// seconds takes a bare time of day on the date that is nearest to now.
func (r *stateReader) seconds(row int) (float64, error) {
	if clock, ok := data.ParseClock(r.freeAt.Text(row)); ok {
		atS := r.day.ClockS(clock)
		return atS + hours*3600*math.Round((r.nowS-atS)/(hours*3600)), nil
	}
	t, err := r.freeAt.Time(row, r.day.Start.Location())
	return t.Sub(r.day.Start).Seconds(), err
}

package fleet

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

// Design is a choice of battery and charging policy for one class, with the
// fleet that it needs.
type Design struct {
	Charging   towing.Charging `json:"charging"`
	BatteryKWh float64         `json:"battery_kwh"`
	Feasible   bool            `json:"feasible"` // false if some tow is beyond this battery
	// ChargeKW is the charging power; zero for the class's own.
	ChargeKW float64 `json:"charge_kw,omitempty"`
	Class
}

// Designs pairs each battery size with each policy.
func Designs(batteriesKWh []float64) []Design {
	var designs []Design
	for _, charging := range []towing.Charging{towing.Night, towing.Full, towing.Partial} {
		for _, kWh := range batteriesKWh {
			designs = append(designs, Design{Charging: charging, BatteryKWh: kWh})
		}
	}
	return designs
}

// Size returns the design with the fleet that it needs for the tows of one class.
// As in the study's comparison, charging is linear and has no minimum time, and
// the vehicle's mass follows its battery. The limits on plugs and power, which
// all classes share, are left out.
func (d Design) Size(ctx context.Context, day *towing.Day, timings []towing.Timing, class int, opt Options) (Design, error) {
	d, _, err := d.SizeWithDuty(ctx, day, timings, class, opt)
	return d, err
}

// SizeWithDuty is [Design.Size], and also gives what each of the packs does.
func (d Design) SizeWithDuty(ctx context.Context, day *towing.Day, timings []towing.Timing, class int, opt Options) (_ Design, duty battery.Duty, _ error) {
	if err := timingsFit(day, timings); err != nil {
		return d, duty, err
	}
	var own []towing.Timing
	for i, tow := range day.Tows {
		if tow.Class == class {
			own = append(own, timings[i])
		}
	}
	day = day.Only(class)
	s := &day.Settings
	s.Charging, s.MinChargeS, s.Classes = d.Charging, 0, slices.Clone(s.Classes)
	s.Plugs, s.SiteKW = 0, 0
	vehicle := &s.Classes[class]
	heavierKg := 0.0 // the formula is for the lightest class; the others keep their heavier chassis
	if class > 0 {
		heavierKg = max(vehicle.VehicleKg-battery.TowVehicleKg(vehicle.Battery.CapacityKWh), 0)
	}
	vehicle.VehicleKg = battery.TowVehicleKg(d.BatteryKWh) + heavierKg
	vehicle.Battery = battery.Linear(d.BatteryKWh, cmp.Or(d.ChargeKW, vehicle.Battery.ChargeKW))
	p, err := size(ctx, day, own, opt, false)
	if errors.Is(err, plan.ErrInfeasible) {
		d.Name = vehicle.Name
		return d, duty, nil
	} else if err != nil {
		return d, duty, err
	}
	d.Feasible, d.Class = true, p.Total()
	d.Name = vehicle.Name
	day.AddDuty(&duty, p.Vehicles, class, d.Fleet)
	return d, duty, nil
}

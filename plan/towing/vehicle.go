package towing

import (
	"cmp"
	"slices"
)

// Activity is what a vehicle does in a step.
type Activity string

// The activities. Between steps a vehicle waits.
const (
	Driving    Activity = "drive"
	Towing     Activity = "tow" // from connecting to disconnecting
	Recharging Activity = "charge"
)

// Step is one thing that a vehicle does.
type Step struct {
	Activity Activity `json:"activity"`
	Tow      int      `json:"tow"`  // an index of Day.Tows while towing, else -1
	From     int      `json:"from"` // an index of Day.Stops
	To       int      `json:"to"`
	StartS   float64  `json:"start_s"`
	EndS     float64  `json:"end_s"`
	EndKWh   float64  `json:"end_kwh"` // the charge afterwards
}

// Vehicle is one vehicle's day, which starts at the depot with a full battery.
type Vehicle struct {
	Name  string `json:"name"`
	Class int    `json:"class"`
	Steps []Step `json:"steps"`
}

// Usage sums up a vehicle's day.
type Usage struct {
	Vehicle   string  `json:"vehicle"`
	Tows      int     `json:"tows"`
	TowingS   float64 `json:"towing_s"`
	DrivingS  float64 `json:"driving_s"`
	ChargingS float64 `json:"charging_s"` // during the day; the last refill is not counted
	EnergyKWh float64 `json:"energy_kwh"`
	LowestKWh float64 `json:"lowest_kwh"`
	// Cycles is the energy used over the battery's capacity: equivalent full cycles.
	Cycles float64 `json:"cycles"`
}

// Usage sums up a vehicle's day.
func (d *Day) Usage(v Vehicle) Usage {
	capacityKWh := d.Settings.Pack(v.Class).CapacityKWh
	u, kWh := Usage{Vehicle: v.Name, LowestKWh: capacityKWh}, capacityKWh
	for i, step := range v.Steps {
		switch lengthS := step.EndS - step.StartS; {
		case step.Activity == Towing:
			u.Tows, u.TowingS = u.Tows+1, u.TowingS+lengthS
		case step.Activity == Driving:
			u.DrivingS += lengthS
		case i < len(v.Steps)-1:
			u.ChargingS += lengthS
		}
		u.EnergyKWh += max(kWh-step.EndKWh, 0)
		kWh, u.LowestKWh = step.EndKWh, min(u.LowestKWh, step.EndKWh)
	}
	u.Cycles = u.EnergyKWh / capacityKWh
	return u
}

// Draw is the use of one charger. A charger has a plug for every vehicle that comes.
type Draw struct {
	Charger   string  `json:"charger"`
	PeakKW    float64 `json:"peak_kw"`
	PeakS     float64 `json:"peak_s"` // when the peak is first reached
	Plugs     int     `json:"plugs"`  // the most vehicles that draw power at once
	EnergyKWh float64 `json:"energy_kwh"`
	// The power is PowerKW[i] from TimesS[i] on.
	TimesS  []float64 `json:"-"`
	PowerKW []float64 `json:"-"`
}

// powerChange is a step in a charger's load.
type powerChange struct {
	atS, kW float64
	plugs   int
}

// Draws gives the use of each of the day's chargers, the refill at night included.
func (d *Day) Draws(vehicles []Vehicle) []Draw {
	draws := make([]Draw, len(d.Chargers))
	for i, charger := range d.Chargers {
		draw := Draw{Charger: d.Stops[charger].Name}
		kW, plugs, lastS := 0.0, 0, 0.0
		for _, change := range d.powerChanges(vehicles, charger) {
			draw.EnergyKWh += kW * (change.atS - lastS) / 3600
			kW, plugs, lastS = max(kW+change.kW, 0), plugs+change.plugs, change.atS
			if kW > draw.PeakKW {
				draw.PeakKW, draw.PeakS = kW, change.atS
			}
			draw.Plugs = max(draw.Plugs, plugs)
			draw.TimesS, draw.PowerKW = append(draw.TimesS, change.atS), append(draw.PowerKW, kW)
		}
		draws[i] = draw
	}
	return draws
}

func (d *Day) powerChanges(vehicles []Vehicle, charger int) (changes []powerChange) {
	for _, v := range vehicles {
		pack := d.Settings.Pack(v.Class)
		kWh := pack.CapacityKWh
		for _, step := range v.Steps {
			if step.Activity == Recharging && step.From == charger {
				dropS := step.StartS + pack.ChargeTime(kWh, min(step.EndKWh, pack.TaperKWh())).Seconds()
				endS, slowKW := step.StartS+pack.ChargeTime(kWh, step.EndKWh).Seconds(), pack.ChargeKW*pack.TaperPower
				if dropS > step.StartS {
					changes = append(changes, powerChange{step.StartS, pack.ChargeKW, 1}, powerChange{dropS, -pack.ChargeKW, -1})
				}
				if endS > dropS {
					changes = append(changes, powerChange{dropS, slowKW, 1}, powerChange{endS, -slowKW, -1})
				}
			}
			kWh = step.EndKWh
		}
	}
	slices.SortStableFunc(changes, func(a, b powerChange) int { return cmp.Or(cmp.Compare(a.atS, b.atS), cmp.Compare(a.kW, b.kW)) })
	return changes
}

package towing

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

// Vehicle is one vehicle's day, which starts at a charger with a full battery.
type Vehicle struct {
	Name  string `json:"name"`
	Class int    `json:"class"`
	Steps []Step `json:"steps"`
	// Power is what its battery takes during its steps of charging, by time.
	// Without it, the battery takes all that its curve allows.
	Power []Power `json:"power,omitempty"`
}

// Power is a spell of charging at one power.
type Power struct {
	StartS float64 `json:"start_s"`
	EndS   float64 `json:"end_s"`
	KW     float64 `json:"kw"` // into the battery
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

// LowestCharge is the least share of its capacity that any of the batteries holds.
func (d *Day) LowestCharge(vehicles []Vehicle) float64 {
	lowest := 1.0
	for _, v := range vehicles {
		lowest = min(lowest, d.Usage(v).LowestKWh/d.Settings.Pack(v.Class).CapacityKWh)
	}
	return max(lowest, 0)
}

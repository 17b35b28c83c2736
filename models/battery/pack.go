// Package battery is the battery model that all three planners share:
// capacity and health, the charging curve, the energy that towing and flying
// use, a cell's equivalent circuit, and the life and cost of a pack on any duty.
package battery

import (
	"math"
	"time"
)

// Pack is a vehicle's or an aircraft's battery together with its charger.
//
// Charging is bilinear: full power up to TaperFrom of the capacity, then
// TaperPower times that power. TaperFrom = 1 charges linearly.
type Pack struct {
	CapacityKWh float64 `json:"capacity_kwh"`
	ChargeKW    float64 `json:"charge_kw"`
	TaperFrom   float64 `json:"taper_from"`
	TaperPower  float64 `json:"taper_power"`
}

// Tapered returns a pack that charges at a tenth of its power above 90%.
func Tapered(capacityKWh, chargeKW float64) Pack {
	return Pack{CapacityKWh: capacityKWh, ChargeKW: chargeKW, TaperFrom: 0.9, TaperPower: 0.1}
}

// Linear returns a pack that charges at full power until it is full.
func Linear(capacityKWh, chargeKW float64) Pack {
	return Pack{CapacityKWh: capacityKWh, ChargeKW: chargeKW, TaperFrom: 1, TaperPower: 1}
}

// Aged returns the pack at a state of health: the share of its capacity left.
func (p Pack) Aged(health float64) Pack {
	p.CapacityKWh *= health
	return p
}

// TaperKWh is the charge above which the power drops.
func (p Pack) TaperKWh() float64 { return p.TaperFrom * p.CapacityKWh }

// Charged is the charge after d on the charger, starting from fromKWh.
func (p Pack) Charged(fromKWh float64, d time.Duration) float64 {
	offeredKWh := p.ChargeKW * max(d.Hours(), 0)
	fastKWh := min(offeredKWh, max(p.TaperKWh()-fromKWh, 0))
	return min(fromKWh+fastKWh+(offeredKWh-fastKWh)*p.TaperPower, p.CapacityKWh)
}

// ChargeTime is how long it takes to charge from one level to another, which
// is taken as at most the capacity. The pack's power must be positive.
func (p Pack) ChargeTime(fromKWh, toKWh float64) time.Duration {
	toKWh = min(toKWh, p.CapacityKWh)
	hours := max(min(toKWh, p.TaperKWh())-fromKWh, 0) / p.ChargeKW
	if slowKWh := toKWh - max(fromKWh, p.TaperKWh()); slowKWh > 0 {
		hours += slowKWh / (p.ChargeKW * p.TaperPower)
	}
	return time.Duration(math.Round(hours * float64(time.Hour)))
}

// Unit is one particular pack.
type Unit struct {
	Name     string
	Aircraft string // or the vehicle that it is in; empty if it is in none, or unknown
	Health   float64
}

// Suffices tells whether the pack has some health, but for rounding.
func (u Unit) Suffices(health float64) bool { return u.Health >= health-1e-9 }

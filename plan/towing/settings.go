package towing

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/battery"
)

// Charging is the policy that says when a vehicle may charge during the day.
type Charging string

// The charging policies.
const (
	Night   Charging = "night"   // never
	Full    Charging = "full"    // in a gap long enough to fill an empty battery, at full power throughout
	Partial Charging = "partial" // in any gap of at least the minimum charging time
)

// Class is a range of aircraft masses, and the kind of vehicle that tows them.
type Class struct {
	Name        string       `json:"name"`
	UpToKg      float64      `json:"up_to_kg"` // of maximum take-off mass
	TopKmh      float64      `json:"top_kmh"`
	VehicleKg   float64      `json:"vehicle_kg"`
	Battery     battery.Pack `json:"battery"` // when new
	SeparationM float64      `json:"separation_m"`
	RollM       float64      `json:"roll_m"` // from the start of the runway to the first exit that a landing can take
}

// Settings are the vehicles and the rules that they work by.
type Settings struct {
	Classes  []Class          `json:"classes"` // from light to heavy
	Traction battery.Traction `json:"traction"`
	Health   float64          `json:"health"` // the share of their capacity that the batteries still have

	Charging   Charging `json:"charging"`
	MinChargeS float64  `json:"min_charge_s"` // under Partial
	FullByS    float64  `json:"full_by_s"`    // the time next morning by which all are back and full

	DriveKmh           float64 `json:"drive_kmh"` // of a vehicle alone
	MinKmh             float64 `json:"min_kmh"`   // of a tow
	AccelerationMPerS2 float64 `json:"acceleration_m_per_s2"`

	CoolS       float64 `json:"cool_s"` // of the engines after landing
	ConnectS    float64 `json:"connect_s"`
	PushBackS   float64 `json:"push_back_s"`
	DisconnectS float64 `json:"disconnect_s"`
	WarmS       float64 `json:"warm_s"` // of the engines before take-off
	// TaxiInS is how long before its in-block time an arrival lands, where a table gives only that.
	TaxiInS float64 `json:"taxi_in_s,omitempty"`

	// SidewaysMPerS2 limits the acceleration in bends. With it, a tow also starts
	// from rest and ends there. Zero is for neither.
	SidewaysMPerS2 float64 `json:"sideways_m_per_s2,omitempty"`
	// MaxTurnDeg is the sharpest turn, by [airport.Line.Turn]; zero for any.
	MaxTurnDeg float64 `json:"max_turn_deg,omitempty"`
	// DriveEfficiency is the share of a battery's energy that reaches the wheels.
	// Zero counts the rolling resistance alone, with no losses and no starting.
	DriveEfficiency float64 `json:"drive_efficiency,omitempty"`
	// ChargerEfficiency is the share of the grid's energy that reaches a battery; zero for all.
	ChargerEfficiency float64 `json:"charger_efficiency,omitempty"`

	// The limits on charging. Zero is for none.
	ReserveShare float64 `json:"reserve_share,omitempty"` // of its capacity, below which no battery falls
	Plugs        int     `json:"plugs,omitempty"`         // at each charger
	SiteKW       float64 `json:"site_kw,omitempty"`       // that all chargers together draw from the grid
}

// DefaultSettings are the study's vehicles and times, with partial charging and no
// limits on it. The figures for bends and losses are typical ones.
func DefaultSettings() Settings {
	return Settings{
		Classes: []Class{
			{"narrow", 130_000, 42.5, 15_000, battery.Tapered(400, 100), 40, 1500},
			{"wide", 360_000, 37, 35_000, battery.Tapered(1250, 350), 50, 1900},
			{"heavy", 1_000_000, 37, 50_000, battery.Tapered(3200, 500), 60, 2200},
		},
		Traction: battery.TaxiwayTraction(), Health: 1,
		Charging: Partial, MinChargeS: 3600, FullByS: 6 * 3600,
		DriveKmh: 30, MinKmh: 5, AccelerationMPerS2: 0.5,
		CoolS: 180, ConnectS: 60, PushBackS: 120, DisconnectS: 60, WarmS: 300, TaxiInS: 600,
		SidewaysMPerS2: 1, MaxTurnDeg: 120, DriveEfficiency: 0.9, ChargerEfficiency: 0.95,
	}
}

// Pack is the battery of a class at its health, charged as the policy does.
func (s Settings) Pack(class int) battery.Pack {
	pack := s.Classes[class].Battery.Aged(s.Health)
	if s.Charging == Full {
		return battery.Linear(pack.CapacityKWh, pack.ChargeKW)
	}
	return pack
}

// ReserveKWh is the charge below which no battery of a class may fall.
func (s Settings) ReserveKWh(class int) float64 { return s.ReserveShare * s.Pack(class).CapacityKWh }

// FromGrid is the energy or power that the grid gives for some that a battery gets.
func (s Settings) FromGrid(charged float64) float64 { return charged / cmp.Or(s.ChargerEfficiency, 1) }

// Class finds a class by name.
func (s Settings) Class(name string) (int, error) {
	names := make([]string, len(s.Classes))
	for class := range s.Classes {
		names[class] = s.Classes[class].Name
	}
	if class := slices.Index(names, name); class >= 0 {
		return class, nil
	}
	return 0, data.Invalidf("there is no class %q: choose from %v", name, names)
}

// Validate reports the first setting that is out of range.
func (s Settings) Validate() error {
	if !slices.Contains([]Charging{Night, Full, Partial}, s.Charging) {
		return data.Invalidf("charging is %q: want night, full or partial", s.Charging)
	}
	if len(s.Classes) == 0 {
		return data.Invalidf("there is no class of vehicle")
	}
	const hourS, dayS = 3600, 24 * 3600
	errs := []error{
		between("health", s.Health, 0.01, 1),
		between("the rolling resistance", s.Traction.Rolling, 1e-4, 1),
		between("the speed that doubles the resistance, in km/h,", s.Traction.DoublingKmh, 1, 1e6),
		between("the minimum charging time, in seconds,", s.MinChargeS, 0, dayS),
		between("the time by which batteries are full, in seconds,", s.FullByS, 0, dayS),
		between("the driving speed, in km/h,", s.DriveKmh, 1, 200),
		between("the lowest towing speed, in km/h,", s.MinKmh, 0.1, 200),
		between("the acceleration, in m/s²,", s.AccelerationMPerS2, 0.01, 10),
		between("the sideways acceleration, in m/s²,", cmp.Or(s.SidewaysMPerS2, 1), 0.01, 10),
		between("the sharpest turn, in degrees,", cmp.Or(s.MaxTurnDeg, 180), 30, 180),
		between("the drive's efficiency", cmp.Or(s.DriveEfficiency, 1), 0.1, 1),
		between("the charger's efficiency", cmp.Or(s.ChargerEfficiency, 1), 0.1, 1),
		between("the reserve, as a share of the capacity,", s.ReserveShare, 0, 0.9),
		between("the number of plugs", float64(s.Plugs), 0, 1e4),
		between("the site's power, in kW,", cmp.Or(s.SiteKW, 1), 1, 1e7),
	}
	for _, timeS := range []float64{s.CoolS, s.ConnectS, s.PushBackS, s.DisconnectS, s.WarmS, s.TaxiInS} {
		errs = append(errs, between("a handling time, in seconds,", timeS, 0, hourS))
	}
	lighterKg := 0.0
	for _, c := range s.Classes {
		errs = append(errs,
			between(c.Name+": the largest mass, in kg,", c.UpToKg, lighterKg+1, 1e7),
			between(c.Name+": the top speed, in km/h,", c.TopKmh, s.MinKmh, 200),
			between(c.Name+": the vehicle's mass, in kg,", c.VehicleKg, 100, 1e6),
			between(c.Name+": the battery, in kWh,", c.Battery.CapacityKWh, 1, 1e5),
			between(c.Name+": the charging power, in kW,", c.Battery.ChargeKW, 1, 1e5),
			between(c.Name+": the charge at which the power drops", c.Battery.TaperFrom, 0, 1),
			between(c.Name+": the share of the power after the drop", c.Battery.TaperPower, 0.01, 1),
			between(c.Name+": the separation, in m,", c.SeparationM, 1, 1000),
			between(c.Name+": the landing roll, in m,", c.RollM, 0, 10_000))
		lighterKg = c.UpToKg
	}
	return cmp.Or(errs...)
}

func between(name string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	return data.Invalidf("%s is %.10g: want %.10g to %.10g", name, value, low, high)
}

// Duration converts seconds, in which plans count, to a duration.
func Duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

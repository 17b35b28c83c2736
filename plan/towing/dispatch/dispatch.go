// Package dispatch chooses which flights a fixed fleet tows while their times
// keep changing, so as to save the most.
//
// Every few minutes a planner gives each vehicle a path of flights up to the end
// of the day. In between, each vehicle follows a simple rule. [Scenario.Replay]
// plays a past day through in this way, and [Scenario.Advise] takes one step of it
// for a fleet at work. Tows take their unhindered time.
package dispatch

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing"
)

// MaxVehicles is the largest fleet that is dispatched.
const MaxVehicles = 500

// Planner says what a plan believes of the flights' times.
type Planner string

// The planners.
const (
	Oracle     Planner = "oracle"     // knows every actual time, plans once, and keeps no departure waiting
	Point      Planner = "point"      // believes the latest estimate
	Stochastic Planner = "stochastic" // adds the errors that estimates have had
)

// Costs are the prices by which a tow's saving is counted.
type Costs struct {
	FuelEURPerL          float64 `json:"fuel_eur_per_l"`
	FuelKgPerL           float64 `json:"fuel_kg_per_l"`
	CO2EURPerT           float64 `json:"co2_eur_per_t"`
	CO2PerFuel           float64 `json:"co2_per_fuel"` // by mass
	ElectricityEURPerKWh float64 `json:"electricity_eur_per_kwh"`
	DelayEURPerMin       float64 `json:"delay_eur_per_min"` // of a departure that waits for its vehicle
}

// DefaultCosts are the study's.
func DefaultCosts() Costs {
	return Costs{FuelEURPerL: 1.20, FuelKgPerL: 0.8, CO2EURPerT: 90, CO2PerFuel: 3.16, ElectricityEURPerKWh: 0.25, DelayEURPerMin: 90}
}

// fuelEURPerKg includes the price of the fuel's CO2.
func (c Costs) fuelEURPerKg() float64 {
	return c.FuelEURPerL/c.FuelKgPerL + c.CO2PerFuel*c.CO2EURPerT/1000
}

// Terms are what all replays of a day share, besides the day itself.
type Terms struct {
	Costs Costs `json:"costs"`
	Feed  Feed  `json:"feed"`
	// FreezeS is how long before its estimated time a departure must know
	// whether it is towed.
	FreezeS float64 `json:"freeze_s"`
}

// DefaultTerms have the schedule as the only estimate, actual times known 30
// minutes ahead, and departures frozen 45 minutes ahead.
func DefaultTerms() Terms {
	return Terms{Costs: DefaultCosts(), Feed: Feed{NoticeS: 30 * 60}, FreezeS: 45 * 60}
}

// Scenario is a day to dispatch. Its tows must all be of one class: see [towing.Day.Only].
type Scenario struct {
	Day *towing.Day
	Terms
	// Errors are what the stochastic planner has learned. Without them it
	// knows only that a flight which has not been announced is still to come.
	Errors *Errors
}

// Options say how a day is dispatched.
type Options struct {
	Planner  Planner
	Vehicles int
	Replan   time.Duration // between plans; zero for 5 minutes
	Seed     uint64
	// Solver, if not nil, improves each plan as a MILP.
	Solver *mip.Solver
	// TimeLimit bounds each solve. Without it, a number of nodes does.
	TimeLimit time.Duration
}

func (s *Scenario) validate() error {
	if s.Day == nil || len(s.Day.Tows) == 0 {
		return data.Invalidf("there is no flight to dispatch")
	}
	if err := s.Day.Validate(); err != nil {
		return err
	}
	const dayS = 24 * 3600
	c := s.Costs
	amounts := []float64{c.FuelEURPerL, c.FuelKgPerL, c.CO2EURPerT, c.CO2PerFuel, c.ElectricityEURPerKWh, c.DelayEURPerMin}
	switch {
	case slices.ContainsFunc(s.Day.Tows, func(tow towing.Tow) bool { return tow.Class != s.Day.Tows[0].Class }):
		return data.Invalidf("a dispatch is for one class of vehicle, and the day has several")
	case slices.ContainsFunc(amounts, func(x float64) bool { return !(x >= 0 && x <= 1e4) }) || c.FuelKgPerL == 0 || c.DelayEURPerMin == 0:
		return data.Invalidf("prices must be from 0 to 10000, and the cost of delay above 0")
	case !(s.FreezeS >= 0 && s.FreezeS <= dayS && s.Feed.NoticeS >= 0 && s.Feed.NoticeS <= dayS):
		return data.Invalidf("the freeze and the notice must be from 0 to 24 hours")
	case s.Feed.Updates != nil && len(s.Feed.Updates) != len(s.Day.Tows):
		return data.Invalidf("the feed is not that of the day's tows")
	}
	return nil
}

func (o *Options) settle() error {
	o.Replan = cmp.Or(o.Replan, 5*time.Minute)
	switch {
	case !slices.Contains([]Planner{Oracle, Point, Stochastic}, o.Planner):
		return data.Invalidf("there is no planner %q: want oracle, point or stochastic", o.Planner)
	case o.Vehicles < 1 || o.Vehicles > MaxVehicles:
		return data.Invalidf("a fleet of %d: want 1 to %d vehicles", o.Vehicles, MaxVehicles)
	case o.Replan < time.Minute || o.Replan%time.Minute != 0:
		return data.Invalidf("the time between plans is %v: want whole minutes", o.Replan)
	}
	return nil
}

// startS is when a replay begins: well before the first scheduled flight's freeze.
func (s *Scenario) startS() float64 {
	const leadS = 2 * 3600
	first := slices.MinFunc(s.Day.Tows, func(a, b towing.Tow) int { return cmp.Compare(a.ScheduledS, b.ScheduledS) })
	return math.Floor((first.ScheduledS-s.FreezeS-leadS)/3600) * 3600
}

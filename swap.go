package voltplan

import (
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/swap"
)

// SwapOptions are what both swap jobs take. Flights and Airports must be given.
type SwapOptions struct {
	// Flights is the table of legs, and Airports that of their airports.
	Flights, Airports string
	// Hubs are the airports at which batteries are swapped, or one number for so
	// many of the busiest; none for the busiest 7.
	Hubs []string

	// These four choose and read the legs, as in [flights.LegOptions].
	Airlines, Exclude []string
	TimeZone          string
	KeepShuttles      bool

	// MinTurn is the shortest turnaround when legs without a tail are chained; nil for 10 minutes.
	MinTurn *time.Duration
	// Traffic scales the hubs' flights; nil for 1.
	Traffic *float64

	// Aircraft flies every leg; nil for [battery.Alice].
	Aircraft *battery.Aircraft
	// RangeKm resizes its battery to fly so far when new; nil keeps the battery.
	RangeKm *float64
	// Rules are the station's; nil for [swap.DefaultRules]. The power into one
	// battery is always that of Aircraft.
	Rules *swap.Rules

	// Tariff is the price of electricity by day and night; nil for [swap.DefaultTariff].
	Tariff *swap.TwoRate
	// Prices is a table of prices, such as an ENTSO-E download, in place of Tariff.
	Prices string
	// PricesFrom is the date whose prices the first day of flights gets, and so on.
	PricesFrom string
	// PriceArea picks the rows of one area, where Prices has several.
	PriceArea string

	Common
	Solving
}

// WithDefaults returns the options with every default filled in.
func (o SwapOptions) WithDefaults() SwapOptions {
	if len(o.Hubs) == 0 {
		o.Hubs = []string{"7"}
	}
	orDefault(&o.MinTurn, 10*time.Minute)
	orDefault(&o.Traffic, 1)
	orDefault(&o.Aircraft, battery.Alice())
	whenNew := *o.Aircraft
	whenNew.Health = 1
	orDefault(&o.RangeKm, whenNew.RangeKm())
	orDefault(&o.Rules, swap.DefaultRules())
	orDefault(&o.Tariff, swap.DefaultTariff())
	o.Common.setDefaults()
	o.Solving.setDefaults()
	return o
}

// SwapAccount is the part of every swap result that says what became of the timetable.
type SwapAccount struct {
	Legs      SwapLegs `json:"legs"`
	Simulated bool     `json:"simulated"`
	// Times is "scheduled" or "actual" where the file has both, and else empty.
	Times string `json:"times"`

	Timetable flights.Timetable `json:"-"`
	Network   *swap.Network     `json:"-"`
	Rules     swap.Rules        `json:"-"`
	Remarks
}

// SwapLegs counts the legs of a timetable.
type SwapLegs struct {
	Read      int `json:"read"`
	Skipped   int `json:"skipped"`   // rows besides those read, which cannot be flown
	Dropped   int `json:"dropped"`   // as beyond the aircraft's range
	Merged    int `json:"merged"`    // into direct flights, for the same reason
	Rotations int `json:"rotations"` // made up for legs without a tail number
	Gaps      int `json:"gaps"`      // in the tails' records
}

package swap

import (
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/models/battery"
)

// Limits on a problem's size.
const (
	maxSwapsPerDay = 1000   // arrivals, and departures, at one hub
	maxDays        = 3660   // from the first flight to the last
	maxSpares      = 10_000 // at one hub

	maxAmount = 1e9 // of any power, energy or price, so that sums stay exact enough
)

// Problem is one day at one hub of a given size.
type Problem struct {
	Day   Day   `json:"day"`
	Size  Size  `json:"size"`
	Rules Rules `json:"rules"`
}

// Size is what a hub buys.
type Size struct {
	PowerKW float64 `json:"power_kw"`
	Spares  int     `json:"spares"`
}

// Day is the traffic of one hub from 03:00 local time to the next 03:00.
type Day struct {
	Hub   string    `json:"hub"`
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
	// Overnight counts the aircraft that begin here, with full batteries.
	Overnight  int         `json:"overnight"`
	Arrivals   []Arrival   `json:"arrivals,omitempty"`   // in order of time
	Departures []Departure `json:"departures,omitempty"` // in order of time
	// PricesEURPerKWh has a price for each time step.
	PricesEURPerKWh []float64 `json:"prices_eur_per_kwh"`
	// Fragment marks a day that has only the small hours before a timetable's first
	// date, or only the landings after its last. These stand in for what the other
	// end lacks, so their cost counts in a mean, and the day does not.
	Fragment bool `json:"fragment,omitempty"`
}

// CountDays is the number by which a sum over some days is divided for its mean.
func CountDays(days []Day) int {
	whole := 0
	for _, d := range days {
		if !d.Fragment {
			whole++
		}
	}
	return max(whole, 1)
}

// Date is the day's date, as 2006-01-02.
func (d Day) Date() string { return d.Start.Format(time.DateOnly) }

// Arrival is a flight that brings a battery to be charged.
type Arrival struct {
	Flight   string    `json:"flight"`
	Aircraft string    `json:"aircraft"`
	From     string    `json:"from"`
	Time     time.Time `json:"time"`
	LacksKWh float64   `json:"lacks_kwh"`
}

// Departure is a flight that needs a full battery.
type Departure struct {
	Flight   string    `json:"flight"`
	Aircraft string    `json:"aircraft"`
	To       string    `json:"to"`
	Time     time.Time `json:"time"`
}

// Rules say how a station works, and what falling short costs.
type Rules struct {
	StepMin            int         `json:"step_min"`  // at least 5, and divides an hour
	MoveMin            float64     `json:"move_min"`  // between stand and station, each way
	ChargeKW           float64     `json:"charge_kw"` // into one battery
	UnchargedEURPerKWh float64     `json:"uncharged_eur_per_kwh"`
	DelayRates         []DelayRate `json:"delay_rates"`
	// MaxDelayMin, unless nil, is a delay that no departure may exceed.
	MaxDelayMin *float64 `json:"max_delay_min,omitempty"`
}

// DelayRate is what each minute of a flight's delay beyond AfterMin costs, on
// top of the other rates.
type DelayRate struct {
	AfterMin  float64 `json:"after_min"`
	EURPerMin float64 `json:"eur_per_min"`
}

// DefaultRules returns the study's station and delay costs.
func DefaultRules() Rules {
	return Rules{
		StepMin: 15, MoveMin: 30, ChargeKW: battery.Alice().ChargeKW, UnchargedEURPerKWh: 5,
		DelayRates: []DelayRate{{0, 9.05}, {45, 10.90}, {75, 10.95}},
	}
}

// Step is the length of a time step.
func (r Rules) Step() time.Duration { return time.Duration(r.StepMin) * time.Minute }

// Move is the time that a battery takes between stand and station.
func (r Rules) Move() time.Duration { return time.Duration(r.MoveMin * float64(time.Minute)) }

// amount is a named quantity that must be a number from 0 up.
type amount struct {
	name  string
	value float64
}

func validateAmounts(amounts ...amount) error {
	for _, a := range amounts {
		if !(a.value >= 0 && a.value <= maxAmount) {
			return data.Invalidf("%s is %g, and must be from 0 to %g", a.name, a.value, maxAmount)
		}
	}
	return nil
}

func (r Rules) validate() error {
	switch {
	case r.StepMin < 5 || 60%r.StepMin != 0:
		return data.Invalidf("the time step is %d min, and must be 5, 6, 10, 12, 15, 20, 30 or 60", r.StepMin)
	case !(r.ChargeKW >= 1):
		return data.Invalidf("a battery's charging power is %g kW, and must be at least 1", r.ChargeKW)
	case r.MoveMin > 12*60:
		return data.Invalidf("the moving time is %g min, and must be at most 720", r.MoveMin)
	}
	amounts := []amount{{"the moving time", r.MoveMin}, {"a battery's charging power", r.ChargeKW}, {"the cost of uncharged energy", r.UnchargedEURPerKWh}}
	for _, rate := range r.DelayRates {
		amounts = append(amounts, amount{"a delay cost", rate.EURPerMin}, amount{"the start of a delay cost", rate.AfterMin})
	}
	if r.MaxDelayMin != nil {
		amounts = append(amounts, amount{"the longest delay", *r.MaxDelayMin})
	}
	return validateAmounts(amounts...)
}

func (p Problem) validate() error {
	if err := p.Rules.validate(); err != nil {
		return err
	}
	if p.Size.Spares < 0 || p.Size.Spares > maxSpares {
		return data.Invalidf("%d spares: there must be from 0 to %d", p.Size.Spares, maxSpares)
	}
	if err := validateAmounts(amount{"the hub's power", p.Size.PowerKW}); err != nil {
		return err
	}
	return p.Day.validate(p.Rules)
}

func (d Day) validate(r Rules) error {
	fault := func(format string, args ...any) error {
		return data.Invalidf("%s on %s: "+format, append([]any{d.Hub, d.Date()}, args...)...)
	}
	length, swaps := d.End.Sub(d.Start), max(len(d.Arrivals), len(d.Departures), d.Overnight)
	outside := func(t time.Time) bool { return t.Before(d.Start) || !t.Before(d.End) }
	switch {
	case length <= 0 || length > 26*time.Hour || length != time.Duration(len(d.PricesEURPerKWh))*r.Step():
		return fault("a day of %v needs a price for each whole step of %d min, and has %d", length, r.StepMin, len(d.PricesEURPerKWh))
	case swaps > maxSwapsPerDay:
		return fault("%d swaps are more than the limit of %d a day", swaps, maxSwapsPerDay)
	case d.Overnight < 0:
		return fault("%d aircraft stay overnight", d.Overnight)
	case !slices.IsSortedFunc(d.Departures, func(a, b Departure) int { return a.Time.Compare(b.Time) }):
		return fault("the departures are not in order of time")
	case slices.ContainsFunc(d.Departures, func(f Departure) bool { return outside(f.Time) }):
		return fault("a departure lies outside the day")
	}
	for _, a := range d.Arrivals {
		if outside(a.Time) || !(a.LacksKWh >= 0 && a.LacksKWh <= maxAmount) {
			return fault("arrival %s at %v lacking %g kWh cannot be part of this day", a.Flight, a.Time, a.LacksKWh)
		}
	}
	for _, price := range d.PricesEURPerKWh {
		if !(math.Abs(price) <= maxAmount) || price > r.UnchargedEURPerKWh {
			return fault("electricity at %g € a kWh costs more than leaving it uncharged (%g): divide a price per MWh by 1000, or else raise `UnchargedEURPerKWh`", price, r.UnchargedEURPerKWh)
		}
	}
	return nil
}

package towing

import (
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/notice"
)

// MaxTows is the most tows that a day may have: about twice the busiest airport's.
const MaxTows = 5000

// How far a flight's times may be from the start of its day.
const (
	maxScheduledS = 3 * 24 * 3600
	maxActualS    = 35 * 24 * 3600
)

// Day is the input of every towing plan.
type Day struct {
	Start    time.Time        `json:"start"` // midnight
	Settings Settings         `json:"settings"`
	Airport  *airport.Network `json:"airport"`
	Stops    []airport.Stop   `json:"stops"`    // where tows begin and end, and the chargers
	Chargers []int            `json:"chargers"` // as indices of Stops; the first is the depot
	Tows     []Tow            `json:"tows"`     // by time
	Untowed  []Untowed        `json:"untowed"`
	Assigned Assigned         `json:"assigned"`
	Warnings []string         `json:"warnings"`
	Notices  notice.List      `json:"-"` // the warnings, with their codes
	// Version1 marks the day of a stored plan of that version. It is held to its
	// own rules: separation only at shared nodes, and nights at the depot.
	Version1 bool `json:"-"`
}

// Tow is the move of one aircraft between its stand and its runway.
type Tow struct {
	Flight  string `json:"flight"`
	Arrival bool   `json:"arrival"`
	Type    string `json:"type"`
	Runway  string `json:"runway"`
	Class   int    `json:"class"`
	// TimeS is the time of landing or off-block: the actual one where it is
	// known, and else ScheduledS.
	TimeS          float64 `json:"time_s"`
	ScheduledS     float64 `json:"scheduled_s"`
	Actual         bool    `json:"actual"` // whether TimeS is an actual time
	MassKg         float64 `json:"mass_kg"`
	IdleFuelKgPerS float64 `json:"idle_fuel_kg_per_s"`
	From           int     `json:"from"` // an index of Day.Stops
	To             int     `json:"to"`
	Path           []int   `json:"path"`             // indices of the airport's links
	SpanM          float64 `json:"span_m,omitempty"` // of the wings
}

// Untowed is a movement that could not be made a tow.
type Untowed struct {
	Flight string `json:"flight"`
	Reason string `json:"reason"`
}

// Assigned counts the tows whose stand or runway was chosen by rule.
type Assigned struct {
	Stands   int  `json:"stands"`
	Runways  int  `json:"runways"`
	Chargers bool `json:"chargers"` // whether the chargers were placed by rule
}

// Time is the clock time of a number of seconds into the day.
func (d *Day) Time(seconds float64) time.Time { return d.Start.Add(Duration(math.Round(seconds))) }

// ClockS is how far into the day the clock shows a time, which may be past 24:00.
// The two differ on the days when the clocks change.
func (d *Day) ClockS(clock time.Duration) float64 {
	year, month, day := d.Start.Date()
	return time.Date(year, month, day, 0, 0, int(clock.Seconds()), 0, d.Start.Location()).Sub(d.Start).Seconds()
}

// DeadlineS is when every vehicle must be at a charger and full.
func (d *Day) DeadlineS() float64 { return d.ClockS(24*time.Hour + Duration(d.Settings.FullByS)) }

// Homes are the chargers at which a vehicle may spend the night.
func (d *Day) Homes() []int {
	if d.Version1 {
		return d.Chargers[:1]
	}
	return d.Chargers
}

// ClearanceM is the least distance between two moving tows: the larger of their
// separations, or their half wingspans added if that is more.
func (d *Day) ClearanceM(a, b Tow) float64 {
	return max(d.Settings.Classes[a.Class].SeparationM, d.Settings.Classes[b.Class].SeparationM, (a.SpanM+b.SpanM)/2)
}

// Landed is a movement with the times of its landing in place of any at its stand.
func (s Settings) Landed(m flights.Movement) flights.Movement {
	if m.Arrival && m.ScheduledInBlock {
		m.Scheduled = m.Scheduled.Add(-Duration(s.TaxiInS))
	}
	if m.Arrival && m.ActualInBlock && !m.Actual.IsZero() {
		m.Actual = m.Actual.Add(-Duration(s.TaxiInS))
	}
	m.ScheduledInBlock, m.ActualInBlock = false, false
	return m
}

// ReadyS is the earliest time at which a tow can start to move along its path:
// when an arrival is connected, or a departure is pushed back.
func (d *Day) ReadyS(tow Tow) float64 {
	if tow.Arrival {
		return tow.TimeS + d.Settings.CoolS + d.Settings.ConnectS
	}
	return tow.TimeS + d.Settings.PushBackS
}

// HandlingS is how long a vehicle is with the aircraft before the tow starts to move.
func (d *Day) HandlingS(tow Tow) float64 {
	if tow.Arrival {
		return d.Settings.ConnectS
	}
	return d.Settings.ConnectS + d.Settings.PushBackS
}

// Nodes lists the nodes that a tow passes, from pick-up to drop-off.
func (d *Day) Nodes(tow Tow) []int {
	nodes := []int{d.Stops[tow.From].Node}
	for i, link := range tow.Path {
		nodes = append(nodes, d.Airport.Links[link].Other(nodes[i]))
	}
	return nodes
}

// LengthM is the length of a tow's path.
func (d *Day) LengthM(tow Tow) (lengthM float64) {
	for _, link := range tow.Path {
		lengthM += d.Airport.Links[link].LengthM
	}
	return lengthM
}

// RoadsM gives the distance by road from each stop to each other.
func (d *Day) RoadsM() [][]float64 { return roadsBetween(d.Airport, d.Stops) }

func roadsBetween(network *airport.Network, stops []airport.Stop) [][]float64 {
	roadsM := make([][]float64, len(stops))
	for from := range stops {
		tree := network.DrivesFrom(stops[from].Node)
		roadsM[from] = make([]float64, len(stops))
		for to := range stops {
			roadsM[from][to] = tree.LengthM(stops[to].Node)
		}
	}
	return roadsM
}

// Only returns the day with just the tows of one class.
func (d *Day) Only(class int) *Day {
	only := *d
	only.Tows = slices.DeleteFunc(slices.Clone(d.Tows), func(tow Tow) bool { return tow.Class != class })
	return &only
}

// Validate reports a day whose parts do not fit together, such as one from a
// damaged file: every tow must follow open taxiways from its one stop to the other.
func (d *Day) Validate() error {
	if err := d.Settings.Validate(); err != nil {
		return err
	}
	if d.Airport == nil || len(d.Chargers) == 0 || len(d.Tows) > MaxTows || len(d.Stops) > 3*MaxTows {
		return data.Invalidf("a day needs an airport, a depot, and at most %d tows", MaxTows)
	}
	nodes := len(d.Airport.Nodes)
	badLink := func(l airport.Link) bool {
		return outside(l.From, nodes) || outside(l.To, nodes) || !(l.LengthM > 0 && l.LimitKmh >= 0)
	}
	if slices.ContainsFunc(d.Airport.Links, badLink) ||
		slices.ContainsFunc(d.Stops, func(s airport.Stop) bool { return outside(s.Node, nodes) }) ||
		slices.ContainsFunc(d.Chargers, func(stop int) bool { return outside(stop, len(d.Stops)) }) {
		return data.Invalidf("the airport has a link, stop or charger that is not on its map")
	}
	for _, tow := range d.Tows {
		if !(math.Abs(tow.ScheduledS) <= maxScheduledS && math.Abs(tow.TimeS) <= maxActualS) {
			return data.Invalidf("%s is not on the day of the other flights", tow.Flight)
		}
		if !d.leads(tow) || outside(tow.Class, len(d.Settings.Classes)) || !(tow.MassKg > 0 && tow.SpanM >= 0) {
			return data.Invalidf("%s has no class, no mass, or no path along the taxiways between its stops", tow.Flight)
		}
	}
	return nil
}

func (d *Day) leads(tow Tow) bool {
	if outside(tow.From, len(d.Stops)) || outside(tow.To, len(d.Stops)) || len(tow.Path) == 0 {
		return false
	}
	node := d.Stops[tow.From].Node
	for _, id := range tow.Path {
		if outside(id, len(d.Airport.Links)) {
			return false
		}
		link := d.Airport.Links[id]
		if open := link.Taxiway && link.Fits(tow.SpanM) && (link.From == node || link.To == node && !link.OneWay); !open {
			return false
		}
		node = link.Other(node)
	}
	return node == d.Stops[tow.To].Node
}

func outside(index, length int) bool { return index < 0 || index >= length }

package swap

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/notice"
)

// NetworkOptions say who flies a timetable, and where batteries are swapped.
type NetworkOptions struct {
	Aircraft battery.Aircraft
	Hubs     []string
	// MinTurn is the least time on the ground between two legs that are chained
	// for want of tail numbers.
	MinTurn time.Duration
}

// Network is a timetable as electric aircraft fly it.
type Network struct {
	Hubs      []flights.Airport
	Flights   []Flight // in order of departure
	Changes   []Change // likewise
	Legs      int      // in the timetable
	Rotations int      // made up for legs without a tail number
	Gaps      int      // in the tails' records
	Warnings  []string
	Notices   notice.List // the warnings, with their codes

	first, last time.Time   // operating days
	fragments   []time.Time // those of the two that are no whole day: see [Day]
	fullKWh     float64
	options     NetworkOptions
	timetabled  [][]flights.Leg // by rotation
	flown       [][]Flight      // likewise
}

// Busiest returns the codes of the n airports with the most departures, or of
// all if there are fewer.
func Busiest(legs []flights.Leg, n int) []string {
	departures := map[string]int{}
	for _, leg := range legs {
		departures[leg.From.Code]++
	}
	codes := slices.SortedFunc(maps.Keys(departures), func(a, b string) int {
		return cmp.Or(departures[b]-departures[a], cmp.Compare(a, b))
	})
	return codes[:min(max(n, 0), len(codes))]
}

// NewNetwork follows each aircraft through its legs. It leaves a hub full, and
// tops up for as long as it stands elsewhere. Where it cannot fly a leg with its
// reserve intact it skips a stop, and where that does not help the leg is dropped.
// Airports without a time zone are taken to be in UTC.
func NewNetwork(legs []flights.Leg, opt NetworkOptions) (*Network, error) {
	if err := opt.validate(); err != nil {
		return nil, err
	}
	legs = slices.Clone(legs)
	slices.SortStableFunc(legs, func(a, b flights.Leg) int { return a.Departure.Compare(b.Departure) })
	n := &Network{Legs: len(legs), fullKWh: opt.Aircraft.Pack().CapacityKWh, options: opt}
	if err := n.survey(legs, opt.Hubs); err != nil {
		return nil, err
	}
	if tailsAreTypes(legs) {
		n.Notices.Addf("tails-ignored", "", "the tail numbers are ignored, since many are in the air twice at once; name the right column with `Columns` tail=NAME")
		for i := range legs {
			legs[i].Tail = ""
		}
	}
	n.Rotations = chain(legs, opt.MinTurn)
	n.timetabled, n.Gaps = rotations(legs)
	n.flyAll()
	n.Flights = slices.Concat(n.flown...)
	slices.SortStableFunc(n.Flights, func(a, b Flight) int { return a.Departure.Compare(b.Departure) })
	slices.SortStableFunc(n.Changes, func(a, b Change) int { return a.Departure.Compare(b.Departure) })
	if n.Gaps > 0 {
		n.Notices.Addf("tail-gaps", "", "%s a tail reappears at another airport or before it has landed, and starts again there with a full battery", words.Count(n.Gaps, "time"))
	}
	if len(n.Changes) > 0 {
		reach := fmt.Sprintf("%.0f km", opt.Aircraft.RangeKm())
		if opt.Aircraft.Health < 1 {
			reach += fmt.Sprintf(" at a health of %.3g", opt.Aircraft.Health)
		}
		n.Notices.Addf("legs-out-of-range", "", "with a range of %s, %d of %d legs are dropped and %d are merged into direct flights; `report.Save` lists them, and more hubs or range would keep more",
			reach, n.Dropped(), n.Legs, n.Merged())
	}
	n.warnOfLongHauls()
	n.Warnings = n.Notices.Messages()
	return n, nil
}

// warnOfLongHauls counts the direct flights that stand only for legs beyond the range.
func (n *Network) warnOfLongHauls() {
	inRange := func(leg flights.Leg) bool { return leg.DistanceKm() <= n.options.Aircraft.RangeKm() }
	var found []*Flight
	for i := range n.Flights {
		if f := &n.Flights[i]; len(f.timetabled) > 1 && !slices.ContainsFunc(f.timetabled, inRange) {
			found = append(found, f)
		}
	}
	if len(found) > 0 {
		f := found[0]
		n.Notices.Addf("long-hauls-merged", "", "the costs include %s in place of trips to a far airport and back, such as %s-%s for %s by way of %s; if nobody would fly those, `Exclude` the far flights",
			words.Count(len(found), "direct flight"), f.From.Code, f.To.Code, f.Flight, f.timetabled[0].To.Code)
	}
}

// flyAll follows every rotation through the network's hubs.
func (n *Network) flyAll() {
	n.flown, n.Changes = make([][]Flight, len(n.timetabled)), nil
	hubs := n.HubCodes()
	for i, rotation := range n.timetabled {
		var changes []Change
		n.flown[i], changes = fly(rotation, n.options.Aircraft, hubs)
		n.Changes = append(n.Changes, changes...)
	}
}

// HubCodes lists the codes of the hubs.
func (n *Network) HubCodes() []string {
	codes := make([]string, len(n.Hubs))
	for i, hub := range n.Hubs {
		codes[i] = hub.Code
	}
	return codes
}

// hubAt is the position of an airport among the hubs, or -1.
func (n *Network) hubAt(code string) int {
	for i := range n.Hubs {
		if n.Hubs[i].Code == code {
			return i
		}
	}
	return -1
}

// Retimed is the network of the same legs at other times, over the same days.
func (n *Network) Retimed(legs []flights.Leg) (*Network, error) {
	other, err := NewNetwork(legs, n.options)
	if err != nil {
		return nil, err
	}
	other.first, other.last, other.fragments = n.first, n.last, n.fragments
	return other, nil
}

// CapacityKWh is that of a new pack.
func (n *Network) CapacityKWh() float64 { return n.options.Aircraft.CapacityKWh }

// Merged counts the legs that are flown as part of a direct flight.
func (n *Network) Merged() int { return len(n.Changes) - n.Dropped() }

// Dropped counts the legs that are not flown in any form.
func (n *Network) Dropped() int {
	dropped := 0
	for _, c := range n.Changes {
		if c.FlownAs == "" {
			dropped++
		}
	}
	return dropped
}

func (opt NetworkOptions) validate() error {
	a := opt.Aircraft
	if err := validateAmounts(amount{"the battery's capacity", a.CapacityKWh}, amount{"the energy for take-off", a.TakeOffKWh},
		amount{"the reserve", a.ReserveKWh}, amount{"the energy per km", a.CruiseKWhPerKm}, amount{"the charging power", a.ChargeKW},
		amount{"the shortest turnaround", opt.MinTurn.Minutes()}); err != nil {
		return err
	}
	switch {
	case !(a.Health > 0 && a.Health <= 1):
		return data.Invalidf("the batteries' health is %g, and must be a fraction above 0 and at most 1", a.Health)
	case a.CruiseKWhPerKm == 0 || !(a.RangeKm() > 0):
		return data.Invalidf("a battery of %g kWh has no range after %g for take-off and %g of reserve, at %g kWh a km",
			a.Pack().CapacityKWh, a.TakeOffKWh, a.ReserveKWh, a.CruiseKWhPerKm)
	case len(opt.Hubs) == 0:
		return data.Invalidf("there must be at least one hub")
	}
	return nil
}

// survey finds the hubs and the span of days.
func (n *Network) survey(legs []flights.Leg, hubs []string) error {
	if len(legs) == 0 {
		return data.Invalidf("the timetable has no legs")
	}
	airports, dates := map[string]flights.Airport{}, map[time.Time]bool{}
	for i := range legs {
		leg := &legs[i]
		leg.From.Zone, leg.To.Zone = cmp.Or(leg.From.Zone, time.UTC), cmp.Or(leg.To.Zone, time.UTC)
		airports[strings.ToUpper(leg.From.Code)], airports[strings.ToUpper(leg.To.Code)] = leg.From, leg.To
		dates[dateOf(leg.Departure, leg.From)], dates[dateOf(leg.Arrival, leg.To)] = true, true
	}
	for _, code := range hubs {
		hub, ok := airports[strings.ToUpper(code)]
		if !ok {
			return data.Invalidf("no leg begins or ends at hub %q; the busiest airports are %s", code, strings.Join(Busiest(legs, 10), ", "))
		}
		if !slices.Contains(n.Hubs, hub) {
			n.Hubs = append(n.Hubs, hub)
		}
	}
	sorted := slices.SortedFunc(maps.Keys(dates), time.Time.Compare)
	n.first, n.last = sorted[0], sorted[len(sorted)-1]
	days := n.spanDays()
	if days > maxDays {
		return data.Invalidf("the legs run from %s to %s, which is more than the limit of %d days", n.first.Format(time.DateOnly), n.last.Format(time.DateOnly), maxDays)
	}
	if idle := days - len(dates); idle > 0 {
		n.Notices.Addf("days-without-flights", "", "%d of the %d days from %s to %s have no flights at all, and lower the mean cost of a day",
			idle, days, n.first.Format(time.DateOnly), n.last.Format(time.DateOnly))
	}
	n.findFragments(legs)
	n.warnOfMissingArrivals(legs)
	return nil
}

func (n *Network) findFragments(legs []flights.Leg) {
	if !slices.ContainsFunc(legs, func(leg flights.Leg) bool {
		return dateOf(leg.Departure, leg.From).Equal(n.first) && leg.Departure.In(leg.From.Zone).Day() == n.first.Day()
	}) {
		n.fragments = append(n.fragments, n.first)
	}
	if !slices.ContainsFunc(legs, func(leg flights.Leg) bool { return dateOf(leg.Departure, leg.From).Equal(n.last) }) {
		n.fragments = append(n.fragments, n.last)
	}
}

func (n *Network) warnOfMissingArrivals(legs []flights.Leg) {
	for _, hub := range n.Hubs {
		var departures, arrivals int
		for _, leg := range legs {
			if leg.From.Code == hub.Code {
				departures++
			} else if leg.To.Code == hub.Code {
				arrivals++
			}
		}
		if departures > 2*arrivals+1 {
			n.Notices.Addf("hub-lacks-arrivals", hub.Code, "%s has %d departures and only %d arrivals: each departure without one gets a full battery for nothing, so the hub looks too cheap", hub.Code, departures, arrivals)
		}
	}
}

// Span returns the first and last operating days, each as midnight UTC.
func (n *Network) Span() (first, last time.Time) { return n.first, n.last }

func (n *Network) index(date time.Time) int { return int(date.Sub(n.first) / (24 * time.Hour)) }

func (n *Network) spanDays() int { return n.index(n.last) + 1 }

// dayCount is [CountDays] of the network's days.
func (n *Network) dayCount() int { return max(n.spanDays()-len(n.fragments), 1) }

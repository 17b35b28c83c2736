package swap

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/models/battery"
)

// longestStop is the longest time on the ground that a direct flight may replace.
const longestStop = 3 * time.Hour

// Flight is a leg as the electric aircraft flies it.
type Flight struct {
	flights.Leg
	LeavesKWh, LandsKWh float64 // on board

	timetabled []flights.Leg // the legs that it stands for: several if it skips stops
	reason     string        // why it skips them
}

func (f *Flight) energyKWh() float64 { return f.LeavesKWh - f.LandsKWh }

// Change is a timetabled leg that is not flown as it stands.
type Change struct {
	Flight    string    `json:"flight"`
	Aircraft  string    `json:"aircraft"`
	From      string    `json:"from"`
	To        string    `json:"to"`
	Departure time.Time `json:"departure"`
	// FlownAs is the direct flight that replaces the leg, such as "BOO-TRD". It
	// is empty if the leg is dropped.
	FlownAs string `json:"flown_as"`
	Reason  string `json:"reason"`
}

// itinerary follows one rotation.
type itinerary struct {
	aircraft battery.Aircraft
	hubs     []string
	flown    []Flight
	dropped  []Change
}

// fly returns the flights that stand for a rotation, and the legs that change.
func fly(rotation []flights.Leg, aircraft battery.Aircraft, hubs []string) ([]Flight, []Change) {
	it := itinerary{aircraft: aircraft, hubs: hubs, flown: make([]Flight, 0, len(rotation))}
	for len(rotation) > 0 {
		rotation = rotation[it.advance(rotation):]
	}
	changes := it.dropped
	for _, f := range it.flown {
		if len(f.timetabled) > 1 {
			changes = append(changes, changed(f.timetabled, f.From.Code+"-"+f.To.Code, f.reason)...)
		}
	}
	return it.flown, changes
}

// advance deals with the next leg, and returns how many legs that used up.
func (it *itinerary) advance(ahead []flights.Leg) int {
	next := it.flight(len(it.flown), ahead[:1])
	if it.safe(next) {
		it.flown = append(it.flown, next)
		return 1
	}
	reason := fmt.Sprintf("%s-%s (%.0f km) needs %.0f kWh with the reserve, and %.0f are on board", next.From.Code, next.To.Code,
		next.DistanceKm(), next.LeavesKWh-next.LandsKWh+it.aircraft.ReserveKWh, next.LeavesKWh)

	// Skip the stops before it, going back no further than the last hub.
	legs := ahead[:1]
	for i := len(it.flown) - 1; i >= 0 && shortStop(it.flown[i].Leg, legs[0]); i-- {
		legs = slices.Concat(it.flown[i].timetabled, legs)
		if it.replace(i, legs, reason) {
			return 1
		}
		if slices.Contains(it.hubs, legs[0].From.Code) {
			break
		}
	}
	// Or skip the stop that it leads to.
	if len(ahead) > 1 && shortStop(ahead[0], ahead[1]) && it.replace(len(it.flown), ahead[:2], reason) {
		return 2
	}
	it.dropped = append(it.dropped, changed(ahead[:1], "", reason)...)
	return 1
}

func shortStop(last, next flights.Leg) bool {
	return follows(last, next) && next.Departure.Sub(last.Arrival) <= longestStop
}

// replace flies legs as one, in place of the flights from i on, if that is
// safe. Legs that end where they began are left out instead.
func (it *itinerary) replace(i int, legs []flights.Leg, reason string) bool {
	direct := it.flight(i, legs)
	switch {
	case direct.From.Code == direct.To.Code:
		it.flown, it.dropped = it.flown[:i], append(it.dropped, changed(legs, "", reason)...)
	case it.safe(direct):
		direct.reason = reason
		it.flown = append(it.flown[:i], direct)
	default:
		return false
	}
	return true
}

// flight flies legs directly after the first n flights. An aircraft is full at
// a hub, and wherever it starts or starts again.
func (it *itinerary) flight(n int, legs []flights.Leg) Flight {
	pack, last := it.aircraft.Pack(), legs[len(legs)-1]
	f := Flight{Leg: legs[0], LeavesKWh: pack.CapacityKWh, timetabled: legs}
	f.To, f.Arrival = last.To, last.Arrival
	if n > 0 && follows(it.flown[n-1].Leg, f.Leg) && !slices.Contains(it.hubs, f.From.Code) {
		f.LeavesKWh = pack.Charged(it.flown[n-1].LandsKWh, f.Departure.Sub(it.flown[n-1].Arrival))
	}
	f.LandsKWh = f.LeavesKWh - it.aircraft.FlightKWh(f.DistanceKm())
	return f
}

func (it *itinerary) safe(f Flight) bool { return f.LandsKWh >= it.aircraft.ReserveKWh-dustKWh }

func changed(legs []flights.Leg, flownAs, reason string) []Change {
	changes := make([]Change, len(legs))
	for i, l := range legs {
		changes[i] = Change{l.Flight, l.Tail, l.From.Code, l.To.Code, l.Departure, flownAs, reason}
	}
	return changes
}

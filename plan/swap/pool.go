package swap

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/flights"
	"github.com/voltplan/voltplan/models/battery"
)

// Pool is a hub's part of the network's packs, and the flying that they share.
type Pool struct {
	// Aircraft is how many packs are in aircraft: those that fly on the network's
	// busiest day, shared among the hubs by energy.
	Aircraft  float64
	KWhPerDay float64

	network *Network
	trips   [][]Flight
}

// trips splits the rotations into what is flown on one pack: up to a hub, or to
// where the aircraft starts again.
func (n *Network) trips() (trips [][]Flight) {
	for _, rotation := range n.flown {
		first := 0
		for i := range rotation {
			if _, _, goesOn := n.after(rotation, i); !goesOn || n.hubAt(rotation[i].To.Code) >= 0 {
				trips, first = append(trips, rotation[first:i+1]), i+1
			}
		}
	}
	return trips
}

// Pools has a pool for each hub. A trip belongs to the hub at which it ends, or
// else to the one that is nearest to its start.
func (n *Network) Pools() []Pool {
	pools, allKWh := slices.Repeat([]Pool{{network: n}}, len(n.Hubs)), 0.0
	for _, trip := range n.trips() {
		hub := n.hubAt(trip[len(trip)-1].To.Code)
		if hub < 0 {
			from := trip[0].From
			hub = n.hubAt(slices.MinFunc(n.Hubs, func(a, b flights.Airport) int { return cmp.Compare(from.DistanceKm(a), from.DistanceKm(b)) }).Code)
		}
		pools[hub].trips = append(pools[hub].trips, trip)
		for i := range trip {
			kWh := trip[i].energyKWh() / float64(n.dayCount())
			pools[hub].KWhPerDay += kWh
			allKWh += kWh
		}
	}
	aircraft := float64(n.Aircraft())
	for i := range pools {
		if allKWh > 0 {
			pools[i].Aircraft = aircraft * pools[i].KWhPerDay / allKWh
		}
	}
	return pools
}

// Aircraft is the most aircraft that fly on one day.
func (n *Network) Aircraft() (most int) {
	tails := map[time.Time]map[string]bool{}
	for _, f := range n.Flights {
		date := dateOf(f.Departure, f.From)
		if tails[date] == nil {
			tails[date] = map[string]bool{}
		}
		tails[date][f.Tail] = true
		most = max(most, len(tails[date]))
	}
	return most
}

// Duty is the life of one pack that takes its turn at every trip, in a pool with
// some spares. At a hub its charging is half done waitHours after it lands, and
// it rests full for all the time that is left over.
func (p Pool) Duty(spares, waitHours float64) battery.Duty {
	var d battery.Duty
	if len(p.trips) == 0 {
		return d
	}
	for _, trip := range p.trips {
		p.addTrip(&d, trip, waitHours)
	}
	days := (p.Aircraft + spares) * float64(p.network.dayCount())
	restHours, squeeze := 24*max(days-d.Days(), 0)/float64(len(p.trips)), min(days/d.Days(), 1)
	d.Levels = d.Levels[:0]
	for _, trip := range p.trips {
		p.addTrip(&d, trip, waitHours)
		d.Add(restHours, 1)
	}
	for i := range d.Levels {
		d.Levels[i].Hours *= squeeze // where the packs are too few to wait so long
	}
	return d
}

func (p Pool) addTrip(d *battery.Duty, trip []Flight, waitHours float64) {
	n := p.network
	aircraft := n.options.Aircraft
	share := func(kWh float64) float64 { return 1 - (n.fullKWh-kWh)/aircraft.CapacityKWh }
	if len(d.Levels) == 0 {
		d.Add(0, 1)
	}
	for i := range trip {
		f := &trip[i]
		d.Add(f.Arrival.Sub(f.Departure).Hours(), share(f.LandsKWh))
		kWh, takes, goesOn := n.after(trip, i)
		hours := takes.Hours()
		if n.hubAt(f.To.Code) >= 0 {
			hours = kWh / max(aircraft.ChargeKW, 1)
			d.Add(waitHours-hours/2, share(f.LandsKWh))
		}
		d.Add(hours, share(f.LandsKWh+kWh))
		if goesOn {
			d.Add((trip[i+1].Departure.Sub(f.Arrival) - takes).Hours(), share(f.LandsKWh+kWh))
		}
	}
}

// waitHours is the mean time from a landing until a kWh is put back.
func waitHours(days []Day, plans []Plan, r Rules) float64 {
	var kWh, kWhHours float64
	for i, p := range plans {
		for _, c := range p.Charges {
			middle := days[i].Start.Add(time.Duration(c.Step)*r.Step() + r.Step()/2)
			kWh += c.KWh
			kWhHours += c.KWh * middle.Sub(days[i].Arrivals[c.Battery].Time).Hours()
		}
	}
	return kWhHours / max(kWh, dustKWh)
}

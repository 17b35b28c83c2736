package synth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/airport"
	"github.com/voltplan/voltplan/data/flights"
)

// AirportTables are the nodes and edges of a made-up airport. Aircraft land on
// 27R, far to the north, and take off from 27L. Between the two lie three piers.
func AirportTables() (nodes, edges data.Sheet) {
	m := airportMap{
		nodes: data.Sheet{Name: "nodes", Header: []string{"id", "x", "y", "kind"}},
		edges: data.Sheet{Name: "edges", Header: []string{"from", "to", "kind", "one_way", "speed_kmh", "name"}},
	}
	m.line("runway", false, "09R/27L", 0, 0, 1500, 0, 3000, 0)
	m.line("runway", false, "09L/27R", -600, 2200, 0, 2200, 700, 2200, 2600, 2200)
	m.line("taxiway", true, "", 700, 2200, 400, 2000, -200, 2000)
	m.line("taxiway", true, "", 0, 2200, -200, 2000)
	m.line("taxiway", false, "", -200, 2000, -200, 1600, -200, 1200, -200, 800, -200, 200, 0, 200,
		400, 200, 800, 200, 1200, 200, 1500, 200, 1600, 200, 2000, 200, 2500, 200, 3000, 200, 3000, 0)
	m.line("taxiway", false, "", 0, 200, 0, 0)
	m.line("taxiway", false, "", 1500, 200, 1500, 0)
	for pier, x := range []float64{800, 1200, 1600} {
		m.line("apron", false, "", x, 200, x, 320, x, 400, x, 480, x, 560)
		for stand := range 8 {
			side := float64(stand%2*2 - 1)
			m.nodes.Rows = append(m.nodes.Rows, []any{fmt.Sprintf("%c%d", 'A'+pier, stand+1), x + 70*side, float64(320 + stand/2*80), "stand"})
		}
	}
	return m.nodes, m.edges
}

type airportMap struct{ nodes, edges data.Sheet }

// line adds edges through points given as x, y, x, y and so on.
func (m *airportMap) line(kind string, oneWay bool, name string, xy ...float64) {
	var speedKmh any
	if kind == "apron" {
		kind, speedKmh = "taxiway", 18
	}
	for i := 2; i < len(xy); i += 2 {
		m.edges.Rows = append(m.edges.Rows, []any{m.node(xy[i-2], xy[i-1]), m.node(xy[i], xy[i+1]), kind, oneWay, speedKmh, name})
	}
}

func (m *airportMap) node(x, y float64) any {
	i := slices.IndexFunc(m.nodes.Rows, func(row []any) bool { return row[1] == x && row[2] == y })
	if i < 0 {
		i = len(m.nodes.Rows)
		m.nodes.Rows = append(m.nodes.Rows, []any{fmt.Sprintf("n%d", i+1), x, y, "junction"})
	}
	return m.nodes.Rows[i][0]
}

// AirportTraffic describes made-up flights.
type AirportTraffic struct {
	Movements int
	Start     time.Time     // of the first wave
	Length    time.Duration // over which the waves of flights spread
	WideShare float64
	Stands    []airport.Stand // to draw from; without any, flights have no stand
}

// Flights draws arrivals and departures in waves about three hours apart.
// Arrivals are a little early on average, and departures have a long tail of delay.
func (t AirportTraffic) Flights(rng *rand.Rand) []flights.Movement {
	narrow := []string{"A320", "B738", "E190", "A21N", "BCS3"}
	movements := make([]flights.Movement, t.Movements)
	for i := range movements {
		m := flights.Movement{Flight: fmt.Sprintf("ZZ%d", 101+i), Arrival: i%2 == 0, Type: narrow[rng.IntN(len(narrow))]}
		if rng.Float64() < t.WideShare {
			m.Type = []string{"A333", "B789"}[rng.IntN(2)]
		}
		if len(t.Stands) > 0 {
			m.Stand = t.Stands[rng.IntN(len(t.Stands))].Name
		}
		lateMin, phase := 4*rng.NormFloat64()+9*rng.ExpFloat64(), math.Pi
		if m.Arrival {
			lateMin, phase = 7*rng.NormFloat64()+5*rng.ExpFloat64()-8, 0
		}
		hours := rng.Float64() * t.Length.Hours()
		for rng.Float64() > 0.65+0.35*math.Cos(2*math.Pi*hours/3+phase) {
			hours = rng.Float64() * t.Length.Hours()
		}
		m.Scheduled = t.Start.Add(time.Duration(hours * float64(time.Hour)).Round(5 * time.Minute))
		m.Actual = m.Scheduled.Add(time.Duration(lateMin * float64(time.Minute)).Round(time.Second))
		movements[i] = m
	}
	slices.SortStableFunc(movements, func(a, b flights.Movement) int { return a.Scheduled.Compare(b.Scheduled) })
	return movements
}

func direction(arrival bool) string {
	if arrival {
		return "A"
	}
	return "D"
}

// MovementSheet is the plain table of some made-up flights.
func MovementSheet(movements []flights.Movement) data.Sheet {
	sheet := data.Sheet{Name: "flights", Header: []string{"flight", "direction", "time", "actual", "type", "stand", "runway", "simulated"}}
	for _, m := range movements {
		sheet.Rows = append(sheet.Rows, []any{m.Flight, direction(m.Arrival), m.Scheduled, m.Actual, m.Type, m.Stand, m.Runway, true})
	}
	return sheet
}

// Estimates makes up a feed. It starts from the schedule three hours ahead, and
// closes in on the actual time, with some noise, every 20 minutes.
func Estimates(rng *rand.Rand, movements []flights.Movement) []flights.MovementEstimate {
	const lead, every = 3 * time.Hour, 20 * time.Minute
	var log []flights.MovementEstimate
	for _, m := range movements {
		for seenAt := m.Scheduled.Add(-lead); seenAt.Before(m.Actual); seenAt = seenAt.Add(every) {
			unknown := min(m.Actual.Sub(seenAt).Seconds()/lead.Seconds(), 1)
			errorS := unknown*m.Scheduled.Sub(m.Actual).Seconds() + 900*unknown*(1-unknown)*rng.NormFloat64()
			log = append(log, flights.MovementEstimate{
				Flight: m.Flight, Arrival: m.Arrival, HasDirection: true,
				SeenAt: seenAt, Estimate: m.Actual.Add(time.Duration(errorS) * time.Second), Actual: m.Actual,
			})
		}
	}
	slices.SortStableFunc(log, func(a, b flights.MovementEstimate) int { return a.SeenAt.Compare(b.SeenAt) })
	return log
}

// EstimateSheet is the table of a made-up feed.
func EstimateSheet(log []flights.MovementEstimate) data.Sheet {
	sheet := data.Sheet{Name: "estimates", Header: []string{"flight", "direction", "seen_at", "estimate", "actual", "simulated"}}
	for _, e := range log {
		sheet.Rows = append(sheet.Rows, []any{e.Flight, direction(e.Arrival), e.SeenAt, e.Estimate, e.Actual, true})
	}
	return sheet
}

// TowStateSheet is three made-up vehicles at the made-up airport, at noon.
func TowStateSheet() data.Sheet {
	return data.Sheet{Name: "state", Header: []string{"vehicle", "place", "charge_kwh", "free_at", "charging", "flights"}, Rows: [][]any{
		{"tug-1", "A3", 310, nil, false, nil},
		{"tug-2", "27L entry", 165, "12:04", false, nil},
		{"tug-3", "C2", 12, nil, false, nil},
	}}
}

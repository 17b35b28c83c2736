// Package duty holds what the searches for a fleet and for a dispatch share: the
// energy rules of one vehicle's day, their MILP form, and a relaxation that
// bounds both. The checkers do not use it.
package duty

import (
	"cmp"
	"math"
	"slices"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/towing"
)

const (
	// ToleranceKWh is the least energy that matters: anything less is rounding.
	ToleranceKWh = 1e-6
	hourS        = 3600
)

// Model is how the vehicles of one class drive and charge.
type Model struct {
	// Pack is the part of the battery above the reserve, and all charges count from there.
	Pack       battery.Pack
	ReserveKWh float64
	Depot      int
	MinChargeS float64 // the shortest charge that the policy allows; +Inf for none
	DeadlineS  float64

	stops         int
	ways          []Way
	starts, homes []int // by stop
}

// Way is the drive from one stop to another: straight, and by the charger with
// the least detour.
type Way struct {
	DriveS, DriveKWh float64
	Charger          int
	ToS, ToKWh       float64 // to the charger
	FromS, FromKWh   float64 // and on from it
}

// NewModel makes the model of a class, given the day's [towing.Day.RoadsM].
func NewModel(day *towing.Day, class int, roadsM [][]float64) *Model {
	s := day.Settings
	m := &Model{Pack: s.Pack(class), Depot: day.Chargers[0], MinChargeS: s.MinChargeS, DeadlineS: day.DeadlineS(), stops: len(roadsM)}
	switch s.Charging {
	case towing.Night:
		m.MinChargeS = math.Inf(1)
	case towing.Full:
		m.MinChargeS = m.Pack.CapacityKWh / m.Pack.ChargeKW * hourS
	}
	if s.ReserveShare > 0 {
		m.ReserveKWh = s.ReserveKWh(class)
		m.Pack.CapacityKWh -= m.ReserveKWh
		m.Pack.TaperFrom = max(m.Pack.TaperFrom-s.ReserveShare, 0) / (1 - s.ReserveShare)
	}
	perMS, kWh := 3.6/s.DriveKmh, func(lengthM float64) float64 { return s.DriveKWh(class, lengthM) }
	for from := range roadsM {
		m.starts = append(m.starts, slices.MinFunc(day.Homes(), func(a, b int) int { return cmp.Compare(roadsM[a][from], roadsM[b][from]) }))
		m.homes = append(m.homes, slices.MinFunc(day.Homes(), func(a, b int) int { return cmp.Compare(roadsM[from][a], roadsM[from][b]) }))
		for to, straightM := range roadsM[from] {
			best := day.Chargers[0]
			for _, charger := range day.Chargers {
				const tieM = 1e-6
				if roadsM[from][charger]+roadsM[charger][to] < roadsM[from][best]+roadsM[best][to]-tieM {
					best = charger
				}
			}
			toM, fromM := roadsM[from][best], roadsM[best][to]
			m.ways = append(m.ways, Way{straightM * perMS, kWh(straightM), best, toM * perMS, kWh(toM), fromM * perMS, kWh(fromM)})
		}
	}
	return m
}

// Way is the drive between two stops. From a stop to itself, it leads by the nearest charger.
func (m *Model) Way(from, to int) *Way { return &m.ways[from*m.stops+to] }

// Start is the charger at which a vehicle has spent the night, if its day begins at a stop.
func (m *Model) Start(stop int) int { return m.starts[stop] }

// StartAtDepot has every vehicle begin its day there.
func (m *Model) StartAtDepot() { m.starts = slices.Repeat([]int{m.Depot}, m.stops) }

// Home is the nearest charger at which a vehicle may spend the night.
func (m *Model) Home(stop int) int { return m.homes[stop] }

// OutKWh is what it takes to reach the stop at which a day begins.
func (m *Model) OutKWh(stop int) float64 { return m.Way(m.starts[stop], stop).DriveKWh }

// Gap is the time between two tasks of a vehicle.
type Gap struct {
	*Way
	ChargeS float64 // the time that it may spend on the charger; zero for none
}

// Gap is the gap of a given length between two stops.
func (m *Model) Gap(from, to int, lengthS float64) Gap {
	gap := Gap{Way: m.Way(from, to)}
	if chargeS := lengthS - gap.ToS - gap.FromS; chargeS >= m.MinChargeS {
		gap.ChargeS = chargeS
	}
	return gap
}

// Between is the gap between two tasks, if a vehicle can drive it in time.
func (m *Model) Between(a, b *towing.Task) (gap Gap, inTime bool) {
	gap = m.Gap(a.To, b.From, b.StartS-a.EndS)
	return gap, a.EndS+gap.DriveS <= b.StartS
}

// After is the most charge with which a vehicle can end a gap that it starts
// with fromKWh, and whether it charges for that. It is negative if it cannot.
func (m *Model) After(gap Gap, fromKWh float64) (kWh float64, charges bool) {
	kWh = fromKWh - gap.DriveKWh
	if gap.ChargeS > 0 && fromKWh >= gap.ToKWh-ToleranceKWh {
		if charged := m.Pack.Charged(fromKWh-gap.ToKWh, towing.Duration(gap.ChargeS)) - gap.FromKWh; charged > kWh {
			return charged, true
		}
	}
	return kWh, false
}

// FirstKWh is the charge with which a vehicle that leaves its charger full reaches a stop.
func (m *Model) FirstKWh(stop int) float64 { return m.Pack.CapacityKWh - m.OutKWh(stop) }

// LastKWh is the least charge with which a vehicle can end its day at a stop
// and a time: enough to reach a charger and be full by the deadline. It is above
// the capacity if there is no time for that.
func (m *Model) LastKWh(stop int, atS float64) float64 {
	way, p := m.Way(stop, m.Home(stop)), m.Pack
	offeredKWh := (m.DeadlineS - atS - way.DriveS) / hourS * p.ChargeKW
	slowKWh := min(offeredKWh*p.TaperPower, p.CapacityKWh-p.TaperKWh())
	return way.DriveKWh + max(p.CapacityKWh-slowKWh-(offeredKWh-slowKWh/p.TaperPower), 0)
}

package features

import (
	"cmp"
	"math"
	"slices"
)

// How readings are smoothed.
const (
	medianReach  = 4 // readings on each side in the running median
	medianCycles = 8 // readings further apart than this are not pooled
)

// reading is one measurement of capacity, or one report of health.
type reading struct {
	row, cycle int
	capacityAh float64

	// Under other conditions than the first, capacityAh is scaled from measuredAh. See [likeWithLike].
	scaled     bool
	measuredAh float64
	protocol   *protocol
	waiting    cause // why it is not trusted until its protocol has settled
}

// Reported tells whether the battery's health is the one that it reports
// itself, as it is where no capacity was measured.
func (h History) Reported() bool {
	known := func(value float64) bool { return !math.IsNaN(value) }
	return slices.ContainsFunc(h.Health, known) && !slices.ContainsFunc(h.CapacityAh, known)
}

// fullAh is the capacity for which a reported health of 1 stands.
func (h History) fullAh() float64 { return cmp.Or(h.NewCapacityAh, 1) }

// capacities is the capacity at each row. A reported health stands in as its
// share of the capacity when new.
func (h History) capacities() []float64 {
	if !h.Reported() {
		return h.CapacityAh
	}
	capacities := make([]float64, len(h.Health))
	for row, health := range h.Health {
		capacities[row] = health * h.fullAh()
	}
	return capacities
}

func (h History) readings() []reading {
	readings := make([]reading, 0, len(h.Cycles))
	for row, capacity := range h.capacities() {
		if !math.IsNaN(capacity) {
			readings = append(readings, reading{row: row, cycle: h.Cycles[row], capacityAh: capacity})
		}
	}
	return readings
}

// pooled returns the readings in the running median around the i-th.
func pooled(readings []reading, i, reach int) []reading {
	from, to := i, i+1
	for from > max(i-reach, 0) && readings[i].cycle-readings[from-1].cycle <= medianCycles*reach/medianReach {
		from--
	}
	for to < min(i+reach+1, len(readings)) && readings[to].cycle-readings[i].cycle <= medianCycles*reach/medianReach {
		to++
	}
	return readings[from:to]
}

func medianCapacity(readings []reading) float64 {
	capacities := make([]float64, 0, 2*medianReach+1) // a running median's stay on the stack
	for i := range readings {
		capacities = append(capacities, readings[i].capacityAh)
	}
	return median(capacities)
}

// median sorts values, of which there is at least one, and returns the middle.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// smooth returns the running median of the readings.
func smooth(readings []reading) []reading {
	smoothed := make([]reading, len(readings))
	for i, r := range readings {
		smoothed[i] = reading{row: r.row, cycle: r.cycle, capacityAh: medianCapacity(pooled(readings, i, medianReach))}
	}
	return smoothed
}

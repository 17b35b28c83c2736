package features

import (
	"cmp"
	"math"
	"slices"
)

// referenceCycles are those in which a cell's highest capacity is its capacity when new.
const referenceCycles = 20

// givenAh is the capacity that counts as full health, or 0 if that is to be
// found from the battery's first readings.
func (e EndOfLife) givenAh(h History) float64 {
	if h.Reported() {
		return h.fullAh()
	}
	return cmp.Or(e.RatedAh, h.NewCapacityAh)
}

// firstAh is a cell's own capacity when new, given its smoothed readings, of
// which there is at least one.
func firstAh(smoothed []reading) float64 {
	highest := smoothed[0].capacityAh
	for _, r := range smoothed {
		if r.cycle >= smoothed[0].cycle+referenceCycles {
			break
		}
		highest = max(highest, r.capacityAh)
	}
	return highest
}

// references returns the reference capacity as it was known at each reading.
func (e EndOfLife) references(h History, readings []reading) []float64 {
	const settled = referenceCycles + 2*medianReach // later readings cannot move it
	references, given := make([]float64, len(readings)), e.givenAh(h)
	for i := range readings {
		switch {
		case given > 0:
			references[i] = given
		case i > settled:
			references[i] = references[i-1]
		default:
			good, _ := screen(readings[:i+1])
			references[i] = firstAh(smooth(good))
		}
	}
	return references
}

// Healths returns the state of health as it was known at each row: the median
// of the latest nine readings where they are dense, else the last sound one,
// as a share of the reference. It is NaN before the first reading. No later
// row affects it.
func (e EndOfLife) Healths(h History) []float64 {
	const trailing = 2 * medianReach
	readings, _ := vet(h)
	references := e.references(h, readings)
	healths := make([]float64, len(h.Cycles))
	health, next := math.NaN(), 0
	for row := range h.Cycles {
		if next < len(readings) && readings[next].row == row {
			good, _ := screen(readings[max(next-trailing, 0) : next+1])
			health = medianCapacity(pooled(good, len(good)-1, trailing)) / references[next]
			next++
		}
		healths[row] = health
	}
	return healths
}

// Reading is a measurement of capacity, and the capacity that counted as full
// health when it was made.
type Reading struct {
	Cycle                   int
	CapacityAh, ReferenceAh float64
}

// Health is the reading as a share of full health.
func (r Reading) Health() float64 { return r.CapacityAh / r.ReferenceAh }

// SoundReadings returns the readings that could be trusted when they were made.
// No later row affects one.
func (e EndOfLife) SoundReadings(h History) []Reading {
	readings, _ := vet(h)
	sound := slices.Grow([]Reading(nil), len(readings))
	for i, reference := range e.references(h, readings) {
		if recent := readings[max(i-2, 0) : i+1]; !isBad(recent, len(recent)-1) {
			sound = append(sound, Reading{readings[i].cycle, readings[i].capacityAh, reference})
		}
	}
	return sound
}

package features

import (
	"math"
	"slices"
)

// How capacity readings are smoothed and screened.
const (
	medianReach     = 4    // readings on each side in the running median
	medianCycles    = 8    // readings further apart than this are not pooled
	referenceCycles = 20   // a cell's capacity when new is its highest in these
	spikeShare      = 0.04 // a lone reading this far off both neighbours is bad
	plungeShare     = 0.10 // a last reading this far down awaits a second one,
	plungeFactor    = 4    // if it also fell this many times faster than before
)

// reading is one measurement of capacity.
type reading struct {
	cycle      int
	capacityAh float64
}

func (h History) readings() []reading {
	var readings []reading
	for row, capacity := range h.CapacityAh {
		if !math.IsNaN(capacity) {
			readings = append(readings, reading{h.Cycles[row], capacity})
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
	capacities := make([]float64, len(readings))
	for i, r := range readings {
		capacities[i] = r.capacityAh
	}
	return median(capacities)
}

// median sorts values, of which there is at least one, and returns the middle.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// screen sets aside the bad readings that are too far from others for the
// running median to remove.
func screen(readings []reading) (good, bad []reading) {
	for i, r := range readings {
		if isBad(readings, i) {
			bad = append(bad, r)
		} else {
			good = append(good, r)
		}
	}
	return good, bad
}

func isBad(readings []reading, i int) bool {
	return len(pooled(readings, i, medianReach)) < 3 && isStray(readings, i)
}

func isStray(readings []reading, i int) bool {
	if len(readings) < 3 {
		return false
	}
	here := readings[i].capacityAh
	switch i {
	case 0: // capacity neither grows by this much, nor plunges and then holds
		next, after := readings[1], readings[2]
		fadePerCycle := math.Abs(next.capacityAh-after.capacityAh) / float64(after.cycle-next.cycle)
		expected := fadePerCycle * float64(next.cycle-readings[0].cycle)
		return here < (1-spikeShare)*min(next.capacityAh, after.capacityAh) ||
			here-max(next.capacityAh, after.capacityAh) > max(plungeShare*here, plungeFactor*expected)
	case len(readings) - 1:
		before, last := readings[i-2], readings[i-1]
		fadePerCycle := (before.capacityAh - last.capacityAh) / float64(last.cycle-before.cycle)
		expected := fadePerCycle * float64(readings[i].cycle-last.cycle)
		return min(before.capacityAh, last.capacityAh)-here > max(plungeShare*last.capacityAh, plungeFactor*expected)
	}
	before, after := readings[i-1].capacityAh, readings[i+1].capacityAh
	if here > before && here >= after && (i == 1 && isStray(readings, 0) || i >= 2 && here <= readings[i-2].capacityAh) {
		return false // it only stands out because the reading before it is bad
	}
	return here < (1-spikeShare)*min(before, after) || here > (1+spikeShare)*max(before, after)
}

// smooth returns the running median of the readings.
func smooth(readings []reading) []reading {
	smoothed := make([]reading, len(readings))
	for i, r := range readings {
		smoothed[i] = reading{r.cycle, medianCapacity(pooled(readings, i, medianReach))}
	}
	return smoothed
}

// referenceAh is the capacity that counts as full health, given the smoothed
// readings, of which there is at least one.
func (e EndOfLife) referenceAh(smoothed []reading) float64 {
	if e.RatedAh > 0 {
		return e.RatedAh
	}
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
func (e EndOfLife) references(readings []reading) []float64 {
	const settled = referenceCycles + 2*medianReach // later readings cannot move it
	references := make([]float64, len(readings))
	for i := range readings {
		if i > settled {
			references[i] = references[i-1]
			continue
		}
		good, _ := screen(readings[:i+1])
		references[i] = e.referenceAh(smooth(good))
	}
	return references
}

// Healths returns the state of health as it was known at each row: the median
// of the latest nine readings where they are dense, else the last sound one,
// as a share of the reference. It is NaN before the first reading. No later
// row affects it.
func (e EndOfLife) Healths(h History) []float64 {
	const trailing = 2 * medianReach
	readings := h.readings()
	references := e.references(readings)
	healths := make([]float64, len(h.Cycles))
	health, next := math.NaN(), 0
	for row, cycle := range h.Cycles {
		if next < len(readings) && readings[next].cycle == cycle {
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

// SoundReadings returns the readings that could be trusted when they were made.
// No later row affects one.
func (e EndOfLife) SoundReadings(h History) []Reading {
	readings := h.readings()
	var sound []Reading
	for i, reference := range e.references(readings) {
		if recent := readings[max(i-2, 0) : i+1]; !isBad(recent, len(recent)-1) {
			sound = append(sound, Reading{readings[i].cycle, readings[i].capacityAh, reference})
		}
	}
	return sound
}

package fade

import (
	"math"
	"slices"
)

// Readings that follow each other closely share their errors, and a filter that
// took them all in would learn to foresee the next reading rather than the next
// year. So it keeps about one for each stride, and looks at a few in between.
const (
	// strides is how many a battery takes to lose the model's Depth. Later on, a
	// stride is the same share of its age.
	strides = 8
	// A reading is looked at after this share of a stride, or a change of lookHealth.
	lookShare, lookHealth = 0.125, 0.003
	// Up to pooledReadings within pooledCycles are replaced by their median.
	pooledReadings, pooledCycles = 5, 8
)

// Step is a reading that brings news.
type Step struct {
	Reading
	// Known is the cycle from which it is known: a median lags the last of its readings.
	Known float64
	// kept says that later steps build on it. Else the next takes its place.
	kept bool
}

// Steps turns a battery's readings into what a [Tracker] takes in. No step
// depends on a later reading.
func (m *Model) Steps(readings []Reading) []Step {
	var steps []Step
	var kept Step
	for i := range readings {
		step := Step{Reading: pool(readings[:i+1]), Known: readings[i].Cycles}
		step.kept = i == 0 || m.stridesBetween(kept.Age, step.Age) >= 1 || kept.Health-step.Health > 2*max(m.Depth, leastDepth*strides)/strides
		if step.kept {
			kept = step
		} else if last := steps[len(steps)-1]; m.stridesBetween(last.Age, step.Age) < lookShare && math.Abs(step.Health-last.Health) < lookHealth {
			continue
		}
		steps = append(steps, step)
	}
	return steps
}

func (m *Model) stridesBetween(from, to Age) float64 {
	before, after := m.clock(from), m.clock(to)
	return max(after.flown-before.flown, after.calendar-before.calendar) * strides / max(m.Cycles, before.flown)
}

// pool is the last reading or, where they are dense, the median of the last few
// at the age of the middle one.
func pool(readings []Reading) Reading {
	last, count := len(readings)-1, 1
	for count < pooledReadings && last > count && readings[last].Cycles-readings[last-count-1].Cycles <= pooledCycles {
		count += 2
	}
	healths := make([]float64, count)
	for i := range healths {
		healths[i] = readings[last-i].Health
	}
	slices.Sort(healths)
	return Reading{readings[last-count/2].Age, healths[count/2]}
}

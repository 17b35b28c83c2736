package features

import (
	"math"

	"gonum.org/v1/gonum/floats/scalar"
)

// sample is one row of a log.
type sample struct {
	intervalS, voltageV, currentA, temperatureC float64
	ah                                          float64 // that flowed in the interval, either way
	cycle, step, line                           float64
}

// direction is what the current does.
type direction int8

const (
	discharging direction = iota - 1
	resting
	charging
)

func directionOf(currentA float64) direction {
	switch {
	case currentA > 0:
		return charging
	case currentA < 0:
		return discharging
	}
	return resting
}

// spread gathers the extremes and time-weighted moments of a signal.
type spread struct {
	low, high           float64
	weight, sum, square float64
	known               bool
}

func (s *spread) add(value, weight float64) {
	if math.IsNaN(value) {
		return
	}
	if !s.known || value < s.low {
		s.low = value
	}
	if !s.known || value > s.high {
		s.high = value
	}
	s.known = true
	s.weight += weight
	s.sum += weight * value
	s.square += weight * value * value
}

func (s *spread) merge(other spread) {
	if other.known {
		s.add(other.low, 0)
		s.add(other.high, 0)
		s.weight, s.sum, s.square = s.weight+other.weight, s.sum+other.sum, s.square+other.square
	}
}

func (s spread) min() float64 { return knownIf(s.known, s.low) }
func (s spread) max() float64 { return knownIf(s.known, s.high) }

func (s spread) mean() float64 { return s.sum / s.weight }

func (s spread) variance() float64 { return max(s.square/s.weight-s.mean()*s.mean(), 0) }

func knownIf(known bool, value float64) float64 {
	if known {
		return value
	}
	return math.NaN()
}

// totals sum up some samples.
type totals struct {
	durationS, ah, wh    float64
	voltage, temperature spread
}

func (t *totals) add(s *sample) {
	t.durationS += s.intervalS
	t.ah += s.ah
	t.wh += s.ah * s.voltageV
	t.voltage.add(s.voltageV, s.intervalS)
	t.temperature.add(s.temperatureC, s.intervalS)
}

func (t *totals) merge(other totals) {
	t.durationS, t.ah, t.wh = t.durationS+other.durationS, t.ah+other.ah, t.wh+other.wh
	t.voltage.merge(other.voltage)
	t.temperature.merge(other.temperature)
}

// stage is one unbroken charge, rest or discharge.
type stage struct {
	totals
	direction direction
	file      string
	line      int
	cycle     float64 // the cycler's number, or NaN
	beforeV   float64 // at the last sample before it, or at its first
	againstAh float64 // counted the other way between its samples

	ccS           float64 // of a charge: the time before its voltage was held
	resistanceOhm float64 // of a discharge: from the voltage's drop as it began
	levels        []level // of a discharge, unless it has more than a flight could
	peakW         float64 // of a discharge: its highest level
}

// summarise sums up a stage's samples, given the sample before them.
func summarise(d direction, samples []sample, before sample) stage {
	s := stage{direction: d, line: int(samples[0].line), cycle: samples[len(samples)/2].cycle, beforeV: before.voltageV}
	switch d {
	case charging:
		s.ccS = constantCurrentS(samples)
	case discharging:
		s.resistanceOhm = onsetResistanceOhm(samples, before)
		s.levels, s.peakW = findLevels(samples)
	}
	for _, l := range s.levels { // they share out all the samples
		s.merge(l.totals)
	}
	if len(s.levels) == 0 {
		for i := range samples {
			s.add(&samples[i])
		}
	}
	return s
}

// constantCurrentS is the time until the voltage has reached its last value and
// the current begins to fall.
func constantCurrentS(samples []sample) float64 {
	const heldV, fallenShare = 0.005, 0.995
	end, lastV := 0, samples[len(samples)-1].voltageV
	for end < len(samples)-1 && !scalar.EqualWithinAbs(samples[end].voltageV, lastV, heldV) {
		end++
	}
	constantA := samples[max(end-1, 0)].currentA
	for end < len(samples) && samples[end].currentA >= fallenShare*constantA {
		end++
	}
	durationS := 0.0
	for _, s := range samples[:end] {
		durationS += s.intervalS
	}
	return durationS
}

// onsetResistanceOhm is the fall in voltage over the rise in current, at the
// first sample that is about a second into a discharge.
func onsetResistanceOhm(samples []sample, before sample) float64 {
	const settledS, latestS = 0.9, 61
	elapsedS := 0.0
	for _, s := range samples {
		if elapsedS += s.intervalS; elapsedS >= settledS {
			ohm := (s.voltageV - before.voltageV) / (s.currentA - before.currentA)
			return knownIf(elapsedS <= latestS && before.currentA >= 0 && ohm > 0 && !math.IsInf(ohm, 0), ohm)
		}
	}
	return math.NaN()
}

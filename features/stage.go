package features

import (
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/voltplan/voltplan/data/cycling"
)

// sample is one row of a log.
type sample struct {
	intervalS, voltageV, currentA, temperatureC float64
	ah                                          float64 // that flowed in the interval, either way
	cycle, step                                 float64
	place                                       float64 // see [cycling.Batch]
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

// stage is one unbroken charge, rest or discharge.
type stage struct {
	totals
	direction direction
	file      string
	line      int
	end       float64 // the place of its last sample
	stepped   bool    // it has a step number, as a cycler gives
	resumed   bool    // it follows a break in the log, or holds one
	parts     []stage // between the breaks that it holds, if they change it
	cycle     float64 // the cycler's number, or NaN
	beforeV   float64 // at the last sample before it, or at its first
	againstAh float64 // counted the other way between its samples

	ccS           float64 // of a charge: the time before its voltage was held
	resistanceOhm float64 // of a discharge: from the voltage's drop as it began
	levels        []level // of a discharge, unless it has more than a flight could
	peakW         float64 // of a discharge: its highest level
	outline               // of a discharge
	emptied       bool    // of a discharge: see [runsEmpty]
	mayBeFlight   bool    // of a discharge: it is no capacity, whatever its voltages
}

// summarise sums up a stage's samples, given the sample before them.
func summarise(d direction, samples []sample, before sample) stage {
	s := stage{direction: d, line: cycling.LineOf(samples[0].place), cycle: samples[len(samples)/2].cycle, beforeV: before.voltageV}
	s.end, s.stepped = samples[len(samples)-1].place, !math.IsNaN(samples[0].step)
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
		s.totals = totalsOf(samples)
	}
	if d == discharging {
		s.outline = outlineOf(samples, s.ah)
		s.emptied = s.isFlight() && runsEmpty(samples, s.levels[mostLevels-1])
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
		elapsedS += s.intervalS
		if elapsedS >= settledS {
			ohm := (s.voltageV - before.voltageV) / (s.currentA - before.currentA)
			return knownIf(elapsedS <= latestS && before.currentA >= 0 && ohm > 0 && !math.IsInf(ohm, 0), ohm)
		}
	}
	return math.NaN()
}

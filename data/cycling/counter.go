package cycling

import (
	"math"
	"slices"
)

// counter turns the readings of a cycler's charge counter into increments.
// Makers reset theirs at each step, at each cycle, or never.
type counter struct {
	lastAh     float64
	fellFromAh float64 // the reading before a fall in the last row, or 0
	started    bool
	// holding is set while a step goes over the same ground again, after time went back.
	holding bool

	// A counter of both ways keeps its last reading, what the current has given since,
	// and how often it has fallen by that.
	signedAh, dueAh float64
	falls           int
}

func (c *counter) holdAt(line float64, rewound []float64) {
	if len(rewound) > 0 {
		_, found := slices.BinarySearch(rewound, line)
		c.holding = c.holding || found
	}
}

// advanceAll replaces the readings by increments.
func (c *counter) advanceAll(readings, lines, rewound []float64, unitAh float64) {
	for row := 0; row < len(readings); row++ {
		row += c.advanceRising(readings[row:], unitAh)
		if row < len(readings) {
			c.holdAt(lines[row], rewound)
			readings[row] = c.advance(readings[row] * unitAh)
		}
	}
}

// advanceRising takes the first rows that need none of advance's care, and counts them.
func (c *counter) advanceRising(readings []float64, unitAh float64) (rows int) {
	if !c.started || c.fellFromAh != 0 || c.holding {
		return 0
	}
	lastAh := c.lastAh
	for ; rows < len(readings); rows++ {
		readingAh := readings[rows] * unitAh
		if !(readingAh >= lastAh && readingAh < overflow) {
			break
		}
		readings[rows], lastAh = readingAh-lastAh, readingAh
	}
	c.lastAh = lastAh
	return rows
}

func (c *counter) advance(readingAh float64) float64 {
	const resetShare = 0.9 // a smaller fall is rounding
	if !(math.Abs(readingAh) < overflow) {
		return 0
	}
	readingAh = math.Abs(readingAh)
	c.holding = c.holding && readingAh < c.lastAh && readingAh > (1-resetShare)*c.lastAh
	if c.holding {
		return 0
	}
	lastAh, fellFromAh := c.lastAh, c.fellFromAh
	c.lastAh, c.fellFromAh = readingAh, 0
	switch {
	case !c.started:
		c.started = true
		return 0
	case fellFromAh > 0 && readingAh >= fellFromAh: // one bad row, and no reset
		return max(readingAh-fellFromAh-lastAh, 0)
	case readingAh >= lastAh:
		return readingAh - lastAh
	case readingAh < resetShare*lastAh:
		c.fellFromAh = lastAh
		return readingAh
	}
	c.lastAh = lastAh
	return 0
}

// rate turns the charge that flowed since each row before into a current.
type rate struct {
	lastTime, lastCurrent float64
	started               bool
}

func (r *rate) derive(raw rawSamples, timeUnitS float64) {
	for row, now := range raw.IntervalS {
		if math.IsNaN(now) {
			continue
		}
		if r.started && now > r.lastTime {
			r.lastCurrent = raw.CurrentA[row] * secondsPerHour / ((now - r.lastTime) * timeUnitS)
		}
		raw.CurrentA[row], r.lastTime, r.started = r.lastCurrent, now, true
	}
}

// flow decides what charge a sample stands for, and keeps both accounts of it.
type flow struct {
	counted, shared bool // there are counters; there is one for both ways
	// telemetry is sampled with no regard to when current starts, while a cycler logs
	// a step from its start. Under a second apart, samples are taken to be such.
	telemetry            bool
	discharging          bool // when current last flowed
	lastA                float64
	countedAh, currentAh float64
}

// addAll gives each sample the charge that it stands for.
func (f *flow) addAll(s Samples) {
	rows := len(s.CurrentA)
	intervalsS, chargesAh, dischargesAh := s.IntervalS[:rows], s.ChargeAh[:rows], s.DischargeAh[:rows]
	lastA, countedAh, currentAh := f.lastA, f.countedAh, f.currentAh
	for row, currentA := range s.CurrentA {
		meanA := currentA
		if product := currentA * lastA; product > 0 || f.telemetry && product == 0 && intervalsS[row] < 1 {
			meanA = (currentA + lastA) / 2
		}
		flowedAh := math.Abs(meanA) * intervalsS[row] * (1.0 / secondsPerHour)
		if f.shared || !f.counted {
			chargesAh[row], dischargesAh[row] = f.direct(currentA, flowedAh, dischargesAh[row])
		}
		lastA, countedAh, currentAh = currentA, countedAh+(chargesAh[row]+dischargesAh[row]), currentAh+flowedAh
	}
	f.lastA, f.countedAh, f.currentAh = lastA, countedAh, currentAh
}

// direct books charge that has no direction of its own to the way that current last flowed.
func (f *flow) direct(currentA, flowedAh, countedAh float64) (chargeAh, dischargeAh float64) {
	if currentA != 0 {
		f.discharging = currentA < 0
	}
	if f.counted {
		flowedAh = countedAh
	}
	if f.discharging {
		return 0, flowedAh
	}
	return flowedAh, 0
}

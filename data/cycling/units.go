package cycling

import (
	"cmp"
	"math"
	"slices"
)

// What a reading may be.
const (
	highestCellV      = 5.2
	highestPackV      = 1500
	lowestC, highestC = -100, 1000
	restShare         = 1e-3 // of a high current: anything less is rest
)

// units are the factors from a file's values to ours, with the bounds that its
// first rows set.
type units struct {
	timeS, voltageV, counterAh float64
	currentA                   float64 // negative if the file's sign is reversed
	zeroCelsius, degreeC       float64
	lowestV, highestV, restA   float64
	// unsigned is set if the first rows have no negative current, so that the
	// state or the counters may have to tell discharge.
	unsigned bool
}

// signed is a raw current in amperes, positive in charge and 0 at rest.
func (u *units) signed(raw, state, chargedAh, dischargedAh float64) float64 {
	currentA := raw * u.currentA
	switch {
	case math.Abs(currentA) <= u.restA:
		return 0
	case u.unsigned && (state < 0 || dischargedAh > 0 && chargedAh == 0):
		return -math.Abs(currentA)
	}
	return currentA
}

// isPossible reports whether the battery can have a raw voltage.
func (u *units) isPossible(voltage float64) bool {
	return voltage*u.voltageV > u.lowestV && voltage*u.voltageV <= u.highestV
}

// signAll converts the currents, once the counters' readings are increments.
func (u *units) signAll(raw rawSamples) {
	rows := len(raw.CurrentA)
	states, chargesAh, dischargesAh := raw.state[:rows], raw.ChargeAh[:rows], raw.DischargeAh[:rows]
	for row, current := range raw.CurrentA {
		raw.CurrentA[row] = u.signed(current, states[row], chargesAh[row], dischargesAh[row])
	}
}

// settleUnits judges the file by its first rows.
func (f *file) settleUnits(raw rawSamples) {
	c, u := f.columns, &f.units
	u.timeS, u.currentA, u.counterAh = cmp.Or(c.time.scale, 1), cmp.Or(c.current.scale, 1), cmp.Or(c.discharge.scale, 1)
	f.settleVoltage(raw)
	f.settleTemperature(raw)
	if c.time.scale == 0 {
		f.settleTimeByDates()
	}
	f.settleByCounter(raw)
	f.flow.telemetry = c.step < 0 && !f.flow.counted
	if f.columns.time.scale == 0 {
		f.settleTimeByUse()
	}
	if f.columns.time.scale == 0 {
		f.settleTimeBySize(raw.IntervalS)
	}
	if c.current.scale == 0 && !f.flow.counted {
		f.Notef("unit-assumed", "%q names no unit and is read as amperes; if it is not, give its unit, as in `Columns` current_mA=NAME", f.Names[c.current.index])
	}
	if f.columns.time.scale == 0 {
		f.Notef("unit-assumed", "%q names no unit and is read as seconds; if it is not, give its unit, as in `Columns` time_min=NAME", f.Names[c.time.index])
	}
	f.clock.perStep = c.time.index == locate(f.Scanner, stepTime).index || restartsWithSteps(raw.IntervalS, raw.Step)
	f.clock.whole = u.timeS == 1 && !slices.ContainsFunc(raw.IntervalS, func(timeS float64) bool { return timeS != math.Trunc(timeS) })
	magnitudes, intervals := make([]float64, len(raw.Line)), make([]float64, len(raw.Line))
	for row, current := range raw.CurrentA {
		magnitudes[row], intervals[row] = math.Abs(current), raw.IntervalS[row]-raw.IntervalS[max(row-1, 0)]
	}
	u.restA = restShare * quantile(magnitudes, 0.99) * u.currentA
	usualS := quantile(intervals, 0.9) * u.timeS
	f.clock.gapS = max(secondsPerHour, 10*usualS)
	f.clock.pauseS = min(max(ShortestPauseS, pauseFactor*usualS), f.clock.gapS)
	f.settleSign(raw)
	if len(raw.Line) > 1 && f.flow.counted {
		readingAh := raw.ChargeAh[0]
		if u.signed(raw.CurrentA[0], raw.state[0], 0, 0) < 0 {
			readingAh = raw.DischargeAh[0]
		}
		firstSampleAh := magnitudes[0] * math.Abs(u.currentA) * 2 * max(intervals[1]*u.timeS, 1) / secondsPerHour
		f.startsMidway = magnitudes[0] > 0 && math.Abs(readingAh)*u.counterAh > firstSampleAh
	}
}

func (f *file) settleVoltage(raw rawSamples) {
	u, name := &f.units, f.Names[f.columns.voltage.index]
	u.voltageV = cmp.Or(f.columns.voltage.scale, 1)
	if high := quantile(raw.VoltageV, 0.99) * u.voltageV; high > highestPackV && high <= 1000*highestCellV {
		u.voltageV /= 1000
		f.Notef("unit-assumed", "%q reaches %.0f, which no battery has in volts; read as millivolts", name, high)
	}
	usualV := quantile(raw.VoltageV, 0.5) * u.voltageV
	u.lowestV, u.highestV = -highestCellV, highestCellV // a half cell may go below zero
	if usualV > 2 {
		u.lowestV = 0
	}
	if usualV > highestCellV && usualV <= highestPackV {
		u.highestV = 2 * usualV
	}
	const lowestInMillivolts = 60 // that a half cell is likely to have
	if u.highestV > highestCellV && f.columns.gauge < 0 && (f.columns.voltage.scale == 0 || usualV > lowestInMillivolts) {
		f.Notef("unit-assumed", "%q is about %.0f V, which no single cell has; read as a pack. If it is in millivolts, give `Columns` voltage_mV=NAME", name, usualV)
	}
	f.lastV = min(max(usualV, u.lowestV), u.highestV)
	if first := slices.IndexFunc(raw.VoltageV, u.isPossible); first >= 0 {
		f.lastV = raw.VoltageV[first] * u.voltageV
		for row := 0; row < first && raw.VoltageV[row] == 0; row++ { // the battery has not reported yet
			raw.VoltageV[row] = raw.VoltageV[first]
		}
	}
	f.polarity.lastV = f.lastV
}

// settleByCounter finds a unit that is not stated from the charge counted.
func (f *file) settleByCounter(raw rawSamples) {
	const netFalls = 5 // in a row, which no counter that is only reset has
	c, u := f.columns, &f.units
	f.flow.shared = c.charge == c.discharge
	var charge, discharge counter
	var countedAh, flowedAh, movedAh float64
	falls, net := 0, false
	for row, current := range raw.CurrentA {
		countedAh += discharge.advance(raw.DischargeAh[row])
		if before, now := raw.DischargeAh[max(row-1, 0)], raw.DischargeAh[row]; math.Abs(now-before) > 0 {
			falls++
			if math.Abs(now) > math.Abs(before) {
				falls = 0
			}
			movedAh, net = movedAh+min(math.Abs(now-before), math.Abs(now)), net || falls > netFalls && f.flow.shared
		}
		if !f.flow.shared {
			countedAh += charge.advance(raw.ChargeAh[row])
		}
		if row > 0 && (row < 2 || raw.IntervalS[row-1] >= raw.IntervalS[row-2]) {
			flowedAh += math.Abs(current) * max(raw.IntervalS[row]-raw.IntervalS[row-1], 0) / secondsPerHour
		}
	}
	if net {
		countedAh = movedAh
	}
	f.flow.counted = discharge.started && (countedAh > 0 || flowedAh == 0)
	if f.flow.counted && countedAh > 0 && standsStill(raw) {
		f.flow.counted = false
		f.Notef("counter-unused", "%q stands still within each cycle, so it is no counter; the charge comes from current and time", f.Names[c.discharge.index])
	}
	if !f.flow.counted {
		return
	}
	switch ratio := countedAh * u.counterAh / (flowedAh * u.currentA * u.timeS); {
	// Where the time is a clock's and so beyond doubt, a stated A or Ah may be wrong too.
	case near(ratio, 1000) && (c.discharge.scale == 0 || c.discharge.scale == 1 && f.clock.coarse):
		u.counterAh /= 1000
		f.Notef("unit-assumed", "by the current, %q is in mAh", f.Names[c.discharge.index])
	case near(ratio, 1e-3) && (c.current.scale == 0 || c.current.scale == 1 && f.clock.coarse):
		u.currentA /= 1000
		f.Notef("unit-assumed", "by the charge counted, %q is in mA", f.Names[c.current.index])
	case c.time.scale == 0:
		f.settleTime(ratio, "the charge counted")
	}
}

func near(value, target float64) bool { return value > 0.7*target && value < 1.4*target }

// quantile is of evenly picked values that are not NaN, or NaN if there are none.
func quantile(values []float64, share float64) float64 {
	const picked = 2000
	known := make([]float64, 0, picked)
	for i := 0; i < len(values); i += 1 + len(values)/picked {
		if !math.IsNaN(values[i]) {
			known = append(known, values[i])
		}
	}
	if len(known) == 0 {
		return math.NaN()
	}
	slices.Sort(known)
	return known[int(share*float64(len(known)-1)+0.5)]
}

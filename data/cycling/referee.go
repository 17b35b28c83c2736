package cycling

import (
	"fmt"
	"math"
)

// steadyFlow holds a counter against the current where that is steady, and so
// cannot hide anything between two samples.
type steadyFlow struct {
	rows                 int
	countedAh, currentAh float64
}

// addAll takes the first samples of a batch, which stand for the rest.
func (t *steadyFlow) addAll(s Samples, most int) {
	const alikeShare = 0.02
	for row := 1; row < min(len(s.Line), most); row++ {
		currentA, intervalS := s.CurrentA[row], s.IntervalS[row]
		if intervalS > 0 && math.Abs(currentA-s.CurrentA[row-1]) < alikeShare*math.Abs(currentA) && !(math.Abs(s.Step[row]-s.Step[row-1]) > 0) {
			t.rows, t.countedAh, t.currentAh = t.rows+1, t.countedAh+s.ChargeAh[row]+s.DischargeAh[row], t.currentAh+math.Abs(currentA)*intervalS/secondsPerHour
		}
	}
}

// checkCounters compares the cycler's count with current times time.
func (f *file) checkCounters() error {
	const (
		fewestSamples, fewestSteady = 100, 30 // in fewer, the first and last intervals weigh too much
		doubtfulShare               = 0.05
		irreconcilable, wrongUnit   = 1.3, 5 // factors
	)
	ratio, steady := f.flow.countedAh/f.flow.currentAh, f.steady.countedAh/f.steady.currentAh
	if !f.flow.counted || f.flow.currentAh == 0 || math.Abs(ratio-1) <= doubtfulShare {
		return nil
	}
	disagreement := fmt.Sprintf("the cycler counted %.4g Ah, but current and time give %.4g Ah", f.flow.countedAh, f.flow.currentAh)
	byCurrent := fmt.Sprintf("to go by the current, give `Ignore` %q", f.Names[f.columns.discharge.index])
	switch off := max(ratio, 1/ratio); {
	case off > wrongUnit:
		return f.errorIn(f.columns.discharge, 0, disagreement+"; a unit is wrong, or this column counts something else. Give the right one, as in `Columns` current_mA=NAME or `Columns` time_min=NAME; "+byCurrent)
	case off > irreconcilable && f.steady.rows >= fewestSteady && max(steady, 1/steady) > irreconcilable:
		return f.errorIn(f.columns.discharge, 0, disagreement+", even where the current is steady, so one of them is not this cell's charge or current. Name the right column with `Columns` current=NAME; "+byCurrent)
	case f.samples >= fewestSamples:
		f.Notef("counter-disagrees", "%s; the cycler's count is used", disagreement)
	}
	return nil
}

// standsStill reports whether a counter changes only from one cycle to the next. It
// then holds each cycle's result, and counts nothing.
func standsStill(raw rawSamples) bool {
	const fewestRows = 10
	flowing := 0
	for row := 1; row < len(raw.Line); row++ {
		if raw.IntervalS[row] < raw.IntervalS[row-1] || math.Abs(raw.Cycle[row]-raw.Cycle[row-1]) > 0 {
			continue
		}
		if math.Abs(raw.DischargeAh[row]-raw.DischargeAh[row-1]) > 0 || math.Abs(raw.ChargeAh[row]-raw.ChargeAh[row-1]) > 0 {
			return false
		}
		if raw.CurrentA[row] != 0 {
			flowing++
		}
	}
	return flowing >= fewestRows
}

// advanceShared is advanceAll for a counter of both ways, which may be net: one that
// falls by what flows, where any other would only be reset.
func (c *counter) advanceShared(raw rawSamples, u *units, rewound []float64) {
	for row, reading := range raw.DischargeAh {
		readingAh := reading * u.counterAh
		flowedAh := math.Abs(raw.CurrentA[row]*u.currentA) * raw.IntervalS[row] / secondsPerHour
		c.dueAh += flowedAh
		c.holdAt(raw.Line[row], rewound)
		if readingAh == c.signedAh && c.started || !(math.Abs(readingAh) < overflow) {
			raw.DischargeAh[row] = 0
			continue
		}
		movedAh, sizeAh := math.Abs(readingAh-c.signedAh), math.Abs(readingAh)
		wentOn := math.Abs(movedAh-c.dueAh) < math.Abs(sizeAh-c.dueAh)
		fell := c.started && wentOn && sizeAh < math.Abs(c.signedAh) && movedAh > c.dueAh/2 && movedAh < 2*c.dueAh
		switch {
		case fell:
			c.falls++
		case !c.isNet():
			c.falls, movedAh = 0, c.advance(readingAh)
		case !wentOn && (sizeAh <= 2*c.dueAh || sizeAh < movedAh/10): // it was reset
			movedAh = sizeAh
		}
		if fell || c.isNet() {
			c.lastAh, c.fellFromAh = sizeAh, 0
		}
		raw.DischargeAh[row], c.signedAh, c.dueAh = movedAh, readingAh, 0
	}
	copy(raw.ChargeAh, raw.DischargeAh)
}

func (c *counter) isNet() bool {
	const proof = 3 // falls in a row
	return c.falls >= proof
}

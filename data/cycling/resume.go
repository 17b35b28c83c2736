package cycling

import (
	"math"
	"slices"
)

// What counts as a break in the logging, short of a gap.
const (
	// ShortestPauseS is the longest time without a sample that is never a break.
	ShortestPauseS = 60
	pauseFactor    = 20 // times the usual interval
	setBackS       = 5  // a clock that falls by less has only been corrected
)

// resumesAt reports whether a time follows a break, before the clock advances to
// it. The next time, or NaN, tells a break from one stray row or a slower rate.
func (c *clock) resumesAt(timeS, nextS, step float64) bool {
	afterLeap := c.leapt
	c.leapt = false
	switch intervalS := timeS - c.lastS; {
	case !c.started:
		return true
	case c.fellAt > 0 && timeS >= c.fellFromS:
		return false
	case intervalS < -setBackS:
		return !(nextS >= c.lastS) && !afterLeap && (!c.perStep || math.IsNaN(step))
	case intervalS <= c.pauseS:
		return false
	case nextS < timeS && nextS >= c.lastS:
		c.leapt = true
		return false
	default:
		return intervalS > c.gapS || !(nextS-timeS > intervalS/pauseFactor)
	}
}

// resumeAtCycles adds the rows at which the cycle's number changes while the
// current has only gone one way: the other half of the cycle was not logged.
func (f *file) resumeAtCycles(raw rawSamples, resumes []int) []int {
	if f.columns.cycle < 0 || f.polarity.charged && f.polarity.discharged || isEVTOL(f.Scanner) ||
		slices.Min(raw.CurrentA) < 0 && slices.Max(raw.CurrentA) > 0 {
		return resumes
	}
	for row, cycle := range raw.Cycle {
		if cycle > f.lastCycle {
			resumes = append(resumes, row)
		}
		f.lastCycle = cycle
	}
	slices.Sort(resumes)
	return slices.Compact(resumes)
}

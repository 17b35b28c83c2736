package cycling

import (
	"math"
	"slices"
)

const secondsPerHour = 3600

// mostInASecond is more samples than a cycler takes in one. Neware's take ten as a step begins.
const mostInASecond = 20

// clock turns a file's times into intervals that are never negative.
type clock struct {
	gapS    float64 // a longer interval is a gap in the log
	pauseS  float64 // a longer one may be a break between flights
	perStep bool    // the time starts again with every step
	coarse  bool    // times are written as a clock shows them, so equal ones are no fault
	whole   bool    // times are whole seconds, so a few equal ones are no fault

	lastS, lastStep float64
	elapsedS        float64 // gaps included
	// After a step back, fellFromS is the time before it, and fellAt its line.
	fellFromS, fellAt float64
	repeats           int  // the rows in a row that have had the time of the one before
	restarted         bool // that step back came with a new step
	leapt             bool // the last row alone lay in the future

	gapsFromS  []float64 // where the first gaps began, since the time last started again
	fillsGapAt float64   // the line at which time fell to the start of one

	backwards, stalled, gaps tally
	started, slipped         bool
}

// advanceAll replaces the times by intervals, and returns the rows that follow a break.
func (c *clock) advanceAll(raw rawSamples, unitS float64) (resumes []int) {
	times, steps := raw.IntervalS, raw.Step
	for row := 0; row < len(times); row++ {
		row += c.advanceRegular(times[row:], steps[row:], unitS)
		if row == len(times) {
			break
		}
		timeS, nextS := times[row]*unitS, math.NaN()
		if row+1 < len(times) {
			nextS = times[row+1] * unitS
		}
		if c.resumesAt(timeS, nextS, steps[row]) {
			resumes = append(resumes, row)
		}
		times[row] = c.advance(timeS, steps[row], raw.Line[row])
	}
	return resumes
}

// advanceRegular takes the first rows that need none of advance's care, and counts them.
func (c *clock) advanceRegular(times, steps []float64, unitS float64) (rows int) {
	if !c.started || c.fellAt != 0 || c.perStep {
		return 0
	}
	lastS, elapsedS, pauseS := c.lastS, c.elapsedS, c.pauseS
	for ; rows < len(times); rows++ {
		timeS := times[rows] * unitS
		intervalS := timeS - lastS
		if !(intervalS > 0 && intervalS <= pauseS) {
			break
		}
		times[rows], lastS, elapsedS = intervalS, timeS, elapsedS+intervalS
	}
	if rows > 0 {
		c.lastS, c.lastStep, c.elapsedS, c.repeats = lastS, steps[rows-1], elapsedS, 0
	}
	return rows
}

// advance returns the time since the last sample. One row that lies in the past
// is a slip, and the next counts from before it. If the rows after it stay
// there too, the clock was set back, as some are at every cycle.
func (c *clock) advance(timeS, step, line float64) float64 {
	intervalS, sameStep := timeS-c.lastS, step == c.lastStep
	if c.perStep && (intervalS < 0 || !sameStep && !math.IsNaN(step)) {
		intervalS = max(timeS, 0)
	}
	if c.fellAt > 0 {
		slipped := timeS >= c.fellFromS
		if slipped {
			intervalS, c.slipped = timeS-c.fellFromS, true
		}
		if c.lastS <= firstSampleS {
			c.gapsFromS = nil
		} else if !slipped && slices.ContainsFunc(c.gapsFromS, func(fromS float64) bool { return c.lastS > fromS && c.lastS <= fromS+c.pauseS }) {
			c.fillsGapAt = c.fellAt
		}
		if slipped || !c.restarted {
			c.backwards.add(c.fellAt)
		}
		c.fellAt = 0
	}
	c.repeats++
	if intervalS != 0 {
		c.repeats = 0
	}
	switch {
	case !c.started:
		intervalS, c.started = 0, true
	case intervalS < 0:
		c.fellFromS, c.fellAt, c.restarted = c.lastS, line, !sameStep && !math.IsNaN(step)
		intervalS = 0
	case intervalS == 0 && sameStep && !c.coarse:
		if !c.whole || c.repeats >= mostInASecond {
			c.stalled.add(line)
		}
	case intervalS > c.gapS:
		c.gaps.add(line)
		c.elapsedS += intervalS
		intervalS = 0
	}
	const mostGaps = 256
	if timeS-c.lastS > c.gapS && c.elapsedS > 0 && !c.leapt && len(c.gapsFromS) < mostGaps {
		c.gapsFromS = append(c.gapsFromS, c.lastS)
	}
	c.lastS, c.lastStep = timeS, step
	c.elapsedS += intervalS
	return intervalS
}

// restartsWithSteps reports whether most steps begin by setting the time back for good.
func restartsWithSteps(times, steps []float64) bool {
	changes, restarts := 0, 0
	for row := 1; row < len(times)-1; row++ {
		if steps[row] == steps[row-1] || math.IsNaN(steps[row]) {
			continue
		}
		changes++
		if max(times[row], times[row+1]) < times[row-1] {
			restarts++
		}
	}
	return 2*restarts > changes
}

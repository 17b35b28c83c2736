package cycling

import (
	"math"
	"slices"
)

const secondsPerHour = 3600

// clock turns a file's times into intervals that are never negative.
type clock struct {
	gapS    float64 // a longer interval is a gap in the log
	pauseS  float64 // a longer one may be a break between flights
	perStep bool    // the time starts again with every step
	coarse  bool    // times are written to the second, so equal ones are no fault

	lastS, lastStep float64
	elapsedS        float64 // gaps included
	// After a step back, fellFromS is the time before it, and fellAt its line.
	fellFromS, fellAt float64
	restarted         bool // that step back came with a new step
	leapt             bool // the last row alone lay in the future

	gapsFromS  []float64 // where the first gaps began, since the time last started again
	fillsGapAt float64   // the line at which time fell to the start of one

	backwards, stalled, gaps tally
	started, slipped         bool
}

// advanceAll replaces the times by intervals, and returns the rows that follow a
// break. Most need none of advance's care.
func (c *clock) advanceAll(raw rawSamples, unitS float64) (resumes []int) {
	steps := raw.Step[:len(raw.IntervalS)]
	for row, time := range raw.IntervalS {
		timeS := time * unitS
		if intervalS := timeS - c.lastS; intervalS > 0 && intervalS <= c.pauseS && c.started && c.fellAt == 0 && !c.perStep {
			raw.IntervalS[row], c.lastS, c.lastStep, c.elapsedS = intervalS, timeS, steps[row], c.elapsedS+intervalS
			continue
		}
		nextS := math.NaN()
		if row+1 < len(steps) {
			nextS = raw.IntervalS[row+1] * unitS
		}
		if c.resumesAt(timeS, nextS, steps[row]) {
			resumes = append(resumes, row)
		}
		raw.IntervalS[row] = c.advance(timeS, steps[row], raw.Line[row])
	}
	return resumes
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
	switch {
	case !c.started:
		intervalS, c.started = 0, true
	case intervalS < 0:
		c.fellFromS, c.fellAt, c.restarted = c.lastS, line, !sameStep && !math.IsNaN(step)
		intervalS = 0
	case intervalS == 0 && sameStep && !c.coarse:
		c.stalled.add(line)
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

package features

import (
	"math"
	"slices"
)

// How a discharge is cut into levels of power.
const (
	levelShare     = 0.25 // a sample this far off a level's power starts another
	shortestLevelS = 3    // anything shorter, or of one sample, is a transition
	hoverFactor    = 1.5  // a hover takes more than this times the power of the cruise
	mostLevels     = 3    // take-off, cruise and landing
)

// level is a part of a discharge at a steady power.
type level struct {
	totals
	powerW     float64
	discharged spread // the charge taken out since the discharge began, in Ah
}

// span is a range of samples with their mean power.
type span struct {
	from, to int
	powerW   float64
}

func (s span) holds(powerW float64) bool { return math.Abs(powerW-s.powerW) <= levelShare*s.powerW }

// findLevels cuts a discharge where its power changes, and gives the highest
// power that lasted. The step numbers only place a border to the sample.
func findLevels(samples []sample) (levels []level, peakW float64) {
	spans := steadySpans(samples)
	for _, s := range spans {
		peakW = max(peakW, s.powerW)
	}
	if len(spans) > mostLevels {
		return nil, peakW
	}
	levels = slices.Grow(levels, len(spans))
	from, dischargedAh := 0, 0.0
	for i, s := range spans {
		to := len(samples)
		if i < len(spans)-1 {
			to = s.to
			if opensStep(samples, to-1, samples[to]) {
				to--
			}
		}
		l := level{totalsOf(samples[from:to]), s.powerW, depthOf(samples[from:to], dischargedAh)}
		levels, from, dischargedAh = append(levels, l), to, l.discharged.high
	}
	return levels, peakW
}

// depthOf follows the charge taken out, from what was out before the samples.
func depthOf(samples []sample, beforeAh float64) spread {
	outAh, weight, sum, square := beforeAh, 0.0, 0.0, 0.0
	for i := range samples {
		outAh += samples[i].ah
		weighted := samples[i].intervalS * outAh
		weight, sum, square = weight+samples[i].intervalS, sum+weighted, square+weighted*outAh
	}
	return spread{beforeAh, outAh, weight, sum, square, true}
}

// steadySpans finds the stretches of steady power. It passes over transitions
// and spikes, and joins what lies on both sides of a spike.
func steadySpans(samples []sample) []span {
	var spans []span
	for from := 0; from < len(samples); {
		next, durationS := steadyFrom(samples, from)
		from = next.to
		switch last := len(spans) - 1; {
		case next.to-next.from < 2 || durationS < shortestLevelS:
		case last >= 0 && spans[last].holds(next.powerW):
			spans[last].to = next.to
		default:
			spans = append(spans, next)
		}
	}
	return spans
}

func steadyFrom(samples []sample, from int) (steady span, durationS float64) {
	sumW, to := 0.0, from
	for ; to < len(samples); to++ {
		powerW, n := math.Abs(samples[to].currentA*samples[to].voltageV), float64(to-from)
		if math.Abs(powerW*n-sumW) > levelShare*sumW {
			break
		}
		sumW += powerW
		durationS += samples[to].intervalS
	}
	return span{from, to, sumW / float64(to-from)}, durationS
}

// isFlight reports whether a discharge has a take-off, a cruise and a landing.
func (s stage) isFlight() bool {
	const longestHoverS = 900
	if len(s.levels) != mostLevels {
		return false
	}
	takeOff, cruise, landing := s.levels[0], s.levels[1], s.levels[2]
	return min(takeOff.powerW, landing.powerW) > hoverFactor*cruise.powerW && max(takeOff.durationS, landing.durationS) < longestHoverS
}

// runsEmpty reports whether a discharge's last level holds its current while the voltage
// plunges. A cycler ends a test in stages so; a landing holds its power, and keeps a reserve.
func runsEmpty(samples []sample, last level) bool {
	const plungeShare, heldShare = 0.15, 0.03
	end := samples[len(samples)-1]
	meanA := last.ah * 3600 / last.durationS
	return last.voltage.max()-end.voltageV > plungeShare*last.voltage.max() && math.Abs(meanA+end.currentA) < heldShare*meanA
}

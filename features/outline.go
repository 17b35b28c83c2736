package features

import "math"

// coarseIntervalS is the longest time between samples that still shows a take-off.
const coarseIntervalS = 32

// outline is the rough shape of a discharge. It needs only a few of its samples,
// and so holds however coarse or uneven they are.
type outline struct {
	samples                 int
	coarse                  bool    // even its first samples are far apart
	steady                  bool    // at one current or one power, as on a test bench
	firstW, middleW, finalW float64 // the power at its start, middle and end
	endV                    float64 // the lowest voltage in the last [endShare] of its charge
	lastFallV               float64 // from one sample to the next, at its end
}

// endShare of a flight's charge is its end. Time would count the idling after it.
const endShare = 0.25

func (s *sample) powerW() float64 { return math.Abs(s.currentA * s.voltageV) }

// outlineOf takes at least one sample, and the charge that they stand for.
func outlineOf(samples []sample, ah float64) outline {
	last := len(samples) - 1
	at := func(i int) *sample { return &samples[min(max(i, 0), last)] }
	o := outline{
		samples: len(samples), coarse: min(at(1).intervalS, at(2).intervalS) > coarseIntervalS, steady: isSteady(samples),
		firstW: max(at(0).powerW(), at(1).powerW()), middleW: at(last / 2).powerW(), finalW: max(at(last-1).powerW(), at(last).powerW()),
		lastFallV: max(at(last-2).voltageV-at(last-1).voltageV, at(last-1).voltageV-at(last).voltageV, 0),
		endV:      at(last).voltageV,
	}
	for i, leftAh := last, endShare*ah; i >= 0 && leftAh > 0; i-- {
		leftAh -= samples[i].ah
		if samples[i].voltageV < o.endV {
			o.endV = samples[i].voltageV
		}
	}
	return o
}

// isSteady reports whether most of a discharge has the current or the power of its middle.
func isSteady(samples []sample) bool {
	const picks, fewestAlike, alikeShare = 16, 14, 0.02
	middle, sameA, sameW := &samples[len(samples)/2], 0, 0
	for pick := range picks {
		s := &samples[(2*pick+1)*len(samples)/(2*picks)]
		if math.Abs(s.currentA-middle.currentA) <= alikeShare*math.Abs(middle.currentA) {
			sameA++
		}
		if math.Abs(s.powerW()-middle.powerW()) <= alikeShare*middle.powerW() {
			sameW++
		}
	}
	return max(sameA, sameW) >= fewestAlike
}

// caughtTakeOff and caughtLanding report whether a sample fell in a hover.
func (o outline) caughtTakeOff() bool { return o.firstW > hoverFactor*o.middleW }
func (o outline) caughtLanding() bool { return o.finalW > hoverFactor*o.middleW }

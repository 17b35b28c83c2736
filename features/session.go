package features

import (
	"math"
	"slices"
)

// session is what a battery did between two breaks in its log, or two charges.
type session struct {
	stages            []stage
	charge, discharge totals
	main              *stage  // its largest discharge, or nil
	topV              float64 // the highest voltage up to that
	afterBreak        bool
}

// sessionsOf divides a log at its breaks, where a charge follows a discharge, and
// where another flight follows a stay on the ground.
func sessionsOf(stages []stage) []session {
	const chargeShare = 0.1 // of the discharge before: less is regained on the way
	var sessions []session
	from, dischargedAh, topV := 0, 0.0, math.Inf(-1)
	for i := range stages {
		s := &stages[i]
		recharged := s.direction == charging && dischargedAh > 0 && s.ah > chargeShare*dischargedAh && s.durationS > shortestChargeS
		if i > 0 && (s.resumed || recharged || dischargedAh > 0 && s.fliesAgain(&stages[i-1], topV)) {
			sessions = append(sessions, newSession(stages[from:i]))
			from, dischargedAh, topV = i, 0, math.Inf(-1)
		}
		if s.direction == discharging {
			dischargedAh, topV = dischargedAh+s.ah, max(topV, s.voltage.max())
		}
	}
	return append(sessions, newSession(stages[from:]))
}

// fliesAgain reports whether a discharge after a long rest is a new one, and not the
// next pulse of a test: it is uneven, or starts about as high as the last one did.
func (s *stage) fliesAgain(before *stage, lastTopV float64) bool {
	const shortestStayS, alikeShare = 300, 0.001
	return s.direction == discharging && !s.stepped && before.direction == resting && before.durationS >= shortestStayS &&
		(!s.steady || s.voltage.max() >= (1-alikeShare)*lastTopV)
}

// shortestChargeS is longer than a descent regains charge for.
const shortestChargeS = 300

func newSession(stages []stage) session {
	n := session{stages: stages, afterBreak: stages[0].resumed}
	highestV := stages[0].beforeV
	if n.afterBreak {
		highestV = stages[0].voltage.max()
	}
	for i := range stages {
		s := &stages[i]
		highestV = max(highestV, s.voltage.max())
		switch s.direction {
		case charging:
			n.charge.merge(s.totals)
		case discharging:
			n.discharge.merge(s.totals)
			if n.main == nil || s.ah > n.main.ah {
				n.main, n.topV = s, highestV
			}
		}
	}
	return n
}

// isDeep reports whether a discharge spans as much voltage as one from full to
// empty. Flights keep a reserve, and mostly stay within a fifth of their top.
func isDeep(topV, bottomV float64) bool {
	const deepShare = 0.24
	return topV-bottomV > deepShare*math.Abs(topV)
}

func (n *session) isDeep() bool { return isDeep(n.topV, n.discharge.voltage.min()) }

// mayBeTest reports whether the session's discharge is both steady and deep.
func (n *session) mayBeTest() bool { return n.main != nil && n.main.steady && n.isDeep() }

// atBreaks returns the stages cut at the log's breaks. A sensor's noise at rest
// is taken as rest, lest it pass for a charge.
func atBreaks(stages []stage) []stage {
	const noiseShare = 0.005 // of the current in the largest stage
	var cut []stage
	for i := range stages {
		if parts := stages[i].parts; len(parts) > 0 {
			cut = append(cut, parts...)
		} else {
			cut = append(cut, stages[i])
		}
	}
	largest := &cut[0]
	for i := range cut {
		if cut[i].ah > largest.ah {
			largest = &cut[i]
		}
	}
	noiseAhPerS := noiseShare * largest.ah / largest.durationS
	for i := range cut {
		if s := &cut[i]; s.ah < noiseAhPerS*s.durationS {
			s.direction, s.ah = resting, 0
		}
	}
	return cut
}

// discharges returns the sessions with more discharge than switching on takes,
// and counts the rest.
func discharges(sessions []session) (kept []*session, idle finding) {
	const idleShare = 0.02 // of the largest
	mostAh := 0.0
	for i := range sessions {
		mostAh = max(mostAh, sessions[i].discharge.ah)
	}
	for i := range sessions {
		if n := &sessions[i]; n.discharge.ah > idleShare*mostAh {
			kept = append(kept, n)
		} else if n.discharge.ah > 0 && n.charge.ah < n.discharge.ah {
			idle.add(*n.main)
		}
	}
	return kept, idle
}

// most reports whether over half of the sessions pass a test.
func most(sessions []*session, test func(*session) bool) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(sessions), test)) < len(sessions)
}

// fullSessions marks the capacity tests: steady, deep discharges from the cell's top
// voltage to its cut-off. That lies between a test's last two samples, since the
// voltage falls fast there. The first has to wait for a second to be held against.
func fullSessions(sessions []*session, fewestSamples int) map[*session]bool {
	deep := slices.DeleteFunc(slices.Clone(sessions), func(n *session) bool { return !n.mayBeTest() || n.main.samples < fewestSamples })
	if len(deep) < 2 {
		return nil
	}
	windowAt := func(i int) window {
		w := windowOf(deep[i].topV, deep[i].discharge)
		w.slackV = deep[i].main.lastFallV
		return w
	}
	var d depths
	tests := map[*session]bool{}
	for i, n := range deep {
		tests[n] = (i > 0 || !windowAt(0).fallsShort(windowAt(1))) && d.judge(windowAt(i)) == full
	}
	return tests
}

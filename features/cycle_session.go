package features

import (
	"slices"

	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// benchDischarges gives a row to each discharge of a cycler's log that lacks the charges.
func benchDischarges(sessions []session) (rows []logRow, notices notice.List) {
	kept, idle := discharges(rejoined(sessions))
	tests := fullSessions(kept, 0)
	var short, instant finding
	rows = sessionRows(kept)
	for i, n := range kept {
		switch {
		case !tests[n]:
			short.add(*n.main)
		case n.discharge.durationS < quickestDischargeS:
			instant.add(*n.main)
		default:
			rows[i].setTest(n.discharge.ah-n.regainedAh(), n.discharge.voltage.min(), rows[i].end)
		}
	}
	if first, last := rows[0].cycle, rows[len(rows)-1].cycle; last-first >= len(rows) {
		notices.Aboutf("cycle-numbers-skip", kept[0].main.file, "the log has %s and its cycle numbers run from %d to %d; they are kept, so leave their column out if they count charges too", words.Count(len(rows), "discharge"), first, last)
	}
	return rows, slices.Concat(notices, idle.notice("discharge-not-counted", "discharge", "under 2% of the largest; not counted as a cycle"), noCapacities(short, instant))
}

// rejoined undoes the breaks after which a discharge just went on.
func rejoined(sessions []session) []session {
	const recoveredShare = 0.6 // of its fall: a rest gives back less than a charge
	joined := sessions[:1:1]
	for _, n := range sessions[1:] {
		last := &joined[len(joined)-1]
		bottomV := last.discharge.voltage.min()
		if n.main != nil && last.main != nil && !(n.main.cycle > last.main.cycle) && n.topV-bottomV < recoveredShare*(last.topV-bottomV) {
			*last = newSession(slices.Concat(last.stages, n.stages))
		} else {
			joined = append(joined, n)
		}
	}
	return joined
}

// regainedAh is what was charged after the session's discharge began.
func (n *session) regainedAh() (ah float64) {
	begun := false
	for i := range n.stages {
		s := &n.stages[i]
		begun = begun || s.direction == discharging
		if begun && s.direction == charging {
			ah += s.ah
		}
		if s.direction == discharging {
			ah += s.againstAh
		}
	}
	return ah
}

// loggedCharges gives a row to each charge of a log that lacks the discharges.
func loggedCharges(sessions []session) []logRow {
	var charges []*session
	for i := range sessions {
		if sessions[i].charge.ah > 0 {
			charges = append(charges, &sessions[i])
		}
	}
	return sessionRows(charges)
}

// sessionRows takes each session, which has current, as a cycle.
func sessionRows(sessions []*session) []logRow {
	var cycles []*cycle
	for _, n := range sessions {
		log := cycleLog{cycles: []*cycle{{}}}
		for i := range n.stages {
			if s := &n.stages[i]; s.direction != resting || log.cycles[0].end > 0 {
				log.extend(s)
			}
		}
		log.cycles[0].first = n.stages[slices.IndexFunc(n.stages, func(s stage) bool { return s.direction != resting })]
		cycles = append(cycles, log.cycles[0])
	}
	return cycleRows(cycles)
}

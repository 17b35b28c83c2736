package features

import (
	"slices"

	"github.com/voltplan/voltplan/data/cycling"
	"github.com/voltplan/voltplan/notice"
)

// logKind is what a log's stages turn out to be, and so how they become rows.
type logKind int

const (
	ofCycles     logKind = iota // charges and discharges on a test bench
	ofMissions                  // flights with a take-off, a cruise and a landing
	ofSorties                   // other flights, divided by breaks
	ofDischarges                // a test bench's, without the charges
	ofCharges                   // with a state of charge, without the discharges
)

func (k logKind) String() string {
	return [...]string{"cycles", "missions", "flights", "discharges", "charges"}[k]
}

// extraction is a log as rows.
type extraction struct {
	kind    logKind
	divided bool    // its breaks divide flights or cycles, and are no faults
	stages  []stage // cut at the breaks, if it is divided
	rows    []logRow
	notices notice.List
}

func (e extraction) names() []string {
	if e.kind == ofMissions || e.kind == ofSorties {
		return MissionNames()
	}
	return CycleNames()
}

// extract turns stages into rows.
func extract(stages []stage, log cycling.Log, gauged bool) (e extraction) {
	var sessions []session
	e.kind = wholeKind(stages, log)
	if len(stages) > 0 && mayBeDivided(stages) {
		cut := atBreaks(stages)
		sessions = sessionsOf(cut)
		if kind, divided := dividedKind(cut, sessions, log, gauged); divided {
			e.kind, e.divided, stages = kind, true, cut
		}
	}
	e.stages = stages
	switch e.kind {
	case ofCycles:
		var barred notice.List
		if len(stages) > 0 && !stages[0].stepped && !log.Counted { // it is no cycler's own export
			barred = barBlurred(stages)
		}
		e.rows, e.notices = cycles(stages, log.StartsMidway)
		e.notices = append(barred, e.notices...)
	case ofMissions:
		e.rows, e.notices = missions(stages, log.StartsMidway, e.divided)
	case ofSorties:
		e.rows, e.notices = sorties(sessions)
	case ofDischarges:
		e.rows, e.notices = benchDischarges(sessions)
	case ofCharges:
		e.rows = loggedCharges(sessions)
	}
	return e
}

// wholeKind is the kind of a log whose breaks mean nothing.
func wholeKind(stages []stage, log cycling.Log) logKind {
	if log.EVTOL || flownMostly(stages) || flownCoarsely(stages) {
		return ofMissions
	}
	return ofCycles
}

// flowedAh is the charge that went in and out.
func flowedAh(stages []stage) (inAh, outAh float64) {
	for i := range stages {
		switch s := &stages[i]; s.direction {
		case charging:
			inAh += s.ah
		case discharging:
			outAh += s.ah
		}
	}
	return inAh, outAh
}

// Shares of the charge that flowed one way, below which that of the other is missing.
const (
	missingShare = 0.25
	// patchyShare holds for a log of many sessions, which has no odd half cycle to excuse it.
	patchyShare, manySessions = 0.75, 5
)

// mayBeDivided passes over the logs of a cycler that holds both halves of its cycles.
func mayBeDivided(stages []stage) bool {
	inAh, outAh := flowedAh(stages)
	return min(inAh, outAh) < missingShare*max(inAh, outAh) ||
		!stages[0].stepped && slices.ContainsFunc(stages[1:], func(s stage) bool { return s.resumed })
}

// dividedKind is the kind of a log whose breaks divide flights or cycles, if it is one.
func dividedKind(stages []stage, sessions []session, log cycling.Log, gauged bool) (kind logKind, divided bool) {
	const fewestFlights = 3
	inAh, outAh := flowedAh(stages)
	if outAh < missingShare*inAh {
		return ofCharges, gauged
	}
	flown, _ := discharges(sessions)
	if len(flown) == 0 {
		return ofCycles, false
	}
	onBench := stages[0].stepped
	uncharged := inAh < missingShare*outAh || !onBench && len(flown) >= manySessions && inAh < patchyShare*outAh
	phased := log.EVTOL || flownCoarsely(stages) || flownMostly(stages) && most(flown, (*session).cruised)
	switch {
	case phased:
		return ofMissions, uncharged
	case !uncharged:
		isFlight := func(n *session) bool { return n.afterBreak && !n.main.steady && !n.isDeep() }
		return ofSorties, !onBench && len(flown) >= fewestFlights && most(flown, isFlight)
	case onBench || most(flown, (*session).mayBeTest):
		return ofDischarges, len(flown) > 1
	}
	return ofSorties, len(flown) > 1 || gauged || !flown[0].main.steady
}

// cruised reports whether a flight's middle level is its longest. Three levels
// that an uneven flight has by chance seldom are so.
func (n *session) cruised() bool {
	levels := n.main.levels
	return n.main.isFlight() && levels[1].durationS > max(levels[0].durationS, levels[2].durationS)
}

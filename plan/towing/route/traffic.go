package route

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// mover is what is fixed about a tow.
type mover struct {
	towing.Motion
	arrival    bool
	readyS     float64
	endS       float64 // unhindered
	nodes      []int
	links      []int
	unhindered *run
}

// run is one way to time a tow.
type run struct {
	paces  []float64
	passS  towing.Timing
	delayS float64
	holdS  float64
}

// traffic is the tows of a day, of which some are placed.
type traffic struct {
	movers   []mover
	runs     []*run // nil while not placed
	byStart  []int
	longestS float64 // the most that any run has lasted, from ready to its end
	meetings map[[2]int][]meeting
	work     int // the obstacles that have been looked at
	*surroundings
}

func newTraffic(day *towing.Day) *traffic {
	t := &traffic{runs: make([]*run, len(day.Tows)), meetings: map[[2]int][]meeting{}, surroundings: newSurroundings(day)}
	for i, tow := range day.Tows {
		m := mover{Motion: day.Motion(tow), arrival: tow.Arrival, readyS: day.ReadyS(tow), nodes: day.Nodes(tow), links: tow.Path}
		m.endS = m.Timing(m.readyS, m.Fastest).EndS()
		m.unhindered = m.newRun(m.readyS, m.Fastest)
		t.movers, t.byStart = append(t.movers, m), append(t.byStart, i)
	}
	slices.SortStableFunc(t.byStart, func(a, b int) int { return cmp.Compare(t.movers[a].readyS, t.movers[b].readyS) })
	return t
}

// newRun is the run that starts at startS and keeps to paces, which it copies.
func (m *mover) newRun(startS float64, paces []float64) *run {
	r := &run{paces: slices.Clone(paces), passS: make(towing.Timing, len(m.nodes))}
	m.retime(r, startS)
	return r
}

func (m *mover) retime(r *run, startS float64) {
	r.passS[0] = startS
	for i, pace := range r.paces {
		r.passS[i+1] = r.passS[i] + pace*m.LengthM[i]
	}
	r.delayS = max(r.passS.EndS()-m.endS, 0)
	if m.arrival {
		r.holdS = startS - m.readyS
	}
}

func (r *run) goneS() float64 { return r.passS.EndS() }

func (t *traffic) place(tow int, r *run) {
	t.runs[tow] = r
	t.longestS = max(t.longestS, r.goneS()-t.movers[tow].readyS)
}

// near lists the tows that are ready by toS and may still move at fromS.
func (t *traffic) near(fromS, toS float64) []int {
	at := func(timeS float64) int {
		i, _ := slices.BinarySearchFunc(t.byStart, timeS, func(tow int, timeS float64) int { return cmp.Compare(t.movers[tow].readyS, timeS) })
		return i
	}
	return t.byStart[at(fromS-t.longestS):at(toS+toleranceS)]
}

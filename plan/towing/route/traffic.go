package route

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// mover is what is fixed about a tow.
type mover struct {
	towing.Motion
	arrival bool
	readyS  float64
	endS    float64 // unhindered
	nodes   []int
	links   []int
	clearAt []offset // for each node, the point that is the separation further on
}

// offset is a point on a path: a share of the way along one of its links. Past
// the end of the path the share exceeds 1, as if the tow went on at its last speed.
type offset struct {
	link  int
	share float64
}

// run is one way to time a tow.
type run struct {
	paces  []float64
	passS  towing.Timing
	clearS []float64 // when each node is free for the next tow
	delayS float64
	holdS  float64
}

// meeting is a stretch that two tows share, as pairs of positions in their
// lists of nodes. One of the two passes all of it first.
type meeting [][2]int

// traffic is the tows of a day, of which some are placed.
type traffic struct {
	movers   []mover
	runs     []*run // nil while not placed
	byStart  []int
	longestS float64 // the most that any run has lasted, from ready to clear
	meetings map[[2]int][]meeting
	position []int // scratch: 1 + a node's position in one tow's path
}

func newTraffic(day *towing.Day) *traffic {
	t := &traffic{runs: make([]*run, len(day.Tows)), meetings: map[[2]int][]meeting{}, position: make([]int, len(day.Airport.Nodes))}
	for i, tow := range day.Tows {
		m := mover{Motion: day.Motion(tow), arrival: tow.Arrival, readyS: day.ReadyS(tow), nodes: day.Nodes(tow), links: tow.Path}
		m.endS = m.Timing(m.readyS, m.Fastest).EndS()
		for node := range m.nodes {
			m.clearAt = append(m.clearAt, m.further(node, day.Settings.Classes[tow.Class].SeparationM))
		}
		t.movers, t.byStart = append(t.movers, m), append(t.byStart, i)
	}
	slices.SortStableFunc(t.byStart, func(a, b int) int { return cmp.Compare(t.movers[a].readyS, t.movers[b].readyS) })
	return t
}

func (m *mover) further(node int, distanceM float64) offset {
	last := len(m.links) - 1
	if node > last {
		return offset{last, 1 + distanceM/m.LengthM[last]}
	}
	for ; node < last && distanceM > m.LengthM[node]; node++ {
		distanceM -= m.LengthM[node]
	}
	return offset{node, distanceM / m.LengthM[node]}
}

// newRun is the run that starts at startS and keeps to paces, which it copies.
func (m *mover) newRun(startS float64, paces []float64) *run {
	r := &run{paces: slices.Clone(paces), passS: make(towing.Timing, len(m.nodes)), clearS: make([]float64, len(m.nodes))}
	m.retime(r, startS)
	return r
}

func (m *mover) retime(r *run, startS float64) {
	r.passS[0] = startS
	for i, pace := range r.paces {
		r.passS[i+1] = r.passS[i] + pace*m.LengthM[i]
	}
	for node, at := range m.clearAt {
		r.clearS[node] = r.passS[at.link] + at.share*(r.passS[at.link+1]-r.passS[at.link])
	}
	r.delayS = max(r.passS.EndS()-m.endS, 0)
	if m.arrival {
		r.holdS = startS - m.readyS
	}
}

func (r *run) goneS() float64 { return r.clearS[len(r.clearS)-1] }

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

// meet lists the stretches that tow a shares with tow b, in a's order.
func (t *traffic) meet(a, b int) []meeting {
	meetings, known := t.meetings[[2]int{a, b}]
	if known {
		return meetings
	}
	first, second := &t.movers[a], &t.movers[b]
	for j, node := range second.nodes {
		t.position[node] = j + 1
	}
	for i, node := range first.nodes {
		j := t.position[node] - 1
		if j < 0 {
			continue
		}
		sameLink := i > 0 && (j > 0 && second.links[j-1] == first.links[i-1] || j < len(second.links) && second.links[j] == first.links[i-1])
		if !sameLink {
			meetings = append(meetings, nil)
		}
		meetings[len(meetings)-1] = append(meetings[len(meetings)-1], [2]int{i, j})
	}
	for _, node := range second.nodes {
		t.position[node] = 0
	}
	t.meetings[[2]int{a, b}] = meetings
	return meetings
}

// behind is how much later run a would have to be to follow run b through the
// meeting, and at which of its nodes. It follows already if that is not positive.
func (m meeting) behind(a, b *run) (lagS float64, node int) {
	lagS, node = b.clearS[m[0][1]]-a.passS[m[0][0]], m[0][0]
	for _, at := range m[1:] {
		if gapS := b.clearS[at[1]] - a.passS[at[0]]; gapS > lagS {
			lagS, node = gapS, at[0]
		}
	}
	return lagS, node
}

// ahead tells whether run a leads run b through the meeting.
func (m meeting) ahead(a, b *run) bool {
	for _, at := range m {
		if a.clearS[at[0]] > b.passS[at[1]]+toleranceS {
			return false
		}
	}
	return true
}

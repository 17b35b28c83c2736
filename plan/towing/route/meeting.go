package route

import (
	"cmp"
	"math"
	"slices"
)

// gate says that the follower may pass one of its nodes only when the leader has
// reached a point of its own path, which is counted in parts of links.
type gate struct{ node, clear int32 }

// meeting is a stretch on which two paths come within their clearance. One of the
// two tows passes all of it first. Each list of gates rises in both its figures.
type meeting struct {
	leading, following []gate // for the first tow to lead, and to follow
}

// timeAt is when a run reaches a point, counted in parts of links.
func (r *run) timeAt(point int32) float64 {
	link, part := point/parts, point%parts
	if part == 0 {
		return r.passS[link]
	}
	return r.passS[link] + float64(part)/parts*(r.passS[link+1]-r.passS[link])
}

// meet lists the meetings of tow a with tow b.
func (t *traffic) meet(a, b int) []meeting {
	meetings, known := t.meetings[[2]int{a, b}]
	if known {
		return meetings
	}
	meetings = t.findMeetings(a, b)
	var mirrored []meeting
	for _, m := range meetings {
		mirrored = append(mirrored, meeting{m.following, m.leading})
	}
	t.meetings[[2]int{a, b}], t.meetings[[2]int{b, a}] = meetings, mirrored
	return meetings
}

// findMeetings goes along a's path, and gathers the pairs of links that are too
// close into stretches that hang together on both paths.
func (t *traffic) findMeetings(a, b int) []meeting {
	first, second := &t.movers[a], &t.movers[b]
	clearanceM := t.day.ClearanceM(t.day.Tows[a], t.day.Tows[b])
	for j, link := range second.links {
		t.places[link] = append(t.places[link], j)
	}
	type closeLink struct {
		j int
		*neighbour
	}
	type extent struct{ lastI, lowJ, highJ int }
	var meetings []meeting
	var extents []extent
	var row []closeLink
	for i, link := range first.links {
		row = row[:0]
		for k := range t.neighbours[link] {
			if n := &t.neighbours[link][k]; n.leastM < clearanceM {
				for _, j := range t.places[n.link] {
					row = append(row, closeLink{j, n})
				}
			}
		}
		slices.SortFunc(row, func(p, q closeLink) int { return p.j - q.j })
		for _, c := range row {
			at := slices.IndexFunc(extents, func(e extent) bool { return e.lastI >= i-1 && c.j >= e.lowJ-len(row) && c.j <= e.highJ+1 })
			if at < 0 {
				at, extents, meetings = len(extents), append(extents, extent{i, c.j, c.j}), append(meetings, meeting{})
			}
			extents[at] = extent{i, min(extents[at].lowJ, c.j), max(extents[at].highJ, c.j)}
			m := &meetings[at]
			m.leading = withGate(m.leading, gate{int32(c.j), t.clearAt(first, i, &c.mineM, clearanceM)})
			m.following = withGate(m.following, gate{int32(i), t.clearAt(second, c.j, &c.theirsM, clearanceM)})
		}
	}
	for _, link := range second.links {
		t.places[link] = t.places[link][:0]
	}
	return meetings
}

// withGate adds a gate unless an earlier one implies it, and drops those that it implies.
func withGate(gates []gate, g gate) []gate {
	from, found := slices.BinarySearchFunc(gates, g, func(p, q gate) int { return cmp.Compare(p.node, q.node) })
	if found && gates[from].clear >= g.clear || from > 0 && gates[from-1].clear >= g.clear {
		return gates
	}
	to := from
	for to < len(gates) && gates[to].clear <= g.clear {
		to++
	}
	return slices.Replace(gates, from, to, g)
}

// lag is how much later the follower would have to be to keep to some gates.
// It looks only for lags above floorS, and stops at one above enoughS.
func lag(gates []gate, leader, follower *run, floorS, enoughS float64) (lagS float64) {
	const block = 8 // gates that one comparison can pass, since times only rise
	lagS = floorS
	if leader.timeAt(gates[len(gates)-1].clear)-follower.passS[gates[0].node] <= lagS {
		return lagS
	}
	for from := 0; from < len(gates) && lagS <= enoughS; from += block {
		some := gates[from:min(from+block, len(gates))]
		if leader.timeAt(some[len(some)-1].clear)-follower.passS[some[0].node] <= lagS {
			continue
		}
		for _, g := range some {
			if gapS := leader.timeAt(g.clear) - follower.passS[g.node]; gapS > lagS {
				lagS = gapS
			}
		}
	}
	return lagS
}

// shortfall is by how much a run is too early to follow another through a meeting.
type shortfall struct {
	node          int     // the first at which it is too early
	firstS, mostS float64 // there, and at the worst of its nodes
}

// behind is the shortfall of run a, to follow run b. It is zero if it follows already.
func (m meeting) behind(a, b *run) shortfall {
	mostS := lag(m.following, b, a, toleranceS, math.Inf(1))
	for i := 0; mostS > toleranceS; i++ {
		g := m.following[i]
		if firstS := b.timeAt(g.clear) - a.passS[g.node]; firstS > toleranceS {
			return shortfall{int(g.node), firstS, mostS}
		}
	}
	return shortfall{}
}

// ahead tells whether run a leads run b through the meeting.
func (m meeting) ahead(a, b *run) bool {
	lagS := lag(m.leading, a, b, toleranceS, toleranceS)
	return lagS <= toleranceS
}

// within tells whether two runs have less than slackS to spare at the meeting.
func (m meeting) within(slackS float64, a, b *run) bool {
	leadS := lag(m.leading, a, b, -slackS, -slackS)
	followS := lag(m.following, b, a, -slackS, -slackS)
	return leadS > -slackS && followS > -slackS
}

package route

import "slices"

// yielding is a way to lose time before a node.
type yielding int

const (
	byWaiting      yielding = iota // start later
	bySlowingEarly                 // spread the loss over all links before the node
	bySlowingLate                  // keep it to the last few
)

// obstacle is a meeting with a placed tow.
type obstacle struct {
	meeting
	tow int
}

// fit returns the best run that it finds for a tow around the placed ones.
func (t *traffic) fit(tow int) *run {
	m := &t.movers[tow]
	ways := []yielding{byWaiting, bySlowingLate}
	if m.arrival {
		ways = []yielding{bySlowingLate, bySlowingEarly, byWaiting}
	}
	var best *run
	view := horizon{traffic: t, tow: tow}
	for _, way := range ways {
		r := view.giveWay(way)
		if best == nil || r.cost() < best.cost()-toleranceS {
			best = r
		}
		if best.delayS <= toleranceS {
			break
		}
	}
	return best
}

// horizon is the obstacles of one tow up to some time.
type horizon struct {
	*traffic
	tow       int
	obstacles []obstacle
	untilS    float64
	looked    bool
}

// reach makes sure that the horizon covers a run.
func (h *horizon) reach(r *run) {
	const marginS = 60
	if h.looked && r.goneS() <= h.untilS {
		return
	}
	readyS := h.movers[h.tow].readyS
	h.obstacles, h.untilS, h.looked = h.obstacles[:0], r.goneS()+marginS+r.delayS, true
	for _, other := range h.near(readyS, h.untilS) {
		if placed := h.runs[other]; other != h.tow && placed != nil && placed.goneS() > readyS {
			for _, m := range h.meet(h.tow, other) {
				h.obstacles = append(h.obstacles, obstacle{m, other})
			}
		}
	}
}

// giveWay starts from the unhindered run and, while that is in conflict with a
// placed tow, loses the time to follow it. Times only grow, so this ends.
func (h *horizon) giveWay(way yielding) *run {
	m := &h.movers[h.tow]
	r := m.newRun(m.readyS, m.Fastest)
	for {
		h.reach(r)
		short := h.firstConflict(r)
		if short.mostS == 0 {
			return r
		}
		waitS := short.mostS
		if way != byWaiting {
			// Losing all of it before the first node settles the meeting in one step.
			if waitS = m.slow(r.paces, short.node, short.mostS, way); waitS > 0 {
				waitS = m.slow(r.paces, short.node, short.firstS, way)
			}
		}
		m.retime(r, r.passS[0]+waitS)
	}
}

// firstConflict is the shortfall at the earliest node at which r must be later, or zero.
func (h *horizon) firstConflict(r *run) (first shortfall) {
	h.work += len(h.obstacles)
	for _, o := range h.obstacles {
		if other := h.runs[o.tow]; !o.ahead(r, other) {
			if short := o.behind(r, other); short.mostS > 0 && (first.mostS == 0 || short.node < first.node) {
				first = short
			}
		}
	}
	return first
}

// slow raises the paces so as to reach a node lagS later, and returns what it
// could not lose. If it can, it is back at its old speed on leaving the node.
//
// The allowed paces form a convex set, so any blend of the present ones with
// the slowest allowed is allowed too.
func (m *mover) slow(paces []float64, node int, lagS float64, way yielding) (leftS float64) {
	ceiling := slices.Clone(paces)
	for back := 2; way == bySlowingLate && back < node; back *= 2 {
		m.raise(ceiling, paces, node-back, node)
		if m.blend(paces, ceiling, node, lagS) {
			return 0
		}
	}
	for to := node; ; to = min(2*to-node+1, len(paces)) {
		m.raise(ceiling, paces, 0, to)
		if m.blend(paces, ceiling, node, lagS) {
			return 0
		}
		if to == len(paces) {
			break
		}
	}
	return lagS
}

// raise sets ceiling to the slowest allowed paces that equal the present ones
// outside links from to to-1.
func (m *mover) raise(ceiling, paces []float64, from, to int) {
	copy(ceiling, paces)
	for i := from; i < to; i++ {
		ceiling[i] = m.Slowest[i]
		if i > 0 {
			ceiling[i] = min(ceiling[i], ceiling[i-1]*m.Ratio[i-1])
		}
	}
	for i := min(to, len(paces)-1) - 1; i >= from; i-- {
		ceiling[i] = min(ceiling[i], ceiling[i+1]*m.Ratio[i])
	}
}

// blend moves the paces towards the ceiling until the node is reached lagS
// later. It leaves them alone, and returns false, if the ceiling is too low.
func (m *mover) blend(paces, ceiling []float64, node int, lagS float64) bool {
	roomS := 0.0
	for i := range node {
		roomS += (ceiling[i] - paces[i]) * m.LengthM[i]
	}
	if roomS < lagS {
		return false
	}
	for i := range paces {
		paces[i] += (ceiling[i] - paces[i]) * lagS / roomS
	}
	return true
}

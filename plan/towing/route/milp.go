package route

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/plan/mip"
)

const (
	wholeTows  = 30 // a day of up to this many is one MILP
	windowTows = 16
	nodeLimit  = 200
)

// solveWindows frees the tows of one window of the day at a time, and solves for
// their times with all others fixed. It tells whether the result is proven best.
func (t *traffic) solveWindows(ctx context.Context, opt Options) (optimal bool, err error) {
	if len(t.movers) <= wholeTows {
		return t.solveWindow(ctx, opt.Solver, t.byStart, mip.Options{TimeLimit: opt.TimeLimit / 2, NodeLimit: 100 * nodeLimit})
	}
	deadline := time.Now().Add(opt.TimeLimit)
	for from := 0; from < len(t.byStart); from += windowTows * 3 / 4 {
		limits := mip.Options{NodeLimit: nodeLimit}
		if opt.TimeLimit > 0 {
			limits.TimeLimit = time.Until(deadline) / 2
			if limits.TimeLimit <= 0 {
				break
			}
		}
		if _, err := t.solveWindow(ctx, opt.Solver, t.byStart[from:min(from+windowTows, len(t.byStart))], limits); err != nil {
			return false, err
		}
	}
	return false, nil
}

// solveWindow minimises the largest delay if the window holds it, and then the total.
func (t *traffic) solveWindow(ctx context.Context, solver *mip.Solver, free []int, limits mip.Options) (optimal bool, err error) {
	if !slices.ContainsFunc(free, func(tow int) bool { return t.runs[tow].delayS > toleranceS }) {
		return true, nil
	}
	optimal = true
	for _, largest := range []bool{true, false} {
		if largest && !slices.Contains(free, t.latest()) {
			continue
		}
		w := t.newWindow(free, largest)
		limits.Start = w.start
		result, err := solver.Solve(ctx, &w.model, limits)
		if err != nil {
			return false, err
		}
		optimal = optimal && result.Status == mip.Optimal
		if result.Values != nil && !w.adopt(result.Values) {
			optimal = false
		}
	}
	return optimal, nil
}

// window is the study's MILP for some tows: a time for each node of their
// paths, and a binary for each meeting whose order is open. No delay may exceed
// the plan's largest, and an arrival may hold no longer than it does now.
type window struct {
	*traffic
	model mip.Model
	start []float64
	free  []int
	first map[int]mip.Var // the column of each free tow's delay at its first node
	capS  float64
}

// Columns hold the delay at each node, which keeps their values small.
func (t *traffic) newWindow(free []int, largest bool) *window {
	w := &window{traffic: t, free: free, first: map[int]mip.Var{}, capS: t.runs[t.latest()].delayS + toleranceS}
	worst, totalCost := mip.Var(-1), 1.0
	if largest {
		worst, totalCost = w.model.Continuous("largest", 1, 0, w.capS), 0
		w.start = append(w.start, w.capS)
	}
	for _, tow := range free {
		last := w.addTow(tow, totalCost)
		if largest {
			w.model.AtMost("largest", 0, last.Times(1), worst.Times(-1))
		}
	}
	for _, tow := range free {
		m := &t.movers[tow]
		for _, other := range t.near(m.readyS-w.capS, m.endS+w.capS+t.longestS) {
			if _, isFree := w.first[other]; other > tow || !isFree {
				for _, meeting := range t.meet(tow, other) {
					w.addMeeting(tow, other, meeting)
				}
			}
		}
	}
	return w
}

func (w *window) addTow(tow int, cost float64) (last mip.Var) {
	m, r := &w.movers[tow], w.runs[tow]
	unhindered := m.unhindered.passS
	for k := range m.nodes {
		upper, nodeCost := w.capS, 0.0
		if k == 0 && m.arrival {
			upper = r.holdS
		} else if k == len(m.links) {
			nodeCost = cost
		}
		last = w.model.Continuous(fmt.Sprintf("late_%d_%d", tow, k), nodeCost, 0, upper)
		w.start = append(w.start, min(max(r.passS[k]-unhindered[k], 0), upper))
	}
	first := last - mip.Var(len(m.links))
	w.first[tow] = first
	for k := range m.links {
		at := first + mip.Var(k)
		w.model.Between("speed", 0, (m.Slowest[k]-m.Fastest[k])*m.LengthM[k], (at + 1).Times(1), at.Times(-1))
		if k > 0 {
			w.limitPace(m, first, k-1, k, m.Ratio[k-1])
			w.limitPace(m, first, k, k-1, m.Ratio[k-1])
		}
	}
	return last
}

// limitPace keeps the pace on link i within ratio times that on link j.
func (w *window) limitPace(m *mover, first mip.Var, i, j int, ratio float64) {
	const perKm = 1000 // scales the row, so that the solver's tolerance is harmless
	a, b := first+mip.Var(i), first+mip.Var(j)
	own, other := perKm/m.LengthM[i], perKm*ratio/m.LengthM[j]
	w.model.AtMost("acceleration", perKm*max(ratio*m.Fastest[j]-m.Fastest[i], 0), (a + 1).Times(own), a.Times(-own), (b + 1).Times(-other), b.Times(other))
}

// moment is a time as a constant plus terms, with the range of the terms.
type moment struct {
	constantS, spanS float64
	terms            []mip.Term
}

// moment is when a tow is at a point of its path, in parts of links, times sign.
func (w *window) moment(tow int, point int32, sign float64) moment {
	m, r := &w.movers[tow], w.runs[tow]
	first, isFree := w.first[tow]
	if !isFree {
		return moment{constantS: r.timeAt(point)}
	}
	column, share := first+mip.Var(point/parts), float64(point%parts)/parts
	terms := []mip.Term{column.Times(sign * (1 - share))}
	if share > 0 {
		terms = append(terms, (column + 1).Times(sign*share))
	}
	return moment{m.unhindered.timeAt(point), w.capS, terms}
}

// gap is the row "the follower passes a node after the leader is clear of it":
// terms ≥ needS, where the terms lie between -belowS and aboveS.
type gap struct {
	terms                 []mip.Term
	needS, belowS, aboveS float64
}

func (w *window) gap(leader, follower int, g gate) gap {
	cleared := w.moment(leader, g.clear, -1)
	passes := w.moment(follower, g.node*parts, 1)
	return gap{append(cleared.terms, passes.terms...), cleared.constantS - passes.constantS, cleared.spanS, passes.spanS}
}

func (w *window) addMeeting(a, b int, m meeting) {
	var orders [2][]gap // with a first, and with b first
	possible := [2]bool{true, true}
	tows := [2]int{a, b}
	for order, gates := range [][]gate{m.leading, m.following} {
		for _, at := range gates {
			g := w.gap(tows[order], tows[1-order], at)
			possible[order] = possible[order] && g.needS <= g.aboveS+toleranceS
			if g.needS > -g.belowS {
				orders[order] = append(orders[order], g)
			}
		}
	}
	if len(orders[0]) == 0 || len(orders[1]) == 0 {
		return
	}
	lower, upper, now := 0.0, 1.0, 1.0
	if m.ahead(w.runs[a], w.runs[b]) {
		now = 0
	}
	if !possible[0] || !possible[1] {
		lower, upper = now, now
	}
	swapped := w.model.Integer(fmt.Sprintf("second_%d_%d", a, b), 0, lower, upper)
	w.start = append(w.start, now)
	for _, g := range orders[0] {
		w.model.AtLeast("separation", g.needS-toleranceS/2, append(g.terms, swapped.Times(g.needS+g.belowS))...)
	}
	for _, g := range orders[1] {
		w.model.AtLeast("separation", -g.belowS-toleranceS/2, append(g.terms, swapped.Times(-g.needS-g.belowS))...)
	}
}

// adopt takes over the solver's times unless the plan is as good without them.
// It returns false if rounding has left them in conflict.
func (w *window) adopt(values []float64) bool {
	old := slices.Clone(w.runs)
	for _, tow := range w.free {
		m, late := &w.movers[tow], values[w.first[tow]:]
		paces := slices.Clone(m.Fastest)
		for k := range paces {
			paces[k] += math.Max(late[k+1]-late[k], 0) / m.LengthM[k]
		}
		w.place(tow, m.newRun(m.readyS+max(late[0], 0), paces))
	}
	sound := !slices.ContainsFunc(w.free, func(tow int) bool {
		view := horizon{traffic: w.traffic, tow: tow}
		view.reach(w.runs[tow])
		return view.firstConflict(w.runs[tow]).mostS > 0
	})
	if !sound || !better(w.runs, old) {
		w.runs = old
	}
	return sound
}

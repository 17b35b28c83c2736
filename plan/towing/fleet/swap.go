package fleet

import "slices"

// cut is a stretch of a shift's tasks.
type cut struct {
	*shift
	from, to int
}

func (c cut) inner() []int { return c.tasks[c.from:c.to] }

// try draws two vehicles and a span of time, and swaps what they do in it if
// both stay on time and the cost allows.
func (a *annealer) try(heatKWh float64) {
	first := a.rng.IntN(len(a.tasks))
	u, v := a.vehicleOf[first], a.rng.IntN(len(a.shifts))
	if u == v {
		return
	}
	p, q := cut{shift: &a.shifts[u]}, cut{shift: &a.shifts[v]}
	p.from, _ = slices.BinarySearch(p.tasks, first)
	q.from, _ = slices.BinarySearch(q.tasks, first)
	if q.from > 0 && !a.follows(q.tasks[q.from-1], first) {
		q.from--
	}
	if !a.joins(q.tasks[:q.from], p.tasks[p.from:]) || !a.extend(&p, &q) {
		return
	}
	change := a.costWith(p, q.inner()) + a.costWith(q, p.inner()) - p.end.cost() - q.end.cost()
	if change <= 0 || change < heatKWh*a.rng.ExpFloat64() {
		newP := slices.Concat(p.tasks[:p.from], q.inner(), p.tasks[p.to:])
		a.set(v, slices.Concat(q.tasks[:q.from], p.inner(), q.tasks[q.to:]))
		a.set(u, newP)
	}
}

// extend finds ends for two cuts at which they can be swapped: the first that
// fits after a random few tasks, or the end of the day.
func (a *annealer) extend(p, q *cut) bool {
	length := 1
	switch a.rng.IntN(4) {
	case 0:
		length = len(p.tasks)
	case 1:
		length += a.rng.IntN(8)
	}
	if length > 1 && !a.joins(p.tasks[:p.from], q.tasks[q.from:]) {
		return false
	}
	q.to = q.from
	for p.to = min(p.from+length, len(p.tasks)); ; p.to++ {
		for q.to < len(q.tasks) && !a.follows(p.tasks[p.to-1], q.tasks[q.to]) {
			q.to++
		}
		if length >= len(p.tasks) && length > 1 {
			q.to = len(q.tasks)
		}
		if q.to == q.from {
			return a.joins(p.tasks[:p.from], p.tasks[p.to:])
		}
		if !a.joins(p.tasks[:p.from], q.inner()) {
			return false
		}
		if a.joins(q.inner(), p.tasks[p.to:]) {
			return true
		}
	}
}

func (a *annealer) joins(head, tail []int) bool {
	return len(head) == 0 || len(tail) == 0 || a.follows(head[len(head)-1], tail[0])
}

// costWith is the cost of a shift with other tasks in place of the cut.
func (a *annealer) costWith(c cut, inner []int) float64 {
	at, l := a.resume(c.shift, c.from)
	for _, tasks := range [2][]int{inner, c.tasks[c.to:]} {
		for _, task := range tasks {
			a.do(&l, at, task)
			at = task
		}
	}
	return a.finish(l, at).cost()
}

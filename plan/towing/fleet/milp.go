package fleet

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

const (
	wholeTasks  = 80 // a class of up to this many is one MILP
	windowTasks = 40
	wholeNodes  = 5000
	windowNodes = 50
)

// solve goes on from some duties with the study's MILP. A small class is solved
// whole, which may raise the bound too. In a large one, the links within one
// window of time after another are freed, and the rest are kept.
func (p *problem) solve(ctx context.Context, duties [][]int, bound int, opt Options) ([][]int, int, error) {
	if len(p.tasks) <= wholeTasks {
		duties, proven, err := p.solveWindow(ctx, opt.Solver, duties, 0, len(p.tasks), bound, mip.Options{TimeLimit: opt.TimeLimit, NodeLimit: wholeNodes})
		return duties, max(bound, proven), err
	}
	deadline := time.Now().Add(opt.TimeLimit)
	for from := 0; from < len(p.tasks) && len(duties) > bound; from += windowTasks * 3 / 4 {
		limits := mip.Options{NodeLimit: windowNodes}
		if opt.TimeLimit > 0 {
			limits.TimeLimit = time.Until(deadline)
			if limits.TimeLimit <= 0 {
				break
			}
		}
		var err error
		if duties, _, err = p.solveWindow(ctx, opt.Solver, duties, from, from+windowTasks, bound, limits); err != nil {
			return nil, 0, err
		}
	}
	return duties, bound, nil
}

// solveWindow frees the links into and out of tasks from to to-1. It returns the
// better duties, and the fewest vehicles that the solver has not ruled out.
func (p *problem) solveWindow(ctx context.Context, solver *mip.Solver, duties [][]int, from, to, bound int, limits mip.Options) ([][]int, int, error) {
	m := p.newProgram(duties, from, to, bound)
	limits.Start = m.Start
	result, err := solver.Solve(ctx, &m.Model, limits)
	if err != nil || result.Values == nil {
		return duties, bound, err
	}
	if found := m.duties(result.Values); len(found) < len(duties) && !slices.ContainsFunc(found, p.runsEmpty) {
		duties = found
	}
	const rounding = 1e-4
	return duties, int(math.Ceil(max(result.Bound, 0) - rounding)), nil
}

// runsEmpty guards against a solution that holds only within the solver's tolerances.
func (p *problem) runsEmpty(tasks []int) bool {
	at, kWh := -1, 0.0
	for _, task := range tasks {
		at, kWh = task, p.reach(at, task, kWh)-p.tasks[task].EnergyKWh
		if kWh < -duty.ToleranceKWh {
			return true
		}
	}
	return kWh < p.lastKWh[at]-duty.ToleranceKWh
}

// program has a binary for each pair of tasks that may follow each other and for
// being first or last, and the charge at the start of each task.
type program struct {
	duty.Program
	firsts []mip.Var
	arcs   []arc
}

type arc struct {
	from, to int
	chosen   []mip.Var
}

func (p *problem) newProgram(duties [][]int, from, to, bound int) *program {
	m := &program{Program: duty.Program{Rules: p.Model}}
	n := len(p.tasks)
	before, after, levels := slices.Repeat([]int{-1}, n), slices.Repeat([]int{n}, n), make([]duty.Level, n)
	for _, tasks := range duties {
		at, kWh := -1, 0.0
		for _, task := range tasks {
			kWh = p.reach(at, task, kWh)
			levels[task] = m.Level(fmt.Sprintf("kwh_%d", task), p.tasks[task].EnergyKWh, p.Pack.CapacityKWh, kWh)
			before[task] = at
			if at >= 0 {
				after[at] = task
			}
			at, kWh = task, kWh-p.tasks[task].EnergyKWh
		}
	}
	into, outOf := make([][]mip.Var, n), make([][]mip.Var, n)
	for a := range n {
		left := levels[a].Less(p.tasks[a].EnergyKWh)
		first, last := m.Choice(fmt.Sprintf("first_%d", a), 1, before[a] < 0), m.Choice(fmt.Sprintf("last_%d", a), 0, after[a] == n)
		m.AtMostIf(first, levels[a], p.FirstKWh(p.tasks[a].From))
		m.AtLeastIf(last, left, p.lastKWh[a])
		m.firsts, into[a], outOf[a] = append(m.firsts, first), append(into[a], first), append(outOf[a], last)
		for b := a + 1; b < n; b++ {
			free := a < to && after[a] >= from && b >= from && before[b] < to
			if gap, inTime := p.Between(&p.tasks[a], &p.tasks[b]); inTime && (free || after[a] == b) {
				chosen := m.Arc(fmt.Sprintf("next_%d_%d", a, b), 0, gap, left, levels[b], after[a] == b)
				m.arcs, outOf[a], into[b] = append(m.arcs, arc{a, b, chosen}), append(outOf[a], chosen...), append(into[b], chosen...)
			}
		}
		m.Equal(fmt.Sprintf("into_%d", a), 1, duty.Sum(1, into[a]...)...)
		m.Equal(fmt.Sprintf("out_of_%d", a), 1, duty.Sum(1, outOf[a]...)...)
	}
	m.AtLeast("bound", float64(bound), duty.Sum(1, m.firsts...)...)
	return m
}

func (m *program) duties(values []float64) (duties [][]int) {
	next := map[int]int{}
	for _, arc := range m.arcs {
		if slices.ContainsFunc(arc.chosen, func(v mip.Var) bool { return values[v] == 1 }) {
			next[arc.from] = arc.to
		}
	}
	for first, column := range m.firsts {
		var tasks []int
		for task, ok := first, values[column] == 1; ok; task, ok = next[task] {
			tasks = append(tasks, task)
		}
		if tasks != nil {
			duties = append(duties, tasks)
		}
	}
	return duties
}

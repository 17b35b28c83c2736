package fleet

import (
	"slices"

	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// smallestGreedy gives the greedy rule ever more vehicles until it does all tasks.
// It needs one for each task at most, as each task alone is feasible.
func (p *problem) smallestGreedy(atLeast int) [][]int {
	for vehicles := atLeast; vehicles < len(p.tasks); vehicles++ {
		if duties, untowed := p.greedy(vehicles); untowed == 0 {
			return duties
		}
	}
	duties := make([][]int, len(p.tasks))
	for task := range duties {
		duties[task] = []int{task}
	}
	return duties
}

// greedy takes the tasks by start, and gives each to the vehicle that reaches it
// with the most charge, if that can still reach a charger afterwards. Last tasks
// that leave a vehicle no time to refill count as undone.
func (p *problem) greedy(vehicles int) (duties [][]int, untowed int) {
	duties = make([][]int, vehicles)
	last, leftKWh := slices.Repeat([]int{-1}, vehicles), make([]float64, len(p.tasks))
	for b, task := range p.tasks {
		best, bestKWh := -1, task.EnergyKWh+p.Way(task.To, task.To).ToKWh-duty.ToleranceKWh
		for vehicle, a := range last {
			if a >= 0 && !p.follows(a, b) {
				continue
			}
			if kWh := p.reach(a, b, leftKWh[max(a, 0)]); kWh > bestKWh {
				best, bestKWh = vehicle, kWh
			}
		}
		if best < 0 {
			untowed++
			continue
		}
		duties[best], last[best], leftKWh[b] = append(duties[best], b), b, bestKWh-task.EnergyKWh
	}
	for vehicle, tasks := range duties {
		for n := len(tasks); n > 0 && leftKWh[tasks[n-1]] < p.lastKWh[tasks[n-1]]-duty.ToleranceKWh; n-- {
			duties[vehicle], untowed = tasks[:n-1], untowed+1
		}
	}
	return slices.DeleteFunc(duties, func(tasks []int) bool { return len(tasks) == 0 }), untowed
}

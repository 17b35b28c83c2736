package fleet

import (
	"math/rand/v2"

	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// marginWorth is what a kWh to spare is worth, against one that is lacking. It
// keeps the vehicles that lack nothing thrifty, so that they can take on more.
const marginWorth = 0.3

// level is the state of a battery that may be overdrawn: what it lacks is
// counted, and it goes on from empty.
type level struct {
	kWh, lackKWh, lowestKWh float64
}

func (l *level) use(kWh float64) {
	l.kWh -= kWh
	if l.kWh < 0 {
		l.kWh, l.lackKWh = 0, l.lackKWh-l.kWh
	}
	l.lowestKWh = min(l.lowestKWh, l.kWh)
}

func (l level) cost() float64 { return l.lackKWh - marginWorth*l.lowestKWh }

// shift is a duty that is on time, but may lack energy.
type shift struct {
	tasks  []int
	levels []level // after each task
	end    level
}

// annealer swaps parts of duties between vehicles until none lacks energy.
type annealer struct {
	*problem
	rng       *rand.Rand
	shifts    []shift
	vehicleOf []int
	lacking   int // the number of shifts that lack energy
}

func (a *annealer) add(tasks []int) {
	a.shifts = append(a.shifts, shift{})
	a.set(len(a.shifts)-1, tasks)
}

func (a *annealer) set(vehicle int, tasks []int) {
	s := &a.shifts[vehicle]
	if s.end.lackKWh > duty.ToleranceKWh {
		a.lacking--
	}
	s.tasks, s.levels = tasks, s.levels[:0]
	at, l := a.resume(s, 0)
	for _, task := range tasks {
		a.do(&l, at, task)
		at, s.levels, a.vehicleOf[task] = task, append(s.levels, l), vehicle
	}
	s.end = a.finish(l, at)
	if s.end.lackKWh > duty.ToleranceKWh {
		a.lacking++
	}
}

// resume is the last task and the level of a shift after its first n tasks.
func (a *annealer) resume(s *shift, n int) (at int, l level) {
	if n == 0 {
		return -1, level{kWh: a.Pack.CapacityKWh, lowestKWh: a.Pack.CapacityKWh}
	}
	return s.tasks[n-1], s.levels[n-1]
}

func (a *annealer) do(l *level, from, to int) {
	task := &a.tasks[to]
	if from < 0 {
		l.use(a.OutKWh(task.From) + task.EnergyKWh)
		return
	}
	gap := a.Gap(a.tasks[from].To, task.From, task.StartS-a.tasks[from].EndS)
	if gap.ChargeS > 0 {
		if kWh, charges := a.After(gap, max(l.kWh, gap.ToKWh)); charges {
			l.use(gap.ToKWh)
			l.kWh = kWh
			l.use(task.EnergyKWh)
			return
		}
	}
	l.use(gap.DriveKWh + task.EnergyKWh)
}

func (a *annealer) finish(l level, at int) level {
	if at >= 0 {
		l.use(a.lastKWh[at])
	}
	return l
}

func (a *annealer) lackKWh() (kWh float64) {
	for _, s := range a.shifts {
		kWh += s.end.lackKWh
	}
	return kWh
}

func (a *annealer) duties() (duties [][]int) {
	for _, s := range a.shifts {
		if len(s.tasks) > 0 {
			duties = append(duties, s.tasks)
		}
	}
	return duties
}

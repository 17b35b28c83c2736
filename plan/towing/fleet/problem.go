package fleet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// problem is the tasks of one class. A duty is one vehicle's tasks, as rising
// indices of tasks.
type problem struct {
	*duty.Model
	class   int
	name    string
	tasks   []towing.Task // by start
	tows    []int         // each task's index in the day
	lastKWh []float64     // the charge that must be left if the task is a duty's last
}

func newProblems(day *towing.Day, timings []towing.Timing) ([]*problem, error) {
	if err := day.Validate(); err != nil {
		return nil, err
	}
	if err := timingsFit(day, timings); err != nil {
		return nil, err
	}
	roadsM := day.RoadsM()
	var problems []*problem
	for class := range day.Settings.Classes {
		p := &problem{Model: duty.NewModel(day, class, roadsM), class: class, name: day.Settings.Classes[class].Name}
		if err := p.addTasks(day, timings); err != nil {
			return nil, err
		}
		if len(p.tasks) > 0 {
			problems = append(problems, p)
		}
	}
	return problems, nil
}

func timingsFit(day *towing.Day, timings []towing.Timing) error {
	if !slices.EqualFunc(day.Tows, timings, func(tow towing.Tow, timing towing.Timing) bool { return len(timing) == len(tow.Path)+1 }) {
		return data.Invalidf("the timings are not those of the day's tows")
	}
	return nil
}

func (p *problem) addTasks(day *towing.Day, timings []towing.Timing) error {
	tasks := make([]towing.Task, len(day.Tows))
	for i, tow := range day.Tows {
		if tow.Class == p.class {
			tasks[i], p.tows = day.Task(tow, timings[i]), append(p.tows, i)
		}
	}
	slices.SortStableFunc(p.tows, func(a, b int) int { return cmp.Compare(tasks[a].StartS, tasks[b].StartS) })
	for _, tow := range p.tows {
		task := tasks[tow]
		p.tasks, p.lastKWh = append(p.tasks, task), append(p.lastKWh, p.LastKWh(task.To, task.EndS))
		leftKWh, homeKWh := p.FirstKWh(task.From)-task.EnergyKWh, p.Way(task.To, p.Home(task.To)).DriveKWh
		switch flight := day.Tows[tow].Flight; {
		case leftKWh < homeKWh:
			above := ""
			if p.ReserveKWh > 0 {
				above = " above its reserve"
			}
			return fmt.Errorf("%w: %s needs %.0f kWh, with the drives from and to a charger, and a %s vehicle's battery holds %.0f kWh%s",
				plan.ErrInfeasible, flight, p.Pack.CapacityKWh-leftKWh+homeKWh, p.name, p.Pack.CapacityKWh, above)
		case leftKWh < p.lastKWh[len(p.lastKWh)-1]:
			return fmt.Errorf("%w: the tow of %s ends at %s, too late for a %s vehicle to be back and full by %s: try a later `FullByS`",
				plan.ErrInfeasible, flight, day.Time(task.EndS).Format("15:04"), p.name, day.Time(p.DeadlineS).Format("15:04"))
		}
	}
	return nil
}

// follows tells whether a vehicle can drive from task a to task b in time.
func (p *problem) follows(a, b int) bool {
	return p.tasks[a].EndS+p.Way(p.tasks[a].To, p.tasks[b].From).DriveS <= p.tasks[b].StartS
}

// reach is the most charge with which a vehicle can start task b after ending
// task a with kWh. An a of -1 is the charger of the night before.
func (p *problem) reach(a, b int, kWh float64) float64 {
	if a < 0 {
		return p.FirstKWh(p.tasks[b].From)
	}
	gap, _ := p.Between(&p.tasks[a], &p.tasks[b])
	kWh, _ = p.After(gap, kWh)
	return kWh
}

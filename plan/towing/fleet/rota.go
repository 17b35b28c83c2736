package fleet

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
)

// shortKWh is how much a rota may lack by rounding.
const shortKWh = 1e-5

// rota is one vehicle's tasks, with where and how it charges between them.
type rota struct {
	*problem
	tasks []int
	stays []stay // the last is the night's
}

// stay is a time for which a vehicle has a plug.
type stay struct {
	after      int // the place in the rota of the task before it
	charger    int
	fromS, toS float64
	usedKWh    float64 // since the stay before

	cell      int       // the first of the grid's cells that it covers
	offeredKW []float64 // in each cell; the battery takes what its curve allows of that
}

// measure sets what is used before each stay.
func (r *rota) measure() {
	at, next, kWh := r.Start(r.task(0).From), 0, 0.0
	for k := range r.tasks {
		task := r.task(k)
		at, kWh = task.To, kWh+r.Way(at, task.From).DriveKWh+task.EnergyKWh
		if next < len(r.stays) && r.stays[next].after == k {
			s := &r.stays[next]
			s.usedKWh = kWh + r.Way(at, s.charger).DriveKWh
			at, next, kWh = s.charger, next+1, 0
		}
	}
}

func (r *rota) task(k int) *towing.Task { return &r.problem.tasks[r.tasks[k]] }

// lasts tells whether the battery gets through the day and is full by morning if
// it takes all that it can, and gives its charge as the night's stay begins.
func (r *rota) lasts() (eveningKWh float64, ok bool) {
	r.measure()
	kWh := r.Pack.CapacityKWh
	for _, s := range r.stays {
		eveningKWh = kWh - s.usedKWh
		if eveningKWh < -shortKWh {
			return eveningKWh, false
		}
		kWh = r.Pack.Charged(eveningKWh, towing.Duration(s.toS-s.fromS))
	}
	return eveningKWh, kWh >= r.Pack.CapacityKWh-shortKWh
}

// drop gives up a stay of the day, if the battery lasts without it.
func (r *rota) drop(i int) bool {
	old := r.stays
	r.stays = slices.Delete(slices.Clone(old), i, i+1)
	_, ok := r.lasts()
	if !ok {
		r.stays = old
	}
	return ok
}

// split hands the tasks from the k-th on to a further vehicle. The first then
// goes to its nearest charger for the rest of the day.
func (r *rota) split(k int) (head, tail *rota) {
	head, tail = &rota{problem: r.problem, tasks: r.tasks[:k]}, &rota{problem: r.problem, tasks: r.tasks[k:]}
	for _, s := range r.stays {
		s.offeredKW = nil
		if s.after < k-1 {
			head.stays = append(head.stays, s)
		} else if s.after >= k {
			s.after -= k
			tail.stays = append(tail.stays, s)
		}
	}
	last := r.task(k - 1)
	home := r.Home(last.To)
	head.stays = append(head.stays, stay{after: k - 1, charger: home, fromS: last.EndS + r.Way(last.To, home).DriveS, toS: r.DeadlineS})
	return head, tail
}

// vehicles writes out the rotas of one class, by their first task.
func (s *site) vehicles(p *problem) (vehicles []towing.Vehicle) {
	rotas := slices.DeleteFunc(slices.Clone(s.rotas), func(r *rota) bool { return r.problem != p })
	slices.SortFunc(rotas, func(a, b *rota) int { return a.tasks[0] - b.tasks[0] })
	for i, r := range rotas {
		vehicles = append(vehicles, r.vehicle(fmt.Sprintf("%s-%d", p.name, i+1), s.grid))
	}
	return vehicles
}

func (r *rota) vehicle(name string, g *grid) towing.Vehicle {
	first := r.task(0)
	log := r.NewLog(first.StartS - r.Way(r.Start(first.From), first.From).DriveS)
	log.Stop = r.Start(first.From)
	stays := r.stays
	for k, i := range r.tasks {
		log.Drive(r.task(k).From)
		log.Tow(r.tows[i], *r.task(k))
		if s := stays[0]; s.after == k {
			log.Drive(s.charger)
			log.FreeS = s.fromS
			for c, kW := range s.offeredKW {
				log.Draw(g.edgesS[s.cell+c+1], kW)
			}
			stays = stays[1:]
		}
	}
	return towing.Vehicle{Name: name, Class: r.class, Steps: log.Steps, Power: log.Power}
}

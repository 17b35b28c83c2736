package fleet

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

const (
	sweeps = 30
	// flatShare is by how much the peak may rise so that fewer plugs will do.
	flatShare = 0.005
	// The search for a plan within the limits ends after this many rounds without a gain.
	patience = 6
	// bookingTries is in how many orders the vehicles book their plugs.
	bookingTries = 30
	// cuts is at how many places a rota is tried for a split.
	cuts = 8
)

// site shares the chargers and the grid between the vehicles of all classes.
type site struct {
	day   *towing.Day
	rotas []*rota
	grid  *grid
}

// peakKW is the most that the chargers draw from the grid.
func (s *site) peakKW() float64 { return s.day.Settings.FromGrid(s.grid.peakKW()) }

// settle books the plugs and spreads the charging. It returns the rotas that do not last.
func (s *site) settle(plugs int, thrifty bool, sweeps int) (failed []*rota) {
	if thrifty && s.day.Settings.SiteKW > 0 {
		// Stays that are just long enough at full power could not share the site's.
		fairKW := s.day.Settings.SiteKW / s.day.Settings.FromGrid(float64(min(plugs*len(s.day.Chargers), len(s.rotas))))
		failed = s.book(plugs, thrifty, fairKW)
	}
	if !thrifty || s.day.Settings.SiteKW == 0 || failed != nil {
		failed = s.book(plugs, thrifty, math.Inf(1))
	}
	if failed != nil {
		return failed
	}
	s.grid = newGrid(s.rotas, s.day.Settings.Charging == towing.Full)
	for sweep := range sweeps {
		for _, r := range s.rotas {
			s.grid.add(r, -1)
			if sweep >= sweeps*2/3 && sweep > 0 {
				r.dropIdleStays()
			}
			s.grid.pour(r)
		}
	}
	return nil
}

// book lets the latest vehicles choose first, as they have the least time to
// refill. Those that do not last go first in the next try. It returns the fewest
// that failed in any.
func (s *site) book(plugs int, thrifty bool, fairKW float64) (fewest []*rota) {
	slices.SortFunc(s.rotas, func(p, q *rota) int {
		return cmp.Or(cmp.Compare(q.task(len(q.tasks)-1).EndS, p.task(len(p.tasks)-1).EndS), p.class-q.class, p.tasks[0]-q.tasks[0])
	})
	order := s.rotas
	for range bookingTries {
		b := bookings{day: s.day, plugs: plugs, fairKW: fairKW, changes: map[int][]plugChange{}}
		var failed, booked []*rota
		for _, r := range order {
			if b.book(r, thrifty) {
				booked = append(booked, r)
			} else {
				failed = append(failed, r)
			}
		}
		if failed == nil {
			for i := 0; thrifty && i < len(order); i++ {
				b.widen(order[i])
			}
			return nil
		}
		if fewest == nil || len(failed) < len(fewest) {
			fewest = failed
		}
		order = slices.Concat(failed, booked)
	}
	return fewest
}

// dropIdleStays spares a vehicle the detours to chargers at which it takes nothing.
func (r *rota) dropIdleStays() {
	for i := len(r.stays) - 2; i >= 0; i-- {
		if !slices.ContainsFunc(r.stays[i].offeredKW, func(kW float64) bool { return kW > 0 }) {
			r.drop(i)
		}
	}
}

// share settles on the fewest plugs that leave the load about as flat as any
// number would, within the limit.
func (s *site) share() (failed []*rota) {
	settings := s.day.Settings
	limit := cmp.Or(settings.Plugs, math.MaxInt)
	if s.settle(limit, false, sweeps) != nil {
		return s.settle(limit, true, sweeps)
	}
	flatKW := s.peakKW() * (1 + flatShare)
	if settings.SiteKW > 0 {
		if s.peakKW() > settings.SiteKW {
			return nil
		}
		flatKW = min(flatKW, settings.SiteKW)
	}
	homes := len(s.day.Homes())
	for plugs, step := (len(s.rotas)+homes-1)/homes, 0; plugs < min(limit, len(s.rotas)); plugs, step = plugs+1+step/4, step+1 {
		if s.settle(plugs, false, sweeps) == nil && s.peakKW() <= flatKW {
			return nil
		}
	}
	return s.settle(limit, false, sweeps)
}

// arrange shares the site, and adds vehicles while that helps to keep its limits.
func (s *site) arrange(ctx context.Context) error {
	if len(s.rotas) == 0 {
		return nil
	}
	settings, most := s.day.Settings, 3*len(s.rotas)+patience
	fewestFailed, lowestKW, leastStrain := math.MaxInt, math.Inf(1), math.Inf(1)
	for stalled := 0; stalled < patience && len(s.rotas) <= most; stalled++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if failed := s.share(); failed != nil {
			if len(failed) < fewestFailed {
				fewestFailed, stalled = len(failed), 0
			}
			if longest := slices.MaxFunc(failed, func(p, q *rota) int { return len(p.tasks) - len(q.tasks) }); len(longest.tasks) > 1 {
				s.split(longest, len(longest.tasks)/2)
			}
			continue
		}
		if settings.SiteKW == 0 || s.peakKW() <= settings.SiteKW {
			return nil
		}
		// The strain also falls while one of several equal peaks after another is taken down.
		strain := s.grid.strain(settings.SiteKW)
		if s.peakKW() < lowestKW*(1-flatShare/5) || strain < leastStrain*(1-10*flatShare) {
			stalled = 0
		}
		lowestKW, leastStrain = min(lowestKW, s.peakKW()), min(leastStrain, strain)
		s.relieve()
	}
	if math.IsInf(lowestKW, 1) {
		return fmt.Errorf("%w: with `Plugs` %d at each of %d chargers, no plan was found that gets every vehicle through the day and full by %s: try more plugs, a higher `ChargerCount` or a later `FullByS`",
			plan.ErrInfeasible, settings.Plugs, len(s.day.Chargers), s.day.Time(s.day.DeadlineS()).Format("15:04"))
	}
	return fmt.Errorf("%w: no plan was found within `SiteKW` %.0f; with vehicles added, the lowest peak is %.0f kW: try that much, or a later `FullByS`",
		plan.ErrInfeasible, settings.SiteKW, math.Ceil(lowestKW))
}

func (s *site) split(r *rota, k int) {
	head, tail := r.split(k)
	s.rotas[slices.Index(s.rotas, r)] = head
	s.rotas = append(s.rotas, tail)
}

// relieve adds the vehicle that takes the most off the peaks of the load.
func (s *site) relieve() {
	var best *rota
	bestK, bestStrain, unitKW := 0, math.Inf(1), s.grid.peakKW()
	for _, r := range s.rotas {
		s.grid.add(r, -1)
		for k := 1; k < len(r.tasks); k += 1 + len(r.tasks)/cuts {
			head, tail := r.split(k)
			if _, ok := head.lasts(); !ok {
				continue
			}
			s.grid.pour(tail)
			s.grid.pour(head)
			if strain := s.grid.strain(unitKW); strain < bestStrain {
				best, bestK, bestStrain = r, k, strain
			}
			s.grid.add(head, -1)
			s.grid.add(tail, -1)
		}
		s.grid.add(r, 1)
	}
	if best != nil {
		s.split(best, bestK)
	}
}

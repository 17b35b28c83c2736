package dispatch

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// shift is a fleet at work on a day: the planner, and the feed that informs it.
type shift struct {
	planner
	scenario *Scenario
	opt      Options
	live     bool // flights without an actual time have not happened, whatever the schedule says
	covers   bool // every flight is to be towed, and none waits
	greedy   bool // plans follow the greedy rule
	plans    int
	actual   *duty.Model // how batteries charge, where the plans expect less
	supply   *supply
}

func (s *Scenario) newShift(opt Options) (*shift, error) {
	if err := cmp.Or(s.validate(), opt.settle()); err != nil {
		return nil, err
	}
	day, n := s.Day, len(s.Day.Tows)
	model := duty.NewModel(day, day.Tows[0].Class, day.RoadsM())
	model.StartAtDepot()
	supply := newSupply(day.Settings)
	sh := &shift{scenario: s, opt: opt, actual: model, supply: supply, planner: planner{
		rules:   rules{Model: supply.expected(model, len(day.Chargers), opt.Vehicles), delayEURPerS: s.Costs.DelayEURPerMin / 60, punctual: opt.Planner == Oracle},
		flights: s.flights(), rng: rand.New(rand.NewPCG(opt.Seed, 0)),
		arcs: make([]arc, n*n), rank: make([]int, n), owner: slices.Repeat([]int{-1}, n),
	}}
	for range opt.Vehicles {
		sh.vehicles = append(sh.vehicles, vehicle{
			Log: model.NewLog(s.startS()), plugged: !math.IsInf(model.MinChargeS, 1), pluggedS: math.Inf(-1), firsts: make([]entry, n),
		})
	}
	return sh, nil
}

// flights lists the tows by schedule, with nothing that depends on actual times.
func (s *Scenario) flights() []flight {
	flights := make([]flight, len(s.Day.Tows))
	for i, tow := range s.Day.Tows {
		tow.TimeS = 0
		motion := s.Day.Motion(tow)
		timing := motion.Timing(s.Day.ReadyS(tow), motion.Fastest)
		task := s.Day.Task(tow, timing)
		fuelKg := (timing.EndS() - timing.StartS()) * tow.IdleFuelKgPerS
		flights[i] = flight{
			tow: i, arrival: tow.Arrival, missable: tow.Arrival, from: tow.From, to: tow.To,
			lengthS: task.EndS - task.StartS, energyKWh: task.EnergyKWh, fuelKg: fuelKg,
			savingEUR: fuelKg*s.Costs.fuelEURPerKg() - s.Day.Settings.FromGrid(task.EnergyKWh)*s.Costs.ElectricityEURPerKWh,
		}
	}
	slices.SortStableFunc(flights, func(f, g flight) int {
		a, b := s.Day.Tows[f.tow], s.Day.Tows[g.tow]
		return cmp.Or(cmp.Compare(a.ScheduledS, b.ScheduledS), cmp.Compare(a.Flight, b.Flight), cmp.Compare(a.From, b.From))
	})
	return flights
}

// estimate is what the feed says of a flight.
func (s *shift) estimate(f *flight, nowS float64) (estimateS float64, known bool) {
	day, feed := s.scenario.Day, s.scenario.Feed
	if s.live && !day.Tows[f.tow].Actual {
		return feed.latest(day, f.tow, nowS), false
	}
	return feed.at(day, f.tow, nowS)
}

// observe brings what is believed of a flight up to date.
func (s *shift) observe(i int, nowS float64) {
	f, day := &s.flights[i], s.scenario.Day
	if f.known {
		return
	}
	tow := day.Tows[f.tow]
	estimateS, known := s.estimate(f, nowS)
	if s.opt.Planner == Oracle {
		estimateS, known = tow.TimeS, true
	}
	pickUp := distribution{0}
	switch {
	case known:
	case s.opt.Planner == Point:
		estimateS = max(estimateS, nowS)
	default:
		floorS := nowS + s.scenario.Feed.noticeS(day, tow) - estimateS
		pickUp = s.scenario.Errors.of(tow.Flight, tow.Arrival, day.Time(estimateS).Hour(), estimateS-nowS, floorS)
	}
	for k := range pickUp {
		pickUp[k] += estimateS + pickUpAfterS(day, tow)
	}
	f.known = known
	if known && s.covers {
		f.savingEUR = knownWorth
		s.forget(i)
	}
	s.believe(i, pickUp)
}

// freeze fixes the state of the departures that have come due.
func (s *shift) freeze(nowS float64) {
	for i := range s.flights {
		f := &s.flights[i]
		if f.missable || f.frozen || f.closed {
			continue
		}
		if estimateS, _ := s.estimate(f, nowS); estimateS-nowS <= s.scenario.FreezeS {
			f.frozen, f.must, f.closed = true, s.owner[i] >= 0, s.owner[i] < 0
			s.forget(i)
		}
	}
}

// plan makes a new plan from the last one. It returns the solver's error or the context's.
func (s *shift) plan(ctx context.Context, nowS float64, moves int) error {
	for i := range s.flights {
		if f := &s.flights[i]; !f.closed {
			s.observe(i, nowS)
			f.closed = f.missable && f.known && f.meanS < nowS || !f.must && (f.savingEUR <= 0 || !s.towable(f))
		}
	}
	for v := range s.vehicles {
		s.idle(&s.vehicles[v], nowS)
	}
	s.plans++
	s.refresh()
	if s.greedy {
		s.assignGreedily()
		return ctx.Err()
	}
	s.improve(ctx, moves)
	if s.opt.Solver != nil {
		if err := s.solve(ctx, s.opt); err != nil {
			return err
		}
	}
	s.keepPromises()
	return ctx.Err()
}

// towable tells whether a full battery suffices for a flight, from and to a charger.
func (s *shift) towable(f *flight) bool {
	return s.Way(f.from, f.from).FromKWh+f.energyKWh+s.Way(f.to, f.to).ToKWh <= s.Pack.CapacityKWh
}

// idle lets a vehicle's time pass until untilS, on the charger if it is plugged in.
func (s *shift) idle(v *vehicle, untilS float64) {
	if v.plugged && s.supply != nil {
		s.draw(v, untilS)
	} else if v.plugged && v.FreeS < untilS {
		v.Charge(min(untilS, v.FreeS+s.Pack.ChargeTime(v.KWh, s.Pack.CapacityKWh).Seconds()))
	}
	v.FreeS = max(v.FreeS, untilS)
}

// taskAt is the work of a flight that is picked up at startS.
func (f *flight) taskAt(startS float64) towing.Task {
	task := f.task()
	task.StartS, task.EndS = startS, startS+f.lengthS
	return task
}

package dispatch

import (
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
)

// The worth of a flight where only their number counts. One whose time is known
// goes first, since later plans can still find a vehicle for the others.
const (
	expectedWorth = 100
	knownWorth    = 1000
)

// Coverage is how a fleet that suffices for the schedule fares on the actual times.
type Coverage struct {
	Fleet    int              `json:"fleet"`
	ReplanS  float64          `json:"replan_s"`
	Tows     int              `json:"tows"`
	Untowed  int              `json:"untowed"`
	Vehicles []towing.Vehicle `json:"vehicles"`
	// The same with each plan made by the study's greedy rule, from the latest estimates.
	GreedyUntowed  int              `json:"greedy_untowed"`
	GreedyVehicles []towing.Vehicle `json:"greedy_vehicles"`
}

// Cover sizes a fleet for the scheduled times, and replays the day with the aim
// of towing as many flights as it can. No flight waits for its vehicle, and
// none is frozen. The fleet in opt is not used.
func (s *Scenario) Cover(ctx context.Context, opt Options) (*Coverage, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	scheduled := *s.Day
	scheduled.Tows = slices.Clone(scheduled.Tows)
	for i := range scheduled.Tows {
		scheduled.Tows[i].TimeS = scheduled.Tows[i].ScheduledS
	}
	sized, err := fleet.Size(ctx, &scheduled, scheduled.Unhindered(), fleet.Options{Seed: opt.Seed})
	if err != nil {
		return nil, fmt.Errorf("size a fleet for the schedule: %w", err)
	}
	opt.Vehicles = len(sized.Vehicles)
	ours, err := s.cover(ctx, opt, false)
	if err != nil {
		return nil, err
	}
	opt.Planner = Point
	greedy, err := s.cover(ctx, opt, true)
	if err != nil {
		return nil, err
	}
	tows := len(s.Day.Tows)
	c := &Coverage{
		Fleet: ours.Fleet, ReplanS: ours.ReplanS, Tows: tows, Untowed: tows - ours.Outcome.Towed(), Vehicles: ours.Vehicles,
		GreedyUntowed: tows - greedy.Outcome.Towed(), GreedyVehicles: greedy.Vehicles,
	}
	return c, s.CheckCoverage(c)
}

func (s *Scenario) cover(ctx context.Context, opt Options, greedy bool) (*Replay, error) {
	sh, err := s.newShift(opt)
	if err != nil {
		return nil, err
	}
	sh.covers, sh.greedy = true, greedy
	for i := range sh.flights {
		sh.flights[i].missable, sh.flights[i].savingEUR = true, expectedWorth
	}
	return sh.replay(ctx)
}

// assignGreedily plans afresh. It takes the flights by time, and gives each to the
// vehicle that reaches it with the most charge, if that can still reach a charger afterwards.
func (p *planner) assignGreedily() {
	last, leftKWh := slices.Repeat([]int{-1}, len(p.vehicles)), make([]float64, len(p.vehicles))
	for v := range p.vehicles {
		p.assign(v, nil, 0)
		leftKWh[v] = p.vehicles[v].KWh
	}
	for _, g := range p.order {
		f := &p.flights[g]
		best, bestKWh := -1, f.energyKWh+p.Way(f.to, f.to).ToKWh
		for v := range p.vehicles {
			a, gap := p.step(&p.vehicles[v], last[v], g)
			if kWh, _ := p.After(gap, leftKWh[v]); a.open && kWh > bestKWh {
				best, bestKWh = v, kWh
			}
		}
		if best >= 0 {
			p.vehicles[best].path = append(p.vehicles[best].path, g)
			p.owner[g], last[best], leftKWh[best] = best, g, bestKWh-f.energyKWh
		}
	}
}

package dispatch

import (
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
)

// coverWorth is the worth of every flight where only their number counts.
const coverWorth = 100

// Coverage is how a fleet that suffices for the schedule fares on the actual times.
type Coverage struct {
	Fleet   int     `json:"fleet"`
	ReplanS float64 `json:"replan_s"`
	Tows    int     `json:"tows"`
	Untowed int     `json:"untowed"`
	// GreedyUntowed is what the greedy rule of package fleet leaves. That rule
	// takes each flight at its actual time, however far ahead that is.
	GreedyUntowed int              `json:"greedy_untowed"`
	Vehicles      []towing.Vehicle `json:"vehicles"`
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
	sh, err := s.newShift(opt)
	if err != nil {
		return nil, err
	}
	for i := range sh.flights {
		sh.flights[i].missable, sh.flights[i].savingEUR = true, coverWorth
	}
	r, err := sh.replay(ctx)
	if err != nil {
		return nil, err
	}
	c := &Coverage{Fleet: r.Fleet, ReplanS: r.ReplanS, Tows: len(s.Day.Tows), Untowed: len(s.Day.Tows) - r.Outcome.Towed(), Vehicles: r.Vehicles}
	if c.GreedyUntowed, err = fleet.GreedyUntowed(s.Day, s.Day.Unhindered(), c.Fleet); err != nil {
		return nil, err
	}
	return c, s.CheckCoverage(c)
}

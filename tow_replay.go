package voltplan

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

// TowReplayOptions are those of [TowReplay]. Give Vehicles, Simple or both.
type TowReplayOptions struct {
	TowDispatchOptions
	// Vehicles are the sizes of fleet to compare.
	Vehicles []int
	// Simple sizes a fleet for the schedule, and counts the flights that it leaves untowed.
	Simple bool
	// Replan are the times between plans to compare, in whole minutes; none for 5.
	Replan []time.Duration
	// Planners are those to compare; none for all.
	Planners []dispatch.Planner
	// Sharding splits the replays.
	Sharding `json:"-"`
}

// WithDefaults returns the options with every default filled in but Notice and Planners.
func (o TowReplayOptions) WithDefaults() TowReplayOptions {
	o.TowDispatchOptions = o.TowDispatchOptions.WithDefaults()
	if len(o.Replan) == 0 {
		o.Replan = []time.Duration{5 * time.Minute}
	}
	o.Vehicles, o.Replan = distinct(o.Vehicles), distinct(o.Replan)
	o.defaultShardDir()
	return o
}

func (o TowReplayOptions) validate() error {
	switch {
	case len(o.Vehicles) == 0 && !o.Simple:
		return notice.Invalidf("give the fleet: `Vehicles` N, `Simple` for one that is sized for the schedule, or `At` with `State`")
	case len(o.Vehicles) > maxSweepValues || len(o.Replan) > maxSweepValues:
		return notice.Invalidf("`Vehicles` and `Replan` take up to %d values each", maxSweepValues)
	case slices.ContainsFunc(o.Vehicles, func(n int) bool { return n < 1 || n > dispatch.MaxVehicles }):
		return notice.Invalidf("`Vehicles`: want sizes from 1 to %d", dispatch.MaxVehicles)
	case slices.ContainsFunc(o.Replan, func(d time.Duration) bool { return d < time.Minute || d%time.Minute != 0 }):
		return notice.Invalidf("`Replan`: want whole minutes, such as 5m")
	}
	return checkPlanners(o.Planners...)
}

// TowReplayResult is how past days would have gone.
type TowReplayResult struct {
	// Planners are by fleet, then by planner with the oracle first, then by time between plans.
	Planners  []TowSummary  `json:"planners"`
	Simple    []TowCoverage `json:"simple"`
	Dates     []string      `json:"dates"`
	ClassTows int           `json:"class_tows"`

	// Plans has one for each day, with its replays in the order of Planners.
	Plans []saved.Plans `json:"-"`
	TowDispatchAccount
}

// TowReplay plays each day of the flights through minute by minute, with a fixed
// fleet, under planners that differ in what they believe of the flights' times.
func TowReplay(ctx context.Context, o TowReplayOptions) (*TowReplayResult, error) {
	o = o.WithDefaults()
	if len(o.Estimates) > 0 {
		orDefault(&o.Notice, 0)
	}
	orDefault(&o.Notice, towing.Duration(dispatch.DefaultTerms().Feed.NoticeS))
	if err := o.validate(); err != nil {
		return nil, err
	}
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	days, err := o.readDays("")
	if err != nil {
		return nil, err
	}
	fleet := 0 // which Simple has yet to size
	if !o.Simple {
		fleet = slices.Max(o.Vehicles)
	}
	a, _, err := o.setHealth(ctx, &days, fleet)
	if err != nil {
		return nil, err
	}
	r := &TowReplayResult{}
	if r.TowDispatchAccount, err = o.scenarios(days, math.Inf(1)); err != nil {
		return nil, err
	}
	r.noteMissingTimes()
	replays := o.replays(len(r.Days), dispatch.Options{Seed: *o.Seed, Solver: solver, TimeLimit: o.TimeLimit})
	all := tasks{Sharding: o.Sharding, job: "tow-dispatch", options: o, inputs: r.Inputs, arrow: o.Tables.Arrow, count: len(replays)}
	outcomes, err := sharded(ctx, all, func(share []int) ([]towOutcome, error) {
		return parallel.MapProgress(ctx, len(share), o.Progress.of("Replaying"), func(i int) (towOutcome, error) {
			return replays[share[i]].run(ctx, r.Scenarios)
		})
	})
	if err != nil {
		return nil, err
	}
	r.gather(replays, outcomes)
	r.addWear(a)
	r.noteLowCharge(r.Day.Settings, r.lowestCharge())
	return r, nil
}

// noteMissingTimes counts the flights that a replay must take as on schedule.
func (r *TowReplayResult) noteMissingTimes() {
	missing, all := 0, 0
	for _, s := range r.Scenarios {
		for _, tow := range s.Day.Tows {
			all++
			if !tow.Actual {
				missing++
			}
		}
	}
	if missing > 0 {
		r.notef("actual-times-missing", "", "%d of %d flights have no actual time, and are replayed as if on schedule", missing, all)
	}
}

// towReplay is one replay of one day. Without vehicles, it is the simple case.
type towReplay struct {
	day int
	dispatch.Options
}

// towOutcome holds one of the two.
type towOutcome struct {
	Replay   *dispatch.Replay
	Coverage *dispatch.Coverage
}

func (o TowReplayOptions) replays(days int, opt dispatch.Options) []towReplay {
	var replays []towReplay
	add := func(day, vehicles int, planner dispatch.Planner) {
		for _, replan := range o.Replan {
			opt.Vehicles, opt.Planner, opt.Replan = vehicles, planner, replan
			replays = append(replays, towReplay{day, opt})
			if planner == dispatch.Oracle { // which plans only once
				return
			}
		}
	}
	for day := range days {
		for _, vehicles := range o.Vehicles {
			for _, planner := range TowPlanners() {
				if len(o.Planners) == 0 || slices.Contains(o.Planners, planner) {
					add(day, vehicles, planner)
				}
			}
		}
		if o.Simple {
			add(day, 0, dispatch.Stochastic)
		}
	}
	return replays
}

func (t towReplay) run(ctx context.Context, days []dispatch.Scenario) (outcome towOutcome, err error) {
	if t.Vehicles == 0 {
		outcome.Coverage, err = days[t.day].Cover(ctx, t.Options)
	} else {
		outcome.Replay, err = days[t.day].Replay(ctx, t.Options)
	}
	return outcome, err
}

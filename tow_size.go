package voltplan

import (
	"cmp"
	"context"

	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
)

// TowSizeOptions are those of [TowSize].
type TowSizeOptions struct {
	TowOptions
	// Effort is how many times as long as usual to search; nil for 1.
	Effort *float64
	// Sweep also sizes the fleet of Class for many batteries, under each policy
	// of charging. SweepKWh implies it, and lists the batteries in place of 25% to
	// 125% of the class's own.
	Sweep    bool
	SweepKWh []float64
	Class    string // empty for "narrow"
	// Sharding splits the sweep.
	Sharding `json:"-"`
}

// WithDefaults returns the options with every default filled in.
func (o TowSizeOptions) WithDefaults() TowSizeOptions {
	o.TowOptions = o.TowOptions.WithDefaults()
	orDefault(&o.Effort, 1)
	o.Sweep = o.Sweep || len(o.SweepKWh) > 0
	o.Class = cmp.Or(o.Class, defaultTowClass)
	o.defaultShardDir()
	return o
}

// TowSizeResult is the smallest fleet that was found to tow every flight.
type TowSizeResult struct {
	Fleet         int `json:"fleet"`
	LowerBound    int `json:"lower_bound"` // no smaller fleet can keep these timings
	GreedyFleet   int `json:"greedy_fleet"`
	GreedyUntowed int `json:"greedy_untowed"` // if the greedy rule had our fleet

	Charging towing.Charging `json:"charging"`
	Health   float64         `json:"health"`
	Classes  []fleet.Class   `json:"classes"`
	Vehicles []towing.Usage  `json:"vehicles"`
	Chargers []towing.Draw   `json:"chargers"`
	Sweep    []TowSweepPoint `json:"sweep"` // by policy, then by battery

	Plan *fleet.Plan `json:"-"`
	TowRouteResult
}

// TowSize routes a day's tows, and then finds the fewest vehicles of each weight
// class that do them all.
func TowSize(ctx context.Context, o TowSizeOptions) (*TowSizeResult, error) {
	o = o.WithDefaults()
	switch {
	case o.Sharded() && !o.Sweep:
		return nil, notice.Invalidf("`Shard` and `Merge` split a sweep: add `Sweep`")
	case !(*o.Effort > 0):
		return nil, notice.Invalidf("`Effort` %v: want a number above zero", *o.Effort)
	}
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	routed, err := TowRoute(ctx, o.TowOptions)
	if err != nil {
		return nil, err
	}
	sweep, err := o.sweep(ctx, routed)
	if err != nil {
		return nil, err
	}
	day := routed.Days[0]
	plan, err := fleet.Size(ctx, day, routed.Routes.Timings, fleet.Options{Seed: *o.Seed, Effort: *o.Effort, Solver: solver, TimeLimit: o.TimeLimit})
	if err != nil {
		return nil, err
	}
	total := plan.Total()
	r := &TowSizeResult{
		Fleet: total.Fleet, LowerBound: total.LowerBound, GreedyFleet: total.GreedyFleet, GreedyUntowed: total.GreedyUntowed,
		Charging: day.Settings.Charging, Health: day.Settings.Health, Classes: plan.Classes, Chargers: day.Draws(plan.Vehicles),
		Sweep: sweep, Plan: plan, TowRouteResult: *routed,
	}
	for _, vehicle := range plan.Vehicles {
		r.Vehicles = append(r.Vehicles, day.Usage(vehicle))
	}
	return r, nil
}

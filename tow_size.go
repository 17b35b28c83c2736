package voltplan

import (
	"cmp"
	"context"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/route"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

// TowSizeOptions are those of [TowSize].
type TowSizeOptions struct {
	TowOptions
	// Effort is how many times as long as usual to search; nil for 1.
	Effort *float64
	// DayShare is the share of several days on which the fleet must tow every flight; nil for 1.
	DayShare *float64
	// Sweep also sizes the fleet of Class for many batteries, under each policy
	// of charging. SweepKWh implies it, and lists the batteries in place of 25% to
	// 125% of the class's own.
	Sweep    bool
	SweepKWh []float64
	Class    string // empty for "narrow"
	// VehicleCost is in € a day for a vehicle without its pack, and ChargerCost for
	// each kW of its charger; nil for 250 and 0.40. With wear they rank a sweep.
	VehicleCost, ChargerCost *float64
	WearOptions
	// PackOptions give each pack its own health, in place of that of Settings.
	PackOptions
	// Sharding splits the sweep.
	Sharding `json:"-"`
}

// WithDefaults returns the options with every default filled in.
func (o TowSizeOptions) WithDefaults() TowSizeOptions {
	o.TowOptions = o.TowOptions.WithDefaults()
	orDefault(&o.Effort, 1)
	orDefault(&o.DayShare, 1)
	o.Sweep = o.Sweep || len(o.SweepKWh) > 0
	o.Class = cmp.Or(o.Class, defaultTowClass)
	orDefault(&o.VehicleCost, 250)
	orDefault(&o.ChargerCost, 0.40)
	o.setWearDefaults()
	o.defaultShardDir()
	return o
}

// TowSizeResult is the smallest fleet that was found to tow every flight.
//
// Over several days, Fleet and the figures of the site hold for all the days that
// are covered. The rest is of Day, the one of those that needs the most vehicles.
type TowSizeResult struct {
	Fleet         int `json:"fleet"`
	LowerBound    int `json:"lower_bound"` // no smaller fleet can keep these timings
	GreedyFleet   int `json:"greedy_fleet"`
	GreedyUntowed int `json:"greedy_untowed"` // if the greedy rule had our fleet

	SitePeakKW   float64 `json:"site_peak_kw"`  // from the grid, of all chargers together
	Plugs        int     `json:"plugs"`         // the most that any one charger needs
	LowestCharge float64 `json:"lowest_charge"` // of any battery, as a share of its capacity

	FleetByClass    map[string]int `json:"fleet_by_class"`
	ByDay           []TowDayFleet  `json:"days"`
	FurtherVehicles []TowFleetStep `json:"further_vehicles"` // empty for one day

	Charging towing.Charging `json:"charging"`
	Health   float64         `json:"health"`
	Classes  []fleet.Class   `json:"classes"`
	Vehicles []towing.Usage  `json:"vehicles"`
	Chargers []towing.Draw   `json:"chargers"`
	Sweep    []TowSweepPoint `json:"sweep"` // by policy, then by battery

	Wear        Wear           `json:"wear"`
	WearByClass []TowClassWear `json:"wear_by_class"`
	NewPacks    *TowNewPacks   `json:"new_packs"` // nil without Ageing
	Packs       []TowPack      `json:"packs"`     // empty unless each one's health is given
	// With Ageing and a sweep, Designs are the cheapest battery of each policy at
	// several charging powers, and BestDesign is the cheapest of those.
	Designs    []TowSweepPoint `json:"designs"`
	BestDesign *TowSweepPoint  `json:"best_design"`

	Plan  *fleet.Plan   `json:"-"`
	Plans []saved.Plans `json:"-"` // of each day
	TowRouteResult
}

// TowSize routes each day's tows, and then finds the fewest vehicles of each weight
// class that do them all.
func TowSize(ctx context.Context, o TowSizeOptions) (*TowSizeResult, error) {
	o = o.WithDefaults()
	switch {
	case o.Sharded() && !o.Sweep:
		return nil, notice.Invalidf("`Shard` and `Merge` split a sweep: add `Sweep`")
	case !(*o.Effort > 0):
		return nil, notice.Invalidf("`Effort` %v: want a number above zero", *o.Effort)
	case !(*o.DayShare > 0 && *o.DayShare <= 1):
		return nil, notice.Invalidf("`DayShare` %v: want a share above 0, up to 1", *o.DayShare)
	case !(*o.VehicleCost >= 0 && *o.ChargerCost >= 0 && *o.VehicleCost+*o.ChargerCost <= 1e9):
		return nil, notice.Invalidf("`VehicleCost` and `ChargerCost` must be from 0 to 1e9")
	}
	solver, err := o.Open()
	if err != nil {
		return nil, err
	}
	read := o.readDays
	if o.Sweep {
		read = o.readDay
	}
	account, err := read("")
	if err != nil {
		return nil, err
	}
	a, packs, err := o.openPacks(ctx, o.WearOptions, o.PackOptions, &account.Remarks)
	if err != nil {
		return nil, err
	}
	r := &TowSizeResult{Sweep: []TowSweepPoint{}, WearByClass: []TowClassWear{}, Packs: []TowPack{}, Designs: []TowSweepPoint{}}
	r.Plans, err = parallel.Map(ctx, len(account.Days), func(i int) (p saved.Plans, err error) {
		p.Day = account.Days[i]
		p.Route, err = route.Solve(ctx, p.Day, route.Options{Seed: *o.Seed, Solver: solver, TimeLimit: o.TimeLimit})
		return p, err
	})
	if err != nil {
		return nil, err
	}
	health, opt := a.planned(o.Settings.Health), fleet.Options{Seed: *o.Seed, Effort: *o.Effort, Solver: solver, TimeLimit: o.TimeLimit}
	if o.Sweep {
		if err := r.sweep(ctx, o, a, health, account.Inputs); err != nil {
			return nil, err
		}
	}
	switch {
	case a.chooses:
		err = r.sizeForLife(ctx, o, health, opt)
	case packs.usable != nil:
		err = r.sizeForPacks(ctx, packs.usable, opt)
	default:
		r.Plans, err = sizeDays(ctx, r.Plans, health, opt)
	}
	if err != nil {
		return nil, err
	}
	busiest := r.Plans[r.coverDays(*o.DayShare)]
	r.show(account, busiest)
	if packs.usable != nil {
		r.addPacks(busiest, packs.usable)
	}
	r.noteLowCharge(*o.Settings, r.LowestCharge)
	r.addWear(a)
	return r, nil
}

// show fills in the figures of one day.
func (r *TowSizeResult) show(account TowAccount, p saved.Plans) {
	account.Day = p.Day
	r.TowRouteResult, r.Plan = *newTowRouteResult(account, p.Route), p.Fleet
	r.Charging, r.Health, r.GreedyUntowed = p.Day.Settings.Charging, p.Day.Settings.Health, p.Fleet.Total().GreedyUntowed
	r.Classes, r.Chargers = p.Fleet.Classes, p.Day.Draws(p.Fleet.Vehicles)
	for _, vehicle := range p.Fleet.Vehicles {
		r.Vehicles = append(r.Vehicles, p.Day.Usage(vehicle))
	}
}

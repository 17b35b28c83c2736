package voltplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

// TowClassWear is the wear of one class's packs.
type TowClassWear struct {
	Class     string  `json:"class"`
	EURPerDay float64 `json:"eur_per_day"`
	PackLife
}

// TowNewPacks is the fleet that would do while the packs are new.
type TowNewPacks struct {
	Fleet        int            `json:"fleet"`
	FleetByClass map[string]int `json:"fleet_by_class"`
	SitePeakKW   float64        `json:"site_peak_kw"`
}

// TowPack is the pack that a vehicle has on the result's day.
type TowPack struct {
	Vehicle     string  `json:"vehicle"`
	Pack        string  `json:"pack"` // empty if the list has none left
	Health      float64 `json:"health"`
	NeedsHealth float64 `json:"needs_health"`
}

// openPacks reads what a towing job is told of its packs.
func (o TowOptions) openPacks(ctx context.Context, wear WearOptions, source PackOptions, r *Remarks) (a ageing, packs packList, err error) {
	if source != (PackOptions{}) && (wear.Ageing != "" || o.Settings.Health != 1) {
		return a, packs, notice.Invalidf("each pack's own health is for a plan of today: leave out `Ageing` and `Health`")
	}
	if a, err = wear.open(r); err == nil {
		packs, err = source.packs(ctx, o.Tables, a.EndHealth, r)
	}
	return a, packs, err
}

// atHealth is a day whose batteries have another health.
func atHealth(day *towing.Day, health float64) *towing.Day {
	other := *day
	other.Settings.Health = health
	return &other
}

// sizeDays finds the fleet of each routed day, for packs of some health.
func sizeDays(ctx context.Context, routed []saved.Plans, health float64, opt fleet.Options) ([]saved.Plans, error) {
	return parallel.Map(ctx, len(routed), func(i int) (p saved.Plans, err error) {
		p = routed[i]
		p.Day = atHealth(p.Day, health)
		p.Fleet, err = fleet.Size(ctx, p.Day, p.Route.Timings, opt)
		if err != nil && len(routed) > 1 {
			err = fmt.Errorf("on %s: %w", dateOf(p.Day), err)
		}
		return p, err
	})
}

// sizeForLife sizes the fleet for packs at their end, and beside it for new ones.
func (r *TowSizeResult) sizeForLife(ctx context.Context, o TowSizeOptions, endHealth float64, opt fleet.Options) (err error) {
	var fresh TowSizeResult
	if fresh.Plans, err = sizeDays(ctx, r.Plans, o.Settings.Health, opt); err != nil {
		return err
	}
	fresh.coverDays(*o.DayShare)
	r.NewPacks = &TowNewPacks{fresh.Fleet, fresh.FleetByClass, fresh.SitePeakKW}
	r.Plans, err = sizeDays(ctx, r.Plans, endHealth, opt)
	if errors.Is(err, plan.ErrInfeasible) {
		return fmt.Errorf("%w. That is at the packs' end of life, at a health of %g; new ones would do. A larger battery or a higher `RetireAt` may too", err, endHealth)
	}
	return err
}

// sizeForPacks plans for the highest health that it tries at which each vehicle's
// day finds a pack. At that of the weakest, any pack will do.
func (r *TowSizeResult) sizeForPacks(ctx context.Context, packs []battery.Unit, opt fleet.Options) (err error) {
	for health := packs[0].Health; ; {
		if r.Plans, err = sizeDays(ctx, r.Plans, health, opt); err != nil {
			return err
		}
		fits, vehicles := true, 1
		for _, p := range r.Plans {
			vehicles = max(vehicles, len(p.Fleet.Vehicles))
			fits = fits && !slices.ContainsFunc(fitPacks(p, packs), func(t TowPack) bool { return !(battery.Unit{Health: t.Health}).Suffices(t.NeedsHealth) })
		}
		next := append(healthsToTry(packs[:min(vehicles, len(packs))]), packs[len(packs)-1].Health)
		lower := slices.IndexFunc(next, func(h float64) bool { return h < health })
		if fits || lower < 0 {
			return nil
		}
		health = next[lower]
	}
}

// fitPacks gives the best packs to the vehicles that go deepest, which works if any way does.
func fitPacks(p saved.Plans, packs []battery.Unit) []TowPack {
	fitted := mapped(p.Fleet.Vehicles, func(v towing.Vehicle) TowPack {
		return TowPack{Vehicle: v.Name, Health: packs[len(packs)-1].Health, NeedsHealth: p.Day.NeedsHealth(v)}
	})
	slices.SortStableFunc(fitted, func(a, b TowPack) int { return cmp.Compare(b.NeedsHealth, a.NeedsHealth) })
	for i, pack := range packs[:min(len(packs), len(fitted))] {
		fitted[i].Pack, fitted[i].Health = pack.Name, pack.Health
	}
	return fitted
}

// addPacks lists those of the day that is shown, and takes the lowest charges as
// shares of each pack's own capacity.
func (r *TowSizeResult) addPacks(shown saved.Plans, packs []battery.Unit) {
	r.Packs, r.LowestCharge = fitPacks(shown, packs), 1
	noteUnlisted(&r.Remarks, r.Fleet-len(packs), "vehicle", packs)
	for i, p := range r.Plans {
		day := &r.ByDay[i]
		for _, pack := range fitPacks(p, packs) {
			day.LowestCharge = min(day.LowestCharge, max(1-pack.NeedsHealth*(1-p.Day.Settings.ReserveShare)/pack.Health, 0))
		}
		if day.Covered {
			r.LowestCharge = min(r.LowestCharge, day.LowestCharge)
		}
	}
}

// addWear ages each class's packs on the days that the fleet covers.
func (r *TowSizeResult) addWear(a ageing) {
	var groups []battery.Group
	for class, c := range r.Day.Settings.Classes {
		vehicles := r.FleetByClass[c.Name]
		if vehicles == 0 {
			continue
		}
		var duty battery.Duty
		for i, p := range r.Plans {
			if r.ByDay[i].Covered {
				p.Day.AddDuty(&duty, p.Fleet.Vehicles, class, vehicles)
			}
		}
		g := a.Group(duty, float64(vehicles), c.Battery.CapacityKWh)
		groups, r.WearByClass = append(groups, g), append(r.WearByClass, TowClassWear{c.Name, g.EURPerDay, packLife(g.Years)})
	}
	r.Wear = a.sum(groups)
	a.noteLimits(&r.Remarks, groups)
}

// addWear ages the packs of each planner's fleet on the days that it replayed.
func (r *TowReplayResult) addWear(a ageing) {
	for i := range r.Planners {
		s := &r.Planners[i]
		var duty battery.Duty
		for _, p := range r.Plans {
			p.Day.AddDuty(&duty, p.Dispatch.Replays[i].Vehicles, p.Dispatch.Class, s.Vehicles)
		}
		groups := []battery.Group{a.Group(duty, float64(s.Vehicles), r.Day.Settings.Classes[r.Plans[0].Dispatch.Class].Battery.CapacityKWh)}
		s.Wear = a.sum(groups)
		a.noteLimits(&r.Remarks, groups)
	}
}

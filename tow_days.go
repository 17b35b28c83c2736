package voltplan

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/saved"
)

// TowDayFleet is what one day needs.
type TowDayFleet struct {
	Date         string         `json:"date"`
	Tows         int            `json:"tows"`
	Fleet        int            `json:"fleet"`
	LowerBound   int            `json:"lower_bound"`
	FleetByClass map[string]int `json:"fleet_by_class"`
	SitePeakKW   float64        `json:"site_peak_kw"`
	Plugs        int            `json:"plugs"`
	LowestCharge float64        `json:"lowest_charge"`
	Covered      bool           `json:"covered"` // by the fleet of the result
}

// TowFleetStep is what a number of vehicles does over several days, in the mix of
// classes that covers the most days.
type TowFleetStep struct {
	Fleet        int            `json:"fleet"`
	FleetByClass map[string]int `json:"fleet_by_class"`
	Days         int            `json:"days"` // on which it tows every flight
	// Tows is how many it does at least: on other days it takes the longest duties.
	Tows int `json:"tows"`
}

// coverDays chooses the fleet for a share of the days, and returns the busiest
// of the days that it covers.
func (r *TowSizeResult) coverDays(share float64) (busiest int) {
	const rounding = 1e-9
	settings, wanted := r.Plans[0].Day.Settings, max(int(math.Ceil(share*float64(len(r.Plans))-rounding)), 1)
	needs := r.needs(func(c fleet.Class) int { return c.Fleet })
	chosen := needs.Smallest(wanted)
	r.Fleet, r.FleetByClass = chosen.Total(), byClassName(settings, chosen)
	r.LowerBound = r.needs(func(c fleet.Class) int { return c.LowerBound }).Smallest(wanted).Total()
	r.GreedyFleet = r.needs(func(c fleet.Class) int { return c.GreedyFleet }).Smallest(wanted).Total()
	busiest, r.LowestCharge = -1, 1
	for i, p := range r.Plans {
		day := newTowDayFleet(p, needs[i])
		day.Covered = chosen.Covers(needs[i])
		r.ByDay = append(r.ByDay, day)
		if !day.Covered {
			continue
		}
		r.SitePeakKW, r.Plugs, r.LowestCharge = max(r.SitePeakKW, day.SitePeakKW), max(r.Plugs, day.Plugs), min(r.LowestCharge, day.LowestCharge)
		if busiest < 0 || day.Fleet > r.ByDay[busiest].Fleet || day.Fleet == r.ByDay[busiest].Fleet && day.Tows > r.ByDay[busiest].Tows {
			busiest = i
		}
	}
	r.FurtherVehicles = []TowFleetStep{}
	if len(r.Plans) > 1 {
		r.addSteps(needs)
	}
	return busiest
}

func (r *TowSizeResult) needs(size func(fleet.Class) int) (needs fleet.Needs) {
	for _, p := range r.Plans {
		mix := make(fleet.Mix, len(p.Day.Settings.Classes))
		for _, c := range p.Fleet.Classes {
			mix[slices.IndexFunc(p.Day.Settings.Classes, func(class towing.Class) bool { return class.Name == c.Name })] = size(c)
		}
		needs = append(needs, mix)
	}
	return needs
}

func newTowDayFleet(p saved.Plans, need fleet.Mix) TowDayFleet {
	total, vehicles := p.Fleet.Total(), p.Fleet.Vehicles
	day := TowDayFleet{
		Date: dateOf(p.Day), Tows: total.Tows, Fleet: total.Fleet, LowerBound: total.LowerBound, FleetByClass: byClassName(p.Day.Settings, need),
		SitePeakKW: p.Day.SiteDraw(vehicles).PeakKW, LowestCharge: p.Day.LowestCharge(vehicles),
	}
	for _, draw := range p.Day.Draws(vehicles) {
		day.Plugs = max(day.Plugs, draw.Plugs)
	}
	return day
}

func byClassName(s towing.Settings, mix fleet.Mix) map[string]int {
	named := map[string]int{}
	for class, vehicles := range mix {
		if vehicles > 0 {
			named[s.Classes[class].Name] = vehicles
		}
	}
	return named
}

// addSteps lists every fleet from one below the quietest day's up to the one for all days.
func (r *TowSizeResult) addSteps(needs fleet.Needs) {
	towsBy := func(mix fleet.Mix) (tows int) {
		for _, p := range r.Plans {
			tows += p.Fleet.TowsBy(mix)
		}
		return tows
	}
	most := needs.Smallest(len(needs)).Total()
	for size := max(needs.Smallest(1).Total()-1, 1); size <= most; size++ {
		mix := needs.Best(size, towsBy)
		r.FurtherVehicles = append(r.FurtherVehicles, TowFleetStep{size, byClassName(r.Plans[0].Day.Settings, mix), needs.Covered(mix), towsBy(mix)})
	}
}

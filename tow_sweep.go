package voltplan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/fleet"
)

// sweepEffort is the share of the effort that each of a sweep's many fleets gets.
const sweepEffort = 0.1

// TowSweepPoint is one class's fleet for one battery and policy of charging. The
// sizes are nil where some tow is beyond that battery.
type TowSweepPoint struct {
	Class       string          `json:"class"`
	Charging    towing.Charging `json:"charging"`
	BatteryKWh  float64         `json:"battery_kwh"`
	Fleet       *int            `json:"fleet"`
	LowerBound  *int            `json:"lower_bound"`
	GreedyFleet *int            `json:"greedy_fleet"`

	ChargeKW      float64 `json:"charge_kw"`
	LifeYears     Number  `json:"life_years"`
	WearEURPerDay Number  `json:"wear_eur_per_day"`
	// CostEURPerDay is the wear, the vehicles and a charger for each.
	CostEURPerDay Number `json:"cost_eur_per_day"`
}

// otherPowers are the multiples of a class's charging power that are tried with Ageing.
var otherPowers = []float64{0.5, 0.75, 1.5, 2}

// towSweep sizes the fleets of one class on one day.
type towSweep struct {
	TowSizeOptions
	ageing  ageing
	day     *towing.Day
	timings []towing.Timing
	class   int
}

// agedDesign is a design with the life of its packs.
type agedDesign struct {
	fleet.Design
	Years float64
}

// sweep sizes a fleet for each battery and policy, with packs of some health. Where
// wear is to choose, it goes on to the charging power, and names the cheapest.
func (r *TowSizeResult) sweep(ctx context.Context, o TowSizeOptions, a ageing, health float64, inputs []string) error {
	class, err := o.Settings.Class(o.Class)
	if err != nil {
		return err
	}
	s := towSweep{o, a, atHealth(r.Plans[0].Day, health), r.Plans[0].Route.Timings, class}
	if len(s.day.Only(class).Tows) == 0 {
		return notice.Invalidf("there is no %s flight to sweep: choose another `Class`", o.Class)
	}
	designs := fleet.Designs(o.batteriesKWh(class))
	all := tasks{Sharding: o.Sharding, job: "tow-size", options: o, inputs: inputs, arrow: o.Tables.Arrow, count: len(designs)}
	sized, err := sharded(ctx, all, func(share []int) ([]agedDesign, error) { return s.size(ctx, pick(designs, share)) })
	if err != nil {
		return err
	}
	r.Sweep = mapped(sized, s.point)
	if !a.chooses {
		return nil
	}
	if r.Designs, err = s.byPower(ctx, r.Sweep); len(r.Designs) > 0 {
		r.BestDesign = new(slices.MinFunc(r.Designs, byCost))
	}
	return err
}

func byCost(a, b TowSweepPoint) int { return cmp.Compare(a.CostEURPerDay, b.CostEURPerDay) }

func infeasible(p TowSweepPoint) bool { return p.Fleet == nil }

// byPower takes the cheapest battery of each policy, at several charging powers.
func (s towSweep) byPower(ctx context.Context, points []TowSweepPoint) ([]TowSweepPoint, error) {
	designs := []TowSweepPoint{}
	for curve := range slices.Chunk(points, len(s.batteriesKWh(s.class))) {
		feasible := slices.DeleteFunc(slices.Clone(curve), infeasible)
		if len(feasible) == 0 {
			continue
		}
		best := slices.MinFunc(feasible, byCost)
		sized, err := s.size(ctx, mapped(otherPowers, func(factor float64) fleet.Design {
			return fleet.Design{Charging: best.Charging, BatteryKWh: best.BatteryKWh, ChargeKW: factor * best.ChargeKW}
		}))
		if err != nil {
			return nil, err
		}
		powers := slices.DeleteFunc(append(mapped(sized, s.point), best), infeasible)
		slices.SortFunc(powers, func(a, b TowSweepPoint) int { return cmp.Compare(a.ChargeKW, b.ChargeKW) })
		designs = append(designs, powers...)
	}
	return designs, nil
}

func (s towSweep) size(ctx context.Context, designs []fleet.Design) ([]agedDesign, error) {
	return parallel.MapProgress(ctx, len(designs), s.Progress.of("Sweeping"), func(i int) (agedDesign, error) {
		d, duty, err := designs[i].SizeWithDuty(ctx, s.day, s.timings, s.class, fleet.Options{Seed: *s.Seed, Effort: *s.Effort * sweepEffort})
		return agedDesign{d, s.ageing.Years(duty)}, err
	})
}

func (s towSweep) point(d agedDesign) TowSweepPoint {
	unknown := Number(math.NaN())
	p := TowSweepPoint{
		Class: d.Name, Charging: d.Charging, BatteryKWh: d.BatteryKWh, ChargeKW: cmp.Or(d.ChargeKW, s.Settings.Classes[s.class].Battery.ChargeKW),
		LifeYears: unknown, WearEURPerDay: unknown, CostEURPerDay: unknown,
	}
	if d.Feasible {
		vehicles := float64(d.Fleet)
		p.Fleet, p.LowerBound, p.GreedyFleet = &d.Fleet, &d.LowerBound, &d.GreedyFleet
		p.LifeYears, p.WearEURPerDay = Number(d.Years), Number(s.ageing.EURPerDay(vehicles*d.BatteryKWh, d.Years))
		p.CostEURPerDay = p.WearEURPerDay + Number(vehicles*(*s.VehicleCost+*s.ChargerCost*p.ChargeKW))
	}
	return p
}

func (o TowSizeOptions) batteriesKWh(class int) []float64 {
	if len(o.SweepKWh) > 0 {
		return distinct(o.SweepKWh)
	}
	var sizes []float64
	for percent := 25.0; percent <= 125; percent += 5 {
		sizes = append(sizes, percent*o.Settings.Classes[class].Battery.CapacityKWh/100)
	}
	return sizes
}

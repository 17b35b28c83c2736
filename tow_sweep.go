package voltplan

import (
	"context"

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
}

// sweep sizes a fleet for each battery and policy.
func (o TowSizeOptions) sweep(ctx context.Context, routed *TowRouteResult) ([]TowSweepPoint, error) {
	var points []TowSweepPoint
	class, err := o.Settings.Class(o.Class)
	if err != nil {
		return nil, err
	}
	day := routed.Day
	if len(day.Only(class).Tows) == 0 {
		return nil, notice.Invalidf("there is no %s flight to sweep: choose another `Class`", o.Class)
	}
	designs := fleet.Designs(o.batteriesKWh(class))
	all := tasks{Sharding: o.Sharding, job: "tow-size", options: o, inputs: routed.Inputs, arrow: o.Tables.Arrow, count: len(designs)}
	sized, err := sharded(ctx, all, func(share []int) ([]fleet.Design, error) {
		return parallel.MapProgress(ctx, len(share), o.Progress.of("Sweeping"), func(i int) (fleet.Design, error) {
			return designs[share[i]].Size(ctx, day, routed.Routes.Timings, class, fleet.Options{Seed: *o.Seed, Effort: *o.Effort * sweepEffort})
		})
	})
	if err != nil {
		return nil, err
	}
	for _, d := range sized {
		point := TowSweepPoint{Class: d.Name, Charging: d.Charging, BatteryKWh: d.BatteryKWh}
		if d.Feasible {
			point.Fleet, point.LowerBound, point.GreedyFleet = &d.Fleet, &d.LowerBound, &d.GreedyFleet
		}
		points = append(points, point)
	}
	return points, nil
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

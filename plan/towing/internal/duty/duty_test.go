package duty_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/voltplan/voltplan/models/battery"
	"github.com/voltplan/voltplan/plan/mip"
	"github.com/voltplan/voltplan/plan/mip/miptest"
	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// cheapest tries every way to leave out each task from next on, or to give it to a
// vehicle. lasts holds each vehicle's last task, or -1.
func cheapest(c *duty.Cover, next int, lasts []int) (cost float64) {
	if next == len(c.First) {
		for _, last := range lasts {
			if last >= 0 {
				cost += c.Last[last]
			}
		}
		return cost
	}
	cost = c.Next[next][0] + cheapest(c, next+1, lasts)
	for v, last := range lasts {
		step := c.First[next]
		if last >= 0 {
			step = c.Next[last][next-last]
		}
		lasts[v] = next
		cost = min(cost, step+cheapest(c, next+1, lasts))
		lasts[v] = last
	}
	return cost
}

func TestCoverEqualsBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		c := duty.NewCover(1 + rng.IntN(7))
		for i, row := range c.Next {
			c.First[i], c.Last[i] = 5*rng.Float64(), 5*rng.Float64()
			for k := range row {
				if row[k] = 12*rng.Float64() - 2; k > 0 && rng.IntN(3) == 0 {
					row[k] = math.Inf(1)
				}
			}
		}
		c.Reset()
		for lasts := []int{-1}; len(lasts) <= 3; lasts = append(lasts, -1) {
			c.AddVehicle()
			if paths, _, cost := c.Paths(); math.Abs(cost-cheapest(c, 0, lasts)) > 1e-9 || len(paths) > len(lasts) {
				t.Fatalf("%d vehicles: %v cost %v, want %v", len(lasts), paths, cost, cheapest(c, 0, lasts))
			}
		}
	}
}

// The rows of an arc must allow exactly the charge that the curve gives, also for a
// vehicle that reaches the charger above the point where the power drops.
func TestAnArcsRowsFollowTheChargingCurve(t *testing.T) {
	solver, model := miptest.Solver(t), &duty.Model{Pack: battery.Tapered(100, 50)}
	for _, fromKWh := range []float64{1.5, 10, 70, 88, 95} {
		for _, chargeS := range []float64{0, 600, 3600, 30_000} {
			gap := duty.Gap{Way: &duty.Way{DriveKWh: 1, ToKWh: 2, FromKWh: 0.5}, ChargeS: chargeS}
			want := fromKWh - 1
			if chargeS > 0 && fromKWh >= 2 {
				fastH := min(chargeS/3600, max(90-(fromKWh-2), 0)/50)
				want = max(want, min(fromKWh-2+50*fastH+5*(chargeS/3600-fastH), 100)-0.5)
			}
			p := duty.Program{Rules: model}
			before := p.Level("before", fromKWh, fromKWh, fromKWh)
			after := duty.Level{Column: p.Continuous("after", -1, 0, 100), HighKWh: 100}
			p.Equal("cross", 1, duty.Sum(1, p.Arc("arc", 0, gap, before, after, false)...)...)
			result, err := solver.Solve(t.Context(), &p.Model, mip.Options{})
			if direct, _ := model.After(gap, fromKWh); err != nil || math.Abs(-result.Objective-want) > 1e-4 || math.Abs(direct-want) > 1e-9 {
				t.Errorf("from %v kWh for %v s: the MILP gives %v and After %v, want %v (%v)", fromKWh, chargeS, -result.Objective, direct, want, err)
			}
		}
	}
}

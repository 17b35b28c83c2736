package maintenance

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/life"
)

// rule is a simple policy with one setting: an age in days, a health, or a margin in days.
type rule struct {
	policy    Policy
	stakes    life.Stakes
	endOfLife features.EndOfLife
	model     Forecaster // whose estimate the margin is taken off
}

// settings lists the values worth trying on some cells.
func (r rule) settings(cells []features.Cell) []float64 {
	const steps = 150
	var settings []float64
	if r.policy == Threshold {
		for step := range steps {
			settings = append(settings, r.endOfLife.Health+(1-r.endOfLife.Health)*float64(step)/steps)
		}
		return settings
	}
	longest := slices.MaxFunc(cells, func(a, b features.Cell) int { return a.LastCycle() - b.LastCycle() })
	if r.policy == Margin {
		for step := range steps { // finely where they are small, up to half of that life
			share := float64(step) / steps
			settings = append(settings, share*share*longest.Life/r.stakes.PerDay/2)
		}
		return settings
	}
	for days := range r.stakes.DaysLeft(longest.Life) + 1 {
		settings = append(settings, float64(days+1))
	}
	return settings
}

// gauged is a cell with what a rule sees of it on each morning: its health or,
// for a margin, the days that it is estimated to have left.
type gauged struct {
	life     float64
	readings []float64
}

func (r rule) gauge(cell features.Cell) (gauged, error) {
	if r.policy == Margin {
		return r.estimate(cell)
	}
	g := gauged{life: cell.Life}
	healths := r.endOfLife.Healths(cell.History)
	for _, cycle := range mornings(r.stakes, cell) {
		health := math.NaN()
		if row := cell.RowAt(cycle); row >= 0 {
			health = healths[row]
		}
		g.readings = append(g.readings, health)
	}
	return g, nil
}

// estimate gauges a training cell by the part of the model that has not seen it,
// if there is one, since a margin that suits the errors of a fit is too thin.
func (r rule) estimate(cell features.Cell) (gauged, error) {
	if r.model == nil {
		return gauged{}, fmt.Errorf("the %s policy needs a %s model", r.policy, r.policy.Model())
	}
	predict := r.model.Predict
	if m, ok := r.model.(interface {
		PredictHeldOut(features.History, []int) ([]life.Forecast, error)
	}); ok {
		predict = m.PredictHeldOut
	}
	forecasts, err := predict(cell.History, mornings(r.stakes, cell))
	g := gauged{life: cell.Life}
	for _, f := range forecasts {
		g.readings = append(g.readings, f.Life.Quantile(0.5)/r.stakes.PerDay)
	}
	return g, err
}

// mornings is the cycles that a cell has flown by each morning of its life.
func mornings(s life.Stakes, cell features.Cell) []int {
	cycles := make([]int, s.DaysLeft(cell.Life)+1)
	for age := range cycles {
		cycles[age] = int(float64(age) * s.PerDay)
	}
	return cycles
}

// due returns the age at which a setting wants a cell replaced, and the age
// from which that is known.
func (r rule) due(g gauged, setting float64) (due, knownFrom int) {
	if r.policy == FixedAge {
		return int(setting), 0
	}
	if r.policy == Margin {
		setting += 2 // with fewer days than these beyond the margin, tomorrow is the last
	}
	seen := slices.IndexFunc(g.readings, func(reading float64) bool { return reading < setting })
	if seen < 0 {
		seen = len(g.readings)
	}
	return seen + 1, seen
}

func (r rule) battery(g gauged, setting float64) Battery {
	b := Battery{Life: g.life, Costs: make([][]float64, len(g.readings))}
	due, knownFrom := r.due(g, setting)
	notYet := r.stakes.Costs(r.stakes.Window + 1)
	for age := range b.Costs {
		b.Costs[age] = notYet
		if r.policy == Margin { // which sees its day coming
			due, knownFrom = age+int(max(g.readings[age]-setting, 0)), age
		}
		if age >= knownFrom && due-age <= r.stakes.Window {
			b.Costs[age] = r.stakes.Costs(max(due-age, 0))
		}
	}
	return b
}

// costRate is the long-run cost a day of a setting, if each replacement waits
// some days for a slot.
func (r rule) costRate(cells []gauged, setting float64, wait int) float64 {
	var cost, days float64
	for _, g := range cells {
		due, _ := r.due(g, setting)
		if fails := len(g.readings) - 1; due+wait > fails {
			cost, days = cost+r.stakes.Failure, days+float64(fails+1)
		} else {
			cost, days = cost+r.stakes.Replacement, days+float64(due+wait+1)
		}
	}
	return cost / days
}

// tune gives the rule its best chance on the training cells that failed. For
// several waits it takes the setting of least cost a day, and of those the one
// that does best in a short simulation of the fleet, queue and all.
func (r rule) tune(ctx context.Context, training []features.Cell, sim Simulation) (float64, error) {
	const trialRuns = 4
	sim.Runs, sim.Solver, sim.Seed = trialRuns, Solver{}, ^sim.Seed
	training = features.Failures(training)
	cells := make([]gauged, len(training))
	for i, cell := range training {
		var err error
		if cells[i], err = r.gauge(cell); err != nil {
			return 0, err
		}
	}
	var shortlist []float64
	for _, wait := range []int{0, 1, 2, 3, 5, 8} {
		best, bestRate := 0.0, math.Inf(1)
		for _, setting := range r.settings(training) {
			if rate := r.costRate(cells, setting, wait); rate < bestRate {
				best, bestRate = setting, rate
			}
		}
		shortlist = append(shortlist, best)
	}
	best, bestCost := 0.0, math.Inf(1)
	for _, setting := range slices.Compact(shortlist) {
		batteries := make([]Battery, len(cells))
		for i, g := range cells {
			batteries[i] = r.battery(g, setting)
		}
		runs, err := sim.Run(ctx, batteries)
		if err != nil {
			return 0, err
		}
		if cost := sim.cost(total(runs)); cost < bestCost {
			best, bestCost = setting, cost
		}
	}
	return best, nil
}

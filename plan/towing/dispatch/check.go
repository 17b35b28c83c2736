package dispatch

import (
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

// What the checker forgives, as rounding.
const (
	slackS      = 1e-3
	slackAmount = 0.01
)

// Check verifies a replay from the day and the terms alone: each vehicle's steps
// are possible, no arrival waits and no departure leaves early, no departure's
// state changes once it is frozen, and the outcome is as stated.
func (s *Scenario) Check(r *Replay) error {
	if err := s.validate(); err != nil {
		return err
	}
	towedIn, err := s.checkSteps(r)
	if err != nil {
		return err
	}
	return s.checkFreeze(r.Decisions, towedIn)
}

func violation(format string, args ...any) error {
	return fmt.Errorf("%w: %s", plan.ErrViolation, fmt.Sprintf(format, args...))
}

func (s *Scenario) checkSteps(r *Replay) (towedIn []*towing.Step, err error) {
	day, timings := s.Day, s.Day.Unhindered()
	var found Outcome
	for _, v := range r.Vehicles {
		kWh := day.Settings.Pack(day.Tows[0].Class).CapacityKWh
		for _, step := range v.Steps {
			if step.Activity == towing.Driving {
				found.DrivingKWh += kWh - step.EndKWh
			} else if step.Activity == towing.Towing && step.Tow >= 0 && step.Tow < len(day.Tows) {
				s.count(&found, step, timings[step.Tow])
			}
			kWh = step.EndKWh
		}
	}
	if towedIn, err = day.CheckVehicles(r.Vehicles, timings); err != nil {
		return nil, err
	}
	stated := r.Outcome
	differences := []float64{found.SavingEUR - stated.SavingEUR, found.FuelKg - stated.FuelKg, found.CO2Kg - stated.CO2Kg, found.DelayMin - stated.DelayMin,
		found.DrivingKWh - stated.DrivingKWh, float64(found.Arrivals - stated.Arrivals), float64(found.Departures - stated.Departures)}
	if slices.ContainsFunc(differences, func(d float64) bool { return !(math.Abs(d) <= slackAmount) }) {
		return nil, violation("the %s planner's outcome is %+v, not %+v", r.Planner, found, stated)
	}
	if len(r.Vehicles) != r.Fleet {
		return nil, violation("it has %d vehicles, not %d", len(r.Vehicles), r.Fleet)
	}
	if r.Planner == Oracle && found.SavingEUR > r.UpperBoundEUR+slackAmount {
		return nil, violation("the oracle saves %.2f, above its bound of %.2f", found.SavingEUR, r.UpperBoundEUR)
	}
	return towedIn, nil
}

// count adds a tow to the outcome. It moves a departure's timing back by its wait.
func (s *Scenario) count(o *Outcome, step towing.Step, timing towing.Timing) {
	tow, c := s.Day.Tows[step.Tow], s.Costs
	task, waitS := s.Day.Task(tow, timing), 0.0
	if tow.Arrival {
		o.Arrivals++
	} else {
		o.Departures++
		waitS = max(step.StartS-task.StartS, 0)
	}
	for i := range timing {
		timing[i] += waitS
	}
	fuelKg := tow.IdleFuelKgPerS * (timing.EndS() - timing.StartS())
	o.FuelKg, o.CO2Kg, o.DelayMin = o.FuelKg+fuelKg, o.CO2Kg+fuelKg*c.CO2PerFuel, o.DelayMin+waitS/60
	o.SavingEUR += fuelKg/c.FuelKgPerL*c.FuelEURPerL + fuelKg*c.CO2PerFuel/1000*c.CO2EURPerT - s.Day.Settings.FromGrid(task.EnergyKWh)*c.ElectricityEURPerKWh - waitS/60*c.DelayEURPerMin
}

func (s *Scenario) checkFreeze(decisions []Decision, towedIn []*towing.Step) error {
	last := make([]*Decision, len(s.Day.Tows))
	for i, d := range decisions {
		if d.Tow < 0 || d.Tow >= len(last) || i > 0 && d.AtS < decisions[i-1].AtS {
			return violation("its decisions are out of order, or on a flight that the day lacks")
		}
		last[d.Tow] = &decisions[i]
	}
	startS := s.startS()
	for i, tow := range s.Day.Tows {
		if promised := last[i] != nil && last[i].Towed; !tow.Arrival && promised != (towedIn[i] != nil) {
			return violation("%s was frozen as towed: %t, and was towed: %t", tow.Flight, promised, !promised)
		}
		for atS := startS; last[i] != nil && atS <= last[i].AtS+slackS; atS += tickS {
			if estimateS, _ := s.Feed.at(s.Day, i, atS); estimateS-atS <= s.FreezeS {
				return violation("the plan for %s changes at %s, after it was frozen at %s",
					tow.Flight, s.Day.Time(last[i].AtS).Format("15:04"), s.Day.Time(atS).Format("15:04"))
			}
		}
	}
	return nil
}

// CheckCoverage verifies that each vehicle's steps are possible, that every tow
// keeps its actual time, and that as many are left untowed as stated.
func (s *Scenario) CheckCoverage(c *Coverage) error {
	if err := s.validate(); err != nil {
		return err
	}
	for i, vehicles := range [][]towing.Vehicle{c.Vehicles, c.GreedyVehicles} {
		towedIn, err := s.Day.CheckVehicles(vehicles, s.Day.Unhindered())
		if err != nil {
			return err
		}
		untowed, stated := len(slices.DeleteFunc(towedIn, func(step *towing.Step) bool { return step != nil })), []int{c.Untowed, c.GreedyUntowed}[i]
		if untowed != stated || len(s.Day.Tows) != c.Tows || len(vehicles) != c.Fleet {
			return violation("%d vehicles leave %d of %d flights untowed, and it states %d, %d and %d", len(vehicles), untowed, len(s.Day.Tows), c.Fleet, stated, c.Tows)
		}
	}
	return nil
}

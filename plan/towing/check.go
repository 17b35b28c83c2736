package towing

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan"
)

// What the checker forgives, as rounding.
const (
	slackS   = 1e-3
	slackKWh = 1e-3
)

// CheckVehicles follows each vehicle step by step, and verifies that it is never
// in two places, drives no faster than it can, charges only at chargers and by
// its curve, never runs empty, and ends at the depot. Each tow must take the time
// and energy that its timing gives, and be done at most once. The day must be
// valid. It returns the step that does each tow, or nil.
func (d *Day) CheckVehicles(vehicles []Vehicle, timings []Timing) (towedIn []*Step, err error) {
	c := vehicleChecker{Day: d, roadsM: d.RoadsM(), timings: timings, towedIn: make([]*Step, len(d.Tows))}
	for _, v := range vehicles {
		if err := c.follow(v); err != nil {
			return nil, fmt.Errorf("%w: vehicle %s %w", plan.ErrViolation, v.Name, err)
		}
	}
	return c.towedIn, nil
}

type vehicleChecker struct {
	*Day
	roadsM  [][]float64
	timings []Timing
	towedIn []*Step
}

func (c *vehicleChecker) follow(v Vehicle) error {
	if outside(v.Class, len(c.Settings.Classes)) {
		return errors.New("has no class")
	}
	last := Step{To: c.Chargers[0], EndS: math.Inf(-1), EndKWh: c.Settings.Pack(v.Class).CapacityKWh}
	for i := range v.Steps {
		step := &v.Steps[i]
		clock := c.Time(step.StartS).Format("15:04:05")
		if step.From != last.To || outside(step.To, len(c.Stops)) || !(step.StartS >= last.EndS-slackS && step.EndS >= step.StartS) {
			return fmt.Errorf("is in two places at %s", clock)
		}
		kWh, err := c.chargeAfter(v.Class, step, last.EndKWh)
		switch {
		case err != nil:
			return fmt.Errorf("at %s %w", clock, err)
		case kWh < -slackKWh:
			return fmt.Errorf("runs empty after %s", clock)
		case !(math.Abs(kWh-step.EndKWh) <= slackKWh):
			return fmt.Errorf("has %.3f kWh after its step at %s, not %.3f", kWh, clock, step.EndKWh)
		}
		last, last.EndKWh = *step, kWh
	}
	if last.To != c.Chargers[0] {
		return errors.New("does not return to the depot")
	}
	return nil
}

func (c *vehicleChecker) chargeAfter(class int, step *Step, kWh float64) (float64, error) {
	s, lengthS := c.Settings, step.EndS-step.StartS
	switch step.Activity {
	case Driving:
		roadM := c.roadsM[step.From][step.To]
		if lengthS < roadM/s.DriveKmh*kmhPerMPerS-slackS {
			return 0, errors.New("drives too fast")
		}
		return kWh - s.Traction.EnergyKWh(s.Classes[class].VehicleKg, roadM, s.DriveKmh), nil
	case Recharging:
		if step.From != step.To || !slices.Contains(c.Chargers, step.From) {
			return 0, errors.New("charges where there is no charger")
		}
		return s.Pack(class).Charged(kWh, Duration(lengthS)), nil
	case Towing:
		usedKWh, err := c.tow(class, step)
		return kWh - usedKWh, err
	}
	return 0, fmt.Errorf("does %q, which is no activity", step.Activity)
}

func (c *vehicleChecker) tow(class int, step *Step) (usedKWh float64, err error) {
	if outside(step.Tow, len(c.Tows)) || c.Tows[step.Tow].Class != class {
		return 0, errors.New("tows a flight that is not of its class")
	}
	tow := c.Tows[step.Tow]
	if c.towedIn[step.Tow] != nil {
		return 0, fmt.Errorf("tows %s, which is towed twice", tow.Flight)
	}
	c.towedIn[step.Tow] = step
	task := c.Task(tow, c.timings[step.Tow])
	if step.From != task.From || step.To != task.To || math.Abs(step.StartS-task.StartS) > slackS || math.Abs(step.EndS-task.EndS) > slackS {
		return 0, fmt.Errorf("tows %s at the wrong time or place", tow.Flight)
	}
	return task.EnergyKWh, nil
}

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
	slackKW  = 1e-3
)

// CheckVehicles follows each vehicle step by step, and verifies that it is never
// in two places, drives no faster than it can, charges only at chargers and by
// its curve, keeps its reserve, and starts and ends at a charger. Together they
// must keep to the plugs and the site's power. Each tow must take the time
// and energy that its timing gives, and be done at most once. The day must be
// valid. It returns the step that does each tow, or nil.
func (d *Day) CheckVehicles(vehicles []Vehicle, timings []Timing) (towedIn []*Step, err error) {
	c := vehicleChecker{Day: d, roadsM: d.RoadsM(), timings: timings, towedIn: make([]*Step, len(d.Tows))}
	for _, v := range vehicles {
		if err := c.follow(v); err != nil {
			return nil, fmt.Errorf("%w: vehicle %s %w", plan.ErrViolation, v.Name, err)
		}
	}
	return c.towedIn, d.checkSite(vehicles)
}

func (d *Day) checkSite(vehicles []Vehicle) error {
	s := d.Settings
	if s.Plugs == 0 && s.SiteKW == 0 {
		return nil
	}
	for _, draw := range d.Draws(vehicles) {
		if s.Plugs > 0 && draw.Plugs > s.Plugs {
			return fmt.Errorf("%w: charger %s serves %d vehicles at once, and has %d plugs", plan.ErrViolation, draw.Charger, draw.Plugs, s.Plugs)
		}
	}
	if site := d.SiteDraw(vehicles); s.SiteKW > 0 && site.PeakKW > s.SiteKW+slackKW {
		return fmt.Errorf("%w: the chargers draw %.1f kW at %s, and the site has %.1f kW", plan.ErrViolation, site.PeakKW, d.Time(site.PeakS).Format("15:04"), s.SiteKW)
	}
	return nil
}

type vehicleChecker struct {
	*Day
	roadsM   [][]float64
	timings  []Timing
	towedIn  []*Step
	spells   []Power // of the vehicle that is followed, those still to come
	hasPower bool
}

func (c *vehicleChecker) follow(v Vehicle) error {
	if outside(v.Class, len(c.Settings.Classes)) {
		return errors.New("has no class")
	}
	last := Step{To: c.Chargers[0], EndS: math.Inf(-1), EndKWh: c.Settings.Pack(v.Class).CapacityKWh}
	if len(v.Steps) > 0 && slices.Contains(c.Homes(), v.Steps[0].From) {
		last.To = v.Steps[0].From
	}
	c.spells, c.hasPower = v.Power, len(v.Power) > 0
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
		case kWh < c.Settings.ReserveKWh(v.Class)-slackKWh:
			return fmt.Errorf("falls below its reserve after %s", clock)
		case !(math.Abs(kWh-step.EndKWh) <= slackKWh):
			return fmt.Errorf("has %.3f kWh after its step at %s, not %.3f", kWh, clock, step.EndKWh)
		}
		last, last.EndKWh = *step, kWh
	}
	if !slices.Contains(c.Homes(), last.To) {
		return errors.New("does not return to a charger where it may spend the night")
	}
	if len(c.spells) > 0 {
		return errors.New("takes power while it is not plugged in")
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
		return kWh - s.DriveKWh(class, roadM), nil
	case Recharging:
		if step.From != step.To || !slices.Contains(c.Chargers, step.From) {
			return 0, errors.New("charges where there is no charger")
		}
		if c.hasPower {
			return c.charge(class, step, kWh)
		}
		return s.Pack(class).Charged(kWh, Duration(lengthS)), nil
	case Towing:
		usedKWh, err := c.tow(class, step)
		return kWh - usedKWh, err
	}
	return 0, fmt.Errorf("does %q, which is no activity", step.Activity)
}

// charge takes the spells that begin in a step, each of which must keep under the curve.
func (c *vehicleChecker) charge(class int, step *Step, kWh float64) (float64, error) {
	pack := c.Settings.Pack(class)
	for atS := step.StartS; len(c.spells) > 0 && c.spells[0].StartS < step.EndS; c.spells = c.spells[1:] {
		spell := c.spells[0]
		if !(spell.StartS >= atS-slackS && spell.EndS >= spell.StartS && spell.EndS <= step.EndS+slackS) {
			return 0, errors.New("takes power while it is not plugged in")
		}
		atS, kWh = spell.EndS, kWh+spell.KW*(spell.EndS-spell.StartS)/3600
		mostKW := pack.ChargeKW
		if kWh > pack.TaperKWh()+slackKWh {
			mostKW *= pack.TaperPower
		}
		if !(spell.KW >= 0 && spell.KW <= mostKW+slackKW && kWh <= pack.CapacityKWh+slackKWh) {
			return 0, errors.New("takes more than its charging curve allows")
		}
	}
	return kWh, nil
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

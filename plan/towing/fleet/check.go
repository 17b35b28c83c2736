package fleet

import (
	"fmt"

	"github.com/voltplan/voltplan/plan"
	"github.com/voltplan/voltplan/plan/towing"
)

// What the checker forgives, as rounding.
const (
	slackS   = 1e-3
	slackKWh = 1e-3
)

// Check verifies a plan from the day and the timings alone: each vehicle's steps
// are possible, it charges only as the policy allows and is full by morning, every
// tow is done once, and the fleet is as large as stated.
func Check(day *towing.Day, timings []towing.Timing, p *Plan) error {
	if err := day.Validate(); err != nil {
		return err
	}
	if err := timingsFit(day, timings); err != nil {
		return err
	}
	towedIn, err := day.CheckVehicles(p.Vehicles, timings)
	if err != nil {
		return err
	}
	for tow, step := range towedIn {
		if step == nil {
			return fmt.Errorf("%w: no vehicle tows %s", plan.ErrViolation, day.Tows[tow].Flight)
		}
	}
	fleet := map[string]int{}
	for _, v := range p.Vehicles {
		fleet[day.Settings.Classes[v.Class].Name]++
		if err := checkCharging(day, v); err != nil {
			return fmt.Errorf("%w: vehicle %s %w", plan.ErrViolation, v.Name, err)
		}
	}
	for _, class := range p.Classes {
		if class.Fleet != fleet[class.Name] || class.LowerBound > class.Fleet {
			return fmt.Errorf("%w: the %s fleet has %d vehicles, not %d and at least %d", plan.ErrViolation, class.Name, fleet[class.Name], class.Fleet, class.LowerBound)
		}
	}
	if total := p.Total(); total.Fleet != len(p.Vehicles) || total.Tows != len(day.Tows) {
		return fmt.Errorf("%w: it states %d vehicles and %d tows, and has %d and %d", plan.ErrViolation, total.Fleet, total.Tows, len(p.Vehicles), len(day.Tows))
	}
	return nil
}

func checkCharging(day *towing.Day, v towing.Vehicle) error {
	s, pack := day.Settings, day.Settings.Pack(v.Class)
	for i, step := range v.Steps {
		if i == len(v.Steps)-1 {
			if step.EndS > day.DeadlineS()+slackS || step.EndKWh < pack.CapacityKWh-slackKWh {
				return fmt.Errorf("is not full by %s", day.Time(day.DeadlineS()).Format("15:04"))
			}
			break
		}
		lengthS := step.EndS - step.StartS + slackS
		allowed := s.Charging == towing.Partial && lengthS >= s.MinChargeS ||
			s.Charging == towing.Full && lengthS >= pack.ChargeTime(0, pack.CapacityKWh).Seconds()
		if step.Activity == towing.Recharging && !allowed {
			return fmt.Errorf("charges for %.0f minutes at %s, which %s charging does not allow", lengthS/60, day.Time(step.StartS).Format("15:04"), s.Charging)
		}
	}
	return nil
}

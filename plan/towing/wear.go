package towing

import "github.com/voltplan/voltplan/models/battery"

// AddDuty extends a duty by a day's work of each vehicle of a class, and by a day
// of rest for each of a fleet that is left over. The vehicles of a class take
// turns, so this is what each one's pack does in as many days.
func (d *Day) AddDuty(duty *battery.Duty, vehicles []Vehicle, class, fleet int) {
	if len(duty.Levels) == 0 {
		duty.Add(0, 1)
	}
	for _, v := range vehicles {
		if v.Class == class && len(v.Steps) > 0 {
			d.addVehicle(duty, v)
			fleet--
		}
	}
	for range fleet {
		duty.Add(24, 1)
	}
}

func (d *Day) addVehicle(duty *battery.Duty, v Vehicle) {
	const dayS = 24 * 3600
	fullKWh, newKWh := d.Settings.Pack(v.Class).CapacityKWh, d.Settings.Classes[v.Class].Battery.CapacityKWh
	atS, kWh := v.Steps[0].StartS, fullKWh
	reach := func(timeS, level float64) {
		duty.Add((timeS-atS)/3600, 1-(fullKWh-level)/newKWh)
		atS, kWh = max(atS, timeS), level
	}
	spells := v.Power
	for _, step := range v.Steps {
		reach(step.StartS, kWh)
		if step.Activity == Recharging && len(v.Power) == 0 {
			reach(min(atS+d.Settings.Pack(v.Class).ChargeTime(kWh, step.EndKWh).Seconds(), step.EndS), step.EndKWh)
		}
		for ; step.Activity == Recharging && len(spells) > 0 && spells[0].StartS < step.EndS-slackS; spells = spells[1:] {
			reach(spells[0].StartS, kWh)
			reach(spells[0].EndS, min(kWh+spells[0].KW*(spells[0].EndS-spells[0].StartS)/3600, step.EndKWh))
		}
		endS := step.EndS
		if step.EndKWh == kWh { // the last stay at a charger may run into the next day's work
			endS = min(endS, v.Steps[0].StartS+dayS)
		}
		reach(endS, step.EndKWh)
	}
	reach(v.Steps[0].StartS+dayS, fullKWh)
}

// NeedsHealth is the least health at which a vehicle's pack keeps its reserve
// through the same day. What a pack lacks does not depend on its capacity.
func (d *Day) NeedsHealth(v Vehicle) float64 {
	deepestKWh := d.Settings.Pack(v.Class).CapacityKWh - d.Usage(v).LowestKWh
	return min(deepestKWh/(1-d.Settings.ReserveShare)/d.Settings.Classes[v.Class].Battery.CapacityKWh, d.Settings.Health)
}

package towing

import (
	"cmp"
	"slices"
)

// Draw is what one charger, or the whole site, takes from the grid.
type Draw struct {
	Charger   string  `json:"charger"`
	PeakKW    float64 `json:"peak_kw"`
	PeakS     float64 `json:"peak_s"` // when the peak is first reached
	Plugs     int     `json:"plugs"`  // the most vehicles that are plugged in at once
	EnergyKWh float64 `json:"energy_kwh"`
	// The power is PowerKW[i] from TimesS[i] on.
	TimesS  []float64 `json:"-"`
	PowerKW []float64 `json:"-"`
}

// Draws gives the use of each of the day's chargers, the refill at night included.
func (d *Day) Draws(vehicles []Vehicle) []Draw {
	draws := make([]Draw, len(d.Chargers))
	for i, charger := range d.Chargers {
		draws[i] = d.draw(d.Stops[charger].Name, vehicles, []int{charger})
	}
	return draws
}

// SiteDraw gives the use of all chargers together.
func (d *Day) SiteDraw(vehicles []Vehicle) Draw { return d.draw("all", vehicles, d.Chargers) }

// powerChange is a step in a charger's load.
type powerChange struct {
	atS, kW float64
	plugs   int
}

func (d *Day) draw(name string, vehicles []Vehicle, chargers []int) Draw {
	const higherKW = 1e-6
	var changes []powerChange
	for _, v := range vehicles {
		changes = append(changes, d.powerChanges(v, chargers)...)
	}
	slices.SortStableFunc(changes, func(a, b powerChange) int { return cmp.Compare(a.atS, b.atS) })
	draw := Draw{Charger: name}
	kW, plugs, lastS := 0.0, 0, 0.0
	for i, change := range changes {
		draw.EnergyKWh += kW * (change.atS - lastS) / 3600
		kW, plugs, lastS = kW+d.Settings.FromGrid(change.kW), plugs+change.plugs, change.atS
		if i+1 < len(changes) && changes[i+1].atS-change.atS < slackS {
			continue
		}
		if kW > draw.PeakKW+higherKW {
			draw.PeakKW, draw.PeakS = kW, change.atS
		}
		draw.Plugs = max(draw.Plugs, plugs)
		draw.TimesS, draw.PowerKW = append(draw.TimesS, change.atS), append(draw.PowerKW, max(kW, 0))
	}
	return draw
}

func (d *Day) powerChanges(v Vehicle, chargers []int) (changes []powerChange) {
	spell := func(fromS, toS, kW float64, plugs int) {
		if toS > fromS {
			changes = append(changes, powerChange{fromS, kW, plugs}, powerChange{toS, -kW, -plugs})
		}
	}
	pack := d.Settings.Pack(v.Class)
	kWh := pack.CapacityKWh
	for _, step := range v.Steps {
		switch {
		case step.Activity != Recharging || !slices.Contains(chargers, step.From):
		case len(v.Power) > 0:
			spell(step.StartS, step.EndS, 0, 1)
			for _, power := range v.Power {
				spell(max(power.StartS, step.StartS), min(power.EndS, step.EndS), power.KW, 0)
			}
		default:
			dropS := step.StartS + pack.ChargeTime(kWh, min(step.EndKWh, pack.TaperKWh())).Seconds()
			spell(step.StartS, dropS, pack.ChargeKW, 1)
			spell(dropS, step.StartS+pack.ChargeTime(kWh, step.EndKWh).Seconds(), pack.ChargeKW*pack.TaperPower, 1)
		}
		kWh = step.EndKWh
	}
	return changes
}

package duty

import "github.com/voltplan/voltplan/plan/towing"

// Log writes down a vehicle's steps, and tracks where they leave it.
type Log struct {
	Steps []towing.Step
	Power []towing.Power // of the charges by [Log.Draw]
	Stop  int
	FreeS float64 // when its last step ends
	KWh   float64

	model *Model
}

// NewLog starts a day at the depot with a full battery.
func (m *Model) NewLog(atS float64) Log {
	return Log{Stop: m.Depot, FreeS: atS, KWh: m.Pack.CapacityKWh, model: m}
}

func (l *Log) add(activity towing.Activity, tow, to int, endS, kWh float64) {
	l.Steps = append(l.Steps, towing.Step{Activity: activity, Tow: tow, From: l.Stop, To: to, StartS: l.FreeS, EndS: endS, EndKWh: kWh + l.model.ReserveKWh})
	l.Stop, l.FreeS, l.KWh = to, endS, kWh
}

// Drive goes to a stop at once.
func (l *Log) Drive(to int) {
	if to != l.Stop {
		way := l.model.Way(l.Stop, to)
		l.add(towing.Driving, -1, to, l.FreeS+way.DriveS, l.KWh-way.DriveKWh)
	}
}

// Tow does a task, after waiting for it.
func (l *Log) Tow(tow int, task towing.Task) {
	l.FreeS = task.StartS
	l.add(towing.Towing, tow, task.To, task.EndS, l.KWh-task.EnergyKWh)
}

// Charge charges until a time. It lengthens a charge that has just ended.
func (l *Log) Charge(untilS float64) {
	if untilS <= l.FreeS {
		return
	}
	l.plug(untilS, l.model.Pack.Charged(l.KWh, towing.Duration(untilS-l.FreeS)))
}

// Draw charges until a time at no more than some power, and notes what it takes.
// A log uses either this or [Log.Charge].
func (l *Log) Draw(untilS, mostKW float64) {
	if untilS <= l.FreeS {
		return
	}
	pack, atS, kWh := l.model.Pack, l.FreeS, l.KWh
	for _, stage := range [][2]float64{{pack.TaperKWh(), pack.ChargeKW}, {pack.CapacityKWh, pack.ChargeKW * pack.TaperPower}} {
		kW := min(mostKW, stage[1])
		if kW <= 0 || kWh >= stage[0] || atS >= untilS {
			continue
		}
		spell := towing.Power{StartS: atS, EndS: min(untilS, atS+(stage[0]-kWh)/kW*hourS), KW: kW}
		atS, kWh = spell.EndS, kWh+kW*(spell.EndS-spell.StartS)/hourS
		if atS < untilS {
			kWh = stage[0]
		}
		if n := len(l.Power); n > 0 && l.Power[n-1].EndS == spell.StartS && l.Power[n-1].KW == kW {
			l.Power[n-1].EndS = spell.EndS
		} else if spell.EndS > spell.StartS {
			l.Power = append(l.Power, spell)
		}
	}
	l.plug(untilS, kWh)
}

func (l *Log) plug(untilS, kWh float64) {
	if n := len(l.Steps); n > 0 && l.Steps[n-1].Activity == towing.Recharging && l.Steps[n-1].EndS == l.FreeS {
		l.FreeS, l.Steps = l.Steps[n-1].StartS, l.Steps[:n-1]
	}
	l.add(towing.Recharging, -1, l.Stop, untilS, kWh)
}

// ChargeTo charges up to a level.
func (l *Log) ChargeTo(kWh float64) {
	l.Charge(l.FreeS + l.model.Pack.ChargeTime(l.KWh, kWh).Seconds())
}

// Close ends the day: to the nearest charger that will have it for the night, and full.
func (l *Log) Close() {
	home := l.model.Home(l.Stop)
	if l.KWh < l.model.Way(l.Stop, home).DriveKWh-ToleranceKWh {
		l.Drive(l.model.Way(l.Stop, l.Stop).Charger)
		l.ChargeTo(l.model.Way(l.Stop, home).DriveKWh)
	}
	l.Drive(home)
	l.ChargeTo(l.model.Pack.CapacityKWh)
}

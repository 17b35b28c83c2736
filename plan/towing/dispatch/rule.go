package dispatch

import (
	"math"

	"github.com/voltplan/voltplan/plan/towing/internal/duty"
)

// Action is what a vehicle does next.
type Action string

// The actions.
const (
	Wait         Action = "wait"         // where it is
	GoToCharge   Action = "go to charge" // drive to a charger and plug in
	KeepCharging Action = "keep charging"
	GoToPickUp   Action = "go to pick-up"
	Tow          Action = "tow"
	// Queue is to wait at a charger, unplugged, since it has no plug or the site no power to spare.
	Queue Action = "queue to charge"
)

// order is a vehicle's next action.
type order struct {
	action Action
	stop   int
	untilS float64 // when charging ends, or the tow starts
}

// next is the rule that a free vehicle follows between plans. It drops from the
// vehicle's path the arrivals that it has missed or had better skip.
func (s *shift) next(v *vehicle, nowS float64) order {
	for ; len(v.path) > 0; s.drop(v) {
		s.observe(v.path[0], nowS)
		f := &s.flights[v.path[0]]
		missed, _ := s.late(position(v.Stop, v.FreeS), f)
		if f.missable && missed == 1 && (f.known || v.Stop != f.from) {
			continue
		}
		o := s.approach(v, f)
		commits := o.action == Tow && o.untilS < nowS+tickS || o.action == GoToPickUp
		if f.missable && (s.skips(v, missed, commits, nowS) || o.action == GoToCharge && math.IsInf(s.MinChargeS, 1)) {
			continue
		}
		return o
	}
	return s.rest(v)
}

func (s *shift) drop(v *vehicle) { s.owner[v.path[0]], v.path = -1, v.path[1:] }

// skips tells whether a vehicle's first flight, which it misses with some chance,
// is expected to cost its second more than it saves. The choice is put off until
// the vehicle commits to the first, or must leave for the second.
func (s *shift) skips(v *vehicle, missed float64, commits bool, nowS float64) bool {
	if len(v.path) < 2 {
		return false
	}
	s.observe(v.path[1], nowS)
	f, g := &s.flights[v.path[0]], &s.flights[v.path[1]]
	if lateSoon, _ := s.late(position(v.Stop, v.FreeS+tickS), g); !commits && lateSoon <= risk {
		return false
	}
	lateWith, withS := s.late(f, g)
	lateWithout, withoutS := s.late(position(v.Stop, v.FreeS), g)
	costEUR := s.delayEURPerS * (withS - withoutS)
	if g.missable {
		costEUR = g.savingEUR * (lateWith - lateWithout)
	}
	return costEUR > f.savingEUR*(1-missed)
}

// neededKWh is the charge that a vehicle at a stop needs to tow a flight and then reach a charger.
func (s *shift) neededKWh(stop int, f *flight) float64 {
	return s.Way(stop, f.from).DriveKWh + f.energyKWh + s.Way(f.to, f.to).ToKWh
}

// approach is the next action towards a flight.
func (s *shift) approach(v *vehicle, f *flight) order {
	neededKWh := s.neededKWh(v.Stop, f)
	lacks := v.KWh < neededKWh-2*duty.ToleranceKWh
	gap := s.Gap(v.Stop, f.from, f.meanS-v.FreeS)
	if v.plugged && neededKWh <= s.Pack.CapacityKWh {
		leaveS := f.pickUp.quantile(risk) - gap.DriveS
		if lacks {
			chargeS := s.actual.Pack.ChargeTime(v.KWh, neededKWh).Seconds()
			if s.supply != nil {
				chargeS = max(chargeS, 1) // time must pass while it waits for a plug
			}
			leaveS = max(leaveS, v.FreeS+chargeS)
		}
		if leaveS > v.FreeS+toleranceS {
			return order{KeepCharging, v.Stop, leaveS}
		}
	} else if _, charges := s.After(gap, v.KWh); lacks || charges {
		return s.toCharger(v, s.withPlug(v, s.chargerFor(v, f, gap.Charger), func(charger int) bool {
			inTime := v.FreeS+s.Way(v.Stop, charger).DriveS+s.Way(charger, f.from).DriveS < f.meanS
			return s.neededKWh(charger, f) <= s.Pack.CapacityKWh && (lacks || inTime && s.neededKWh(charger, f)+s.Way(v.Stop, charger).DriveKWh <= v.KWh)
		}))
	}
	switch {
	case v.Stop != f.from:
		return order{GoToPickUp, f.from, f.meanS}
	case f.known:
		return order{Tow, f.to, max(f.meanS, v.FreeS)}
	}
	return order{Wait, v.Stop, f.meanS}
}

// chargerFor is the charger with the least detour, unless even a full battery
// would not do the flight from there. Then it is the one nearest the pick-up.
func (s *shift) chargerFor(v *vehicle, f *flight, leastDetour int) int {
	if s.neededKWh(leastDetour, f) > s.Pack.CapacityKWh || v.plugged {
		return s.Way(f.from, f.from).Charger
	}
	return leastDetour
}

// toCharger sends a vehicle to a charger, by way of the nearest one if its charge is too low.
func (s *shift) toCharger(v *vehicle, charger int) order {
	neededKWh := s.Way(v.Stop, charger).DriveKWh
	switch {
	case v.KWh >= neededKWh-2*duty.ToleranceKWh:
		return order{GoToCharge, charger, 0}
	case v.plugged:
		return order{KeepCharging, v.Stop, v.FreeS + tickS}
	}
	return order{GoToCharge, s.Way(v.Stop, v.Stop).Charger, 0}
}

// rest is the action of a vehicle without flights: to the nearest charger.
func (s *shift) rest(v *vehicle) order {
	switch {
	case v.plugged && v.Stop == s.Home(v.Stop):
		return order{KeepCharging, v.Stop, math.Inf(1)}
	case math.IsInf(s.MinChargeS, 1):
		return order{Wait, v.Stop, math.Inf(1)}
	}
	return s.toCharger(v, s.home(v))
}

// act lets a vehicle follow the rule through the minute that starts at nowS.
func (s *shift) act(v *vehicle, nowS float64) {
	s.idle(v, nowS)
	for v.FreeS < nowS+tickS {
		switch o := s.next(v, nowS); {
		case o.action == KeepCharging:
			s.idle(v, min(o.untilS, nowS+tickS))
		case o.action == GoToCharge, o.action == GoToPickUp:
			v.Drive(o.stop)
			v.plugged, v.pluggedS = o.action == GoToCharge, v.FreeS
		case o.action == Tow && o.untilS < nowS+tickS:
			f := &s.flights[v.path[0]]
			if f.missable {
				o.untilS = f.meanS
			}
			v.Tow(f.tow, f.taskAt(o.untilS))
			f.closed, f.frozen, v.plugged = true, true, false
			s.drop(v)
		default:
			return
		}
	}
}

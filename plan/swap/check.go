package swap

import (
	"fmt"
	"math"
	"time"

	"github.com/voltplan/voltplan/plan"
)

// The checker's tolerances.
const (
	checkKWh = 1e-4
	checkEUR = 0.005
)

// Check verifies a plan against its problem, in clock time and with none of the
// search's code: rates, power, that each departure has a full battery of its
// own in time, and every figure of the outcome. The error wraps
// [plan.ErrViolation].
func Check(p Problem, proposed Plan) error {
	if err := p.validate(); err != nil {
		return err
	}
	a := audit{Problem: p}
	err := a.charges(proposed.Charges)
	if err == nil {
		err = a.swaps(proposed.Swaps)
	}
	if err == nil {
		err = a.figures(proposed)
	}
	if err != nil {
		return fmt.Errorf("%w: %s on %s: %w", plan.ErrViolation, p.Day.Hub, p.Day.Date(), err)
	}
	return nil
}

// audit replays a plan.
type audit struct {
	Problem
	found    Outcome
	lacksKWh []float64   // of each arriving battery, when the day ends
	idleFrom []time.Time // the end of its last charge
}

func (a *audit) charges(charges []Charge) error {
	step := a.Rules.Step()
	for _, arrival := range a.Day.Arrivals {
		a.lacksKWh, a.idleFrom = append(a.lacksKWh, arrival.LacksKWh), append(a.idleFrom, arrival.Time.Add(a.Rules.Move()))
	}
	loadKWh, listed := make([]float64, len(a.Day.PricesEURPerKWh)), map[[2]int]bool{}
	for _, c := range charges {
		if c.Battery < 0 || c.Battery >= len(a.lacksKWh) || c.Step < 0 || c.Step >= len(loadKWh) || listed[[2]int{c.Battery, c.Step}] {
			return fmt.Errorf("the charge of battery %d in step %d is repeated, or has no such battery or step", c.Battery, c.Step)
		}
		listed[[2]int{c.Battery, c.Step}] = true
		end := a.Day.Start.Add(time.Duration(c.Step+1) * step)
		present := max(min(end.Sub(a.Day.Arrivals[c.Battery].Time.Add(a.Rules.Move())), step), 0)
		if most := a.Rules.ChargeKW * present.Hours(); !(c.KWh >= 0 && c.KWh <= most+checkKWh) {
			return fmt.Errorf("battery %d takes %g kWh in step %d, where it can take %g", c.Battery, c.KWh, c.Step, most)
		}
		a.lacksKWh[c.Battery] -= c.KWh
		if a.lacksKWh[c.Battery] < -checkKWh {
			return fmt.Errorf("battery %d is charged past full", c.Battery)
		}
		loadKWh[c.Step] += c.KWh
		if loadKWh[c.Step] > a.Size.PowerKW*step.Hours()+checkKWh {
			return fmt.Errorf("step %d draws more than %g kW", c.Step, a.Size.PowerKW)
		}
		if end.After(a.idleFrom[c.Battery]) {
			a.idleFrom[c.Battery] = end
		}
		a.found.ChargedKWh += c.KWh
		a.found.ElectricityEUR += c.KWh * a.Day.PricesEURPerKWh[c.Step]
	}
	for _, kWh := range a.lacksKWh {
		if kWh > fullKWh {
			a.found.UnchargedKWh += kWh
		}
	}
	return nil
}

func (a *audit) swaps(swaps []Swap) error {
	if len(swaps) != len(a.Day.Departures) {
		return fmt.Errorf("%d swaps for %d departures", len(swaps), len(a.Day.Departures))
	}
	taken := map[int]bool{}
	for j, s := range swaps {
		flight := a.Day.Departures[j]
		ready, err := a.ready(s.Battery, taken)
		if err != nil {
			return fmt.Errorf("departure %s: %w", flight.Flight, err)
		}
		// The battery is due at the last step boundary that gets it to the stand in time.
		due := a.Day.Start.Add(max(flight.Time.Add(-a.Rules.Move()).Sub(a.Day.Start), 0).Truncate(a.Rules.Step()))
		if wait := ready.Sub(due).Minutes(); s.DelayMin < 0 || float64(s.DelayMin) < wait {
			return fmt.Errorf("departure %s waits %g min for its battery, not %d", flight.Flight, max(wait, 0), s.DelayMin)
		}
		if limit := a.Rules.MaxDelayMin; limit != nil && float64(s.DelayMin) > *limit {
			return fmt.Errorf("departure %s is %d min late, over the %g allowed", flight.Flight, s.DelayMin, *limit)
		}
		for _, rate := range a.Rules.DelayRates {
			a.found.DelayEUR += rate.EURPerMin * max(float64(s.DelayMin)-rate.AfterMin, 0)
		}
		a.found.Delayed += min(s.DelayMin, 1)
		a.found.DelayMin += s.DelayMin
		a.found.MaxDelayMin = max(a.found.MaxDelayMin, s.DelayMin)
	}
	return nil
}

// ready takes a battery, and returns when it can leave the station.
func (a *audit) ready(battery int, taken map[int]bool) (time.Time, error) {
	arrivals := len(a.Day.Arrivals)
	switch {
	case battery == Unserved:
		a.found.Unserved++
		return a.Day.End, nil
	case battery < 0 || battery >= arrivals+a.Day.Overnight+a.Size.Spares:
		return time.Time{}, fmt.Errorf("there is no battery %d", battery)
	case taken[battery]:
		return time.Time{}, fmt.Errorf("battery %d has left already", battery)
	}
	taken[battery] = true
	if battery >= arrivals {
		return a.Day.Start, nil
	}
	if a.lacksKWh[battery] > checkKWh {
		return time.Time{}, fmt.Errorf("battery %d lacks %g kWh", battery, a.lacksKWh[battery])
	}
	return a.idleFrom[battery], nil
}

func (a *audit) figures(p Plan) error {
	found := a.found
	found.UnchargedEUR = found.UnchargedKWh * a.Rules.UnchargedEURPerKWh
	found.CostEUR = found.ElectricityEUR + found.DelayEUR + found.UnchargedEUR
	if p.LowerBoundEUR != nil && !(*p.LowerBoundEUR <= found.CostEUR+checkEUR) {
		return fmt.Errorf("the lower bound, %g €, is above the cost", *p.LowerBoundEUR)
	}
	return agree(
		figure{"cost_eur", p.CostEUR, found.CostEUR},
		figure{"electricity_eur", p.ElectricityEUR, found.ElectricityEUR},
		figure{"delay_eur", p.DelayEUR, found.DelayEUR},
		figure{"uncharged_eur", p.UnchargedEUR, found.UnchargedEUR},
		figure{"charged_kwh", p.ChargedKWh, found.ChargedKWh},
		figure{"uncharged_kwh", p.UnchargedKWh, found.UnchargedKWh},
		figure{"delay_min", float64(p.DelayMin), float64(found.DelayMin)},
		figure{"max_delay_min", float64(p.MaxDelayMin), float64(found.MaxDelayMin)},
		figure{"delayed", float64(p.Delayed), float64(found.Delayed)},
		figure{"unserved", float64(p.Unserved), float64(found.Unserved)},
	)
}

// figure is a number as a plan states it and as the checker finds it.
type figure struct {
	name          string
	stated, found float64
}

func agree(figures ...figure) error {
	for _, f := range figures {
		if !(math.Abs(f.stated-f.found) <= checkEUR+1e-9*math.Abs(f.found)) {
			return fmt.Errorf("%s is stated as %.2f, but comes to %.2f", f.name, f.stated, f.found)
		}
	}
	return nil
}

package battery

import "math"

const (
	// LongestLifeYears is where every life is cut off: no test says anything of later.
	LongestLifeYears = 40
	daysPerYear      = 365.25
	// healthStep is the fade over which a duty's stress counts as constant.
	healthStep = 0.025
	// chargeSteps is how finely the calendar loss is tabulated by state of charge.
	chargeSteps = 100
)

// Health is the share of its capacity that a new battery has left after some days
// of a duty. It does the same work throughout, and so swings deeper as it fades.
func (c Chemistry) Health(d Duty, days float64) float64 {
	_, health := c.age(d, days, 0)
	return health
}

// Years is how long a new battery can do a duty until it has faded to a health,
// up to [LongestLifeYears].
func (c Chemistry) Years(d Duty, health float64) float64 {
	days, _ := c.age(d, LongestLifeYears*daysPerYear, health)
	return days / daysPerYear
}

// dose is the calendar and the cycling loss, each to the inverse of its exponent.
// In that form they add up over spells of different stress.
type dose struct{ calendar, cycling float64 }

func (d dose) after(daily dose, days float64) dose {
	return dose{d.calendar + days*daily.calendar, d.cycling + days*daily.cycling}
}

func (c Chemistry) healthAt(d dose) float64 {
	return 1 - math.Pow(d.calendar, c.calendarExponent) - math.Pow(d.cycling, c.cyclingExponent)
}

// age follows a battery until it reaches an age or a health.
func (c Chemistry) age(d Duty, untilDays, untilHealth float64) (days, health float64) {
	if !(d.Days() > 0) {
		d.Levels = []Level{{0, 1}, {24, 1}}
	}
	stress := c.stressOf(d)
	var sofar dose
	for health = 1; health > untilHealth; {
		next := max(health-healthStep, untilHealth)
		daily := stress.daily((health + next) / 2)
		short, long := 0.0, untilDays-days
		if last := c.healthAt(sofar.after(daily, long)); last >= next {
			return untilDays, last
		}
		for range 50 {
			if middle := (short + long) / 2; c.healthAt(sofar.after(daily, middle)) > next {
				short = middle
			} else {
				long = middle
			}
		}
		days, health, sofar = days+long, next, sofar.after(daily, long)
	}
	return days, health
}

// stress is a duty as one chemistry feels it.
type stress struct {
	Chemistry
	spells            []Duty
	days, top, kelvin float64
	byCharge          [chargeSteps + 1]float64 // the calendar loss
}

func (c Chemistry) stressOf(d Duty) *stress {
	s := &stress{Chemistry: c, spells: d.spells(), days: d.Days(), kelvin: d.TemperatureC + 273.15}
	_, s.top = d.span()
	for i := range s.byCharge {
		s.byCharge[i] = c.calendar(s.kelvin, graphiteV(float64(i)/chargeSteps))
	}
	return s
}

// daily is the dose of a mean day, for a battery of some health.
func (s *stress) daily(health float64) (d dose) {
	for _, spell := range s.spells {
		days, cycles := spell.Days(), spell.Cycles()
		if days <= 0 {
			continue
		}
		lowest, highest := spell.span()
		perCycle := s.cycling(s.kelvin, min((highest-lowest)/health, 1), 2*cycles/(24*days))
		d.calendar += days / s.days * math.Pow(s.meanCalendar(spell, health), 1/s.calendarExponent)
		d.cycling += cycles / s.days * math.Pow(perCycle, 1/s.cyclingExponent)
	}
	return d
}

func (s *stress) meanCalendar(spell Duty, health float64) float64 {
	index := func(l Level) int { return int(math.Round(chargeSteps * min(max(s.top-(s.top-l.Charge)/health, 0), 1))) }
	sum := 0.0
	for i, to := range spell.Levels[1:] {
		from := spell.Levels[i]
		passed := s.byCharge[min(index(from), index(to)) : max(index(from), index(to))+1]
		for _, loss := range passed {
			sum += loss * (to.Hours - from.Hours) / float64(len(passed))
		}
	}
	return sum / (24 * spell.Days())
}

package features

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/notice"
)

// quickestDischargeS is less than any battery takes to empty.
const quickestDischargeS = 20

// cycleLog groups stages into cycles. It follows the cycler's numbers, and the
// current where those are missing or stand still.
type cycleLog struct {
	cycles         []*cycle
	pulseAh        float64 // less than this is a pulse, and no half of a cycle
	chargedAh      float64 // since the last discharge
	topV           float64 // likewise
	chargeS, heldS float64 // likewise
	restS          float64 // since the last current
	recharging     bool    // the last current was a charge
	// dischargeFirst is set while the cycler begins its cycles with the discharge.
	dischargeFirst bool
	split          finding
}

// cycles returns a row for each cycle of a log that is not of flights.
func cycles(stages []stage, startsMidway bool) (rows []logRow, notices notice.List) {
	log := cycleLog{pulseAh: pulseLimitAh(stages), topV: math.Inf(-1)}
	for i := range stages {
		log.add(stages[i:])
	}
	if len(log.cycles) == 0 {
		return nil, nil
	}
	log.cycles[len(log.cycles)-1].endsLog = stages[len(stages)-1].direction == discharging
	var short, unfilled, instant finding
	verdicts, rows := judgeCycles(log.cycles), cycleRows(log.cycles)
	for i, c := range log.cycles {
		if verdicts[i] == unheld {
			unfilled.add(c.first)
		} else if verdicts[i] == full && c.discharge.durationS < quickestDischargeS {
			instant.add(c.first)
		} else if verdicts[i] == full && c.discharge.ah > c.regainedAh && (i > 0 || !startsMidway || stages[0].direction != discharging) {
			rows[i].setTest(c.discharge.ah-c.regainedAh, c.discharge.voltage.min(), c.end)
		} else if c.discharge.ah > 0 && !c.mayBeFlight {
			short.add(c.first)
		}
	}
	if startsMidway {
		notices.Aboutf("log-starts-late", stages[0].file, "the log begins in the middle of a step, so its first cycle is short of what flowed before")
	}
	return rows, slices.Concat(notices,
		log.split.notice("cycles-renumbered", "cycle", "found from the current while the cycler's number stood still; later numbers are higher than the cycler's"),
		unfilled.notice("charge-not-held", "cycle", "charged without the usual hold at the top voltage; not taken as a capacity"),
		noCapacities(short, instant))
}

// cycleRows numbers and describes cycles. It leaves their capacities unknown.
func cycleRows(cycles []*cycle) []logRow {
	rows, number, unknown := make([]logRow, len(cycles)), 0, math.NaN()
	for i, c := range cycles {
		number = nextNumber(number, cycles, i)
		row := cycleRow{cycle: number, capacityAh: unknown, health: unknown, chargeAh: c.charge.ah, dischargeAh: c.discharge.ah + c.lostAh, values: c.features()}
		rows[i] = logRow{cycleRow: row, end: c.end, bottomV: unknown}
	}
	return rows
}

// noCapacities says why some discharges are not taken as capacities.
func noCapacities(short, instant finding) notice.List {
	return slices.Concat(
		short.notice("discharge-partial", "cycle", "partial, not from the cell's usual top voltage down to its usual cut-off; not taken as a capacity"),
		instant.notice("discharge-implausible", "cycle", "discharged in under 20 s, an impossible duration; not taken as a capacity. If the time is in hours, give `Columns` time_h=NAME"))
}

// pulseLimitAh is a tenth of the most that flowed one way without a turn.
func pulseLimitAh(stages []stage) float64 {
	const pulseShare = 0.1
	var most, flowedAh float64
	last := resting
	for _, s := range stages {
		if s.direction != resting && s.direction != last {
			last, flowedAh = s.direction, 0
		}
		flowedAh += s.ah
		most = max(most, flowedAh)
	}
	return pulseShare * most
}

// add takes the first of the stages that are left.
func (l *cycleLog) add(stages []stage) {
	s := &stages[0]
	if s.direction != resting && l.startsCycle(stages) {
		l.cycles, l.restS = append(l.cycles, &cycle{first: *s}), 0
	}
	l.extend(s)
}

// extend adds a stage to the last cycle.
func (l *cycleLog) extend(s *stage) {
	if s.direction != resting {
		l.recharging = s.direction == charging
	}
	const longestPulseS = 30
	if s.direction == resting || s.direction == charging && (s.durationS > longestPulseS || s.ah >= l.pulseAh) {
		l.topV = max(l.topV, s.voltage.max())
	}
	if len(l.cycles) == 0 {
		return
	}
	c := l.cycles[len(l.cycles)-1]
	if s.direction != resting {
		c.restS, l.restS, c.end = c.restS+l.restS, 0, s.end
	}
	switch s.direction {
	case resting:
		l.restS += s.durationS
	case charging:
		c.charge.merge(s.totals)
		c.ccS += s.ccS
		l.chargeS, l.heldS = l.chargeS+s.durationS, l.heldS+max(s.durationS-s.ccS, 0)
		l.chargedAh, c.lostAh = l.chargedAh+s.ah, c.lostAh+s.againstAh
	case discharging:
		if c.discharge.ah < l.pulseAh && l.chargedAh >= l.pulseAh || !c.discharge.voltage.known {
			c.topV, c.precharged, c.resistanceOhm = max(l.topV, s.voltage.max()), l.chargedAh > 0, s.resistanceOhm
			c.heldShare = l.heldS / l.chargeS
		} else if c.discharge.ah >= l.pulseAh {
			c.regainedAh += l.chargedAh
		}
		c.discharge.merge(s.totals)
		c.mayBeFlight = c.mayBeFlight || s.mayBeFlight && s.ah >= l.pulseAh
		c.charge.ah, c.regainedAh = c.charge.ah+s.againstAh, c.regainedAh+s.againstAh
		if c.discharge.ah >= l.pulseAh {
			l.chargedAh, l.chargeS, l.heldS, l.topV = 0, 0, 0, math.Inf(-1)
		}
	}
}

// startsCycle reports whether the first of the stages, which has current, opens
// a cycle: by the cycler's number, or as the first half of another charge and discharge.
func (l *cycleLog) startsCycle(stages []stage) bool {
	if len(l.cycles) == 0 {
		return true
	}
	s, open := stages[0], l.cycles[len(l.cycles)-1]
	numbered := !math.IsNaN(s.cycle)
	if numbered && s.cycle != open.first.cycle {
		l.dischargeFirst = s.direction == discharging && open.discharge.ah >= l.pulseAh
		return true
	}
	if l.dischargeFirst {
		again := s.direction == discharging && min(open.discharge.ah, l.chargedAh) >= l.pulseAh
		if again {
			l.split.add(s)
		}
		return again
	}
	if s.direction != charging || open.discharge.ah < l.pulseAh || l.recharging {
		return false
	}
	chargedAh := 0.0
	for _, next := range stages {
		if next.direction == discharging {
			if chargedAh < l.pulseAh || numbered && next.cycle != s.cycle {
				return false
			}
			if numbered {
				l.split.add(s)
			}
			return true
		}
		chargedAh += next.ah
	}
	return chargedAh >= l.pulseAh && (!numbered || open.charge.ah >= l.pulseAh) // the log ends with a second charge
}

// nextNumber numbers the i-th cycle: as the cycler does while its numbers rise.
func nextNumber(last int, cycles []*cycle, i int) int {
	own := cycles[i].first.cycle
	if i == 0 && own >= 0 && own <= MaxCycle {
		return int(own)
	}
	if i > 0 {
		if rise := own - cycles[i-1].first.cycle; rise > 1 && rise <= MaxCycle {
			return last + int(rise)
		}
	}
	return last + 1
}

package features

import (
	"math"

	"github.com/voltplan/voltplan/notice"
)

// sorties gives a row to each flight of a log whose flights have no set phases,
// such as a drone's. Of a mission's features they have the charge before, the
// last capacity test, and the landing's lowest voltage.
func sorties(sessions []session) (rows []logRow, notices notice.List) {
	flown, idle := discharges(sessions)
	tests := fullSessions(flown, fewestTestSamples)
	lastCapacity, number, counted := math.NaN(), 0, math.NaN()
	var charge recharge
	for i := range sessions {
		n := &sessions[i]
		charge.addBefore(n)
		if len(flown) == 0 || flown[0] != n {
			continue
		}
		flown = flown[1:]
		if tests[n] {
			if len(rows) == 0 {
				rows = append(rows, newLogRow(0, missionFeatures))
			}
			lastCapacity = n.discharge.ah
			rows[len(rows)-1].setTest(lastCapacity, n.discharge.voltage.min(), n.main.end)
		} else {
			number, counted = nextFlight(number, counted, n.main.cycle), n.main.cycle
			row := newLogRow(number, missionFeatures)
			charge.describe(&row)
			row.dischargeAh, row.values[chargeFeatures] = n.discharge.ah, lastCapacity
			row.values[landingColumn], row.end = n.landing()
			rows = append(rows, row)
		}
		charge = recharge{}
	}
	notices = idle.notice("discharge-not-counted", "discharge", "under 2% of the largest; taken as a run on the ground, and not counted as a flight")
	if len(rows) == 1 {
		notices.Aboutf("log-of-one-flight", sessions[0].stages[0].file,
			"the log holds one flight, and is taken as a battery of its own; if a folder holds one battery's flights, give `CellPerFolder`")
	}
	return rows, notices
}

// nextFlight numbers a flight: one more than the last, or more where the
// battery's own count of cycles shows that some were not logged.
func nextFlight(last int, countedBefore, counted float64) int {
	if last == 0 {
		countedBefore = 0
	}
	if rise := counted - countedBefore; rise > 1 && rise <= MaxCycle {
		return last + int(rise)
	}
	return last + 1
}

// landing is the lowest voltage in the end of a session's discharge, and its last place.
func (n *session) landing() (lowestV, end float64) {
	lowestV, leftAh := math.Inf(1), endShare*n.discharge.ah
	for i := len(n.stages) - 1; i >= 0 && leftAh > 0; i-- {
		s := &n.stages[i]
		if s.direction != discharging {
			continue
		}
		leftAh -= s.ah
		if leftAh > 0 {
			lowestV = min(lowestV, s.voltage.min())
		}
		lowestV, end = min(lowestV, s.endV), max(end, s.end)
	}
	return lowestV, end
}

// recharge is the charge before a flight, with the rest after it.
type recharge struct {
	totals
	ccS, restS float64
}

// chargeFeatures is how many of a mission's features describe its recharge.
const chargeFeatures = 4

func (r *recharge) add(s *stage) {
	r.merge(s.totals)
	r.ccS, r.restS = r.ccS+s.ccS, 0
}

// addBefore adds a session's charges up to its discharge. A break hides the rest.
func (r *recharge) addBefore(n *session) {
	r.restS = math.NaN()
	for i := range n.stages {
		switch s := &n.stages[i]; {
		case s == n.main:
			return
		case s.direction == charging && s.durationS > shortestChargeS:
			r.add(s)
		case s.direction == resting:
			r.restS += s.durationS
		}
	}
}

func (r *recharge) describe(row *logRow) {
	if r.durationS > 0 {
		row.chargeAh = r.ah
		copy(row.values, []float64{r.ccS, max(r.durationS-r.ccS, 0), r.restS, r.ah})
	}
}

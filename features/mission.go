package features

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/notice"
)

// A capacity test is a slow discharge between these voltages.
const testFromV, testToV = 4.1, 2.55

// MissionNames lists the 32 features of a flight mission.
func MissionNames() []string {
	names := []string{"cc_duration_s", "cv_duration_s", "rest_duration_s", "charged_ah", "last_capacity_ah"}
	for _, phase := range []string{"takeoff", "cruise", "landing"} {
		for _, quantity := range []string{"duration_s", "voltage_max_v", "voltage_min_v", "voltage_mean_v", "voltage_variance_v2",
			"discharged_max_ah", "discharged_mean_ah", "discharged_variance_ah2", "temperature_max_c"} {
			names = append(names, phase+"_"+quantity)
		}
	}
	return names
}

const missionFeatures = 32

var landingColumn = slices.Index(MissionNames(), landingVoltage)

func (l level) features() [9]float64 {
	return [...]float64{l.durationS, l.voltage.max(), l.voltage.min(), l.voltage.mean(), l.voltage.variance(),
		l.discharged.max(), l.discharged.mean(), l.discharged.variance(), l.temperature.max()}
}

// flownMostly reports whether most of a log's discharges are flights.
func flownMostly(stages []stage) bool {
	flights, discharges := 0, 0
	for _, s := range stages {
		if s.direction == discharging {
			discharges++
		}
		if s.isFlight() && !s.emptied {
			flights++
		}
	}
	return 2*flights > discharges
}

// slowLimitW divides flights from tests: it is half the usual power in cruise.
func slowLimitW(stages []stage) float64 {
	const evtolCruiseW = 16 // for a log without one whole flight
	var cruisesW []float64
	coarse := flownCoarsely(stages)
	for _, s := range stages {
		if s.isFlight() {
			cruisesW = append(cruisesW, s.levels[1].powerW)
		} else if coarse && s.coarse && (s.caughtTakeOff() || s.caughtLanding()) {
			cruisesW = append(cruisesW, s.middleW)
		}
	}
	if len(cruisesW) == 0 {
		return evtolCruiseW / 2
	}
	return median(cruisesW) / 2
}

// missionLog turns stages into a row for each flight.
type missionLog struct {
	rows         []logRow
	flights      int
	lastCapacity float64
	landingS     float64 // of the last whole flight
	airborne     bool    // the last flight was not logged to its end

	charge    recharge // since the last discharge
	midCharge bool     // that charge began before the log
	test      *stage   // the slow discharge under way

	unfinished, coarse, brokenOff, repeated finding
	coarseS                                 float64 // between the samples of a coarse flight
}

// missions counts the flights, and puts each capacity test at the flights
// flown before it. In a divided log, each break stands for a charge.
func missions(stages []stage, startsMidway, divided bool) (rows []logRow, notices notice.List) {
	m := missionLog{lastCapacity: math.NaN(), midCharge: startsMidway && stages[0].direction == charging}
	slowW := slowLimitW(stages)
	for i, s := range stages {
		if divided && s.resumed {
			m.endTest()
			m.airborne = false
		}
		switch {
		case s.direction == resting:
			m.charge.restS += s.durationS
		case s.coarse && !s.isFlight() && max(s.middleW, s.peakW) >= slowW:
			m.endTest()
			m.flyUnseen(s)
		case s.durationS < shortestLevelS || s.direction == discharging && s.peakW == 0: // a blip
		case s.direction == charging:
			m.endTest()
			m.airborne = false
			m.charge.add(&s)
		case s.peakW < slowW:
			m.extendTest(s)
		case m.airborne && m.test == nil && !s.isFlight(): // the rest of a flight that was paused
			row := &m.rows[len(m.rows)-1]
			row.dischargeAh, row.end = row.dischargeAh+s.ah, s.end
		default:
			m.endTest()
			m.fly(s, i == 0 && (startsMidway || !s.isFlight()), i == len(stages)-1)
		}
	}
	m.endTest()
	notices = slices.Concat(
		coarseNotice(m.coarse, m.coarseS),
		m.unfinished.notice("flight-unfinished", "flight", "not logged from take-off to landing; counted, with the features of unfinished phases left empty"),
		m.brokenOff.notice("test-broken-off", "slow discharge", "not from above 4.1 V to below 2.55 V; not taken as a capacity test"),
		m.repeated.notice("test-repeated", "capacity test", "run again with no flight between; the later result is kept"))
	if m.flights > 0 && m.rows[0].cycle > 0 {
		notices.Aboutf("log-starts-late", stages[0].file, "no capacity test comes before the first flight; missions are counted from the start of the log, which may not be the cell's")
	}
	return m.rows, notices
}

// fly adds a flight, which the start or the end of the log may have cut.
func (m *missionLog) fly(s stage, cutAtStart, atEnd bool) {
	const wholeShare = 0.95
	row := m.addFlight(s)
	row.dischargeAh = knownIf(!cutAtStart, s.ah)
	whole := 0 // phases
	switch {
	case cutAtStart:
	case s.isFlight() && atEnd && s.levels[2].durationS < wholeShare*m.landingS:
		whole = 2
	case s.isFlight():
		whole, m.landingS = mostLevels, s.levels[2].durationS
	case len(s.levels) == 2 && s.levels[0].powerW > s.levels[1].powerW:
		whole = 1
	}
	for i, phase := range s.levels[:whole] {
		values := phase.features()
		copy(row.values[chargeFeatures+1+i*len(values):], values[:])
	}
	m.airborne = whole < mostLevels
	if m.airborne {
		m.unfinished.add(s)
	}
}

// flyUnseen adds a flight whose samples are too far apart to show its phases.
func (m *missionLog) flyUnseen(s stage) {
	row := m.addFlight(s)
	row.values[landingColumn] = knownIf(s.caughtLanding(), s.endV)
	m.coarse.add(s)
	m.airborne, m.coarseS = false, max(m.coarseS, s.durationS/float64(s.samples))
}

// addFlight adds a row with what came before the flight.
func (m *missionLog) addFlight(s stage) *logRow {
	m.flights++
	row := newLogRow(m.flights, missionFeatures)
	row.dischargeAh, row.values[chargeFeatures], row.end = s.ah, m.lastCapacity, s.end
	if !m.midCharge {
		m.charge.describe(&row)
	}
	m.rows = append(m.rows, row)
	m.forgetCharge()
	return &m.rows[len(m.rows)-1]
}

func (m *missionLog) forgetCharge() { m.charge, m.midCharge = recharge{}, false }

// extendTest adds a slow discharge to the test, which may have rests in it.
func (m *missionLog) extendTest(s stage) {
	m.forgetCharge()
	if m.test == nil {
		m.test = &s
	} else {
		m.test.merge(s.totals)
		m.test.end, m.test.outline = s.end, s.outline
	}
}

func (m *missionLog) endTest() {
	test := m.test
	m.test = nil
	if test == nil {
		return
	}
	if max(test.beforeV, test.voltage.max()) <= testFromV || test.voltage.min()-test.unseenFallV() >= testToV {
		m.brokenOff.add(*test)
		return
	}
	if len(m.rows) == 0 {
		m.rows = append(m.rows, newLogRow(0, missionFeatures))
	}
	row := &m.rows[len(m.rows)-1]
	if !math.IsNaN(row.capacityAh) {
		m.repeated.add(*test)
	}
	row.setTest(test.ah, test.voltage.min(), test.end)
	m.lastCapacity = test.ah
}

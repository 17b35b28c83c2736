package features

import (
	"fmt"
	"math"

	"github.com/voltplan/voltplan/notice"
)

// fewestTestSamples measure a capacity to 5%. Fewer may as well be a flight.
const fewestTestSamples = 20

// flownCoarsely reports whether most of a log's discharges are flights that it
// samples too seldom to show their phases. Samples then fall in a take-off or a
// landing only now and then, but no other discharge has both.
func flownCoarsely(stages []stage) bool {
	const caughtShare = 0.1
	var discharges, coarse, takeOffs, landings float64
	for i := range stages {
		s := &stages[i]
		if s.direction != discharging {
			continue
		}
		discharges++
		if !s.coarse {
			continue
		}
		coarse++
		if s.caughtTakeOff() {
			takeOffs++
		}
		if s.caughtLanding() {
			landings++
		}
	}
	return 2*coarse > discharges && min(takeOffs, landings) >= caughtShare*coarse
}

// isBlurred reports whether a discharge has too few samples to be a measurement.
func (s *stage) isBlurred() bool { return s.coarse && s.samples < fewestTestSamples }

// unseenFallV is how much further a coarse test's voltage may have fallen after its
// last sample. The fall quickens towards the end.
func (s *stage) unseenFallV() float64 {
	const quickening = 1.5
	if !s.coarse || s.isBlurred() {
		return 0
	}
	return quickening * s.lastFallV
}

// barBlurred marks the blurred discharges that may be flights: those that are uneven,
// too short to show it, or much faster than a better sampled one. None is if most
// stop just where that one does, as a cycler stops them.
func barBlurred(stages []stage) (notices notice.List) {
	const fasterFactor, fewestToShow, sameV = 2, 3, 0.02
	slowestW, cutoffV := math.Inf(1), math.NaN()
	for i := range stages {
		s := &stages[i]
		if s.steady && s.samples >= fewestTestSamples/2 && s.middleW < slowestW && isDeep(s.beforeV, s.voltage.min()) {
			slowestW, cutoffV = s.middleW, s.voltage.min()
		}
	}
	var doubtful []*stage
	stopped := 0
	for i := range stages {
		if s := &stages[i]; s.isBlurred() && (!s.steady || s.samples < fewestToShow || s.middleW > fasterFactor*slowestW) {
			doubtful = append(doubtful, s)
			if math.Abs(s.voltage.min()-cutoffV) <= sameV {
				stopped++
			}
		}
	}
	if 2*stopped > len(doubtful) {
		return nil
	}
	var barred finding
	for _, s := range doubtful {
		s.mayBeFlight = true
		barred.add(*s)
	}
	return barred.notice("log-too-coarse", "discharge", fmt.Sprintf("logged in under %d samples, too coarse to tell a flight from a capacity test; not taken as a capacity", fewestTestSamples))
}

// coarseNotice says what a coarse log of flights cannot show.
func coarseNotice(flights finding, intervalS float64) notice.List {
	return flights.notice("log-too-coarse", "flight", fmt.Sprintf("sampled only every %.0f s, too coarse to tell a flight from a capacity test by its phases. "+
		"Only slow, full discharges are taken as tests; the phases are left empty, the charge is rough, and landings may be lower than any sample shows. "+
		"Log at least every 30 s", intervalS))
}

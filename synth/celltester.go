package synth

import (
	"math"

	"github.com/voltplan/voltplan/models/battery"
)

// The eVTOL protocol.
const (
	hoverW, cruiseW    = 54, 16
	takeOffS, landingS = 75, 105
	cutoffV, fullV     = 2.5, 4.2
	chargedA           = 0.1 // the current at which a charge ends
	slowA, trickleA    = 0.6, 0.06
	// switchS is how soon after a change of load its first sample is taken.
	switchS = 0.002
)

// step is one step of the protocol. It ends after its time, or when left, the
// distance to its limit, is no longer positive.
type step struct {
	number    int // Ns
	durationS float64
	current   func() float64
	left      func(voltageV, currentA float64) float64
	sampleS   float64 // as the real logs have it
	coarseS   float64
	atOnce    bool // it logs its first sample at once
}

// tester runs the protocol on a cell.
type tester struct {
	cell     simulatedCell
	circuit  battery.Circuit
	state    battery.CellState
	currentA float64
	log      *recorder
}

func newTester(cell simulatedCell, log *recorder) *tester {
	const deliveredCharge = 0.4
	return &tester{cell: cell, circuit: cell.circuit, log: log, state: battery.CellState{Charge: deliveredCharge, TemperatureC: cell.ambientC}}
}

func (t *tester) mission(number int, faults faultPlan) {
	t.circuit = t.cell.after(number - 1)
	t.log.beginCycle(number, number > 1)
	t.charge(t.cell.chargeA, t.cell.chargeV)
	t.rest(3, 840)
	cruise, landing := t.fly(5, cruiseW, t.cell.cruiseS), t.fly(6, hoverW, landingS)
	if number == faults.aborted {
		cruise.durationS, landing.durationS = cruise.durationS/2, 0
	}
	for _, phase := range []step{t.fly(4, hoverW, takeOffS), cruise, landing} {
		t.run(phase)
	}
	const cooledAboveC, longestCoolingS = 6, 1800
	t.run(step{number: 7, durationS: longestCoolingS, current: steady(0), sampleS: 1, coarseS: 400,
		left: func(float64, float64) float64 {
			return max(t.state.TemperatureC-t.cell.ambientC-cooledAboveC, 60-t.log.stepS)
		}})
}

func (t *tester) fly(number int, powerW, durationS float64) step {
	return step{
		number: number, durationS: durationS, left: aboveCutoff, sampleS: 1, coarseS: max(durationS/8, 25), atOnce: true,
		current: func() float64 { return t.circuit.CurrentAtPower(t.state, -powerW*t.cell.powerShare) },
	}
}

// checkUp runs the capacity test that is due, as the faults allow.
func (t *tester) checkUp(flown int, faults faultPlan) []CapacityTest {
	t.circuit = t.cell.after(flown)
	switch flown {
	case 0:
	case faults.missingTest:
		return nil
	case faults.stoppedTest:
		t.capacityTest(flown, false)
		return nil
	case faults.doubledTest:
		t.capacityTest(flown, true)
	}
	return []CapacityTest{{flown, t.capacityTest(flown, true)}}
}

func (t *tester) capacityTest(flown int, whole bool) (capacityAh float64) {
	const repeatability = 0.002 // of a real cell's tests
	t.circuit = t.cell.after(flown).Scaled(1+repeatability*t.log.rng.NormFloat64(), 1)
	t.log.beginCycle(0, flown > 0)
	t.charge(usualDuty.chargeA, fullV)
	t.rest(2, 840)
	steps := []struct{ currentA, durationS float64 }{{slowA, 3600}, {trickleA, 30}, {slowA, 7200}, {trickleA, 30}, {slowA, math.Inf(1)}}
	if !whole {
		steps = steps[:3]
	}
	for i, s := range steps {
		t.run(step{number: 3 + i, durationS: s.durationS, current: steady(-s.currentA), left: aboveCutoff, sampleS: 1, coarseS: 600, atOnce: true})
	}
	t.rest(8, 600)
	t.rest(9, 600)
	return t.log.dischargedAh
}

func (t *tester) charge(currentA, voltageV float64) {
	t.run(step{number: 0, durationS: math.Inf(1), current: steady(currentA), sampleS: 30, coarseS: 400,
		left: func(v, _ float64) float64 { return voltageV - v }})
	t.run(step{number: 1, durationS: math.Inf(1), sampleS: 30, coarseS: 400,
		current: func() float64 { return min(t.circuit.CurrentAtVoltage(t.state, voltageV), currentA) },
		left:    func(_, a float64) float64 { return a - chargedA }})
}

func (t *tester) rest(number int, durationS float64) {
	t.run(step{number: number, durationS: durationS, current: steady(0), sampleS: 30, coarseS: 420})
}

func steady(currentA float64) func() float64 { return func() float64 { return currentA } }

func aboveCutoff(voltageV, _ float64) float64 { return voltageV - cutoffV }

// run carries out a step, logging at its pace and at its end.
func (t *tester) run(s step) {
	const longestS = 10 // of one integration: the held voltage would swing on more
	if s.left == nil {
		s.left = func(float64, float64) float64 { return 1 }
	}
	currentA := s.current()
	voltageV := t.circuit.VoltageV(t.state, currentA)
	if s.durationS == 0 || s.left(voltageV, currentA) <= 0 {
		return
	}
	sampleS := t.log.beginStep(s)
	if s.atOnce {
		firstA := t.log.firstCurrent(t.currentA, currentA)
		t.log.pass(switchS, t.circuit.VoltageV(t.state, firstA), firstA)
		t.log.write(t.state.TemperatureC)
	}
	for nextS, done := sampleS, false; !done; {
		seconds := min(longestS, nextS-t.log.stepS, s.durationS-t.log.stepS)
		before, flowedA := t.state, currentA
		leftBefore := s.left(voltageV, currentA)
		currentA, voltageV = t.advance(s, before, flowedA, seconds)
		left := s.left(voltageV, currentA)
		if left < 0 { // go back, and stop at the limit
			seconds *= leftBefore / (leftBefore - left)
			currentA, voltageV = t.advance(s, before, flowedA, seconds)
		}
		t.log.pass(seconds, voltageV, currentA)
		done = left <= 0 || t.log.stepS >= s.durationS-switchS/2
		if done || t.log.stepS >= nextS-switchS/2 {
			t.log.write(t.state.TemperatureC)
			nextS += sampleS
		}
	}
	t.currentA = currentA
}

func (t *tester) advance(s step, from battery.CellState, flowedA, seconds float64) (currentA, voltageV float64) {
	t.state = t.circuit.Step(from, flowedA, seconds, t.cell.ambientC)
	currentA = s.current()
	return currentA, t.circuit.VoltageV(t.state, currentA)
}

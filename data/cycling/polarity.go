package cycling

import (
	"fmt"
	"math"
	"slices"
)

// polarity checks the current's sign against the voltage, which rises with a
// rise in current and goes on rising while a battery is charged.
type polarity struct {
	agreementVA  float64 // positive if the sign is right
	peakA        float64
	lastV, lastA float64
	charged      bool
	discharged   bool

	runV, runLine float64 // where current last began to flow
	// contraryV is the furthest that the voltage went the wrong way in one run.
	contraryV, contraryLine float64
}

// addAll starts afresh after each break, in which the battery may have been charged.
func (p *polarity) addAll(voltagesV, currentsA, lines []float64, resumes []int) {
	from := 0
	for _, row := range resumes {
		p.addUnbroken(voltagesV[from:row], currentsA[from:row], lines[from:row])
		from, p.lastV, p.lastA = row, voltagesV[row], 0
	}
	p.addUnbroken(voltagesV[from:], currentsA[from:], lines[from:])
}

func (p *polarity) addUnbroken(voltagesV, currentsA, lines []float64) {
	lastV, lastA, agreementVA := p.lastV, p.lastA, p.agreementVA
	for row, currentA := range currentsA[:len(voltagesV)] {
		voltageV := voltagesV[row]
		agreementVA += (voltageV - lastV) * (2*currentA - lastA)
		if currentA != 0 {
			if currentA*lastA <= 0 {
				p.runV, p.runLine = voltageV, lines[row]
				p.charged, p.discharged = p.charged || currentA > 0, p.discharged || currentA < 0
			}
			fallV, sizeA := p.runV-voltageV, currentA
			if currentA < 0 {
				fallV, sizeA = -fallV, -sizeA
			}
			if sizeA > p.peakA {
				p.peakA = sizeA
			}
			if fallV > p.contraryV && fallV > contraryShare*math.Abs(p.runV) {
				p.contraryV, p.contraryLine = fallV, p.runLine
			}
		}
		lastV, lastA = voltageV, currentA
	}
	p.lastV, p.lastA, p.agreementVA = lastV, lastA, agreementVA
}

// contraryShare of its voltage is more than a battery recovers when its load eases.
const contraryShare = 0.15

// reversed reports whether positive current clearly discharges.
func (p *polarity) reversed() bool { return p.agreementVA < 0 && p.isClear() }

func (p *polarity) isClear() bool {
	const clearV = 0.02
	return math.Abs(p.agreementVA) > clearV*p.peakA && p.peakA > 0
}

// fault says why the signs of a whole file cannot be right, or gives no cause.
func (p *polarity) fault() (line int, cause string) {
	switch {
	case p.charged != p.discharged && p.contraryV > 0:
		return int(p.contraryLine), fmt.Sprintf("the current never changes sign (it is never negative, or never positive), yet from here the voltage moves %.2f V against it; "+
			"export a signed current, or name a column that says C or D with `Columns` state=NAME", p.contraryV)
	case p.reversed():
		return 0, "the voltage falls when this current is positive, so its sign is reversed; make it positive in charge"
	}
	return 0, ""
}

// settleSign reverses a current that the first rows show to be positive in discharge.
func (f *file) settleSign(raw rawSamples) {
	u := &f.units
	u.unsigned = slices.Min(raw.CurrentA)*u.currentA >= -u.restA
	stated := slices.ContainsFunc(raw.state, func(state float64) bool { return !math.IsNaN(state) }) // a flight mode is no state
	if u.unsigned && (stated || isNested(f.Scanner) || f.flow.counted && !f.flow.shared) {
		return
	}
	voltagesV, currentsA, lastV := make([]float64, len(raw.Line)), make([]float64, len(raw.Line)), f.lastV
	for row, voltage := range raw.VoltageV {
		if u.isPossible(voltage) {
			lastV = voltage * u.voltageV
		}
		voltagesV[row], currentsA[row] = lastV, u.signed(raw.CurrentA[row], math.NaN(), 0, 0)
	}
	var check polarity
	trial, times := f.clock, raw
	times.IntervalS = slices.Clone(raw.IntervalS)
	check.addAll(voltagesV, currentsA, raw.Line, trial.advanceAll(times, u.timeS))
	switch byGauge := gaugeAgreement(raw.gauge, currentsA); {
	case byGauge < 0 && (check.reversed() || !check.isClear()): // as batteries in service report it
		u.currentA = -u.currentA
	case check.reversed():
		u.currentA = -u.currentA
		f.Notef("sign-reversed", "%q is positive while the voltage falls, so it counts discharge as positive; its sign was reversed", f.Names[f.columns.current.index])
	}
}

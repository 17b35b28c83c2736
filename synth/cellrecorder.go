package synth

import (
	"bufio"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
)

const evtolHeader = "time_s,Ecell_V,I_mA,EnergyCharge_W_h,QCharge_mA_h,EnergyDischarge_W_h,QDischarge_mA_h,Temperature__C,cycleNumber,Ns\n"

// recorder keeps the tester's clock and counters and writes its rows, faults included.
type recorder struct {
	out     *bufio.Writer
	rng     *rand.Rand
	options CellLog
	faults  faultPlan
	row     []byte
	rows    int

	mission, cycle, step int // mission is 0 in a test
	timeS, stepS         float64
	writtenS             float64 // the time in the last row
	stepRows             int
	voltageV, currentA   float64

	chargedAh, chargedWh, dischargedAh, dischargedWh float64
}

func newRecorder(w io.Writer, rng *rand.Rand, options CellLog, faults faultPlan) *recorder {
	r := &recorder{out: bufio.NewWriterSize(w, 1<<16), rng: rng, options: options, faults: faults}
	header := evtolHeader
	if faults.any {
		header = strings.ReplaceAll(header, "_", "")
	}
	_, _ = r.out.WriteString(header) // Flush reports any error
	return r
}

// beginCycle resets the counters. The first test and the first mission share a
// number, and the numbers start again after 249.
func (r *recorder) beginCycle(mission int, newNumber bool) {
	const numbers = 250
	if r.mission = mission; newNumber {
		r.cycle = (r.cycle + 1) % numbers
	}
	r.chargedAh, r.chargedWh, r.dischargedAh, r.dischargedWh = 0, 0, 0, 0
}

// beginStep returns the time between the step's samples.
func (r *recorder) beginStep(s step) (sampleS float64) {
	const gapS, denser = 25238, 5
	r.step, r.stepS, r.stepRows = s.number, 0, 0
	if r.during(r.faults.gap, r.faults.gap) && s.number == 3 {
		r.timeS += gapS
	}
	if sampleS = s.sampleS; r.options.Coarse {
		sampleS = s.coarseS
	}
	if r.during(1, r.faults.denseUntil) {
		return sampleS / denser
	}
	return sampleS
}

func (r *recorder) during(first, last int) bool {
	return r.mission > 0 && r.mission >= first && r.mission <= last
}

// firstCurrent is what a step's first sample shows: a current on its way from
// the last step's, or with faults now and then still that one.
func (r *recorder) firstCurrent(lastA, newA float64) float64 {
	if r.faults.any && r.rng.IntN(10) == 0 {
		return lastA
	}
	return (lastA + newA) / 2
}

// pass lets time pass, up to a new voltage and current.
func (r *recorder) pass(seconds, voltageV, currentA float64) {
	r.timeS += seconds
	r.stepS += seconds
	r.voltageV, r.currentA = voltageV, currentA
	if ah := currentA * seconds / 3600; ah > 0 {
		r.chargedAh, r.chargedWh = r.chargedAh+ah, r.chargedWh+ah*voltageV
	} else if ah < 0 {
		r.chargedAh, r.dischargedAh, r.dischargedWh = 0, r.dischargedAh-ah, r.dischargedWh+ah*voltageV
	}
}

// write logs the present readings, with the instruments' noise.
func (r *recorder) write(temperatureC float64) {
	const noiseV, noiseShare, noiseK = 1e-4, 2e-4, 0.1
	if r.stepRows++; r.options.StartMidway && r.rows == 0 && (r.step != 5 || r.stepRows < 4) {
		return
	}
	timeS, voltageV, cycle, step := r.garble(r.timeS, r.voltageV+noiseV*r.rng.NormFloat64())
	long, short, clock := 15, 8, 15 // significant digits
	if r.options.Coarse {
		long, short, clock = 6, 5, 11
	}
	r.row = r.row[:0]
	r.put(timeS, clock)
	r.put(voltageV, short)
	r.put(1000*r.currentA*(1+noiseShare*r.rng.NormFloat64()), short)
	r.put(r.chargedWh, long)
	r.put(1000*r.chargedAh, long)
	r.put(r.dischargedWh, long)
	r.put(1000*r.dischargedAh, long)
	r.put(temperatureC+noiseK*r.rng.NormFloat64(), short)
	r.row = append(strconv.AppendInt(r.row, int64(cycle), 10), ',')
	r.row = append(strconv.AppendInt(r.row, int64(step), 10), '\n')
	_, _ = r.out.Write(r.row) // Flush reports any error
	r.rows++
	r.writtenS = timeS
}

func (r *recorder) put(value float64, digits int) {
	if value == 0 {
		r.row = append(r.row, "0.0,"...)
		return
	}
	r.row = append(strconv.AppendFloat(r.row, value, 'g', digits, 64), ',')
}

// garble applies the faults that strike single rows.
func (r *recorder) garble(timeS, voltageV float64) (_, _ float64, cycle, step int) {
	const slipEveryMissions = 20
	cycle, step = r.cycle, r.step
	if !r.faults.any {
		return timeS, voltageV, cycle, step
	}
	if r.mission%slipEveryMissions == 2 && r.step == 5 && (r.stepRows == 3 || r.stepRows == 6) {
		timeS = r.writtenS - float64(r.stepRows-3)/10 // first no time passes, then it runs backwards
	}
	if r.during(r.faults.overvoltage, r.faults.overvoltage) && r.step != 4 && r.stepRows%40 == 2 {
		voltageV = 5.3 + 1.9*r.rng.Float64()
	}
	if r.during(r.faults.flickerFrom, r.faults.flickerTo) && r.rng.IntN(4) == 0 {
		cycle, step = cycle+1, r.rng.IntN(10)
	}
	return timeS, voltageV, cycle, step
}

package cycling

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// file converts the values of one file, or one sheet, into samples.
type file struct {
	*data.Scanner
	columns columns
	follows *file // the sheet that this one may continue

	units             units
	clock             clock
	charge, discharge counter
	rate              rate
	polarity          polarity
	flow              flow
	steady            steadyFlow
	sequence          sequence
	changedLabel      string // the column that named a second cell
	gauge             gauge
	dates             rowDates
	lastV, lastCycle  float64
	startsMidway      bool
	ofBreaks          []string // those of the warnings

	samples                                int
	incomplete, badVoltage, badTemperature tally
}

// tally counts a kind of fault, and keeps the line of the first.
type tally struct{ rows, line int }

func (t *tally) add(line float64) {
	t.rows++
	if t.rows == 1 {
		t.line = int(line)
	}
}

func (t tally) String() string {
	if t.rows == 1 {
		return fmt.Sprintf("on line %d", t.line)
	}
	return fmt.Sprintf("in %d rows, first on line %d", t.rows, t.line)
}

func open(path string, options data.Options) (*file, error) {
	scanner, err := data.Open(path, options, signalNames...)
	if err != nil {
		return nil, err
	}
	f := &file{Scanner: scanner, columns: findColumns(scanner)}
	if err := f.columns.check(scanner); err != nil {
		return nil, f.closeAfter(err)
	}
	f.columns.settleDates(scanner)
	if odd := slices.IndexFunc(sampleValues(scanner, f.columns.cycle), isFraction); odd >= 0 {
		f.Notef("column-role-assumed", "%q holds %.20s, which is no count of cycles, so the cycles are found from the current", f.Names[f.columns.cycle], sampleValues(scanner, f.columns.cycle)[odd])
		f.columns.cycle = -1
	}
	kind := f.Kind(f.columns.date)
	f.dates = rowDates{column: &dateColumn{header: new(f.Header)}, isStart: f.columns.dateIsStart, stored: kind == data.KindTime || kind == data.KindNumber}
	return f, nil
}

func isFraction(text string) bool {
	_, fraction := math.Modf(number(text))
	return math.Abs(fraction) > 1e-6 && !thousands.MatchString(text)
}

var thousands = regexp.MustCompile(`^[1-9]\d?,\d{3}$`)

func (f *file) closeAfter(err error) error { return cmp.Or(err, f.Close()) }

// laterJudged samples of each batch but the first are held against the counter.
const laterJudged = 256

// convert turns raw values into samples, in place. The first rows settle the
// units. It returns the rows that follow a break.
func (f *file) convert(raw *rawSamples) (resumes []int, err error) {
	if f.columns.increments {
		f.rate.derive(*raw, cmp.Or(f.columns.time.scale, 1))
	}
	raw.dropIncomplete(&f.incomplete)
	if len(raw.Line) == 0 {
		return nil, nil
	}
	f.gauge.convertAll(raw.gauge, raw.Line)
	judged := laterJudged
	if f.sequence.rows == 0 {
		judged = len(raw.Line)
		f.settleUnits(*raw)
		if f.follows != nil && raw.IntervalS[0]*f.units.timeS < f.follows.clock.lastS && f.columns.time.index != f.columns.date {
			return nil, errOtherTest
		}
		if err := f.checkOldestFirst(raw.IntervalS, raw.Step); err != nil {
			return nil, err
		}
	}
	if err := f.checkOrder(raw); err != nil || len(raw.Line) == 0 {
		return nil, err
	}
	f.samples += len(raw.Line)
	resumes = f.clock.advanceAll(*raw, f.units.timeS)
	switch {
	case !f.flow.counted:
		clear(raw.ChargeAh)
		clear(raw.DischargeAh)
	case f.flow.shared:
		f.discharge.advanceShared(*raw, &f.units, f.sequence.rewound)
	default:
		f.charge.advanceAll(raw.ChargeAh, raw.Line, f.sequence.rewound, f.units.counterAh)
		f.discharge.advanceAll(raw.DischargeAh, raw.Line, f.sequence.rewound, f.units.counterAh)
	}
	f.convertReadings(*raw)
	f.units.signAll(*raw)
	resumes = f.resumeAtCycles(*raw, resumes)
	f.flow.addAll(raw.Samples)
	f.steady.addAll(raw.Samples, judged)
	f.polarity.addAll(raw.VoltageV, raw.CurrentA, raw.Line, resumes)
	return resumes, nil
}

// convertReadings converts voltages and temperatures, and takes out the impossible.
func (f *file) convertReadings(raw rawSamples) {
	u, lastV := f.units, f.lastV
	for row, voltage := range raw.VoltageV {
		if voltageV := voltage * u.voltageV; voltageV > u.lowestV && voltageV <= u.highestV {
			lastV = voltageV
		} else if asleep := voltage == 0 && raw.CurrentA[row] == 0 && u.highestV > highestCellV; !asleep { // as a pack is between flights
			f.badVoltage.add(raw.Line[row])
		}
		raw.VoltageV[row] = lastV
	}
	f.lastV = lastV
	for row, temperature := range raw.TemperatureC {
		temperature = (temperature - u.zeroCelsius) * u.degreeC
		if temperature < lowestC || temperature > highestC {
			f.badTemperature.add(raw.Line[row])
			temperature = math.NaN()
		}
		raw.TemperatureC[row] = temperature
	}
}

// finish reports what only the whole file shows.
func (f *file) finish() error {
	if err := f.Err(); err != nil && f.changedLabel != "" {
		return &SeveralCells{f.changedLabel, err}
	} else if err != nil {
		return err
	}
	if f.samples == 0 {
		return &data.Error{File: f.File, Cause: "the log has no row with a time, a voltage and a current"}
	}
	if err := f.checkBlocks(); err != nil {
		return err
	}
	if 2*f.badVoltage.rows > f.samples {
		return f.errorIn(f.columns.voltage, f.badVoltage.line, "most voltages are impossible for a battery; check the column and its unit")
	}
	if line, cause := f.polarity.fault(); cause != "" {
		return f.errorIn(f.columns.current, line, cause)
	}
	f.notef("samples-dropped", f.incomplete, "the time, voltage or current is impossible or missing %v; dropped")
	f.notef("rows-repeated", f.sequence.repeated, "the log repeats itself %v, as after a resume or a second export; the copies are left out")
	f.notef("reading-impossible", f.badVoltage, "the voltage is impossible %v; replaced by the one before")
	f.notef("reading-impossible", f.gauge.impossible, "the state of charge is over full %v; taken as unknown")
	f.notef("reading-impossible", f.badTemperature, "the temperature is impossible %v; taken as unknown")
	backwards := f.notef("time-runs-backwards", f.clock.backwards, "time runs backwards %v; such a step counts as no time")
	f.notef("time-stands-still", f.clock.stalled, "time stands still %v")
	gaps := f.notef("log-gap", f.clock.gaps, "the log has a gap of over an hour %v; it counts as no time")
	if f.clock.slipped {
		backwards = nil
	}
	f.ofBreaks = slices.Concat(backwards, gaps)
	return f.checkCounters()
}

// notef warns of a fault if any row has it, and returns what it said.
func (f *file) notef(code notice.Code, fault tally, format string) []string {
	if fault.rows == 0 {
		return nil
	}
	f.Notef(code, format, fault)
	return f.Warnings[len(f.Warnings)-1:]
}

func (f *file) errorIn(c column, line int, cause string) error {
	return &data.Error{File: f.File, Line: line, Column: f.Names[c.index], Cause: cause}
}

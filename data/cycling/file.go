package cycling

import (
	"cmp"
	"fmt"
	"math"

	"github.com/voltplan/voltplan/data"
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
	lastV, lastA      float64
	lastDate          string
	startsMidway      bool

	samples                                int
	incomplete, badVoltage, badTemperature tally
}

// tally counts a kind of fault, and keeps the line of the first.
type tally struct{ rows, line int }

func (t *tally) add(line float64) {
	if t.rows++; t.rows == 1 {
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
	return f, nil
}

func (f *file) closeAfter(err error) error { return cmp.Or(err, f.Close()) }

// convert turns raw values into samples, in place. The first rows settle the units.
func (f *file) convert(raw rawSamples) (Samples, error) {
	raw.dropIncomplete(&f.incomplete)
	if len(raw.Line) == 0 {
		return raw.Samples, nil
	}
	if f.columns.increments {
		f.rate.derive(raw, cmp.Or(f.columns.time.scale, 1))
	}
	if f.samples == 0 {
		f.settleUnits(raw)
		if f.follows != nil && raw.IntervalS[0]*f.units.timeS < f.follows.clock.lastS && f.columns.time.index != f.columns.date {
			return Samples{}, errOtherTest
		}
	}
	f.samples += len(raw.Line)
	for row := range raw.Line {
		f.convertRow(&raw, row)
	}
	return raw.Samples, nil
}

func (f *file) convertRow(raw *rawSamples, row int) {
	line, u := raw.Line[row], &f.units
	intervalS := f.clock.advance(raw.IntervalS[row]*u.timeS, raw.Step[row], line)
	voltageV := raw.VoltageV[row] * u.voltageV
	if voltageV <= u.lowestV || voltageV > u.highestV {
		f.badVoltage.add(line)
		voltageV = f.lastV
	}
	chargedAh := f.charge.advance(raw.ChargeAh[row] * u.counterAh)
	dischargedAh := f.discharge.advance(raw.DischargeAh[row] * u.counterAh)
	currentA := u.signed(raw.CurrentA[row], raw.state[row], chargedAh, dischargedAh)
	meanA := currentA
	if currentA*f.lastA > 0 {
		meanA = (currentA + f.lastA) / 2
	}
	flowedAh := math.Abs(meanA) * intervalS * (1.0 / secondsPerHour)
	raw.ChargeAh[row], raw.DischargeAh[row] = f.flow.add(currentA, flowedAh, chargedAh, dischargedAh)
	f.polarity.add(voltageV, currentA, f.lastV, f.lastA, line)
	if raw.TemperatureC[row] -= u.zeroCelsius; raw.TemperatureC[row] < lowestC || raw.TemperatureC[row] > highestC {
		f.badTemperature.add(line)
		raw.TemperatureC[row] = math.NaN()
	}
	raw.IntervalS[row], raw.VoltageV[row], raw.CurrentA[row] = intervalS, voltageV, currentA
	f.lastV, f.lastA = voltageV, currentA
}

// finish reports what only the whole file shows.
func (f *file) finish() error {
	if err := f.Err(); err != nil {
		return err
	}
	if f.samples == 0 {
		return &data.Error{File: f.File, Cause: "the log has no row with a time, a voltage and a current"}
	}
	if 2*f.badVoltage.rows > f.samples {
		return f.errorIn(f.columns.voltage, f.badVoltage.line, "most voltages are impossible for a battery; check the column and its unit")
	}
	if line, cause := f.polarity.fault(); cause != "" {
		return f.errorIn(f.columns.current, line, cause)
	}
	for _, fault := range []struct {
		tally
		format string
	}{
		{f.incomplete, "the time, voltage or current is missing %v; dropped"},
		{f.badVoltage, "the voltage is impossible %v; replaced by the one before"},
		{f.badTemperature, "the temperature is impossible %v; taken as unknown"},
		{f.clock.backwards, "time runs backwards %v; such a step counts as no time"},
		{f.clock.stalled, "time stands still %v"},
		{f.clock.gaps, "the log has a gap of over an hour %v; it counts as no time"},
	} {
		if fault.rows > 0 {
			f.Warnf(fault.format, fault.tally)
		}
	}
	return f.checkCounters()
}

func (f *file) errorIn(c column, line int, cause string) error {
	return &data.Error{File: f.File, Line: line, Column: f.Names[c.index], Cause: cause}
}

package cycling

import (
	"fmt"
	"math"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// records starts the stream of the file's values, in the order of [rawSamples].
func (f *file) records() *data.Records {
	c := f.columns
	fields := []data.Field{
		{Name: "time", Column: c.time.index, Parse: f.timeParser(), Seconds: true},
		{Name: "voltage", Column: c.voltage.index},
		{Name: "current", Column: c.current.index},
		{Name: "temperature", Column: c.temperature.index},
		{Name: "charge", Column: c.charge.index},
		{Name: "discharge", Column: c.discharge.index},
		{Name: "cycle", Column: c.cycle},
		{Name: "step", Column: c.step},
		{Name: "state", Column: c.state},
	}
	if c.state >= 0 {
		fields[len(fields)-1].Parse = parseState
	}
	if c.date >= 0 {
		date := data.Field{Name: "date", Column: c.date, Seconds: true}
		if !f.dates.stored {
			date.Parse = f.dates.note
		}
		fields = append(fields, date)
	}
	if c.gauge >= 0 && f.Kind(c.gauge) == data.KindNumber {
		fields = append(fields, data.Field{Name: "gauge", Column: c.gauge})
	} else if c.gauge >= 0 {
		fields = append(fields, data.Field{Name: "gauge", Column: c.gauge, Parse: f.gauge.parse})
	}
	for _, label := range labelColumns(f.Scanner) {
		fields = append(fields, data.Field{Name: "cell", Column: label, Parse: f.sameCell(label)})
	}
	if !isNested(f.Scanner) {
		return f.Records(fields...)
	}
	nest := &nesting{scanner: f.Scanner, state: math.NaN()}
	fields[6] = data.Field{Name: "cycle", Column: -1, Parse: func(string) (float64, error) { return nest.cycle, nil }}
	fields[7] = data.Field{Name: "step", Column: -1, Parse: func(string) (float64, error) { return nest.step, nil }}
	if c.state < 0 {
		fields[8].Parse = func(string) (float64, error) { return nest.state, nil }
	}
	records := f.Records(fields...)
	records.Keep = nest.isRecord
	return records
}

// timeParser reads a time written as a duration or a date. It is nil for numbers,
// and for a column whose type gives the seconds.
func (f *file) timeParser() func(string) (float64, error) {
	switch f.Kind(f.columns.time.index) {
	case data.KindTime, data.KindDuration:
		f.columns.time.scale, f.clock.coarse = 1, true
		return nil
	}
	first := firstValue(f.Scanner, f.columns.time.index)
	if _, ok := data.ParseClock(first); ok {
		f.columns.time.scale, f.clock.coarse = 1, true
		return parseDuration
	}
	if f.columns.time.index == f.columns.date && len(f.Times(first)) > 0 {
		f.columns.time.scale, f.clock.coarse = 1, true
		return (&wallClock{header: &f.Header}).parse
	}
	return nil
}

func parseDuration(text string) (float64, error) {
	if text == "" {
		return math.NaN(), nil
	}
	elapsed, ok := data.ParseClock(text)
	if !ok {
		return 0, fmt.Errorf("%.60q is not a time such as 26:30:00", text)
	}
	return elapsed.Seconds(), nil
}

// parseState reads Maccor's C and D, and Neware's "CC Chg" and "CC_DChg".
func parseState(text string) (float64, error) {
	text = strings.ToLower(text)
	switch {
	case text == "d" || strings.Contains(text, "dch") || strings.Contains(text, "disch") || strings.Contains(text, "放电"):
		return -1, nil
	case text == "c" || strings.Contains(text, "chg") || strings.Contains(text, "charg") || strings.Contains(text, "充电"):
		return 1, nil
	}
	return math.NaN(), nil
}

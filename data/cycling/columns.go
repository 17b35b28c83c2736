package cycling

import (
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// column is a position in the file, -1 if absent, and the factor to our unit,
// 0 if the file states none.
type column struct {
	index int
	scale float64
}

func (c column) present() bool { return c.index >= 0 }

func locate(s *data.Scanner, m data.Measure) column {
	index, scale := s.Locate(m)
	return column{index, scale}
}

// columns are the roles of a log's columns.
type columns struct {
	time, voltage, current, temperature column
	charge, discharge                   column // the same, if the counter is shared
	cycle, step, state, date, cell      int
	gauge                               int  // of the state of charge
	dateIsStart                         bool // the date is that of the start of the test or flight
	increments                          bool // the current's column holds charge
}

func findColumns(s *data.Scanner) columns {
	c := columns{
		time: locateTime(s), voltage: locate(s, voltage), current: locate(s, current), temperature: locate(s, temperature),
		charge: locate(s, chargeCounter), discharge: locate(s, dischargeCounter),
		cycle: s.Index(cycleNames...), step: s.Index(stepNames...), state: -1, date: s.Index(dateNames...), cell: s.Index(cellNames...),
	}
	if s.Kind(c.date) == data.KindDuration {
		c.date = -1
	}
	c.gauge = locate(s, stateOfCharge).index
	if chamber := locate(s, chamberTemperature); chamber.present() && firstValue(s, c.temperature.index) == "" {
		c.temperature = chamber
	}
	if dq := locate(s, increment); !c.current.present() && dq.scale != 0 {
		c.current, c.increments = dq, true
	}
	if !c.charge.present() || !c.discharge.present() {
		c.charge = locate(s, sharedCounter)
		c.discharge = c.charge
	}
	for _, name := range stateNames {
		if i := s.Index(name); c.state < 0 && i >= 0 && isWord(firstValue(s, i)) {
			c.state = i
		}
	}
	for _, index := range []*int{&c.cycle, &c.step} {
		if isWord(firstValue(s, *index)) {
			*index = -1
		}
	}
	return c
}

// locateTime prefers a column that names the test's time to one named "time".
func locateTime(s *data.Scanner) column {
	specific := testTime
	specific.Names = testTime.Names[1:]
	plain := locate(s, testTime)
	if found := locate(s, specific); found.present() && !isMapped(s, plain) {
		return found
	}
	if plain.present() {
		return plain
	}
	if found := locate(s, stepTime); found.present() {
		return found
	}
	if found := locate(s, stamp); found.scale != 0 {
		return found
	}
	return column{s.Index(dateNames...), 0}
}

// settleDates tells a date from a count that is named like one, and finds the
// dates that stand in the time's column or beside each test.
func (c *columns) settleDates(s *data.Scanner) {
	if c.date >= 0 && countsTicks(s, c.date) {
		c.date = -1
	}
	first := firstValue(s, c.time.index)
	isUnix := isUnixTime(number(inMilliseconds(first))/1000) || c.time.scale == 1 && isUnixTime(number(first))
	if s.Kind(c.time.index) == data.KindTime || strings.Contains(first, ":") && len(s.Times(first)) > 0 || c.date < 0 && isUnix {
		c.date = c.time.index
	}
	if start := s.Index(startNames...); c.date < 0 && len(s.Times(firstValue(s, start))) > 0 && !countsTicks(s, start) {
		c.date, c.dateIsStart = start, true
	}
}

// isMapped reports whether the user named a column as the time.
func isMapped(s *data.Scanner, time column) bool {
	return time.present() && s.Mapped(testTime.Spellings()...) == time.index
}

func isWord(text string) bool {
	return text != "" && text[0] >= 'A' && !strings.EqualFold(text, "nan")
}

// sampleValues are the first values of a column that are not empty.
func sampleValues(s *data.Scanner, index int) []string {
	var values []string
	nested := isNested(s)
	for _, row := range s.Sample {
		if index >= 0 && index < len(row) && row[index] != "" && (!nested || row[0] == "" && row[min(1, index)] == "") {
			values = append(values, row[index])
		}
	}
	return values
}

func firstValue(s *data.Scanner, index int) string {
	if values := sampleValues(s, index); len(values) > 0 {
		return values[0]
	}
	return ""
}

// IsLog reports whether a file holds samples, and not a row for each cycle.
// It may be a log that lacks a column, which [Read] then names.
func IsLog(path string, options data.Options) (bool, error) {
	scanner, err := data.Open(path, options, signalNames...)
	if err != nil {
		return false, err
	}
	return holdsSamples(scanner), scanner.Close()
}

func holdsSamples(s *data.Scanner) bool {
	c := findColumns(s)
	signals := 0
	for _, found := range []bool{c.voltage.present(), c.current.present(), c.time.present() && c.time.index != c.date} {
		if found {
			signals++
		}
	}
	cycles := sampleValues(s, c.cycle)
	switch {
	case isEVTOL(s):
		return true
	case s.DatesApart(30 * time.Minute):
		return false
	case signals == 3 && (firstCellIsSampled(s, c) || c.cell < 0 && len(cycles) > 0 && 10*len(slices.Compact(slices.Sorted(slices.Values(cycles)))) <= len(cycles) && c.step >= 0):
		return true
	case len(cycles) > 1:
		sampled := len(cycles)
		return signals >= 2 && 2*len(slices.Compact(cycles)) <= sampled && (c.cell < 0 || len(slices.Compact(sampleValues(s, c.cell))) == 1)
	case c.voltage.present() && c.current.present() && c.time.present():
		return true
	}
	return signals == 2 && !locate(s, sharedCounter).present()
}

// firstCellIsSampled reports whether the first cell has many rows in its first
// cycle, whatever rows of other cells lie between them.
func firstCellIsSampled(s *data.Scanner, c columns) bool {
	const fewestRows = 10
	rows := 0
	for _, row := range s.Sample {
		if first := s.Sample[0]; min(c.cell, c.cycle) >= 0 && max(c.cell, c.cycle) < min(len(row), len(first)) && row[c.cell] == first[c.cell] && row[c.cycle] == first[c.cycle] {
			rows++
		}
	}
	return rows >= fewestRows
}

func isEVTOL(s *data.Scanner) bool {
	const mostExtraColumns = 2 // BioLogic's own exports have these and many more
	return len(s.Names) <= len(evtolColumns)+mostExtraColumns &&
		!slices.ContainsFunc(evtolColumns, func(key string) bool { return s.Index(key) < 0 })
}

// check names the first column that a log must have and lacks.
func (c columns) check(s *data.Scanner) error {
	switch {
	case !c.time.present():
		return s.Missing("time")
	case !c.voltage.present():
		return s.Missing("voltage")
	case !c.current.present():
		return s.Missing("current")
	}
	return nil
}

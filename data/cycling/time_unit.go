package cycling

import (
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// timeUnits are those that a time without a unit may turn out to have.
var timeUnits = map[string]float64{"nanoseconds": 1e-9, "microseconds": 1e-6, "milliseconds": 1e-3,
	"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}

// longestIntervalS is more than any log leaves between its usual samples.
const longestIntervalS = 20_000

// settleTime takes the unit of time that is about a number of seconds, if any.
func (f *file) settleTime(unitS float64, evidence string) {
	for name, size := range timeUnits {
		if !near(unitS, size) {
			continue
		}
		f.units.timeS, f.columns.time.scale = size, size
		if size != 1 {
			f.Notef("unit-assumed", "%q names no unit; by %s it is in %s", f.Names[f.columns.time.index], evidence, name)
		}
	}
}

// settleTimeByDates finds the unit of a time from the dates beside it.
func (f *file) settleTimeByDates() {
	const shortestSpanS = 300 // dates may be given to the minute
	times, dates := sampleValues(f.Scanner, f.columns.time.index), sampleValues(f.Scanner, f.columns.date)
	if len(times) < 2 || len(dates) != len(times) {
		return
	}
	last := 1
	for last < len(times)-1 && number(times[last+1]) >= number(times[last]) {
		last++
	}
	if _, spanS := closestSpan(f.Times(dates[0]), f.Times(dates[last]), 0); spanS >= shortestSpanS {
		f.settleTime(spanS/(number(times[last])-number(times[0])), "its dates")
	}
}

// settleTimeByUse finds the unit of a time from an autopilot's count of the charge used.
func (f *file) settleTimeByUse() {
	used := locate(f.Scanner, usedCounter)
	counts, times := sampleValues(f.Scanner, used.index), sampleValues(f.Scanner, f.columns.time.index)
	currents := sampleValues(f.Scanner, f.columns.current.index)
	if len(counts) != len(times) || len(currents) != len(times) {
		return
	}
	var countedAh, flowedAh float64
	for row := 1; row < len(times) && number(times[row]) >= number(times[row-1]); row++ {
		countedAh += (number(counts[row]) - number(counts[row-1])) * used.scale
		flowedAh += math.Abs(number(currents[row])) * f.units.currentA * (number(times[row]) - number(times[row-1])) / secondsPerHour
	}
	f.settleTime(countedAh/flowedAh, "the charge counted")
}

// settleTimeBySize knows a Unix time by its size, and guesses the unit of a time
// whose samples would be impossibly far apart in seconds.
func (f *file) settleTimeBySize(times []float64) {
	const fewestTimes, slowestMicroseconds = 5, 2e7
	for _, unitS := range []float64{1e-3, 1e-6, 1e-9} {
		if isUnixTime(times[0] * unitS) {
			f.settleTime(unitS, "its size, that of a Unix time,")
			return
		}
	}
	step, name, other := usualStep(times), "microseconds", "ms"
	if len(times) < fewestTimes || !(step >= longestIntervalS) {
		return
	}
	if step > slowestMicroseconds {
		name, other = "nanoseconds", "us"
	}
	f.units.timeS, f.columns.time.scale = timeUnits[name], timeUnits[name]
	f.Notef("unit-assumed", "%q names no unit and rises by %.0f a row, too much for seconds; read as %s. If it is not, give its unit, as in `Columns` time_%s=NAME",
		f.Names[f.columns.time.index], step, name, other)
}

func isUnixTime(seconds float64) bool { return seconds >= 1e9 && seconds < 4e9 }

func usualStep(times []float64) float64 {
	var steps []float64
	for row := 1; row < len(times); row++ {
		if step := times[row] - times[row-1]; step > 0 {
			steps = append(steps, step)
		}
	}
	return quantile(steps, 0.5)
}

// countsTicks reports whether a column that is named as a date holds a count
// since power-on instead: as dates, its samples would be hours apart.
func countsTicks(s *data.Scanner, index int) bool {
	var values []float64
	for _, text := range sampleValues(s, index) {
		values = append(values, number(text))
	}
	if len(values) == 0 || slices.ContainsFunc(values, math.IsNaN) {
		return false
	}
	first, step := s.Times(inMilliseconds(firstValue(s, index))), usualStep(values)
	switch {
	case len(first) == 0:
		return true
	case values[0] < 1e5: // a spreadsheet's days
		return step > 1.1/24 && 2*len(slices.Compact(values)) > len(values)
	case values[0] < 1e10: // seconds, of which a daily record has whole hours
		return step >= longestIntervalS && math.Mod(step, secondsPerHour) != 0
	}
	return false
}

// inMilliseconds shortens a Unix time in micro- or nanoseconds to a form that
// [data.Header.Times] reads. Other text stays as it is.
func inMilliseconds(text string) string {
	const milli, micro, nano = 13, 16, 19 // digits
	if (len(text) == micro || len(text) == nano) && strings.Trim(text, "0123456789") == "" {
		return text[:milli]
	}
	return text
}

package data

import (
	"bytes"
	"fmt"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
)

const fullDay = 24 * time.Hour

// temporal returns nil for an array of anything but dates, durations and times of day.
func temporal(values arrow.Array) *typed {
	switch a := values.(type) {
	case *array.Date32:
		return moments(func(row int) time.Time { return a.Value(row).ToTime() }, time.DateOnly)
	case *array.Date64:
		return moments(func(row int) time.Time { return a.Value(row).ToTime() }, time.DateOnly)
	case *array.Duration:
		return counts(a.DurationValues(), a.DataType())
	case *array.Time32:
		return counts(a.Time32Values(), a.DataType())
	case *array.Time64:
		return counts(a.Time64Values(), a.DataType())
	case *array.MonthDayNanoInterval:
		return durations(func(row int) time.Duration {
			const month = 30 * fullDay // as DuckDB and PostgreSQL compare intervals
			v := a.Value(row)
			return time.Duration(v.Months)*month + time.Duration(v.Days)*fullDay + time.Duration(v.Nanoseconds)
		})
	}
	return nil
}

func timestamps(values *array.Timestamp) (*typed, error) {
	of := values.DataType().(*arrow.TimestampType)
	zone, err := of.GetZone()
	if err != nil {
		return nil, fmt.Errorf("this system does not know the time zone %.60q", of.TimeZone)
	}
	layout := time.RFC3339Nano
	if of.TimeZone == "" {
		layout = "2006-01-02T15:04:05.999999999"
	}
	t := moments(func(row int) time.Time { return values.Value(row).ToTime(of.Unit).In(zone) }, layout)
	t.zoned = of.TimeZone != ""
	return t, nil
}

func moments(value func(row int) time.Time, layout string) *typed {
	return &typed{kind: KindTime, moment: value, spell: func(text []byte, row int) []byte { return value(row).AppendFormat(text, layout) }}
}

func counts[T ~int32 | ~int64](values []T, of arrow.DataType) *typed {
	unit := of.(arrow.TemporalWithUnit).TimeUnit().Multiplier()
	return durations(func(row int) time.Duration { return time.Duration(values[row]) * unit })
}

func durations(value func(row int) time.Duration) *typed {
	return &typed{kind: KindDuration, duration: value, spell: func(text []byte, row int) []byte { return appendClock(text, value(row)) }}
}

// appendClock writes 26:30:00.5.
func appendClock(text []byte, d time.Duration) []byte {
	if d < 0 {
		text, d = append(text, '-'), -d
	}
	text = fmt.Appendf(text, "%02d:%02d:%02d.%09d", int64(d/time.Hour), int64(d/time.Minute%60), int64(d/time.Second%60), int64(d%time.Second))
	return bytes.TrimSuffix(bytes.TrimRight(text, "0"), []byte("."))
}

// momentIn is a value that keeps its zone if it has one, and else is taken to be in loc.
func (t *typed) momentIn(row int, loc *time.Location) time.Time {
	m := t.moment(row)
	if t.zoned {
		return m
	}
	return time.Date(m.Year(), m.Month(), m.Day(), m.Hour(), m.Minute(), m.Second(), m.Nanosecond(), loc)
}

// durationUnits are the keys of the units that the name of a duration may end in.
var durationUnits = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "ms": time.Millisecond, "min": time.Minute, "mins": time.Minute, "minutes": time.Minute,
	"h": time.Hour, "hr": time.Hour, "hrs": time.Hour, "hours": time.Hour, "d": fullDay, "days": fullDay,
}

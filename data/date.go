package data

import (
	"errors"
	"math"
	"strings"
	"time"
)

// Time is the value as a date, with its time of day if it has one. A value
// with a zone or an offset from UTC keeps it; others are taken to be in loc.
// Spreadsheet serial numbers and Unix times are read too. Whether 01/02/2024
// is in January follows from the other dates in the table, or from [Options].
func (c *Column) Time(row int, loc *time.Location) (time.Time, error) {
	if values, at := c.storedAs(KindTime, row); values != nil {
		return values.momentIn(at, loc), nil
	}
	text := c.Text(row)
	moment, err := parseTime(text, c.table.settings.dateOrder, loc)
	if errors.Is(err, errOpenOrder) {
		moment, err = parseTime(text, c.dateOrder(), loc)
	}
	if errors.Is(err, errOpenOrder) {
		return moment, c.Errorf(row, "%q may have the day or the month first; give `DateOrder` dmy or `DateOrder` mdy", text)
	}
	if err == nil {
		return moment, nil
	}
	if moment, ok := c.table.timeFromNumber(text, loc); ok {
		return moment, nil
	}
	return moment, c.unreadable(row, "a date such as 2025-01-31 or 2025-01-31 14:30")
}

// Times lists what a text may mean as a date in UTC: nothing if it is none, and
// two times, the one with the day first leading, if [Options] leave that open.
func (h *Header) Times(text string) []time.Time {
	moment, err := parseTime(text, h.settings.dateOrder, time.UTC)
	if err == nil {
		return []time.Time{moment}
	}
	var meanings []time.Time
	if errors.Is(err, errOpenOrder) {
		for _, order := range []string{"dmy", "mdy"} {
			if moment, err := parseTime(text, order, time.UTC); err == nil {
				meanings = append(meanings, moment)
			}
		}
	} else if moment, ok := h.timeFromNumber(text, time.UTC); ok {
		meanings = append(meanings, moment)
	}
	return meanings
}

// ParseTime reads text as [Column.Time] does, in UTC, and reports whether it
// could. The order is that of [Options.DateOrder].
func ParseTime(text, order string) (time.Time, bool) {
	meanings := (&Header{settings: settings{dateOrder: strings.ToLower(order)}}).Times(text)
	if len(meanings) != 1 {
		return time.Time{}, false
	}
	return meanings[0], true
}

// dateOrder is the one order in which all the column's dates exist or, failing
// that, those of the whole table. It is "" if they do not tell.
func (c *Column) dateOrder() string {
	if c.order == nil {
		c.order = new(orderOfDates(c.table, c))
	}
	if *c.order != "" {
		return *c.order
	}
	if c.table.order == nil {
		c.table.order = new(orderOfDates(c.table, c.table.Columns...))
	}
	return *c.table.order
}

func orderOfDates(t *Table, columns ...*Column) string {
	var onlyDayFirst, onlyMonthFirst bool
	for _, c := range columns {
		for row := 0; c.kind == KindText && row < t.Len(); row++ {
			if _, err := parseTime(c.Text(row), "", time.UTC); !errors.Is(err, errOpenOrder) {
				continue
			}
			_, dayErr := parseTime(c.Text(row), "dmy", time.UTC)
			_, monthErr := parseTime(c.Text(row), "mdy", time.UTC)
			onlyDayFirst = onlyDayFirst || dayErr == nil && monthErr != nil
			onlyMonthFirst = onlyMonthFirst || dayErr != nil && monthErr == nil
		}
	}
	switch {
	case onlyDayFirst == onlyMonthFirst:
		return ""
	case onlyDayFirst:
		return "dmy"
	}
	return "mdy"
}

// timeFromNumber reads a serial number or a Unix time between about 1970 and 2100.
func (h *Header) timeFromNumber(text string, loc *time.Location) (time.Time, bool) {
	n, _ := parseNumeral(text) // 0 if it is no number
	switch value := n.value; {
	case value >= 25_000 && value < 75_000:
		t := fromSerial(value, h.date1904).Round(time.Second)
		return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, loc), true
	case value >= 1e8 && value < 4e9:
		return time.UnixMilli(int64(math.Round(value * 1000))).In(loc), true
	case value >= 1e11 && value < 4e12:
		return time.UnixMilli(int64(value)).In(loc), true
	}
	return time.Time{}, false
}

// fromSerial converts a spreadsheet's count of days.
func fromSerial(days float64, date1904 bool) time.Time {
	zero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if date1904 {
		zero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	whole, fraction := math.Modf(days)
	return zero.AddDate(0, 0, int(whole)).Add(time.Duration(fraction * float64(24*time.Hour)).Round(time.Millisecond))
}

package flights

import (
	"regexp"
	"strconv"
	"time"

	"github.com/voltplan/voltplan/data"
)

// clockText matches a time of day without a date, as 8:30, 830, 0830, 830.0,
// 08.30 or 8h30. It may be marked as UTC, and as on another day.
var clockText = regexp.MustCompile(`^(?:(\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?)|(\d{1,2})[.h](\d\d)|(\d{1,4})(?:\.0+)?) ?(Z|UTC)? ?\(?([+-]\d)?\)?$`)

// clockReader reads the times of day of one table.
type clockReader struct {
	rows     int
	hundreds map[*data.Column]bool
}

func newClockReader(table *data.Table) clockReader {
	return clockReader{table.Len(), map[*data.Column]bool{}}
}

// timeOfDay is a time without its date.
type timeOfDay struct {
	clock      time.Duration
	utc, dated bool // dated says that the clock includes the days after the row's date
}

// clockOf reads a value if it is a time of day.
func (c clockReader) clockOf(column *data.Column, row int) (t timeOfDay, isClock bool, err error) {
	parts := clockText.FindStringSubmatch(column.Text(row))
	if parts == nil {
		return t, false, nil
	}
	number := func(text string) time.Duration {
		n, _ := strconv.Atoi(text) // zero if absent
		return time.Duration(n)
	}
	hours, minutes := number(parts[2]), number(parts[3])
	switch {
	case parts[4] != "":
		hours, minutes = number(parts[4])/100, number(parts[4])%100
	case parts[2] != "" && minutes == 0 && c.countsInHundreds(column): // 45.00 is then 00:45
		hours, minutes = 0, hours
	}
	t = timeOfDay{hours*time.Hour + minutes*time.Minute, parts[5] != "", parts[6] != ""}
	valid := minutes < 60 && t.clock <= 24*time.Hour
	if parts[1] != "" {
		t.clock, valid = data.ParseClock(parts[1])
	}
	if !valid {
		return t, true, column.Errorf(row, "%q is not a time of day such as 14:30 or 1430", column.Text(row))
	}
	t.clock += number(parts[6]) * 24 * time.Hour
	return t, true, nil
}

// countsInHundreds tells whether a column has times such as 830.
func (c clockReader) countsInHundreds(column *data.Column) bool {
	if _, known := c.hundreds[column]; !known {
		c.hundreds[column] = false
		for row := range c.rows {
			if parts := clockText.FindStringSubmatch(column.Text(row)); parts != nil && len(parts[4]) > 2 {
				c.hundreds[column] = true
				break
			}
		}
	}
	return c.hundreds[column]
}

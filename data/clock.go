package data

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// clockPattern matches days, hours, minutes, seconds and the half of the day.
var clockPattern = regexp.MustCompile(`^(?:(\d{1,4})(?: ?(?:d|days?,?) *|[.-]))?(\d{1,6}):(\d\d?)(?::(\d\d?(?:[.,:]\d+)?))? ?(?i:([ap])\.?m\.?)?$`)

// Clock is the value as a time since midnight or a duration: 7:05, 7:05 PM,
// 26:30:00.5, 1d 02:30:00 or 1.02:30:00. Two parts are hours and minutes.
func (c *Column) Clock(row int) (time.Duration, error) {
	if values, at := c.storedAs(KindDuration, row); values != nil && values.duration(at) >= 0 {
		return values.duration(at), nil
	}
	if clock, ok := ParseClock(c.Text(row)); ok {
		return clock, nil
	}
	return 0, c.unreadable(row, "a time such as 14:30")
}

// ParseClock reads text as [Column.Clock] does, and reports whether it could.
func ParseClock(text string) (time.Duration, bool) {
	parts := clockPattern.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	hours, minutes := whole(parts[2]), whole(parts[3])
	if half := strings.ToLower(parts[5]); half != "" {
		if hours > 12 {
			return 0, false
		}
		hours %= 12
		if half == "p" {
			hours += 12
		}
	}
	seconds, _ := strconv.ParseFloat(strings.Replace(strings.Replace(parts[4], ",", ".", 1), ":", ".", 1), 64) // 0 if absent
	clock := time.Duration(24*whole(parts[1])+hours)*time.Hour + time.Duration(minutes)*time.Minute
	return clock + time.Duration(seconds*float64(time.Second)+0.5), minutes < 60 && seconds <= 60
}

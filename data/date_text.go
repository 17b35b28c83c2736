package data

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	// datePattern matches three parts of a date, after a weekday if any, and the rest.
	datePattern = regexp.MustCompile(`^(?i:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?` +
		`(\d{1,4}|[A-Za-z]{3,9})(?:st|nd|rd|th)?([-/. 年]) ?(\d{1,2}|[A-Za-z]{3,9})(?:st|nd|rd|th)?[-/., 月] ?(\d{1,4})日?(?:(?:T|,? +|_)(.+))?$`)
	compactDate = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d):?(\d\d):?(\d\d)?(Z?))?$`)
	// zonePattern matches an offset from UTC at the end of a time.
	zonePattern = regexp.MustCompile(`\s*(?:(?:Z|UTC|GMT)|(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?)$`)

	errNotDate   = errors.New("not a date")
	errOpenOrder = errors.New("the order of day and month is open")
)

// parseTime reads a date that is written out, with its time of day if it has one.
func parseTime(text, order string, loc *time.Location) (time.Time, error) {
	if p := compactDate.FindStringSubmatch(text); p != nil {
		text = p[1] + "-" + p[2] + "-" + p[3]
		if p[4] != "" {
			text += strings.TrimSuffix(" "+p[4]+":"+p[5]+":"+p[6], ":") + p[7]
		}
	}
	parts := datePattern.FindStringSubmatch(text)
	if parts == nil {
		return time.Time{}, errNotDate
	}
	year, month, day, err := arrangeDate(parts[1], parts[3], parts[4], parts[2], order)
	if err != nil {
		return time.Time{}, err
	}
	if check := time.Date(year, month, day, 0, 0, 0, 0, time.UTC); check.Month() != month || check.Day() != day {
		return time.Time{}, errNotDate
	}
	var clock time.Duration
	if parts[5] != "" {
		var clockText string
		var ok bool
		clockText, loc = cutZone(parts[5], loc)
		if clock, ok = ParseClock(clockText); !ok || clock > 24*time.Hour {
			return time.Time{}, errNotDate
		}
	}
	return time.Date(year, month, day, 0, 0, int(clock/time.Second), int(clock%time.Second), loc), nil
}

// arrangeDate decides which of three parts are the year, the month and the day.
func arrangeDate(a, b, c, separator, order string) (year int, month time.Month, day int, err error) {
	switch {
	case !isDigit(a[0]):
		order = "mdy"
	case len(a) == 4:
		order = "ymd"
	case order == "ymd" && len(c) <= 2:
	case !isDigit(b[0]), order == "" && (separator == "." || whole(a) == whole(b)):
		order = "dmy"
	case order == "" || order == "ymd":
		return 0, 0, 0, errOpenOrder
	}
	switch order {
	case "dmy":
		a, c = c, a
	case "mdy":
		a, b, c = c, a, b
	}
	const firstYearOfLastCentury = 70
	year = whole(a)
	switch {
	case len(a) == 2 && year < firstYearOfLastCentury:
		year += 2000
	case len(a) == 2:
		year += 1900
	case len(a) != 4:
		return 0, 0, 0, errNotDate
	}
	return year, monthOf(b), whole(c), nil
}

// monthOf reads a month's number or English name; 0 is none.
func monthOf(text string) time.Month {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(text)) {
			return month
		}
	}
	return time.Month(whole(text))
}

// whole is the value of digits that a pattern matched, or 0.
func whole(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

// cutZone takes an offset from UTC off a time of day. Without one, loc holds.
func cutZone(clock string, loc *time.Location) (string, *time.Location) {
	parts := zonePattern.FindStringSubmatch(clock)
	if parts == nil || whole(parts[2]) > 14 || whole(parts[3]) > 59 {
		return clock, loc
	}
	clock = strings.TrimSuffix(clock, parts[0])
	offsetS := whole(parts[2])*3600 + whole(parts[3])*60
	if offsetS == 0 {
		return clock, time.UTC
	}
	if parts[1] == "-" {
		offsetS = -offsetS
	}
	return clock, time.FixedZone("", offsetS)
}

package flights

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/voltplan/voltplan/data"
)

var (
	// openDate matches a date whose day and month could be either way round.
	openDate = regexp.MustCompile(`^(\d\d?)([/.-])(\d\d?)[/.-](\d{4}|\d\d)\b`)
	// airlineDate matches 01OCT25, and any time that follows it.
	airlineDate = regexp.MustCompile(`^(\d\d?)([A-Za-z]{3})(\d{4}|\d\d)(?:[ /T:](\d\d):?(\d\d))?`)
	// bareClock matches a time without a colon after a date, as in 2025-10-01 0600.
	bareClock = regexp.MustCompile(`^(\S{8,10}) (\d\d)\.?(\d\d)(Z?)$`)
)

// spelledOut returns a column whose dates mean one thing under any option: in
// the given order, unless that is empty, and with the airlines' forms rewritten.
func spelledOut(column *data.Column, order string) *data.Column {
	if column == nil || column.Kind() != data.KindText {
		return column
	}
	return column.Derive(func(row int) string {
		text := column.Text(row)
		if p := airlineDate.FindStringSubmatch(text); p != nil {
			rest := text[len(p[0]):]
			if p[4] != "" {
				rest = " " + p[4] + ":" + p[5] + rest
			}
			if date, ok := data.ParseTime(p[1]+" "+p[2]+" "+p[3], "dmy"); ok {
				return date.Format(time.DateOnly) + rest
			}
		}
		text = bareClock.ReplaceAllString(text, "$1 $2:$3$4")
		if p := openDate.FindStringSubmatch(text); p != nil && order != "" {
			if date, ok := data.ParseTime(fmt.Sprintf("%s/%s/%s", p[1], p[3], p[4]), order); ok {
				return date.Format(time.DateOnly) + text[len(p[0]):]
			}
		}
		return text
	})
}

// ownOrder is the order of day and month that the dates in some columns prove, or
// "". Years of two digits prove nothing to one who says that the year comes first.
func ownOrder(table *data.Table, given string, columns ...*data.Column) string {
	var dayFirst, monthFirst bool
	for _, column := range slices.DeleteFunc(columns, func(c *data.Column) bool { return c == nil }) {
		for row := range table.Len() {
			if p := openDate.FindStringSubmatch(column.Text(row)); p != nil && (given != "ymd" || len(p[4]) == 4) {
				first, _ := strconv.Atoi(p[1]) // both are digits
				second, _ := strconv.Atoi(p[3])
				dayFirst, monthFirst = dayFirst || first > 12, monthFirst || second > 12
			}
		}
	}
	switch {
	case dayFirst == monthFirst:
		return ""
	case dayFirst:
		return "dmy"
	}
	return "mdy"
}

// blank is [data.Column.Empty], and knows a database's \N too.
func blank(column *data.Column, row int) bool { return column.Empty(row) || column.Text(row) == `\N` }

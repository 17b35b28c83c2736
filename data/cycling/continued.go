package cycling

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// Continues reports whether a log goes on just where another ends, by the test's
// time and its cycle, as the files of a split export do. A file that cannot be
// read does not.
func Continues(earlier, later string, options data.Options) bool {
	next, err := open(later, options)
	if err != nil {
		return false
	}
	defer next.Close()
	c, parse := &next.columns, next.timeParser()
	seconds := func(text string) float64 {
		if clock, ok := data.ParseClock(text); ok && (parse != nil || next.Kind(c.time.index) == data.KindDuration) {
			return clock.Seconds()
		}
		return number(text) * cmp.Or(c.time.scale, 1)
	}
	startS := seconds(firstValue(next.Scanner, c.time.index))
	if !(startS > ShortestPauseS) || c.time.index == c.date || !holdsSamples(next.Scanner) {
		return false
	}
	before, err := open(earlier, options)
	if err != nil {
		return false
	}
	defer before.Close()
	var lastTime, lastCycle string
	for slices.Equal(before.Names, next.Names) && before.Next() {
		if text := before.Text(c.time.index); text != "" {
			lastTime, lastCycle = text, before.Text(c.cycle)
		}
	}
	gapS, rise := startS-seconds(lastTime), number(firstValue(next.Scanner, c.cycle))-number(lastCycle)
	return gapS >= 0 && gapS <= secondsPerHour && (c.cycle < 0 || rise == 0 || rise == 1)
}

// dateInName matches the last three parts of a name that may be a date.
var dateInName = regexp.MustCompile(`(?i)^(?:.*[^a-z\d]|.*[a-z]{4}|)(\d{1,4}|[a-z]{3,9})[_. -](\d{1,2}|[a-z]{3})(?:st|nd|rd|th)?[_. -](\d{4}|\d{1,2})(?:\D.*)?$`)

// sortByNames orders logs without dates by those in their names, if each has one.
func (r *reader) sortByNames(paths []string) []string {
	dates := map[string]string{}
	for _, path := range paths {
		if parts := dateInName.FindStringSubmatch(filepath.Base(path)); parts != nil {
			dates[path] = strings.Join(parts[1:], "/")
		}
	}
	sorted, open := sortByDates(paths, dates, r.options.DateOrder, "dmy", "mdy", "ymd")
	switch {
	case open:
		r.log.Notices.Aboutf("date-order-open", paths[0], "the names of this cell's files hold dates such as %s, which leave their order open, so they are read in the order of their numbers; "+
			"give `DateOrder` dmy, mdy or ymd", dates[paths[0]])
	case sorted != nil && !slices.Equal(sorted, paths):
		r.log.Notices.Aboutf("order-from-names", sorted[0], "this cell's logs have no dates, so they are read in the order of those in their names, this one first")
		return sorted
	}
	return paths
}

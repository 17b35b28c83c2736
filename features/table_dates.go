package features

import (
	"regexp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
)

var (
	// dateWords mark a column whose numbers, too, may be dates.
	dateWords = regexp.MustCompile(`\b(date|datetime|timestamp|epoch|unix|utc)\b`)
	// otherDateWords mark a date that is not the row's own.
	otherDateWords = regexp.MustCompile(`\b(next|due|planned|expir\w*|install\w*|fitted|manufactur\w*|built|purchase\w*|warranty|export\w*|upload\w*|import\w*|updated|modified)\b`)
)

// readDates reads the date of every row. A column that no known name marks is
// found by its values, and is only needed where it must put events in order.
func (t *recordTable) readDates() error {
	guessed := t.date == nil
	if guessed {
		t.date = t.guessDate()
		if t.date == nil {
			return nil
		}
	}
	clock := t.timeOfDay(t.date)
	column := t.withTimeOfDay(t.date, clock)
	dates := make([]time.Time, t.Len())
	for row := range dates {
		if column.Empty(row) {
			continue
		}
		var err error
		if dates[row], err = column.Time(row, time.UTC); err != nil && guessed && t.cycle != nil {
			t.Note("dates-unread", err.Error()+"; the table is read without dates")
			return nil
		} else if err != nil {
			return err
		}
		if clock != nil && column.Kind() == data.KindTime {
			dates[row] = atTimeOfDay(dates[row], clock, row)
		}
	}
	if slices.ContainsFunc(dates, func(date time.Time) bool { return !date.IsZero() }) {
		t.dates = dates
	}
	return nil
}

// guessDate returns the column with the most different dates in its first rows, or nil.
func (t *recordTable) guessDate() (best *data.Column) {
	const judged = 200
	most := min(t.Len()-len(t.cells), 1) * min(len(t.cells), judged/4) // one date a cell is the day it was made or fitted
	for _, column := range t.Columns {
		words := wordsOf(column.Name)
		if t.Headerless || t.hasRole(column) || otherDateWords.MatchString(words) || !dateWords.MatchString(words) && isNumeric(t.Table, column) {
			continue
		}
		dates, others := map[string]bool{}, 0
		for row := 0; row < t.Len() && len(dates)+others < judged; row++ {
			if text := column.Text(row); dates[text] || len(t.Times(text)) > 0 {
				dates[text] = true
			} else if !column.Empty(row) {
				others++
			}
		}
		if len(dates) > others && (len(dates) > most || best == nil && t.varies(column) && len(dates) > 1) {
			best, most = column, len(dates)
		}
	}
	return best
}

// varies reports whether a column has two values in the rows of some cell.
func (t *recordTable) varies(column *data.Column) bool {
	return slices.ContainsFunc(t.members, func(rows []int) bool {
		return slices.ContainsFunc(rows, func(row int) bool { return column.Text(row) != column.Text(rows[0]) })
	})
}

var clockText = regexp.MustCompile(`^([01]?\d|2[0-3]):\d\d`)

// timeOfDay is the column of times beside a column of days, or nil.
func (t *recordTable) timeOfDay(days *data.Column) *data.Column {
	clock := t.Named("time")
	if clock == nil || clock == days || days.Parts() != nil || !clockText.MatchString(clock.Text(firstFilled(t.Table, clock))) {
		return nil
	}
	return clock
}

// atTimeOfDay gives a typed day the time of its row, if it lacks one.
func atTimeOfDay(day time.Time, clock *data.Column, row int) time.Time {
	since, err := clock.Clock(row)
	if err != nil || hasClock(day) || since > 24*time.Hour {
		return day
	}
	return time.Date(day.Year(), day.Month(), day.Day(), 0, 0, int(since/time.Second), int(since%time.Second), day.Location())
}

// withTimeOfDay joins written days to their times, if there are any.
func (t *recordTable) withTimeOfDay(days, clock *data.Column) *data.Column {
	if clock == nil || days.Kind() == data.KindTime {
		return days
	}
	return days.Derive(func(row int) string {
		if both := days.Text(row) + " " + clock.Text(row); len(t.Times(both)) > 0 {
			return both
		}
		return days.Text(row)
	})
}

// hasClock reports whether a date has a time of day, and so names a moment.
func hasClock(date time.Time) bool { return date.Hour()+date.Minute()+date.Second() > 0 }

// inDateOrder sorts a cell's rows by date. Rows of one date, and those without
// one, keep their places, counted from the end if the file has the newest first.
func inDateOrder(rows []int, dateOf func(row int) time.Time) []int {
	rows = slices.Clone(rows)
	trend := 0
	for i := 1; i < len(rows); i++ {
		if before, after := dateOf(rows[i-1]), dateOf(rows[i]); !before.IsZero() && !after.IsZero() {
			trend += after.Compare(before)
		}
	}
	if trend < 0 {
		slices.Reverse(rows)
	}
	places := make(map[int]time.Time, len(rows))
	var latest time.Time
	for _, row := range rows {
		if !dateOf(row).IsZero() {
			latest = dateOf(row)
		}
		places[row] = latest
	}
	slices.SortStableFunc(rows, func(a, b int) int { return places[a].Compare(places[b]) })
	return rows
}

// chronological returns a cell's rows by date, or as they stand if there are no dates.
func (t *recordTable) chronological(rows []int) []int {
	if t.dates == nil {
		return rows
	}
	return inDateOrder(rows, func(row int) time.Time { return t.dates[row] })
}

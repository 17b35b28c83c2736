package data

import (
	"slices"
	"time"
)

// DatesApart reports whether a column of written dates moves on by at least gap
// between most of the first rows' dates, as a list of events does and a log of
// samples does not.
func (s *Scanner) DatesApart(gap time.Duration) bool {
	const mostRowsADate = 10
	apart := false
	for column := range s.Names {
		dates := s.sampleDates(column)
		slices.SortFunc(dates, time.Time.Compare)
		dates = slices.CompactFunc(dates, time.Time.Equal)
		if len(dates) < 3 || mostRowsADate*len(dates) < len(s.Sample) {
			continue
		}
		long := 0
		for i := 1; i < len(dates); i++ {
			if dates[i].Sub(dates[i-1]) >= gap {
				long++
			}
		}
		apart = 2*long >= len(dates)
		if !apart {
			return false
		}
	}
	return apart
}

// sampleDates are a column's first values, or nil unless they are written dates.
func (s *Scanner) sampleDates(column int) (dates []time.Time) {
	for _, row := range s.Sample {
		if column >= len(row) || row[column] == "" {
			continue
		}
		if isNumber(row[column]) {
			return nil
		}
		meanings := s.Times(row[column])
		if len(meanings) == 0 {
			return nil
		}
		dates = append(dates, meanings[0])
	}
	return dates
}

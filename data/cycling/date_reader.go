package cycling

import "time"

// dateReader reads marks. Once a common layout has given the same date as the
// general reader, it reads the rest of that file, many times faster.
type dateReader struct {
	order  int
	column *dateColumn // of the file that layout was sought for
	layout string
}

var commonLayouts = []string{time.DateTime, "2006-01-02T15:04:05", "2006/1/2 15:04:05", "2.1.2006 15:04:05",
	"1/2/2006 15:04:05", "2/1/2006 15:04:05", "1/2/2006 3:04:05 PM", "2/1/2006 3:04:05 PM"}

func (r *dateReader) read(m mark) time.Time {
	if m.column == r.column && r.layout != "" {
		if date, err := time.Parse(r.layout, m.date.text); err == nil {
			return date
		}
	}
	meanings := m.column.meanings(m.date)
	if len(meanings) > 1 && r.order > 0 {
		meanings = meanings[r.order-1:][:1]
	}
	if len(meanings) != 1 {
		return time.Time{}
	}
	date := meanings[0]
	if m.column != r.column && date.Day() != int(date.Month()) {
		r.column, r.layout = m.column, ""
		for _, layout := range commonLayouts {
			if same, err := time.Parse(layout, m.date.text); err == nil && same.Equal(date) {
				r.layout = layout
			}
		}
	}
	return date
}

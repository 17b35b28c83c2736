package cycling

import (
	"time"

	"github.com/voltplan/voltplan/data"
)

// dateReader reads marks. Once a common layout has given the same date as the
// general reader, it reads the rest of that file, many times faster.
type dateReader struct {
	order  int
	header *data.Header // of the file that layout was sought for
	layout string
}

var commonLayouts = []string{time.DateTime, "2006-01-02T15:04:05", "2006/1/2 15:04:05", "2.1.2006 15:04:05",
	"1/2/2006 15:04:05", "2/1/2006 15:04:05", "1/2/2006 3:04:05 PM", "2/1/2006 3:04:05 PM"}

func (r *dateReader) read(m mark) time.Time {
	if m.header == r.header && r.layout != "" {
		if date, err := time.Parse(r.layout, m.text); err == nil {
			return date
		}
	}
	meanings := m.header.Times(inMilliseconds(m.text))
	if len(meanings) > 1 && r.order > 0 {
		meanings = meanings[r.order-1:][:1]
	}
	if len(meanings) != 1 {
		return time.Time{}
	}
	date := meanings[0]
	if m.header != r.header && date.Day() != int(date.Month()) {
		r.header, r.layout = m.header, ""
		for _, layout := range commonLayouts {
			if same, err := time.Parse(layout, m.text); err == nil && same.Equal(date) {
				r.layout = layout
			}
		}
	}
	return date
}

package cycling

import (
	"fmt"
	"math"
	"time"

	"github.com/voltplan/voltplan/data"
)

// wallClock turns dates into seconds since the first. Where day and month
// could be swapped, the shorter step from the date before is the true one.
type wallClock struct {
	header   *data.Header
	last     []time.Time
	elapsedS float64
}

func (w *wallClock) parse(text string) (float64, error) {
	if text == "" {
		return math.NaN(), nil
	}
	now := w.header.Times(text)
	if len(now) == 0 {
		return 0, fmt.Errorf("%.60q is not a date and time", text)
	}
	if w.last != nil {
		_, span := closestSpan(w.last, now, 0)
		w.elapsedS += span
	}
	w.last = now
	return w.elapsedS, nil
}

// closestSpan picks the meanings of two dates that lie closest to spanS apart.
// It returns the later date, or zero if several fit equally, and their distance.
func closestSpan(from, to []time.Time, spanS float64) (end time.Time, foundS float64) {
	foundS = math.Inf(1)
	for _, a := range from {
		for _, b := range to {
			switch s := b.Sub(a).Seconds(); {
			case math.Abs(s-spanS) < math.Abs(foundS-spanS):
				end, foundS = b, s
			case s == foundS:
				end = time.Time{}
			}
		}
	}
	return end, foundS
}

// start lists what the file's first date may mean.
func (f *file) start() []time.Time { return f.Times(firstDate(f.Scanner, f.columns)) }

func firstDate(s *data.Scanner, c columns) string { return inMilliseconds(firstValue(s, c.date)) }

// end is the date of the last sample. The time that passed tells day from month.
func (f *file) end() time.Time {
	last := f.dates.column.meanings(f.dates.last)
	if len(last) == 1 {
		return last[0].Add(time.Duration(f.dates.afterS * float64(time.Second)))
	}
	end, _ := closestSpan(f.start(), last, f.clock.elapsedS)
	if end.IsZero() && len(last) > 1 {
		f.Notef("date-order-open", "%q may have the day or the month first, so the log's last date is unknown; give `DateOrder` dmy or `DateOrder` mdy", f.dates.last.text)
	}
	return end
}

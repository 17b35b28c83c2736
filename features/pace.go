package features

import (
	"math"
	"time"
)

// The recent pace is taken over at least this many cycles and days, where the
// record has them. A record shorter than leastPaceDays shows no pace.
const (
	paceCycles    = 20
	paceDays      = 60
	leastPaceDays = 7
)

// Pace is the cycles that the battery flies a day: what its owner says, or else
// what its latest dates show. It is 0 if neither is known.
func (h History) Pace() float64 {
	if h.PerDay > 0 {
		return h.PerDay
	}
	var pace float64
	last := -1
	for row := len(h.Dates) - 1; row >= 0; row-- {
		if h.Dates[row].IsZero() {
			continue
		}
		last = max(last, row)
		cycles, days := float64(h.Cycles[last]-h.Cycles[row]), daysFrom(h.Dates[row], h.Dates[last])
		if days >= leastPaceDays {
			pace = cycles / days
		}
		if cycles >= paceCycles && days >= paceDays {
			break
		}
	}
	return pace
}

// Days is the battery's age in days at each row. Cycles before its first date,
// and in rows without one, are taken to be flown at some pace. It is NaN before
// that date, and throughout if the pace is 0.
func (h History) Days(perDay float64) []float64 {
	days, first := make([]float64, len(h.Cycles)), -1
	for row, cycle := range h.Cycles {
		switch date := h.DateAt(row); {
		case first < 0 && date.IsZero(), perDay == 0:
			days[row] = math.NaN()
		case first < 0:
			first, days[row] = row, float64(cycle)/perDay
		case date.IsZero():
			days[row] = days[row-1] + float64(cycle-h.Cycles[row-1])/perDay
		default:
			days[row] = max(days[first]+daysFrom(h.Dates[first], date), days[row-1])
		}
	}
	return days
}

func daysFrom(from, to time.Time) float64 { return to.Sub(from).Hours() / 24 }

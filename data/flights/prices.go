package flights

import (
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Prices is a series of electricity prices, in order of time, with no overlap.
type Prices struct {
	File     string
	Periods  []PricePeriod
	Warnings []string
	Notices  notice.List // the warnings, with their codes
}

// PricePeriod is a price and the time for which it holds.
type PricePeriod struct {
	Start, End time.Time
	EURPerKWh  float64
}

// Mean is the average price from one time to a later one. It is an error if any
// part of that span has no price.
func (p *Prices) Mean(from, to time.Time) (eurPerKWh float64, err error) {
	i, _ := slices.BinarySearchFunc(p.Periods, from, func(period PricePeriod, t time.Time) int {
		if period.End.After(t) {
			return 1
		}
		return -1
	})
	for at := from; at.Before(to); i++ {
		if i == len(p.Periods) || p.Periods[i].Start.After(at) {
			return 0, &data.Error{File: p.File, Cause: "there is no price for " + at.Format("2006-01-02 15:04 MST")}
		}
		end := p.Periods[i].End
		if end.After(to) {
			end = to
		}
		eurPerKWh += p.Periods[i].EURPerKWh * (float64(end.Sub(at)) / float64(to.Sub(from)))
		at = end
	}
	return eurPerKWh, nil
}

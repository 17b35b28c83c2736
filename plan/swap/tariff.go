package swap

import (
	"fmt"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/flights"
)

// Tariff is the price of electricity over time. [*flights.Prices] is one.
type Tariff interface {
	// Mean is the average price over a time step, given in the hub's zone.
	Mean(from, to time.Time) (eurPerKWh float64, err error)
}

// TwoRate is a tariff with a day rate from 07:00 to 20:00 local time.
type TwoRate struct {
	DayEURPerKWh, NightEURPerKWh float64
}

// DefaultTariff returns the study's two rates.
func DefaultTariff() TwoRate { return TwoRate{DayEURPerKWh: 0.134, NightEURPerKWh: 0.067} }

// Mean implements [Tariff] for steps that lie within one hour of the clock.
func (r TwoRate) Mean(from, _ time.Time) (float64, error) {
	if from.Hour() >= 7 && from.Hour() < 20 {
		return r.DayEURPerKWh, nil
	}
	return r.NightEURPerKWh, nil
}

// Market is a price series that stands in for times that it does not cover,
// since flights are often planned for a year whose prices nobody knows.
type Market struct {
	Prices *flights.Prices
	// ShiftDays is added to each date before it is looked up.
	ShiftDays int
}

// Mean implements [Tariff]. A time before or after the series has the price of
// the same date and hour in the nearest year that the series covers.
func (m Market) Mean(from, to time.Time) (float64, error) {
	length := to.Sub(from)
	if m.ShiftDays != 0 {
		from = from.AddDate(0, 0, m.ShiftDays)
	}
	if m.covers(from, from.Add(length)) || len(m.Prices.Periods) == 0 {
		return m.Prices.Mean(from, from.Add(length))
	}
	first, last := m.span()
	years := []int{last.Year(), last.Year() - 1, last.Year() - 2}
	if from.Before(first) {
		years = []int{first.Year(), first.Year() + 1, first.Year() + 2}
	}
	for _, year := range years {
		if then := from.AddDate(year-from.Year(), 0, 0); m.covers(then, then.Add(length)) {
			return m.Prices.Mean(then, then.Add(length))
		}
	}
	return 0, &data.Error{File: m.Prices.File, Cause: fmt.Sprintf(
		"the prices run from %s to %s, and no year of them has %s; a day runs until 03:00 on the next date, so add prices, or pair the first day with another date by `PricesFrom` DATE",
		first.Format("2006-01-02 15:04"), last.Format("2006-01-02 15:04"), from.Format("2 January 15:04"))}
}

// Borrows tells whether any of a day's prices come from another year.
func (m Market) Borrows(d Day) bool {
	return !m.covers(d.Start.AddDate(0, 0, m.ShiftDays), d.End.AddDate(0, 0, m.ShiftDays))
}

func (m Market) span() (first, last time.Time) {
	if periods := m.Prices.Periods; len(periods) > 0 {
		return periods[0].Start, periods[len(periods)-1].End
	}
	return first, last
}

func (m Market) covers(from, to time.Time) bool {
	first, last := m.span()
	return !from.Before(first) && !to.After(last)
}

package flights

import (
	"slices"
	"strings"
	"time"
)

// series adds the prices. A period without an end lasts for the usual spacing.
func (r *priceReader) series(path string, rows []pricedRow) (*Prices, error) {
	slices.SortStableFunc(rows, func(a, b pricedRow) int { return a.Start.Compare(b.Start) })
	var periods []PricePeriod
	spacing := usualSpacing(rows)
	for _, p := range rows {
		if r.price.Empty(p.row) || strings.EqualFold(r.price.Text(p.row), "n/e") { // ENTSO-E's "not expected"
			continue
		}
		price, err := r.price.Float(p.row)
		if err != nil {
			return nil, err
		}
		p.EURPerKWh = price / r.kWhPerUnit
		if p.End.IsZero() {
			p.End = p.Start.Add(spacing)
		}
		if periods, err = r.join(periods, p); err != nil {
			return nil, err
		}
	}
	if len(periods) == 0 {
		return nil, r.price.Errorf(-1, "the table has no prices")
	}
	notices := append(r.table.Notices(), r.notices...)
	return &Prices{File: path, Periods: periods, Warnings: notices.Messages(), Notices: notices}, nil
}

// join appends a period, and settles how it meets the last one.
func (r *priceReader) join(periods []PricePeriod, next pricedRow) ([]PricePeriod, error) {
	if len(periods) == 0 {
		return append(periods, next.PricePeriod), nil
	}
	last := &periods[len(periods)-1]
	overlaps, sameStart := last.End.After(next.Start), last.Start.Equal(next.Start)
	switch {
	case sameStart && last.EURPerKWh == next.EURPerKWh:
		return periods, nil
	case sameStart, overlaps && !r.end.Empty(next.row):
		return nil, r.start.Errorf(next.row, "this period overlaps another")
	case overlaps:
		last.End = next.Start
	case next.Start.Sub(last.End) == time.Hour && last.End.Hour() == last.End.Add(-time.Hour).Hour():
		r.notices.Aboutf("price-hour-missing", r.table.File, "the hour that the clocks repeat on %s is listed once, so its last price holds on", last.End.Format(time.DateOnly))
		last.End = next.Start
	}
	return append(periods, next.PricePeriod), nil
}

// usualSpacing is the longest time between starts, of an hour at most, or the
// shortest where all are longer. More than that is a gap in the series.
func usualSpacing(rows []pricedRow) time.Duration {
	var spacings []time.Duration
	for i := 1; i < len(rows); i++ {
		if spacing := rows[i].Start.Sub(rows[i-1].Start); spacing > 0 {
			spacings = append(spacings, spacing)
		}
	}
	if len(spacings) == 0 {
		return time.Hour
	}
	slices.Sort(spacings)
	withinHour, _ := slices.BinarySearch(spacings, time.Hour+1)
	return spacings[max(withinHour-1, 0)]
}

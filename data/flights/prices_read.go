package flights

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// ReadPrices reads any table with times and with prices whose heading gives their
// unit, in euros or cents a MWh or a kWh. Times whose zone neither they nor their
// heading give are in zone. Periods without a price are left out.
func ReadPrices(path string, options data.Options, zone *time.Location) (*Prices, error) {
	return ReadAreaPrices(path, options, zone, "")
}

// ReadAreaPrices is [ReadPrices] for the rows of one area, such as DK2, unless that is empty.
func ReadAreaPrices(path string, options data.Options, zone *time.Location, area string) (*Prices, error) {
	table, err := data.ReadTable(path, options, slices.Concat(priceTimeColumns, priceColumns, []string{"area", "sequence", "currency"})...)
	if err != nil {
		return nil, err
	}
	r := priceReader{table: table, zone: cmp.Or(zone, time.UTC)}
	r.skipUnits()
	if err := r.findPrice(); err != nil {
		return nil, err
	}
	if err := r.findTime(); err != nil {
		return nil, err
	}
	order := r.dateOrder(strings.ToLower(options.DateOrder))
	r.start, r.end = spelledOut(r.start, order), spelledOut(r.end, order)
	rows, err := r.rowsInOrder(area)
	if err != nil {
		return nil, err
	}
	var periods []pricedRow
	for _, row := range rows {
		period, exists, err := r.period(row)
		if err != nil {
			return nil, err
		}
		if exists {
			periods = append(periods, pricedRow{period, row})
		}
	}
	return r.series(path, periods)
}

type priceReader struct {
	table             *data.Table
	notices           notice.List
	start, end, price *data.Column
	first             int // the row below the headings
	kWhPerUnit        float64
	zone              *time.Location
	previous          time.Time // the start of the last period read
}

type pricedRow struct {
	PricePeriod
	row int
}

// rowsInOrder lists the rows of the main auction, oldest first, since only the
// order tells apart the two hours that share a name in autumn.
func (r *priceReader) rowsInOrder(wanted string) ([]int, error) {
	area, currency, sequence := r.table.Find(priceAreaColumns...), r.table.Find("currency"), r.table.Find("sequence")
	var rows []int
	for row := r.first; row < r.table.Len(); row++ {
		switch {
		case wanted != "" && !strings.EqualFold(area.Text(row), wanted) && !strings.EqualFold(area.Text(row), "BZN|"+wanted):
		case wanted == "" && area.Text(row) != area.Text(r.first):
			return nil, area.Errorf(row, "the file has prices for both %q and %q; keep one area with `PriceArea`", area.Text(r.first), area.Text(row))
		case !currency.Empty(row) && !strings.EqualFold(currency.Text(row), "EUR"):
			return nil, currency.Errorf(row, "prices are in %q, and must be in EUR", currency.Text(row))
		case !strings.HasSuffix(sequence.Text(row), "2"):
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 && wanted != "" {
		return nil, r.table.Errorf(-1, "no row has the `PriceArea` %q in a column such as area or country", wanted)
	}
	if len(rows) == 0 {
		return nil, nil
	}
	first, _ := r.start.Time(rows[0], time.UTC) // period reports a bad time
	if last, _ := r.start.Time(rows[len(rows)-1], time.UTC); last.Before(first) {
		slices.Reverse(rows)
	}
	return rows, nil
}

// period reads a row's times. The old download also has a row for the hour that
// the clocks skip, which does not exist.
func (r *priceReader) period(row int) (period PricePeriod, exists bool, err error) {
	start, err := readStamp(r.start, row)
	if err != nil {
		return period, false, err
	}
	period.Start = start.after(r.previous, r.zone)
	if !start.hasOffset && period.Start.Hour() != start.Hour() {
		return period, false, nil
	}
	r.previous = period.Start
	if r.end.Empty(row) {
		return period, true, nil
	}
	end, err := readStamp(r.end, row)
	if err != nil {
		return period, false, err
	}
	period.End = end.after(period.Start, r.zone)
	if length := end.Sub(start.Time); length > 0 && length < period.End.Sub(period.Start) {
		period.End = period.Start.Add(length) // the first of the two autumn hours
	}
	if !period.End.After(period.Start) {
		return period, false, r.end.Errorf(row, "the period does not end after it starts")
	}
	return period, true, nil
}

package flights

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

var (
	priceTimeColumns = []string{"time", "MTU (CET/CEST)", "MTU (UTC)", "MTU (EET/EEST)", "MTU (WET/WEST)", "MTU (CET)", "MTU (EET)", "MTU (WET)",
		"MTU", "start", "datetime", "timestamp", "time_utc"}
	priceColumns = []string{"price", "Day-ahead Price (EUR/MWh)", "price_eur_per_mwh", "price_eur_per_kwh", "price_eur_mwh", "price_eur_kwh",
		"eur_per_mwh", "eur_per_kwh"}

	// marketZones are the zones that ENTSO-E names in a header, by their ending.
	marketZones = [][2]string{
		{"utc", "UTC"}, {"cest", "Europe/Brussels"}, {"cet", "Europe/Brussels"},
		{"eest", "Europe/Helsinki"}, {"eet", "Europe/Helsinki"}, {"west", "Europe/Lisbon"}, {"wet", "Europe/Lisbon"},
	}
	// seasonNote is how the new download marks the times around a clock change.
	seasonNote = regexp.MustCompile(`\s*\([CEW]ES?T\)`)
	spanDash   = regexp.MustCompile(` [-–] `)
)

// ReadPrices reads day-ahead prices as ENTSO-E's transparency platform gives
// them, in its old or new layout, or any table with a time and a price whose
// name says EUR per MWh or kWh. Times whose zone neither they nor their header
// give are in zone. Periods without a price are left out.
func ReadPrices(path string, options data.Options, zone *time.Location) (*Prices, error) {
	table, err := data.ReadTable(path, options, slices.Concat(priceTimeColumns, priceColumns, []string{"area", "sequence", "currency"})...)
	if err != nil {
		return nil, err
	}
	r := priceReader{table: table, zone: cmp.Or(zone, time.UTC)}
	if err := r.findColumns(); err != nil {
		return nil, err
	}
	rows, err := r.rowsInOrder()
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
	kWhPerUnit        float64
	zone              *time.Location
	previous          time.Time // the start of the last period read
}

type pricedRow struct {
	PricePeriod
	row int
}

func (r *priceReader) findColumns() error {
	span, err := r.table.Require(priceTimeColumns[0], priceTimeColumns[1:]...)
	if err != nil {
		return err
	}
	part := func(i int) *data.Column {
		return span.Derive(func(row int) string {
			return strings.TrimSpace(append(spanDash.Split(seasonNote.ReplaceAllString(span.Text(row), ""), 2), "")[i])
		})
	}
	r.start, r.end = part(0), part(1)
	for _, market := range marketZones {
		if strings.HasSuffix(data.Key(span.Name), market[0]) {
			r.zone = zoneNamed(market[1])
			if r.zone == nil {
				return span.Errorf(-1, "this system does not know the time zone %s", market[1])
			}
		}
	}
	if r.price, err = r.table.Require(priceColumns[0], priceColumns[1:]...); err != nil {
		return err
	}
	switch name := data.Key(r.price.Name); {
	case strings.HasSuffix(name, "mwh"):
		r.kWhPerUnit = 1000
	case strings.HasSuffix(name, "kwh"):
		r.kWhPerUnit = 1
	default:
		return r.price.Errorf(-1, "the unit is not known: name the column price_eur_per_mwh or price_eur_per_kwh")
	}
	return nil
}

// rowsInOrder lists the rows of the main auction, oldest first, since only the
// order tells apart the two hours that share a name in autumn.
func (r *priceReader) rowsInOrder() ([]int, error) {
	area, currency, sequence := r.table.Find("area"), r.table.Find("currency"), r.table.Find("sequence")
	var rows []int
	for row := range r.table.Len() {
		switch {
		case area.Text(row) != area.Text(0):
			return nil, area.Errorf(row, "the file has prices for both %q and %q; keep one area", area.Text(0), area.Text(row))
		case !currency.Empty(row) && !strings.EqualFold(currency.Text(row), "EUR"):
			return nil, currency.Errorf(row, "prices are in %q, and must be in EUR", currency.Text(row))
		case !strings.HasSuffix(sequence.Text(row), "2"):
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil, nil
	}
	if data.Key(r.price.Name) == data.Key(priceColumns[1]) {
		r.dayFirst()
	}
	first, _ := r.start.Time(rows[0], time.UTC) // period reports a bad time
	if last, _ := r.start.Time(rows[len(rows)-1], time.UTC); last.Before(first) {
		slices.Reverse(rows)
	}
	return rows, nil
}

var slashedDate = regexp.MustCompile(`^(\d\d)/(\d\d)/(\d{4})`)

// dayFirst settles the order of day and month as ENTSO-E has it, for a download
// too short to show it.
func (r *priceReader) dayFirst() {
	if _, err := r.start.Time(0, time.UTC); err == nil {
		return
	}
	iso := func(c *data.Column) *data.Column {
		return c.Derive(func(row int) string { return slashedDate.ReplaceAllString(c.Text(row), "$3-$2-$1") })
	}
	r.start, r.end = iso(r.start), iso(r.end)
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

package flights

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// The names of a leg's columns. The first is the one for `Columns`.
var (
	legFromColumns   = []string{"from", "origin", "ori", "orig", "dep_airport", "departure_airport", "origin_airport", "from_airport", "dep_iata", "adep"}
	legToColumns     = []string{"to", "destination", "des", "dest", "arr_airport", "arrival_airport", "destination_airport", "to_airport", "arr_iata", "ades"}
	legDateColumns   = []string{"date", "flight_date", "fl_date", "departure_date", "dep_date"}
	legFlightColumns = []string{"flight", "flight_id", "flight_number", "flight_no", "flight_name", "callsign",
		"op_carrier_fl_num", "flight_num", "fl_num", "flight_number_reporting_airline", "flight_number_operating_airline", "mkt_carrier_fl_num"}
	legTailColumns    = []string{"tail", "tail_number", "tail_num", "registration", "aircraft_registration", "reg", "aircraft_id", "aircraft"}
	legAirlineColumns = []string{"airline", "carrier", "airline_code", "operator",
		"op_unique_carrier", "op_carrier", "unique_carrier", "reporting_airline", "operating_airline", "mkt_unique_carrier"}
	legStatusColumns = []string{"status", "flight_status"}
	legCancelColumns = []string{"cancelled", "canceled", "is_cancelled", "is_canceled"}

	legWeekdaysColumns = []string{"days", "days_of_operation", "days_of_week", "operating_days", "op_days", "weekdays", "frequency", "freq"}

	// unknownTails are what the BTS writes where it has none.
	unknownTails = []string{"UNKNOW", "UNKNOWN", "0", "000000"}
)

// legReader turns the rows of a table into legs.
type legReader struct {
	table    *data.Table
	airports *Airports
	options  LegOptions
	skipped  []SkippedLeg
	notices  notice.List
	zone     *time.Location // of the times without an offset, or nil for local ones
	clockReader

	from, to    *data.Column
	used, other legTimes
	// Any of these may be nil.
	date, flight, tail, airline, delay        *data.Column
	status, cancelled, cancelledFor, diverted *data.Column
}

// legRow is a leg whose times are not yet placed in a zone.
type legRow struct {
	Leg
	row           int
	leaves, lands stamp
}

func legTable(file string, options data.Options) (*data.Table, error) {
	content, err := sniffed(file, options, ssimStart)
	switch {
	case err != nil:
		return nil, err
	case content != nil:
		return readSSIM(file, content, options)
	}
	return data.ReadTable(file, options, slices.Concat(legFromColumns, legToColumns, legDepartureColumns,
		legArrivalColumns, legDateColumns, legFlightColumns, legTailColumns)...)
}

func openLegs(file string, airports *Airports, options LegOptions) (*legReader, error) {
	for _, pattern := range options.Exclude {
		if _, err := path.Match(pattern, ""); err != nil {
			return nil, data.Invalidf("`Exclude` %s: not a pattern such as LN-WI*", pattern)
		}
	}
	table, err := legTable(file, options.Options)
	if err != nil {
		return nil, err
	}
	r := &legReader{
		table: table, airports: airports, options: options, clockReader: newClockReader(table),
		flight: table.Find(legFlightColumns...), tail: table.Find(legTailColumns...), airline: table.Find(legAirlineColumns...),
		status: table.Find(legStatusColumns...), cancelled: table.Find(legCancelColumns...), diverted: table.Find("diverted", "is_diverted"),
		cancelledFor: table.Find("cancellation_code", "cancellation_reason"), delay: table.Find("dep_delay", "departure_delay"),
	}
	if r.from, err = table.Require(legFromColumns[0], legFromColumns[1:]...); err != nil {
		return nil, err
	}
	if r.to, err = table.Require(legToColumns[0], legToColumns[1:]...); err != nil {
		return nil, err
	}
	if err := r.findTimes(); err != nil {
		return nil, err
	}
	r.findDates()
	if options.DateOrder == "" && r.date != nil && table.Len() > 0 {
		if _, err := r.date.Time(0, time.UTC); err != nil {
			return r.datedByName(file), nil
		}
	}
	return r, nil
}

// datedByName settles the order of day and month by an ISO date in the file's
// name, if one order makes the first row fall on it.
func (r *legReader) datedByName(file string) *legReader {
	options := r.options
	for _, order := range []string{"dmy", "mdy"} {
		options.DateOrder = order
		other, err := openLegs(file, r.airports, options)
		if err != nil || other.date == nil {
			break
		}
		first, err := other.date.Time(0, time.UTC)
		if date := first.Format(time.DateOnly); err == nil && strings.Contains(filepath.Base(file), date) {
			other.notices.Aboutf("date-order-from-name", file, "%q is taken as %s, the date in the file's name; `DateOrder` says otherwise", r.date.Text(0), date)
			return other
		}
	}
	return r
}

// line is where a row stands in the file.
func (r *legReader) line(row int) int {
	if column := r.table.Named("ssim_line"); column != nil {
		if line, err := column.Int(row); err == nil {
			return line
		}
	}
	return r.table.Line(row)
}

// name is a leg's flight. A bare number gets its airline's code in front.
func (r *legReader) name(row int) string {
	const longestCode = 3
	number, code := data.PlainName(r.flight.Text(row)), r.airline.Text(row)
	if number != "" && strings.Trim(number, "0123456789") == "" && code != "" && len(code) <= longestCode {
		return code + number
	}
	return r.flight.Text(row)
}

// read returns a row's leg, and the reason if it is to be skipped.
func (r *legReader) read(row int) (leg legRow, reason string, err error) {
	leg.row, leg.Flight = row, r.name(row)
	if tail := strings.ToUpper(r.tail.Text(row)); !blank(r.tail, row) && !slices.Contains(unknownTails, tail) {
		leg.Tail = tail
	}
	if reason, err = r.notFlown(row); reason != "" || err != nil {
		return leg, reason, err
	}
	if r.from.Text(row) == "" || r.to.Text(row) == "" || blank(r.used.departure, row) || blank(r.used.arrival, row) {
		return leg, "an airport or a time is blank", nil
	}
	if leg.leaves, leg.lands, err = r.stamps(r.used, row); err != nil {
		return leg, "", err
	}
	if leg.From, reason, err = r.airport(r.from.Text(row)); reason != "" || err != nil {
		return leg, reason, err
	}
	leg.To, reason, err = r.airport(r.to.Text(row))
	return leg, reason, err
}

// notFlown is why a row's flight did not reach its destination, if it did not.
func (r *legReader) notFlown(row int) (reason string, err error) {
	var cancelled, diverted bool
	if !blank(r.cancelled, row) {
		if cancelled, err = marked(r.cancelled, row); err != nil {
			return "", err
		}
	} else {
		cancelled = !blank(r.cancelledFor, row) && !slices.Contains([]string{"N", "0"}, r.cancelledFor.Text(row))
	}
	if !blank(r.diverted, row) {
		if diverted, err = marked(r.diverted, row); err != nil {
			return "", err
		}
	}
	// Tables that stem from the BTS list past flights, and may mark these by blanks alone.
	left, late := r.table.Named("dep_time"), r.table.Named("arr_delay")
	byBlanks := left != nil && ownColumn(r.table, "crs_dep_time", "sched_dep_time") != nil
	switch status := r.status.Text(row); {
	case cancelled, says(status, cancelledCodes, cancelledStems), strings.EqualFold(status, "C"), strings.EqualFold(status, "X"),
		byBlanks && blank(r.cancelled, row) && blank(left, row):
		return "cancelled", nil
	case diverted, says(status, divertedCodes, divertedStems), byBlanks && blank(r.diverted, row) && late != nil && blank(late, row):
		return "diverted", nil
	}
	return r.table.Named("ssim_skip").Text(row), nil
}

func (r *legReader) airport(code string) (airport Airport, reason string, err error) {
	airport, ok, err := r.airports.Find(code)
	if !ok {
		reason = fmt.Sprintf("airport %q is not in the table of airports", code)
	}
	return airport, reason, err
}

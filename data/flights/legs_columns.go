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
	legFromColumns      = []string{"from", "origin", "ori", "orig", "dep_airport", "departure_airport", "origin_airport", "from_airport", "dep_iata", "adep"}
	legToColumns        = []string{"to", "destination", "des", "dest", "arr_airport", "arrival_airport", "destination_airport", "to_airport", "arr_iata", "ades"}
	legDepartureColumns = withUTCNames("departure", "std", "departure_time", "dep_time", "scheduled_departure", "start_time", "dep", "atd", "actual_departure", "off_block")
	legArrivalColumns   = withUTCNames("arrival", "sta", "arrival_time", "arr_time", "scheduled_arrival", "end_time", "arr", "ata", "actual_arrival", "on_block")
	legDateColumns      = []string{"date", "flight_date", "fl_date", "departure_date", "dep_date"}
	legFlightColumns    = []string{"flight", "flight_id", "flight_number", "flight_no", "flight_name", "callsign"}
	legTailColumns      = []string{"tail", "tail_number", "tail_num", "registration", "aircraft_registration", "reg", "aircraft_id", "aircraft"}
	legAirlineColumns   = []string{"airline", "carrier", "airline_code", "operator"}
	legStatusColumns    = []string{"status", "flight_status"}
	legCancelColumns    = []string{"cancelled", "canceled"}
)

func withUTCNames(names ...string) []string {
	for _, name := range names {
		names = append(names, name+"_utc", name+"_local")
	}
	return names
}

// legReader turns the rows of a table into legs.
type legReader struct {
	table    *data.Table
	airports *Airports
	options  LegOptions
	skipped  []SkippedLeg
	notices  notice.List

	from, to, departure, arrival                   *data.Column
	date, flight, tail, airline, status, cancelled *data.Column // any may be nil
}

// legRow is a leg whose times are not yet placed in a zone.
type legRow struct {
	Leg
	row           int
	leaves, lands stamp
}

// stamp is a time as a file gives it.
type stamp struct {
	time.Time      // without an offset, the clock's reading as if in UTC
	hasOffset bool // so that Time is the moment itself
	clockOnly bool // the date is that of the row
}

func openLegs(file string, airports *Airports, options LegOptions) (*legReader, error) {
	for _, pattern := range options.Exclude {
		if _, err := path.Match(pattern, ""); err != nil {
			return nil, data.Invalidf("`Exclude` %s: not a pattern such as LN-WI*", pattern)
		}
	}
	table, err := data.ReadTable(file, options.Options, slices.Concat(legFromColumns, legToColumns, legDepartureColumns,
		legArrivalColumns, legDateColumns, legFlightColumns, legTailColumns)...)
	if err != nil {
		return nil, err
	}
	r := &legReader{
		table: table, airports: airports, options: options,
		date: table.Find(legDateColumns...), flight: table.Find(legFlightColumns...), tail: table.Find(legTailColumns...),
		airline: table.Find(legAirlineColumns...), status: table.Find(legStatusColumns...), cancelled: table.Find(legCancelColumns...),
	}
	columns := []**data.Column{&r.from, &r.to, &r.departure, &r.arrival}
	for i, names := range [][]string{legFromColumns, legToColumns, legDepartureColumns, legArrivalColumns} {
		if *columns[i], err = table.Require(names[0], names[1:]...); err != nil {
			return nil, err
		}
	}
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

// read returns a row's leg, and the reason if it is to be skipped.
func (r *legReader) read(row int) (leg legRow, reason string, err error) {
	leg.row, leg.Flight = row, r.flight.Text(row)
	if !r.tail.Empty(row) {
		leg.Tail = strings.ToUpper(r.tail.Text(row))
	}
	cancelled := strings.Contains(strings.ToLower(r.status.Text(row)), "cancel") || strings.EqualFold(r.status.Text(row), "CNX")
	if !cancelled && !r.cancelled.Empty(row) {
		if cancelled, err = r.cancelled.Bool(row); err != nil {
			return leg, "", err
		}
	}
	switch {
	case cancelled:
		return leg, "cancelled", nil
	case r.from.Text(row) == "" || r.to.Text(row) == "" || r.departure.Empty(row) || r.arrival.Empty(row):
		return leg, "an airport or a time is blank", nil
	}
	if leg.leaves, err = r.stamp(r.departure, row); err != nil {
		return leg, "", err
	}
	if leg.lands, err = r.stamp(r.arrival, row); err != nil {
		return leg, "", err
	}
	if leg.From, reason, err = r.airport(r.from.Text(row)); reason != "" || err != nil {
		return leg, reason, err
	}
	leg.To, reason, err = r.airport(r.to.Text(row))
	return leg, reason, err
}

func (r *legReader) airport(code string) (airport Airport, reason string, err error) {
	airport, ok, err := r.airports.Find(code)
	if !ok {
		reason = fmt.Sprintf("airport %q is not in the table of airports", code)
	}
	return airport, reason, err
}

// stamp reads a date and time, or a time of day on the row's date.
func (r *legReader) stamp(column *data.Column, row int) (stamp, error) {
	clock, err := column.Clock(row)
	if err != nil {
		return readStamp(column, row)
	}
	if r.date == nil {
		return stamp{}, column.Errorf(row, "%q has no date, and there is no date column; name one with `Columns` date=NAME", column.Text(row))
	}
	date, err := r.date.Time(row, time.UTC)
	year, month, day := date.Date()
	return stamp{Time: time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Add(clock), clockOnly: true}, err
}

// readStamp tells a time with an offset by its being the same in any zone.
func readStamp(column *data.Column, row int) (stamp, error) {
	inUTC, err := column.Time(row, time.UTC)
	if err != nil {
		return stamp{}, err
	}
	elsewhere, err := column.Time(row, time.FixedZone("", 3600))
	return stamp{Time: inUTC, hasOffset: inUTC.Equal(elsewhere)}, err
}

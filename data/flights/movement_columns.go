package flights

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // so that Schiphol's zone is known on any system

	"github.com/voltplan/voltplan/data"
)

var (
	movementFlightNames = []string{"flightName", "callsign", "flight_number", "flight_no", "op_carrier_fl_num", "flight_number_reporting_airline", "FlightNum"}
	movementStatusNames = []string{"status", "flightStates", "publicFlightState.flightStates", "flight_status"}
)

// movementColumns reads the rows of a table of flights. Optional columns may be nil.
type movementColumns struct {
	flight, carrier, operator       *data.Column
	direction, origin, destination  *data.Column
	status, cancelled, diverted     *data.Column
	date, year, month               *data.Column // with a year, date is the day of the month
	dueIn, dueOut                   *data.Column // the scheduled times
	landed, left                    *data.Column // the actual ones
	aircraft, family, stand, runway *data.Column

	loc                       *time.Location
	home                      []string // the airport's codes, where there is no direction
	dueInBlock, landedInBlock bool
	clockReader
}

func findMovementColumns(table *data.Table, o MovementOptions) (*movementColumns, error) {
	c := &movementColumns{
		carrier:     table.Find("carrier", "op_unique_carrier", "op_carrier", "reporting_airline", "UniqueCarrier", "carrier_code", "airline"),
		operator:    table.Find("mainFlight"),
		origin:      table.Find(originNames...),
		destination: table.Find(destinationNames...),
		status:      table.Find(movementStatusNames...),
		cancelled:   table.Find("cancelled", "canceled", "is_cancelled", "is_canceled", "cancellation", "cnl", "cnx"),
		diverted:    table.Find("diverted", "is_diverted"),
		family:      table.Find("aircraftType.iataMain"),
		stand:       table.Find("stand", "gate", "parking_position"),
		runway:      table.Find("runway", "rwy"),
		loc:         o.Zone, clockReader: newClockReader(table),
	}
	var errs [5]error
	c.flight, errs[0] = table.Require("flight", movementFlightNames...)
	c.direction, errs[1] = table.Require("direction", "flightDirection", "arr_dep", "A/D")
	if table.Find("direction", "flightDirection", "arr_dep", "A/D") == nil && c.origin != nil && c.destination != nil {
		errs[1] = c.findHome(table, o)
	}
	errs[2] = c.findTimes(table)
	c.aircraft, errs[3] = table.Require("type", "aircraft_type", "aircraft", "aircraftType.iataSub", "typecode", "ac_type", "equipment")
	if c.aircraft == nil && o.DefaultType != "" {
		errs[3] = nil
	} else if missing := (*data.Error)(nil); c.aircraft == nil && errors.As(errs[3], &missing) {
		missing.Cause += "; or give all flights one type with `DefaultType`"
	}
	if o.Zone == nil && c.operator != nil {
		c.loc, errs[4] = time.LoadLocation("Europe/Amsterdam")
	}
	// Schiphol's schedule, like any timetable for passengers, gives the time at the stand.
	c.dueInBlock = o.InBlock || c.operator != nil || isInBlock(c.dueIn)
	c.landedInBlock = isInBlock(c.landed) || o.InBlock && c.landed != table.Find(landedNames[:3]...)
	return c, cmp.Or(errs[:]...)
}

// findTimes takes one column for all scheduled times, or else one for each direction.
func (c *movementColumns) findTimes(table *data.Table) error {
	c.date = table.Find("date", "scheduleDate", "flight_date", "fl_date")
	if c.date == nil {
		year, month := table.Find("year"), table.Find("month")
		c.date = table.Find("day", "day_of_month")
		if year != nil && month != nil {
			c.year, c.month = year, month
		}
	}
	due, err := table.Require("time", "scheduled", "scheduled_time", "scheduleDateTime", "scheduleTime")
	actual := table.Find("actual", "actual_time")
	if scheduled := table.Find("scheduled", "scheduled_time"); scheduled != nil && scheduled != due {
		due, actual = scheduled, cmp.Or(actual, due)
	}
	if due != nil {
		c.dueIn, c.dueOut = due, due
		c.landed, c.left = cmp.Or(table.Find(landedNames[0]), actual), cmp.Or(table.Find(leftNames[0]), actual)
		return err
	}
	c.landed, c.left = table.Find(landedNames...), table.Find(leftNames...)
	c.dueIn, c.dueOut = cmp.Or(table.Find(dueInNames...), c.landed), cmp.Or(table.Find(dueOutNames...), c.left)
	if c.dueIn == nil || c.dueOut == nil {
		return err
	}
	for _, actual := range []**data.Column{&c.landed, &c.left} {
		seen := *actual != nil && slices.Contains([]string{"firstseen", "lastseen"}, data.Key((*actual).Name))
		if (*actual == c.dueIn || *actual == c.dueOut) && !seen {
			*actual = nil
		}
	}
	return nil
}

func (c *movementColumns) isCodeshare(row int) bool {
	return !c.operator.Empty(row) && c.operator.Text(row) != c.flight.Text(row)
}

// operatorsFirst orders the rows with the codeshares last. A codeshare then
// stands in for its operator's flight only where that has no row.
func (c *movementColumns) operatorsFirst(rows int) []int {
	var operators, codeshares []int
	for row := range rows {
		if c.isCodeshare(row) {
			codeshares = append(codeshares, row)
		} else {
			operators = append(operators, row)
		}
	}
	return append(operators, codeshares...)
}

func optionalText(column *data.Column, row int) string {
	if column.Empty(row) {
		return ""
	}
	return column.Text(row)
}

// name is the operator's flight. A bare number gets its carrier's code in front.
func (c *movementColumns) name(row int) string {
	name := cmp.Or(optionalText(c.operator, row), c.flight.Text(row))
	if number := data.PlainName(name); c.carrier != nil && number != "" && strings.Trim(number, "0123456789") == "" {
		return optionalText(c.carrier, row) + number
	}
	return name
}

func (c *movementColumns) movement(row int, arrival bool) (m Movement, err error) {
	m = Movement{
		Flight: c.name(row), Arrival: arrival, Type: optionalText(c.aircraft, row), Family: optionalText(c.family, row),
		Stand: optionalText(c.stand, row), Runway: optionalText(c.runway, row),
	}
	if m.Flight == "" {
		return m, c.flight.Errorf(row, "the flight has no name")
	}
	if m.Scheduled, err = c.scheduledTime(row, arrival); err != nil {
		return m, err
	}
	actual := c.left
	if arrival {
		actual, m.ScheduledInBlock, m.ActualInBlock = c.landed, c.dueInBlock, c.landedInBlock
	}
	if !actual.Empty(row) {
		m.Actual, err = c.actualTime(actual, row, m.Scheduled)
	}
	return m, err
}

func movementDirection(column *data.Column, row int) (arrival bool, err error) {
	switch strings.ToLower(column.Text(row)) {
	case "a", "arr", "arrival", "in", "inbound", "landing":
		return true, nil
	case "d", "dep", "departure", "out", "outbound", "take-off", "takeoff":
		return false, nil
	}
	return false, column.Errorf(row, "%q is neither arrival (A) nor departure (D)", column.Text(row))
}

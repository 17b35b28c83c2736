package flights

import (
	"cmp"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // so that Schiphol's zone is known on any system

	"github.com/voltplan/voltplan/data"
)

// movementMaxSlip is the most by which an actual time may differ from the scheduled one.
const movementMaxSlip = 30 * 24 * time.Hour

var (
	// movementClock matches a time of day without a date.
	movementClock = regexp.MustCompile(`^\d{1,2}:\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])?$`)
	// movementNoDate is the date of a table that has only times of day.
	movementNoDate = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
)

// movementColumns reads the rows of a table of flights. Optional columns may be nil.
type movementColumns struct {
	flight, operator, direction, status, cancelled *data.Column
	date, scheduled                                *data.Column
	landed, left                                   *data.Column // the actual times
	aircraft, family, stand, runway                *data.Column
	loc                                            *time.Location
}

func findMovementColumns(table *data.Table, loc *time.Location) (*movementColumns, error) {
	c := &movementColumns{
		operator:  table.Find("mainFlight"),
		status:    table.Find("status", "flightStates", "publicFlightState.flightStates"),
		cancelled: table.Find("cancelled", "canceled"),
		date:      table.Find("date", "scheduleDate", "flight_date", "day"),
		family:    table.Find("aircraftType.iataMain"),
		stand:     table.Find("stand", "gate", "parking_position"),
		runway:    table.Find("runway"),
		loc:       loc,
	}
	var errs [5]error
	c.flight, errs[0] = table.Require("flight", "flightName", "callsign", "flight_number")
	c.direction, errs[1] = table.Require("direction", "flightDirection")
	c.scheduled, errs[2] = table.Require("time", "scheduled", "scheduled_time", "scheduleDateTime", "scheduleTime")
	c.aircraft, errs[3] = table.Require("type", "aircraft_type", "aircraft", "aircraftType.iataSub")
	actual := table.Find("actual", "actual_time")
	if scheduled := table.Find("scheduled", "scheduled_time"); scheduled != nil && scheduled != c.scheduled {
		c.scheduled, actual = scheduled, cmp.Or(actual, c.scheduled)
	}
	c.landed, c.left = cmp.Or(table.Find("actualLandingTime"), actual), cmp.Or(table.Find("actualOffBlockTime"), actual)
	if loc == nil && c.operator != nil {
		c.loc, errs[4] = time.LoadLocation("Europe/Amsterdam")
	}
	return c, cmp.Or(errs[:]...)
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

func (c *movementColumns) isCancelled(row int) bool {
	status := strings.ToUpper(c.status.Text(row))
	diverted := strings.Contains(status, "DIV") && c.landed.Empty(row)
	return affirms(c.cancelled, row) || strings.Contains(status, "CNX") || strings.Contains(status, "CANCEL") || diverted
}

func (c *movementColumns) movement(row int) (m Movement, err error) {
	text := func(column *data.Column) string {
		if column.Empty(row) {
			return ""
		}
		return column.Text(row)
	}
	m = Movement{
		Flight: cmp.Or(text(c.operator), c.flight.Text(row)),
		Type:   text(c.aircraft), Family: text(c.family), Stand: text(c.stand), Runway: text(c.runway),
	}
	if m.Flight == "" {
		return m, c.flight.Errorf(row, "the flight has no name")
	}
	if m.Arrival, err = movementDirection(c.direction, row); err != nil {
		return m, err
	}
	if m.Scheduled, err = c.time(c.scheduled, row); err != nil {
		return m, err
	}
	actual := c.left
	if m.Arrival {
		actual = c.landed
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

// actualTime takes a bare time of day on the date that is nearest to the schedule.
func (c *movementColumns) actualTime(column *data.Column, row int, scheduled time.Time) (time.Time, error) {
	t, err := c.time(column, row)
	if err != nil {
		return t, err
	}
	if movementClock.MatchString(column.Text(row)) {
		t = t.Add(scheduled.Sub(t).Round(24 * time.Hour))
	}
	if t.Sub(scheduled).Abs() > movementMaxSlip {
		return t, column.Errorf(row, "%s is more than 30 days from the scheduled %s", t.Format(time.DateTime), scheduled.Format(time.DateTime))
	}
	return t, nil
}

// time reads a date and time, or a time of day on the row's date.
func (c *movementColumns) time(column *data.Column, row int) (t time.Time, err error) {
	zone := cmp.Or(c.loc, time.UTC)
	if !movementClock.MatchString(column.Text(row)) {
		if t, err = column.Time(row, zone); err != nil {
			return t, err
		}
		if c.loc == nil {
			_, offset := t.Zone()
			c.loc = time.FixedZone("", offset)
		}
		return t.In(c.loc), nil
	}
	clock, err := column.Clock(row)
	t = movementNoDate
	if err == nil && c.date != nil {
		t, err = c.date.Time(row, zone)
	}
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, int(clock.Seconds()), 0, zone), err
}

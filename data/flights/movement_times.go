package flights

import (
	"cmp"
	"time"

	"github.com/voltplan/voltplan/data"
)

const (
	// movementMaxSlip is the most by which an actual time may differ from the scheduled one.
	movementMaxSlip = 30 * 24 * time.Hour
	// westward is the most by which a flight's clock can go back without passing midnight.
	westward = 3 * time.Hour
)

// movementNoDate is the date of a table that has only times of day.
var movementNoDate = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// scheduledTime reads when a movement is due. Where a row has both ends of its
// flight, its date is that of the departure.
func (c *movementColumns) scheduledTime(row int, arrival bool) (time.Time, error) {
	if !arrival {
		return c.time(c.dueOut, row)
	}
	t, err := c.time(c.dueIn, row)
	if err != nil || c.dueIn == c.dueOut || c.dueOut.Empty(row) || c.direction != nil {
		return t, err
	}
	in, isClock, _ := c.clockOf(c.dueIn, row)
	if out, outIsClock, err := c.clockOf(c.dueOut, row); err == nil && isClock && outIsClock && !in.dated && in.clock < out.clock-westward {
		t = t.AddDate(0, 0, 1)
	}
	return t, nil
}

// actualTime takes a bare time of day on the date that is nearest to the schedule.
func (c *movementColumns) actualTime(column *data.Column, row int, scheduled time.Time) (time.Time, error) {
	t, err := c.time(column, row)
	if err != nil {
		return t, err
	}
	if clock, isClock, _ := c.clockOf(column, row); isClock && !clock.dated {
		t = t.AddDate(0, 0, int(scheduled.Sub(t).Round(24*time.Hour)/(24*time.Hour)))
	}
	if t.Sub(scheduled).Abs() > movementMaxSlip {
		return t, column.Errorf(row, "%s is more than 30 days from the scheduled %s", t.Format(time.DateTime), scheduled.Format(time.DateTime))
	}
	return t, nil
}

// time reads a date and time, or a time of day on the row's date.
func (c *movementColumns) time(column *data.Column, row int) (time.Time, error) {
	zone := cmp.Or(c.loc, time.UTC)
	clock, isClock, err := c.clockOf(column, row)
	if err != nil {
		return time.Time{}, err
	}
	if !isClock {
		t, err := column.Time(row, zone)
		if err != nil {
			return t, err
		}
		if c.loc == nil {
			_, offset := t.Zone()
			c.loc = time.FixedZone("", offset)
		}
		return t.In(c.loc), nil
	}
	day, err := c.day(row, zone)
	written := zone
	if clock.utc {
		written = time.UTC
	}
	return time.Date(day.Year(), day.Month(), day.Day(), 0, 0, int(clock.clock.Seconds()), 0, written).In(zone), err
}

// day reads a row's date, from one column or from three.
func (c *movementColumns) day(row int, zone *time.Location) (time.Time, error) {
	if c.date == nil {
		return movementNoDate, nil
	}
	if c.year == nil {
		return c.date.Time(row, zone)
	}
	year, errYear := c.year.Int(row)
	month, errMonth := c.month.Int(row)
	day, errDay := c.date.Int(row)
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	err := cmp.Or(errYear, errMonth, errDay)
	if err == nil && (t.Day() != day || int(t.Month()) != month || year < 1900 || year > 2200) {
		err = c.date.Errorf(row, "year %d, month %d, day %d is no date", year, month, day)
	}
	return t, err
}

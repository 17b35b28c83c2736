package maintenance

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// maxCount bounds the slots or spares of one row.
const maxCount = 1_000_000

// IsCalendar tells a calendar from other tables by the names of its columns.
func IsCalendar(columns []string) bool {
	known := []string{"kind", "type", "date", "day", "when", "from", "start", "startdate", "until", "to", "end", "enddate", "count", "number", "quantity", "note", "notes", "comment", "comments"}
	for _, name := range slices.Concat(aircraftNames, batteryNames) {
		known = append(known, data.Key(name))
	}
	has := func(keys ...string) bool {
		return slices.ContainsFunc(columns, func(column string) bool { return slices.Contains(keys, data.Key(column)) })
	}
	return has("kind", "type") && has(known[2:8]...) && !slices.ContainsFunc(columns, func(column string) bool { return !slices.Contains(known, data.Key(column)) })
}

// calendarTable is a calendar's columns. Any but kind may be absent.
type calendarTable struct {
	*data.Table
	kind, day, date, until, count, aircraft, battery *data.Column
}

// Read adds the rows of a table to the calendar. Its kind column says what each
// row is, and so which of the other columns it needs:
//
//	slots        date, count     hangar slots
//	unavailable  date, aircraft  the aircraft cannot come in
//	spares       date, count     batteries delivered; with no date, in stock
//	pin          date, battery   replace it on that day
//
// For slots and unavailable the date may be weekdays (Sat, Mon-Fri) or blank for
// every day, and an until column makes it a span.
func (c *Calendar) Read(path string, options data.Options) (warnings []string, err error) {
	notices, err := c.ReadWithNotices(path, options)
	return notices.Messages(), err
}

// ReadWithNotices is [Calendar.Read] with a code and a subject for each warning.
func (c *Calendar) ReadWithNotices(path string, options data.Options) (notice.List, error) {
	table, err := data.ReadTable(path, options, "kind", "date", "until", "count", "aircraft", "battery")
	if err != nil {
		return nil, err
	}
	table.Spare("cell", "aircraft", "date") // they may be for the records
	t := calendarTable{
		Table: table, day: table.Find("date", "day", "when", "from", "start", "start_date"), until: table.Find("until", "to", "end", "end_date"),
		count: table.Find("count", "number", "quantity"), aircraft: table.Find(aircraftNames...), battery: table.Find(batteryNames...),
	}
	if t.kind, err = table.Require("kind", "type"); err != nil {
		return nil, err
	}
	if t.day == nil {
		return nil, table.Missing("date")
	}
	t.date = t.day.Derive(func(row int) string {
		if weekdays(t.day.Text(row)) != nil {
			return ""
		}
		return t.day.Text(row)
	})
	warnOfUnread(table, t.kind, t.day, t.until, t.count, t.aircraft, t.battery)
	if table.Len() == 0 {
		table.Notef("calendar-empty", "the calendar has no rows")
	}
	for row := range table.Len() {
		if err := c.readRow(t, row); err != nil {
			return nil, err
		}
	}
	return table.Notices(), nil
}

func (c *Calendar) readRow(t calendarTable, row int) error {
	when, err := t.when(row)
	if err != nil {
		return err
	}
	oneDay := len(when.Weekdays) == 0 && when.Until.Equal(when.From)
	switch kind := data.Key(t.kind.Text(row)); kind {
	case "slots", "slot":
		count, err := t.number(row)
		c.SlotRules = append(c.SlotRules, SlotRule{when, count})
		return err
	case "unavailable":
		name, err := t.name(t.aircraft, "aircraft", row)
		c.Closures = append(c.Closures, Closure{when, name})
		return err
	case "spares", "spare", "stock", "delivery":
		if !oneDay {
			return t.day.Errorf(row, "spares need one date, or none if they are in stock")
		}
		count, err := t.number(row)
		c.Deliveries = append(c.Deliveries, Delivery{when.From, count})
		return err
	case "pin":
		if !oneDay || when.From.IsZero() {
			return t.day.Errorf(row, "a pin needs one date")
		}
		name, err := t.name(t.battery, "battery", row)
		c.Pins = append(c.Pins, Pin{name, when.From})
		return err
	}
	return t.kind.Errorf(row, "%q is no kind of row: want slots, unavailable, spares or pin", t.kind.Text(row))
}

func (t calendarTable) when(row int) (w When, err error) {
	w.Weekdays = weekdays(t.day.Text(row))
	if w.Weekdays == nil && t.day.Text(row) != "" {
		if w.From, err = t.date.Time(row, time.UTC); err != nil {
			return w, err
		}
	}
	w.Until = w.From
	if t.until.Empty(row) {
		return w, nil
	}
	if w.Until, err = t.until.Time(row, time.UTC); err == nil && w.Until.Before(w.From) {
		err = t.until.Errorf(row, "the span ends before it begins")
	}
	return w, err
}

func (t calendarTable) number(row int) (int, error) {
	if t.count == nil {
		return 0, t.Missing("count")
	}
	count, err := t.count.Int(row)
	if err == nil && (count < 0 || count > maxCount) {
		err = t.count.Errorf(row, "the count is %d: want 0 to %d", count, maxCount)
	}
	return count, err
}

func (t calendarTable) name(column *data.Column, what string, row int) (string, error) {
	if column == nil {
		return "", t.Missing(what)
	}
	if column.Text(row) == "" {
		return "", column.Errorf(row, "this row needs the %s", what)
	}
	return column.Text(row), nil
}

var weekdaySpan = regexp.MustCompile(`^([a-z]{2,9})\.?(?:\s*(?:-|–| to )\s*([a-z]{2,9})\.?)?$`)

var weekdayWords = strings.NewReplacer("weekends", "sat-sun", "weekend", "sat-sun", "weekdays", "mon-fri", " and ", ",", "&", ",", "/", ",")

// weekdays reads "Sat", "Monday", "Mon-Fri", "weekend" or a list of such. For
// anything else it returns nil.
func weekdays(text string) (days []time.Weekday) {
	for item := range strings.SplitSeq(weekdayWords.Replace(strings.ToLower(text)), ",") {
		more := weekdayRun(strings.TrimSpace(item))
		if more == nil {
			return nil
		}
		days = append(days, more...)
	}
	return days
}

func weekdayRun(text string) []time.Weekday {
	match := weekdaySpan.FindStringSubmatch(text)
	if match == nil {
		return nil
	}
	week := []string{"sundays", "mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays"}
	find := func(name string) int {
		return slices.IndexFunc(week, func(day string) bool { return strings.HasPrefix(day, name) })
	}
	first, last := find(match[1]), find(match[1])
	if match[2] != "" {
		last = find(match[2])
	}
	if first < 0 || last < 0 {
		return nil
	}
	var days []time.Weekday
	for i := range (last-first+len(week))%len(week) + 1 {
		days = append(days, time.Weekday((first+i)%len(week)))
	}
	return days
}

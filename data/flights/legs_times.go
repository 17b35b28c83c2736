package flights

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// The names of the columns of times. Those that do not say which kind they are
// count as actual only beside scheduled ones.
var (
	legScheduledOut = withUTCNames("std", "crs_dep_time", "sched_dep_time", "scheduled_departure", "scheduled_departure_time", "sobt")
	legScheduledIn  = withUTCNames("sta", "crs_arr_time", "sched_arr_time", "scheduled_arrival", "scheduled_arrival_time", "sibt")
	legPlainOut     = withUTCNames("departure_time", "dep_time", "start_time", "dep")
	legPlainIn      = withUTCNames("arrival_time", "arr_time", "end_time", "arr")
	legActualOut    = withUTCNames("atd", "actual_departure", "actual_departure_time", "off_block", "aobt")
	legActualIn     = withUTCNames("ata", "actual_arrival", "actual_arrival_time", "on_block", "aibt")

	legDepartureColumns = slices.Concat([]string{"departure"}, legScheduledOut, []string{"departure_utc", "departure_local"}, legPlainOut, legActualOut)
	legArrivalColumns   = slices.Concat([]string{"arrival"}, legScheduledIn, []string{"arrival_utc", "arrival_local"}, legPlainIn, legActualIn)
)

// The kinds of times, as [Timetable] names them.
const (
	scheduledTimes = "scheduled"
	actualTimes    = "actual"
)

func withUTCNames(names ...string) []string {
	for _, name := range names {
		names = append(names, name+"_utc", name+"_local")
	}
	return names
}

// legTimes are the two columns of one kind of times.
type legTimes struct {
	departure, arrival *data.Column
	kind               string // empty where the table has no other
}

// stamp is a time as a file gives it.
type stamp struct {
	time.Time      // without an offset, the clock's reading as if in UTC
	hasOffset bool // so that Time is the moment itself
	clockOnly bool // the date is that of the row, and may be a day out
}

// ownColumn finds a column by the file's own names, whatever the options map.
func ownColumn(table *data.Table, names ...string) *data.Column {
	for _, name := range names {
		if column := table.Named(name); column != nil {
			return column
		}
	}
	return nil
}

func isOneOf(column *data.Column, names ...string) bool {
	return column != nil && slices.ContainsFunc(names, func(name string) bool { return data.Key(name) == data.Key(column.Name) })
}

// findTimes prefers scheduled times, and keeps the other kind beside those that are used.
func (r *legReader) findTimes() error {
	t := r.table
	var errs [2]error
	r.used.departure, errs[0] = t.Require(legDepartureColumns[0], legDepartureColumns[1:]...)
	r.used.arrival, errs[1] = t.Require(legArrivalColumns[0], legArrivalColumns[1:]...)
	scheduled := legTimes{ownColumn(t, legScheduledOut...), ownColumn(t, legScheduledIn...), scheduledTimes}
	actual := legTimes{ownColumn(t, legActualOut...), ownColumn(t, legActualIn...), actualTimes}
	if scheduled.departure != nil && actual.departure == nil {
		actual.departure, actual.arrival = ownColumn(t, legPlainOut...), ownColumn(t, legPlainIn...)
	}
	switch {
	case scheduled.departure != nil && scheduled.departure != r.used.departure:
		r.used.kind, r.other = actualTimes, scheduled
	case actual.departure != nil && actual.departure != r.used.departure:
		r.used.kind, r.other = scheduledTimes, actual
	}
	return cmp.Or(errs[:]...)
}

// findDates finds the date in one column or three, and settles the order of day and
// month where the file fixes it: by its own dates, or by being one of the BTS's.
func (r *legReader) findDates() {
	t := r.table
	r.date = t.Find(legDateColumns...)
	if year, month, day := t.Find("year"), t.Find("month"), t.Find("day", "day_of_month"); r.date == nil && year != nil && month != nil && day != nil {
		r.date = day.Derive(func(row int) string {
			return data.PlainName(year.Text(row)) + "-" + data.PlainName(month.Text(row)) + "-" + data.PlainName(day.Text(row))
		})
	}
	order := ownOrder(t, strings.ToLower(r.options.DateOrder), r.date, r.used.departure, r.used.arrival)
	if order == "" && isOneOf(r.date, "fl_date", "flight_date") && ownColumn(t, "crs_dep_time", "op_unique_carrier", "op_carrier", "reporting_airline") != nil {
		order = "mdy"
	}
	for _, column := range []**data.Column{&r.date, &r.used.departure, &r.used.arrival, &r.other.departure, &r.other.arrival} {
		*column = spelledOut(*column, order)
	}
}

// stamps reads a row's two times of one kind.
func (r *legReader) stamps(times legTimes, row int) (leaves, lands stamp, err error) {
	if leaves, err = r.stamp(times.departure, row, time.Time{}); err != nil {
		return leaves, lands, err
	}
	if leaves.clockOnly && times.kind != scheduledTimes {
		leaves.Time = r.slipped(leaves, times, row)
	}
	lands, err = r.stamp(times.arrival, row, leaves.Time)
	return leaves, lands, err
}

// slipped moves an actual time of day to its true date. The row's date is that of
// the schedule, from which a departure may slip past midnight, either way.
func (r *legReader) slipped(leaves stamp, times legTimes, row int) time.Time {
	const day, mostEarly = 24 * time.Hour, 4 * time.Hour
	var delay time.Duration
	if !blank(r.delay, row) && (times.kind == actualTimes || isOneOf(times.departure, slices.Concat(legActualOut, []string{"dep_time"})...)) {
		if minutes, err := r.delay.Float(row); err == nil { // one that cannot be read tells nothing
			delay = time.Duration(minutes * float64(time.Minute))
		}
	}
	if times.kind == actualTimes {
		scheduled := r.other.departure
		if r.used.kind == scheduledTimes {
			scheduled = r.used.departure
		}
		if due, err := r.stamp(scheduled, row, time.Time{}); err == nil {
			return leaves.Add(due.Add(cmp.Or(delay, day/2-mostEarly)).Sub(leaves.Time).Round(day))
		}
	}
	if delay == 0 {
		return leaves.Time
	}
	return leaves.Add(leaves.Add(-time.Second).Truncate(day).Sub(leaves.Add(-delay).Truncate(day)))
}

// clockOffset matches a time of day with an offset from UTC, as in 06:00+02:00.
var clockOffset = regexp.MustCompile(`^\d\d?:\d\d(:\d\d)? ?[+-]\d\d:?\d\d$`)

// stamp reads a date and time, or a time of day on the row's date. Where the table
// has no dates, that of another time will do, unless it is zero.
func (r *legReader) stamp(column *data.Column, row int, date time.Time) (stamp, error) {
	text := column.Text(row)
	var clock timeOfDay
	var err error
	withOffset := clockOffset.MatchString(text)
	if clock.clock, err = column.Clock(row); err != nil && !withOffset {
		var isClock bool
		if clock, isClock, err = r.clockOf(column, row); err != nil {
			return stamp{}, err
		}
		if !isClock {
			return readStamp(column, row)
		}
	}
	switch {
	case r.date != nil:
		if date, err = r.date.Time(row, time.UTC); err != nil {
			return stamp{}, err
		}
	case date.IsZero():
		return stamp{}, column.Errorf(row, "%q has no date, and there is no date column; add one, with any date for a single day, or name it with `Columns` date=NAME", text)
	}
	if withOffset {
		moment, ok := data.ParseTime(date.Format(time.DateOnly)+" "+text, "")
		if !ok {
			return stamp{}, column.Errorf(row, "%q is not a time of day such as 14:30+02:00", text)
		}
		return stamp{moment, true, true}, nil
	}
	year, month, day := date.Date()
	return stamp{time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Add(clock.clock), clock.utc, !clock.dated}, nil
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

// otherLegs are some legs at the file's other times. A leg without sound ones keeps its own.
func (r *legReader) otherLegs(rows []legRow) []Leg {
	if r.other.departure == nil || r.other.arrival == nil {
		return nil
	}
	zone := r.zone
	if r.options.TimeZone == "" && strings.HasSuffix(data.Key(r.other.departure.Name), "utc") {
		zone = time.UTC
	} else if r.options.TimeZone == "" && strings.HasSuffix(data.Key(r.other.departure.Name), "local") {
		zone = nil
	}
	var legs []Leg
	missing := 0
	for _, leg := range rows {
		other := leg
		var err error
		if other.leaves, other.lands, err = r.stamps(r.other, leg.row); err == nil {
			other.place(zone)
		}
		if lasts := other.Arrival.Sub(other.Departure); err != nil || lasts <= 0 || lasts > longestLeg {
			other = leg
			missing++
		}
		legs = append(legs, other.Leg)
	}
	if missing == len(rows) {
		return nil
	}
	if missing > 0 {
		r.notices.Aboutf("other-times-missing", r.table.File, "%d of %d legs have no sound %s times, and keep their %s ones there", missing, len(rows), r.other.kind, r.used.kind)
	}
	slices.SortStableFunc(legs, func(a, b Leg) int { return a.Departure.Compare(b.Departure) })
	return legs
}

package maintenance

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
)

// Calendar is what the hangar and the store can do, and when.
type Calendar struct {
	// Slots is the replacements a day where no rule says otherwise.
	Slots     int
	SlotRules []SlotRule
	Closures  []Closure
	// Deliveries are the spare batteries. With none listed, there are always enough.
	Deliveries []Delivery
	Pins       []Pin
	// Done has the date of each job that has been done, and so has used a slot.
	Done []time.Time
}

// When is a set of days: the weekdays, the dates From to Until, or both.
// Leave out what does not limit it.
type When struct {
	Weekdays    []time.Weekday
	From, Until time.Time
}

// SlotRule sets the slots of some days. Where rules overlap, dates win over
// weekdays, and the shorter span over the longer.
type SlotRule struct {
	When
	Slots int
}

// Closure says that an aircraft cannot come in.
type Closure struct {
	When
	Aircraft string
}

// Delivery is spare batteries that can be used from a date on. Those with no
// date are in stock.
type Delivery struct {
	Date  time.Time
	Count int
}

// Pin fixes a battery's replacement to a date.
type Pin struct {
	Asset string
	Date  time.Time
}

// midnight is the date that t shows, as the start of that day in UTC, in which
// every day is equally long.
func midnight(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
}

// daysBetween counts the days from one date to another.
func daysBetween(from, to time.Time) int {
	const secondsPerDay = 24 * 60 * 60
	return int((midnight(to).Unix() - midnight(from).Unix()) / secondsPerDay)
}

func (w When) covers(date time.Time) bool {
	return (len(w.Weekdays) == 0 || slices.Contains(w.Weekdays, date.Weekday())) &&
		(w.From.IsZero() || daysBetween(w.From, date) >= 0) &&
		(w.Until.IsZero() || daysBetween(date, w.Until) >= 0)
}

// breadth ranks rules from the most to the least specific.
func (w When) breadth() int {
	const openSpan, anyWeekday = 1 << 24, 7 // in days
	days := daysBetween(w.From, w.Until)
	switch {
	case w.From.IsZero() && w.Until.IsZero():
		days = 2 * openSpan
	case w.From.IsZero() || w.Until.IsZero():
		days = openSpan
	}
	return days*anyWeekday + cmp.Or(len(w.Weekdays), anyWeekday)
}

// slotsOn returns a date's slots. It is not settled if equally specific rules differ.
func (c Calendar) slotsOn(date time.Time) (slots int, settled bool) {
	slots, settled = c.Slots, true
	narrowest := -1
	for _, rule := range c.SlotRules {
		switch breadth := rule.breadth(); {
		case !rule.covers(date):
		case narrowest < 0 || breadth < narrowest:
			slots, settled, narrowest = rule.Slots, true, breadth
		case breadth == narrowest && rule.Slots != slots:
			settled = false
		}
	}
	return slots, settled
}

// free is what the jobs that are done leave of a date's slots. Its pins keep theirs.
func (c Calendar) free(date time.Time, slots int) int {
	done, pinned := 0, 0
	for _, job := range c.Done {
		if daysBetween(job, date) == 0 {
			done++
		}
	}
	for _, pin := range c.Pins {
		if daysBetween(pin.Date, date) == 0 {
			pinned++
		}
	}
	return max(slots-done, min(slots, pinned))
}

// deliveriesFrom counts the spares that arrive on each of some days, the first
// including all before it. It is nil if the supply is unlimited.
func (c Calendar) deliveriesFrom(start time.Time, days int) []int {
	if len(c.Deliveries) == 0 {
		return nil
	}
	counts := make([]int, days)
	for _, delivery := range c.Deliveries {
		if day := max(daysBetween(start, delivery.Date), 0); day < days {
			counts[day] += delivery.Count
		}
	}
	return counts
}

// warnOfWeekend tells of a calendar that lists the working days, as if that closed the others.
func (c Calendar) warnOfWeekend() (notices notice.List) {
	var listed [7]bool
	for _, rule := range c.SlotRules {
		for day := range listed {
			listed[day] = listed[day] || rule.From.IsZero() && (rule.Weekdays == nil || slices.Contains(rule.Weekdays, time.Weekday(day)))
		}
	}
	if c.Slots > 0 && !slices.Contains(listed[time.Monday:time.Saturday], false) && !listed[time.Sunday] {
		open := "the weekend"
		if listed[time.Saturday] {
			open = "Sunday"
		}
		notices.Addf("weekend-open", "", "the calendar gives the slots of the working days, but %s is still open, with %d a day: close it with `Slots` 0, or give it a row", open, c.Slots)
	}
	return notices
}

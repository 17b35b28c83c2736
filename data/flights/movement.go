package flights

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// movementDaySpan is the longest spread of scheduled times that counts as one day.
const movementDaySpan = 26 * time.Hour

// Movement is one landing or one departure at an airport.
type Movement struct {
	Flight  string
	Arrival bool
	// Scheduled and Actual are times of landing, or of leaving the stand.
	// Actual is zero where it is not known.
	Scheduled, Actual time.Time
	Type              string // ICAO or IATA code of the aircraft
	Family            string // a broader code, for where Type is unknown
	Stand             string // or gate; may be empty
	Runway            string // may be empty
	// These say that an arrival's time is that of reaching its stand, not of landing.
	ScheduledInBlock, ActualInBlock bool
}

// Time is the actual time where it is known, else the scheduled one.
func (m Movement) Time() time.Time {
	if m.Actual.IsZero() {
		return m.Scheduled
	}
	return m.Actual
}

// movementID is what two rows of one movement have in common.
type movementID struct {
	flight    string
	arrival   bool
	scheduled int64
}

func (m Movement) id() movementID { return movementID{m.Flight, m.Arrival, m.Scheduled.Unix()} }

func movementOrder(a, b Movement) int {
	return cmp.Or(a.Scheduled.Compare(b.Scheduled), strings.Compare(a.Flight, b.Flight))
}

// Movements is the content of a table of flights. Each of its rows is in List,
// or is counted as dropped.
type Movements struct {
	List       []Movement // by scheduled time
	Codeshares int        // rows that list a movement under another airline's number
	Duplicates int        // rows that repeat an earlier one
	Cancelled  []string   // flights that were cancelled or diverted
	Elsewhere  int        // rows of flights between other airports
	Simulated  bool       // the file says so, in a column of that name
	Warnings   []string
	Notices    notice.List // the warnings, with their codes
}

// Join adds another table's movements. Those that both have count as duplicates.
func (m *Movements) Join(other *Movements) {
	known := map[movementID]bool{}
	for _, movement := range m.List {
		known[movement.id()] = true
	}
	for _, movement := range other.List {
		if known[movement.id()] {
			m.Duplicates++
		} else {
			m.List = append(m.List, movement)
		}
	}
	slices.SortStableFunc(m.List, movementOrder)
	m.Codeshares, m.Duplicates, m.Simulated = m.Codeshares+other.Codeshares, m.Duplicates+other.Duplicates, m.Simulated || other.Simulated
	m.Cancelled, m.Elsewhere = append(m.Cancelled, other.Cancelled...), m.Elsewhere+other.Elsewhere
	m.Warnings, m.Notices = append(m.Warnings, other.Warnings...), append(m.Notices, other.Notices...)
}

func movementsSimulated(table *data.Table) bool {
	return table.Len() > 0 && affirms(table.Find("simulated"), 0)
}

// affirms tells whether an optional column says yes. Any other text is no such claim.
func affirms(column *data.Column, row int) (yes bool) {
	if !column.Empty(row) {
		yes, _ = column.Bool(row)
	}
	return yes
}

// MovementDays splits movements by their scheduled date. Those that all fit in
// 26 hours stay one day, so that a day may run past midnight, unless a flight
// comes round again on the second date.
func MovementDays(movements []Movement) [][]Movement {
	if len(movements) == 0 {
		return nil
	}
	sorted := slices.Clone(movements)
	slices.SortStableFunc(sorted, movementOrder)
	if sorted[len(sorted)-1].Scheduled.Sub(sorted[0].Scheduled) <= movementDaySpan && !recurs(sorted) {
		return [][]Movement{sorted}
	}
	var days [][]Movement
	for i, m := range sorted {
		if i == 0 || m.Scheduled.Format(time.DateOnly) != sorted[i-1].Scheduled.Format(time.DateOnly) {
			days = append(days, nil)
		}
		days[len(days)-1] = append(days[len(days)-1], m)
	}
	return days
}

// JoinSmallHours joins each of [MovementDays] that has only flights just after midnight
// to the day before. They are the end of that day, and would count as a very quiet one.
func JoinSmallHours(days [][]Movement) (joined [][]Movement) {
	const smallHours = 2
	for i, day := range days {
		last := day[len(day)-1].Scheduled
		if i > 0 && last.Hour() < smallHours && last.AddDate(0, 0, -1).Format(time.DateOnly) == days[i-1][0].Scheduled.Format(time.DateOnly) && len(day) < len(days[i-1])/2 {
			joined[len(joined)-1] = slices.Concat(joined[len(joined)-1], day)
		} else {
			joined = append(joined, day)
		}
	}
	return joined
}

// recurs tells whether a flight is scheduled on two dates.
func recurs(movements []Movement) bool {
	type flight struct {
		name    string
		arrival bool
	}
	days := map[flight]int{}
	for _, m := range movements {
		if day, seen := days[flight{m.Flight, m.Arrival}]; seen && day != m.Scheduled.Day() {
			return true
		}
		days[flight{m.Flight, m.Arrival}] = m.Scheduled.Day()
	}
	return false
}

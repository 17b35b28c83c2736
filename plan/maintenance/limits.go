package maintenance

import (
	"fmt"
	"math"
	"sort"
	"time"

	"github.com/voltplan/voltplan/models/life"
)

// Limits are a maker's, which no plan passes. Each is zero where there is none.
type Limits struct {
	MaxCycles int
	MaxHours  float64
	// Expiry is the day by which the battery must be out.
	Expiry time.Time
}

// Deadline is the first day on which a battery may not fly, with day 1 the
// plan's start. A replacement on that day is in time.
type Deadline struct {
	Day int
	// Reason is such as "its limit of 400 cycles". It is empty for no deadline.
	Reason string
	// byRisk says that it is the operator's own, which a test may put off.
	byRisk bool
}

// Passed tells whether the battery may not even fly on the day before the start.
func (d Deadline) Passed() bool { return d.Reason != "" && d.Day < 1 }

// furthestDeadline, in days, keeps that of a parked battery a number.
const furthestDeadline = 100 * life.MaxWindow

// deadline is the earliest that the battery's limits and the request's risk set.
func (r Request) deadline(s Standing) (first Deadline) {
	limit := func(days float64, byRisk bool, format string, args ...any) {
		const rounding = 1e-9
		if day := int(math.Floor(min(days+rounding, furthestDeadline))); first.Reason == "" || day < first.Day {
			first = Deadline{max(day, 0), fmt.Sprintf(format, args...), byRisk}
		}
	}
	if s.MaxCycles > 0 {
		limit((float64(s.MaxCycles-s.Cycles)-s.flown())/s.MissionsPerDay, false, "its limit of %d cycles", s.MaxCycles)
	}
	if s.MaxHours > 0 {
		limit(((s.MaxHours-s.Hours)/s.hoursPerMission()-s.flown())/s.MissionsPerDay, false, "its limit of %g hours", s.MaxHours)
	}
	if !s.Expiry.IsZero() {
		limit(float64(daysBetween(r.Start, s.Expiry)+1), false, "its expiry on %s", s.Expiry.Format(time.DateOnly))
	}
	if r.MaxRisk > 0 && s.Left.Known() {
		safeDays := sort.Search(furthestDeadline, func(day int) bool { return s.Left.Below(float64(day+1)*s.MissionsPerDay) > r.MaxRisk })
		limit(float64(safeDays), true, "the risk limit of %.3g%%", 100*r.MaxRisk)
	}
	return first
}

// hoursPerMission is that which is given, or else its mean so far, or else one.
func (a Asset) hoursPerMission() float64 {
	switch {
	case a.HoursPerMission > 0:
		return a.HoursPerMission
	case a.Hours > 0 && a.Cycles > 0:
		return a.Hours / float64(a.Cycles)
	}
	return 1
}

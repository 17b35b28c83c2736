package maintenance

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/models/life"
)

// doubtKept is the share of a forecast's spread that is left after a test some
// days on. The spread is taken to be in proportion to the life that the forecast
// had ahead of it, and a day. All are in days.
func doubtKept(left, sinceLastTest, until float64) float64 {
	return (max(left-until, 0) + 1) / (left + sinceLastTest + 1)
}

// doubtAtLastTest is the share of a forecast's spread that is left if the battery
// goes on being tested until its last few days.
func doubtAtLastTest(left float64) float64 {
	const lastDays = 3
	return doubtKept(left, 0, max(left-lastDays, 0))
}

// nextTest says when to test a battery, in days from now, and whether a test is
// worth its cost at all. It is if testing on, from the eve of the replacement,
// would save more in risk and in life thrown away. The day is then that on which the cost and
// the risk run until then buy the most sharpening.
func nextTest(s life.Stakes, left life.Distribution, sinceCycles, serviceLife, cost float64) (day int, worth bool) {
	mean, since := left.Mean()/s.PerDay, sinceCycles/s.PerDay
	failure := s.Failure - s.Replacement
	risk := func(day int) float64 { return failure * s.FailsBefore(left, day) }
	dayOfLife := s.Replacement / max(serviceLife/s.PerDay, 1)
	due, least, ahead := 1, math.Inf(1), s.Outlook(left)
	lastPart := mean - (ahead.Early + 1 - ahead.Failed) // of a day, which only a test can save
	for ; ahead.Number <= furthestDeadline && failure*ahead.Failed < least && mean > 0; ahead.Next() {
		if untested := failure*ahead.Failed + dayOfLife*(ahead.Early+lastPart); untested < least {
			due, least = ahead.Number, untested
		}
	}
	eve := due - 1
	if sinceCycles == 0 { // it has just been tested
		eve = max(eve, 1)
	}
	if math.IsInf(least, 1) || (least-risk(eve))*(1-doubtAtLastTest(mean)) <= cost {
		return 0, false
	}
	best := math.Inf(1)
	for next := range eve + 1 {
		sharpening := -math.Log(doubtKept(mean, since, float64(next)))
		if price := (cost + risk(next) - risk(0)) / sharpening; sharpening > 0 && price <= best {
			day, best = next, price
		}
	}
	return day, true
}

const worthItsCost = "it is likely to save more than it costs"

// testWanted is the day on which the battery should be tested, or 0, and why.
func (r Request) testWanted(s Standing, t Terms) (day int, reason string) {
	if s.Retest != "" {
		return 1, s.Retest
	}
	if s.lastTestDoubted() && !s.Grounded {
		return 1, "its last test is not trusted"
	}
	if r.TestCost == nil || s.Grounded || s.Parked() || !s.Left.Known() || s.Left.IsPoint() {
		return 0, ""
	}
	left, since := s.Left, s.flown()+float64(s.Cycles)
	if s.Deadline.Day > 0 && !s.Deadline.byRisk {
		left = left.Capped(float64(s.Deadline.Day) * s.MissionsPerDay)
		if low, high := left.Interval90(); low == high {
			return 0, "" // its limit comes first, whatever a test would show
		}
	}
	if readings := s.Path.Readings; len(readings) > 0 {
		since -= float64(readings[len(readings)-1].Cycle)
	}
	day, worth := nextTest(t.stakesOf(s.basis()), left, since, t.ServiceLife, *r.TestCost)
	if !worth || day > t.Stakes.Window {
		return 0, ""
	}
	return max(day, 1), worthItsCost
}

// bookTests gives each wanted test the nearest day on which its aircraft can
// come in, an earlier one first. A test takes no slot. One that is booked for its
// worth lowers the price of the days after it.
func (s *Schedule) bookTests(r Request, assets []priced) (err error) {
	for i, p := range assets {
		e := &s.Entries[i]
		wanted, reason := r.testWanted(p.Standing, *s.Terms)
		if wanted == 0 {
			continue
		}
		for day := 1; day <= len(s.Slots) && (day <= wanted || e.Test == 0); day++ {
			if !slices.Contains(e.Closed, day) {
				e.Test, e.TestReason = day, reason
			}
		}
		if reason == worthItsCost {
			e.Basis.Test = e.Test
			if e.Costs, err = s.Terms.price(*e.Basis); err != nil {
				return err
			}
		}
	}
	return nil
}

// dropLateTests drops those of batteries that are out by then.
func (s *Schedule) dropLateTests() {
	for i := range s.Entries {
		if e := &s.Entries[i]; e.Day != Postponed && e.Test > e.Day {
			e.Test, e.TestReason = 0, ""
		}
	}
}

// Tests returns the jobs that have a test, by its day.
func (s *Schedule) Tests() []Job {
	tests := s.Where(func(j Job) bool { return j.Test != 0 })
	slices.SortStableFunc(tests, func(a, b Job) int { return a.Test - b.Test })
	return tests
}

package maintenance

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/notice"
)

// Standing is a battery on the morning before a plan's start.
type Standing struct {
	// Asset is the battery as of its last data.
	Asset
	// MissionsPerDay are those that it is given, or else those of its dates, or
	// else the usual number.
	MissionsPerDay float64
	// StaleDays have passed since its last data, and count as flown.
	StaleDays int
	// Left is the life that it has after those, where that is known.
	Left life.Distribution
	// Grounded says that it must not be flown: it is Spent, by measurement, or
	// Suspect, or past its Deadline, or more likely than not to have reached end of
	// life since its last test.
	Grounded bool
	Deadline Deadline
	// LimitDate is the day of the Deadline, or zero if that is past or out of sight.
	LimitDate time.Time
	// Retest says why a test is wanted, where one could clear it.
	Retest string

	likelyEnded bool
}

// Standings ages the request's assets to the morning before its start, just as
// [Plan] does. The notices say whose data is old.
func (r Request) Standings() (standings []Standing, notices notice.List) {
	for _, asset := range r.Assets {
		standings = append(standings, r.standing(asset))
	}
	return standings, r.warnOfDates(standings)
}

func (r Request) standing(asset Asset) Standing {
	s := Standing{Asset: asset, MissionsPerDay: cmp.Or(asset.pace(), r.Stakes.PerDay)}
	if !s.Place.Off() {
		s.Aircraft = cmp.Or(s.Aircraft, s.Condition.Asset)
	}
	if !s.LastSeen.IsZero() && !s.Place.Off() {
		s.StaleDays = max(daysBetween(s.LastSeen, r.Start)-1, 0)
	}
	if !s.Spent && s.Suspect == "" {
		s.Suspect = cmp.Or(outvotedEnd(s.Path), misplacedEnd(s.Path), unreadable(s.Path))
	}
	s.Left = s.Life.After(s.flown())
	left := s.Left
	if !left.Known() { // costs say nothing of a long silence, but age does
		left = r.NewLife.Surviving(float64(s.Cycles)).After(s.flown())
	}
	s.likelyEnded, s.Deadline = left.Quantile(0.5) == 0 && (s.Left.Known() || s.flown() > 0), r.deadline(s)
	if day := s.Deadline.Day; day > 0 && day < furthestDeadline && !s.Place.Off() {
		s.LimitDate = midnight(r.Start).AddDate(0, 0, day-1)
	}
	s.Grounded = s.Spent || s.Suspect != "" || s.likelyEnded || s.Deadline.Passed()
	if s.Grounded && !s.beyondTest() {
		s.Retest = s.Why()
	}
	return s
}

// Barred tells whether the battery may not make the first flight of the start day.
func (s Standing) Barred() bool { return s.Grounded || s.Deadline.Day == 1 && !s.Place.Off() }

// beyondTest tells whether the battery is grounded whatever a test would show.
func (s Standing) beyondTest() bool {
	return s.Spent && !s.fellSuddenly() || s.Deadline.Passed() && !s.Deadline.byRisk || s.Landing.MarginV() <= 0
}

// fellSuddenly tells whether only the last test is past the limit, and may be a slip.
func (s Standing) fellSuddenly() bool {
	sound := soundOf(s.Path.Readings)
	return FellSuddenly(sound) && sound[len(sound)-2].Health > s.Path.Limit
}

// sparseCycles is the gap beyond which readings are tests, and not those of every flight.
const sparseCycles = 8

// outvotedEnd tells of a last test past the limit that is pooled with a better one
// just before it. Only among the readings of every flight can that be called noise.
func outvotedEnd(path life.HealthPath) string {
	const run = 5
	all, last := path.Readings, len(path.Readings)-1
	if last < 0 || !(all[last].Health <= path.Limit) || last >= run && all[last].Cycle-all[last-run].Cycle <= run*sparseCycles {
		return ""
	}
	return fmt.Sprintf("its last test reads %.0f%%", 100*all[last].Health)
}

// misplacedEnd tells of a test past the limit that a slip in its counter has put
// before sound ones, though its date is after theirs.
func misplacedEnd(path life.HealthPath) string {
	sound := soundOf(path.Readings)
	if len(sound) == 0 || sound[len(sound)-1].Date.IsZero() {
		return ""
	}
	newest := slices.MaxFunc(sound, func(a, b life.HealthReading) int { return a.Date.Compare(b.Date) })
	for _, r := range path.Readings {
		if r.Health <= path.Limit && r.Date.After(newest.Date) && r.Cycle < sound[len(sound)-1].Cycle {
			return fmt.Sprintf("its test of %s, entered at cycle %d, reads %.0f%%", r.Date.Format("2 Jan"), r.Cycle, 100*r.Health)
		}
	}
	return ""
}

// unreadable tells of a last test that can only be in another unit, and so may say anything.
func unreadable(path life.HealthPath) string {
	const mostHealth = 2
	if last := len(path.Readings) - 1; last >= 0 && path.Readings[last].Health > mostHealth {
		return "its last test is in another unit, or has lost its decimal point"
	}
	return ""
}

// lastTestDoubted tells whether the latest news of the battery was set aside. One
// stray reading among those of every flight is no such news.
func (s Standing) lastTestDoubted() bool {
	all, sound := s.Path.Readings, soundOf(s.Path.Readings)
	return len(sound) > 0 && all[len(all)-1].Cycle-sound[len(sound)-1].Cycle > sparseCycles
}

func soundOf(readings []life.HealthReading) []life.HealthReading {
	return slices.DeleteFunc(slices.Clone(readings), func(r life.HealthReading) bool { return r.Doubted })
}

// FellSuddenly tells whether the last sound one of some sparse tests lies so far
// below the path of the others that it may be a slip.
func FellSuddenly(readings []life.HealthReading) bool {
	const leastFall, leastSpeedUp = 0.03, 3
	sound := soundOf(readings)
	if len(sound) < 3 {
		return false
	}
	earlier, before, last := sound[max(len(sound)-4, 0)], sound[len(sound)-2], sound[len(sound)-1]
	usual := (earlier.Health - before.Health) / float64(before.Cycle-earlier.Cycle) * float64(last.Cycle-before.Cycle)
	return last.Cycle-before.Cycle > sparseCycles && before.Health-last.Health > max(leastFall, leastSpeedUp*usual)
}

// Why says in a few words why the battery is grounded. It is empty if it is not.
func (s Standing) Why() string {
	switch {
	case s.Deadline.Passed() && !s.Deadline.byRisk:
		return "at " + s.Deadline.Reason
	case s.Spent && s.fellSuddenly():
		return "past end of life, by one test that fell suddenly"
	case s.Spent:
		return "past end of life"
	case s.Suspect != "":
		return s.Suspect
	case s.likelyEnded:
		return "probably past end of life"
	case s.Grounded:
		return "at " + s.Deadline.Reason
	}
	return ""
}

// flown is the missions since the last data.
func (s Standing) flown() float64 { return float64(s.StaleDays) * s.MissionsPerDay }

// DataAge says in words how old the battery's data is. It is empty without a date.
func (s Standing) DataAge() string {
	const daysInMonth, daysInYear = 30.44, 365.25
	switch days := float64(s.StaleDays); {
	case s.LastSeen.IsZero():
		return ""
	case s.StaleDays == 1:
		return "1 day"
	case days < 2*daysInMonth:
		return fmt.Sprintf("%d days", s.StaleDays)
	case days < 2*daysInYear:
		return fmt.Sprintf("%.0f months", days/daysInMonth)
	default:
		return fmt.Sprintf("%.0f years", days/daysInYear)
	}
}

// warnOfDates names the batteries whose data is old, or of the future. A long
// silence gets a warning for each aircraft, up to a few.
func (r Request) warnOfDates(standings []Standing) (notices notice.List) {
	const longSilenceDays, mostAircraft = 30, 3
	var stale, future, told []string
	var lastStale string
	for _, s := range standings {
		silence := fmt.Sprint(s.Aircraft, s.StaleDays)
		switch {
		case !s.LastSeen.IsZero() && daysBetween(r.Start, s.LastSeen) > 0:
			future = append(future, s.Condition.Asset)
		case s.StaleDays == 0 || s.Spent || s.Parked() || slices.Contains(told, silence):
		case s.StaleDays >= longSilenceDays && len(told) < mostAircraft:
			told = append(told, silence)
			notices.Addf("data-very-old", s.Aircraft, "%s", s.longSilence())
		default:
			stale, lastStale = append(stale, fmt.Sprintf("%s (%d d)", s.Condition.Asset, s.StaleDays)), s.Condition.Asset
		}
	}
	aged := naming("data-old", "the data of these batteries is some days old, and they are aged by the missions flown since", stale)
	if len(stale) == 1 {
		aged[0].Subject = lastStale
	}
	return slices.Concat(notices,
		naming("data-after-start", "the last data of these batteries is dated after the start, so they are NOT aged: check the dates", future),
		aged)
}

func (s Standing) longSilence() string {
	subject := "aircraft " + s.Aircraft
	if s.Aircraft == s.Condition.Asset {
		subject = s.Aircraft
	}
	return fmt.Sprintf("the data of %s is %s old (it ends on %s), so it is taken to have flown %.0f missions since, at %.2g a day; add its newer data",
		subject, s.DataAge(), s.LastSeen.Format(time.DateOnly), s.flown(), s.MissionsPerDay)
}

package voltplan

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
)

// phrases are the parts of a description.
type phrases []string

func (p *phrases) addIf(holds bool, format string, args ...any) {
	if holds {
		*p = append(*p, fmt.Sprintf(format, args...))
	}
}

func eventOf(e register.Event) Event {
	var what phrases
	if e.Battery == "" && e.Health != nil {
		what.addIf(true, "life ends at %s", Limit{e.Health, valueOr(e.CapacityAh, 0)}.rule().Describe())
		e.Health, e.CapacityAh = nil, nil
	}
	what.addIf(e.CapacityAh != nil, "%.5g Ah", valueOr(e.CapacityAh, 0))
	what.addIf(e.Health != nil, "health %.4g%%", 100*valueOr(e.Health, 0))
	what.addIf(e.Cycles != nil && !e.Estimated, "at cycle %d", valueOr(e.Cycles, 0))
	what.addIf(e.Cycles != nil && e.Estimated, "at about cycle %d", valueOr(e.Cycles, 0))
	what.addIf(e.Replaces != "", "in place of %s", e.Replaces)
	what.addIf(e.Hours != nil, "%g hours", valueOr(e.Hours, 0))
	what.addIf(e.Kind == register.Delivered && e.Count > 0, "%s", words.Count(e.Count, "spare"))
	if p := e.Particulars; p != nil {
		what.addIf(p.PerDay != nil, "%g missions a day", valueOr(p.PerDay, 0))
		what.addIf(p.NewCapacityAh > 0, "%g Ah when new", p.NewCapacityAh)
		what = append(what, limitPhrases(p.MaxCycles, p.MaxHours, p.Expiry)...)
	}
	what.addIf(e.Whole, "a calendar of %s", words.Count(len(e.Calendar), "row"))
	for _, a := range e.Calendar {
		what.addIf(!e.Whole, "%s", Describe(a))
	}
	first, last := e.Undoes[0], e.Undoes[1]
	what.addIf(first > 0 && first == last, "undoes event %d", first)
	what.addIf(first < last, "undoes events %d to %d", first, last)
	what.addIf(e.Note != "", "%s", e.Note)
	return Event{ID: e.ID, Kind: e.Kind, Date: Date{e.Date}, Battery: e.Battery, Aircraft: e.Aircraft, What: strings.Join(what, ", "), Who: e.Who, Entered: e.Entered, UndoneBy: e.UndoneBy}
}

// Describe puts a change of the calendar in words, such as "B7 pinned to 2027-01-05".
func Describe(a register.Arrangement) string {
	date := a.From.Format(time.DateOnly)
	switch {
	case a.Kind == register.Slots:
		return words.Count(a.Count, "slot") + " on " + date
	case a.Kind == register.Spares:
		return words.Count(a.Count, "more spare") + " from " + date
	case a.Kind == register.Unavailable:
		return a.Name + " away on " + date
	case a.From.IsZero():
		return a.Name + " not pinned"
	}
	return a.Name + " pinned to " + date
}

func limitPhrases(maxCycles int, maxHours float64, expiry time.Time) (limits phrases) {
	limits.addIf(maxCycles > 0, "at most %d cycles", maxCycles)
	limits.addIf(maxHours > 0, "at most %g hours", maxHours)
	limits.addIf(!expiry.IsZero(), "expires on %s", expiry.Format(time.DateOnly))
	return limits
}

// statusOf is the word for a place, as a fleet sheet has it.
func statusOf(p register.Place) string {
	if p.By == register.Delivered {
		return "spare"
	}
	return cmp.Or(string(p.By), "unplaced")
}

// whereIs is a place in a sentence.
func whereIs(p register.Place) string {
	if p.Aircraft != "" {
		return "in " + p.Aircraft
	}
	return statusOf(p)
}

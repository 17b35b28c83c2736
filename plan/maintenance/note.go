package maintenance

import (
	"fmt"
	"math"
	"strings"
)

// Warning says that a job's battery must not fly, and why. It is empty if it may.
func (r *Record) Warning(j Job) string {
	switch {
	case j.Retest:
		return "DO NOT FLY until tested: " + j.Why
	case j.Grounded:
		return "DO NOT FLY: " + j.Why
	case j.GroundedFrom != 0:
		return "DO NOT FLY from " + r.shortDate(j.GroundedFrom) + ": at " + j.Deadline.Reason
	}
	return ""
}

// ThinLanding is the note of a battery whose landing is [life.Landing.Thin].
const ThinLanding = "LANDING MARGIN nearly gone"

func (r *Record) shortDate(day int) string { return r.Date(day).Format("Mon 2 Jan") }

// Note says in a few words what decided a job.
func (r *Record) Note(j Job) string {
	var reasons []string
	add := func(holds bool, reason string) {
		if holds {
			reasons = append(reasons, reason)
		}
	}
	late := j.Exposed() && j.GroundedFrom == 0
	add(j.GroundedFrom != 0, r.Warning(j))
	add(j.Landing.Thin() && !j.Grounded, ThinLanding)
	add(j.Test != 0, "test on "+r.shortDate(j.Test))
	add(j.GroundedFrom == 0 && j.Day != Postponed && j.Deadline.Reason != "" && j.Deadline.Day <= len(r.Slots)+1, "due by "+j.Deadline.Reason)
	add(j.GroundedFrom == 0 && j.Day != Postponed && j.Deadline.Reason != "" && j.Deadline.Day == j.Day, "replace it before that day's first flight")
	add(j.Pin != 0, "pinned")
	add(j.HeldBy == Away, "aircraft away")
	add(late && j.Wanted != Postponed, "EXPOSED: wanted "+r.shortDate(j.Wanted))
	add(late && j.Wanted == Postponed, "EXPOSED: too late")
	add(j.Pin == 0 && j.Day != Postponed && j.Day < j.Wanted, "early, as later days are full or closed")
	add(j.Pin == 0 && j.Previous != 0 && j.Previous == j.Day, "as planned before")
	add(j.Basis != nil && j.Basis.Weight == unlistedWeight, "not known to be in an aircraft")
	add(j.Doubted, "outside the training data")
	add(r.Provisional(j.Entry), "provisional")
	return strings.Join(reasons, "; ")
}

// Reason says in a few sentences why a battery is booked, or is not.
func (r *Record) Reason(j Job) string {
	var sentences []string
	add := func(holds bool, format string, args ...any) {
		if holds {
			sentences = append(sentences, fmt.Sprintf(format, args...))
		}
	}
	booked, limited := j.due() != Postponed, j.Deadline.Reason != "" && j.Deadline.Day <= len(r.Slots)+1
	ownChoice := booked && j.Pin == 0 && j.GroundedFrom == 0 && !limited
	add(j.GroundedFrom != 0, "%s.", r.Warning(j))
	add(j.Test != 0, "It is to be tested on %s.", r.shortDate(j.Test))
	add(j.Pin != 0, "Its replacement is pinned to %s.", r.shortDate(j.Pin))
	add(booked && j.Pin == 0, "It is to be replaced on %s.", r.shortDate(j.Day))
	add(booked && limited && j.GroundedFrom == 0, "It is due by %s.", j.Deadline.Reason)
	add(booked && j.GroundedFrom == 0 && limited && j.Deadline.Day == j.Day, "It must not fly on that day.")
	add(ownChoice && j.Day == j.Wanted, "After that, the risk of its end outweighs the life that it has left.")
	add(ownChoice && j.Day != j.Wanted && !j.Exposed(), "That is early, as later days are full or closed.")
	add(j.HeldBy == Shortage, "It should come in sooner, but there is no slot or no spare.")
	add(j.HeldBy == Away, "It should come in sooner, but its aircraft is away.")
	if !booked && !j.Exposed() && j.GroundedFrom == 0 {
		add(j.Basis.Idle, "It is not booked, as its aircraft is parked.")
		add(!j.Basis.Idle, "It is not booked, as its life left is worth more than the risk of flying on.")
		add(!j.Basis.Idle && !math.IsNaN(j.Risk), "That risk is %.2f%% up to %s.", 100*j.Risk, r.shortDate(len(r.Slots)))
	}
	return strings.Join(sentences, " ")
}

// Provisional tells whether a job lies after the days that are shown, and may yet move.
func (r *Record) Provisional(e Entry) bool { return r.Shown > 0 && e.Day > r.Shown && e.Pin == 0 }

// Listed returns the jobs that an engineer should read.
func (s *Schedule) Listed() []Job {
	return s.Where(func(j Job) bool { return !j.Date.IsZero() || j.GroundedFrom != 0 || j.Exposed() || j.Landing.Thin() })
}

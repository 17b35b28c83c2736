package maintenance

import "strings"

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

// Provisional tells whether a job lies after the days that are shown, and may yet move.
func (r *Record) Provisional(e Entry) bool { return r.Shown > 0 && e.Day > r.Shown && e.Pin == 0 }

// Listed returns the jobs that an engineer should read.
func (s *Schedule) Listed() []Job {
	return s.Where(func(j Job) bool { return !j.Date.IsZero() || j.GroundedFrom != 0 || j.Exposed() || j.Landing.Thin() })
}

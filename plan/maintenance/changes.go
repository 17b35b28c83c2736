package maintenance

import (
	"slices"
	"time"
)

// Change is how a battery's job differs from the previous plan.
type Change struct {
	Kind     ChangeKind `json:"change"`
	Asset    string     `json:"asset"`
	Aircraft string     `json:"aircraft"`
	// From and To are zero where it had or has no day.
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
}

// ChangeKind says what happened to a job.
type ChangeKind string

// The kinds of change.
const (
	Added   ChangeKind = "added"
	Moved   ChangeKind = "moved"
	Dropped ChangeKind = "postponed"
	Overdue ChangeKind = "overdue" // its day has passed, and it is still in the fleet
	Gone    ChangeKind = "gone"    // it has left the fleet, presumably replaced
)

// followOn notes the jobs of the previous plan that are still to come.
func (r *Record) followOn(previous *Record) {
	// Revisions follow the start date, so that they rise even between plans that
	// know nothing of each other.
	const revisionsPerDay = 100
	r.Revision = revisionsPerDay * max(daysBetween(time.Unix(0, 0).UTC(), r.Start), 0)
	if previous == nil {
		return
	}
	r.Revision = max(r.Revision, previous.Revision+1)
	byAsset := r.entriesByAsset()
	for _, old := range previous.Entries {
		if e := byAsset[old.Asset]; e != nil && old.due() != Postponed && e.Basis.Weight == 0 { // a light one would never move
			e.Previous = max(daysBetween(r.Start, previous.Date(old.due()))+1, 0)
		}
	}
}

// changesSince keeps those of a previous plan for the same start, which this one only mends.
func (s *Schedule) changesSince(previous *Record) []Change {
	changes := s.ChangesFrom(previous)
	for _, old := range previous.Changed {
		if previous.Start.Equal(s.Start) && !slices.ContainsFunc(changes, func(c Change) bool { return c.Asset == old.Asset }) {
			changes = append(changes, old)
		}
	}
	return changes
}

// ChangesFrom lists the jobs whose dates differ from those of another plan.
func (s *Schedule) ChangesFrom(previous *Record) []Change {
	var changes []Change
	before, now := previous.entriesByAsset(), s.entriesByAsset()
	for _, job := range s.Jobs {
		change := Change{Asset: job.Asset, Aircraft: job.Aircraft, To: job.Date}
		if old := before[job.Asset]; old != nil && old.due() != Postponed {
			change.From = previous.Date(old.due())
		}
		switch {
		case change.From.Equal(change.To):
			continue
		case change.From.IsZero():
			change.Kind = Added
		case change.From.Before(s.Start):
			change.Kind = Overdue
		case change.To.IsZero():
			change.Kind = Dropped
		default:
			change.Kind = Moved
		}
		changes = append(changes, change)
	}
	for _, old := range previous.Entries {
		if old.due() != Postponed && now[old.Asset] == nil {
			changes = append(changes, Change{Kind: Gone, Asset: old.Asset, Aircraft: old.Aircraft, From: previous.Date(old.due())})
		}
	}
	return changes
}

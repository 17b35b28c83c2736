package maintenance

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"time"
)

// EventKind says what an [Event] is.
type EventKind string

// The kinds of event. A battery has at most one of each.
const (
	Replacement EventKind = "replacement"
	Test        EventKind = "test"
	Grounding   EventKind = "grounding"
)

// Event is a day, or a run of days, that a plan puts in a calendar.
type Event struct {
	Kind     EventKind `json:"kind"`
	Asset    string    `json:"asset"`
	Aircraft string    `json:"aircraft"`
	From     time.Time `json:"from"`
	Until    time.Time `json:"until"` // its last day
}

// Events lists the plan's replacements and tests, and the days on which an
// aircraft waits on the ground: up to its replacement or the end of the window.
func (r *Record) Events() (events []Event) {
	for _, e := range r.Entries {
		add := func(kind EventKind, from, until int) {
			if from != 0 && from <= until {
				events = append(events, Event{kind, e.Asset, e.Aircraft, r.Date(from), r.Date(until)})
			}
		}
		add(Replacement, e.due(), e.due())
		add(Test, e.Test, e.Test)
		if e.due() == Postponed {
			add(Grounding, e.GroundedFrom, len(r.Slots))
		} else {
			add(Grounding, e.GroundedFrom, e.due()-1)
		}
	}
	slices.SortStableFunc(events, func(a, b Event) int { return a.From.Compare(b.From) })
	return events
}

// Differs tells whether the days shown have other events than an earlier plan gave
// them. Those of batteries that have left the fleet since do not count.
func (r *Record) Differs(earlier *Record) bool {
	present := r.entriesByAsset()
	shown := func(plan *Record) map[Event]bool {
		events := map[Event]bool{}
		for _, e := range plan.Events() {
			if present[e.Asset] != nil && !e.Until.Before(r.Start) && daysBetween(r.Start, e.From) < cmp.Or(r.Shown, len(r.Slots)) {
				events[Event{Kind: e.Kind, Asset: e.Asset, From: r.Date(max(daysBetween(r.Start, e.From), 0) + 1)}] = true
			}
		}
		return events
	}
	return !maps.Equal(shown(r), shown(earlier))
}

// cancel notes the events of another plan, and those that it had cancelled, which
// this one lacks and which are still to come.
func (r *Record) cancel(other *Record) {
	seen := map[Event]bool{}
	for _, e := range slices.Concat(r.Events(), r.Cancelled) {
		seen[Event{Kind: e.Kind, Asset: e.Asset}] = true
	}
	for _, e := range slices.Concat(other.Events(), other.Cancelled) {
		if !seen[Event{Kind: e.Kind, Asset: e.Asset}] && !e.Until.Before(r.Start) {
			r.Cancelled = append(r.Cancelled, e)
		}
	}
}

// Supersede has the record take the place of another plan in a calendar. It
// cancels what only the other has, and is a later revision unless the two are the same.
func (r *Record) Supersede(other *Record) {
	r.cancel(other)
	revision := max(r.Revision, other.Revision)
	r.Revision = other.Revision
	if !r.same(other) {
		revision = max(revision, other.Revision+1)
	}
	r.Revision = revision
}

func (r *Record) same(other *Record) bool {
	own, err := json.Marshal(r)
	others, otherErr := json.Marshal(other)
	return err == nil && otherErr == nil && bytes.Equal(own, others)
}

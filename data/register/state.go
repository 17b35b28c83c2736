package register

import (
	"maps"
	"slices"
	"time"
)

// State is what follows from the events that hold, but for the readings.
type State struct {
	Batteries map[string]*Battery
	// Calendar has the slots, closures and pins.
	Calendar []Arrangement
	// Stock is the unnamed spares at hand, and Due those on their way. Counted says
	// that spares have been given at all.
	Stock   int
	Due     []Arrangement
	Counted bool
	// Replaced has the date of each replacement.
	Replaced []time.Time
	// Sheeted says that a fleet sheet has been imported.
	Sheeted bool
	// Ruling is the last event that says when life ends, or zero.
	Ruling Event

	whole, added []Arrangement // the last whole calendar, and what was added to any
	arrived      []Arrangement // the calendars' deliveries that are in Stock
	promised     []Arrangement // deliveries that were entered apart from a calendar, and are still due
}

// Battery is one that the register knows.
type Battery struct {
	Name string
	Place
	Particulars
	// Stated is the place that the last fleet sheet gave.
	Stated *Place
	// Stints are its times in an aircraft. The last has no end while it is in one.
	Stints []Stint

	left string // the aircraft that it was last taken out of
}

// Stint is a time in an aircraft. From is zero where it was there before the register began.
type Stint struct{ From, Until time.Time }

// Names lists the batteries in order.
func (s *State) Names() []string { return slices.Sorted(maps.Keys(s.Batteries)) }

// State folds the events in the order of their entry.
func (t *Tx) State() (*State, error) {
	s := &State{Batteries: map[string]*Battery{}}
	err := t.each("kind IN ('installed', 'removed', 'delivered', 'scrapped', 'listed', 'imported', 'arranged', 'ruled', 'adopted') ORDER BY id", nil, func(e Event) bool {
		if e.UndoneBy == 0 {
			s.Apply(e)
		}
		return true
	})
	if err != nil {
		return nil, err
	}
	for _, kind := range []Kind{Tested, Flown} { // a battery may have nothing but readings
		for name := ""; ; {
			next, err := t.first(1, "kind = ? AND battery > ? ORDER BY battery", string(kind), name)
			if err != nil {
				return nil, err
			}
			if len(next) == 0 {
				break
			}
			name = s.battery(next[0].Battery).Name
		}
	}
	return s, nil
}

func (s *State) battery(name string) *Battery {
	if s.Batteries[name] == nil {
		s.Batteries[name] = &Battery{Name: name}
	}
	return s.Batteries[name]
}

// Apply takes in the next event.
func (s *State) Apply(e Event) {
	switch {
	case e.Kind == Imported:
		s.Sheeted = true
	case (e.Kind == Ruled || e.Kind == Adopted) && e.Health != nil:
		s.Ruling = e
	case e.Kind == Arranged:
		s.arrange(e)
	case e.Kind == Delivered && e.Battery == "":
		s.Counted, s.promised = true, append(s.promised, Arrangement{Kind: Spares, From: e.Date, Count: e.Count})
		s.receive(time.Time{})
	case e.Kind == Listed && e.Particulars != nil:
		b := s.battery(e.Battery)
		b.Particulars = *e.Particulars
		if e.Stated != nil {
			b.Stated = e.Stated
		}
	case slices.Contains([]Kind{Installed, Removed, Delivered, Scrapped}, e.Kind):
		s.move(e)
	case e.Battery != "" && e.Kind != Corrected:
		s.battery(e.Battery)
	}
}

func (s *State) move(e Event) {
	b := s.battery(e.Battery)
	if b.By == "" && e.Kind == Installed && e.Count > 0 { // it was one of the unnamed spares
		s.receive(e.Date)
		s.Stock = max(s.Stock-1, 0)
	}
	switch {
	case b.By == Installed && e.Kind != Installed:
		b.Stints[len(b.Stints)-1].Until, b.left = e.Date, b.Aircraft
	case b.By != Installed && e.Kind == Installed && e.Undated:
		b.Stints = append(b.Stints, Stint{})
	case b.By != Installed && e.Kind == Installed:
		b.Stints = append(b.Stints, Stint{From: e.Date})
	}
	if e.Replaces != "" {
		s.Replaced = append(s.Replaced, e.Date)
	}
	b.Place, s.Counted = Place{By: e.Kind}, s.Counted || e.Kind == Delivered
	if e.Kind == Installed {
		b.Aircraft = e.Aircraft
		return
	}
	unpinned := func(a Arrangement) bool { return a.Kind == Pin && a.Name == b.Name }
	s.added, s.Calendar = append(s.added, Arrangement{Kind: Pin, Name: b.Name}), slices.DeleteFunc(s.Calendar, unpinned)
}

// KeepUntilRemoved puts back, and names, the batteries that leave their aircraft
// only after a day: they fly until then.
func (s *State) KeepUntilRemoved(day time.Time) (kept []string) {
	for _, name := range s.Names() {
		b := s.Batteries[name]
		if last := len(b.Stints) - 1; last >= 0 && b.Stints[last].Until.After(day) {
			b.Place, b.Stints[last].Until, kept = Place{Installed, b.left}, time.Time{}, append(kept, name)
		}
	}
	return kept
}

// receive moves what is due by a date into the stock, and lists what is not.
func (s *State) receive(by time.Time) {
	s.Due = nil
	s.promised = slices.DeleteFunc(s.promised, func(a Arrangement) bool {
		if a.From.After(by) {
			s.Due = append(s.Due, a)
			return false
		}
		s.Stock += a.Count
		return true
	})
	before := slices.Clone(s.arrived)
	for _, a := range s.whole {
		switch {
		case a.Kind != Spares || a.From.IsZero():
		case slices.ContainsFunc(before, func(b Arrangement) bool { return b.From.Equal(a.From) }):
		case a.From.After(by):
			s.Due = append(s.Due, a)
		default:
			s.Stock, s.arrived = s.Stock+a.Count, append(s.arrived, a)
		}
	}
}

// stockOf is what a calendar has in stock, or -1 if it does not say.
func stockOf(calendar []Arrangement) int {
	count := -1
	for _, a := range calendar {
		if a.Kind == Spares && a.From.IsZero() {
			count = max(count, 0) + a.Count
		}
	}
	return count
}

// arrange follows a change of the calendar. A whole one's stock is a new count
// only if it differs from the last one's, since the row may just have been left in.
func (s *State) arrange(e Event) {
	if e.Whole {
		s.receive(e.Date)
		if count := stockOf(e.Calendar); count >= 0 && count != stockOf(s.whole) {
			s.Stock = count
		}
		s.whole = e.Calendar
		s.Counted = s.Counted || slices.ContainsFunc(s.whole, func(a Arrangement) bool { return a.Kind == Spares })
		s.receive(e.Date)
	} else {
		s.added = append(s.added, e.Calendar...)
	}
	s.Calendar = slices.DeleteFunc(slices.Clone(s.whole), func(a Arrangement) bool { return a.Kind == Spares })
	for _, a := range s.added {
		s.Calendar = slices.DeleteFunc(s.Calendar, a.Replaces)
		if a.Kind != Pin || !a.From.IsZero() {
			s.Calendar = append(s.Calendar, a)
		}
	}
}

// Replaces tells whether an addition takes the place of an earlier row.
func (a Arrangement) Replaces(earlier Arrangement) bool {
	sameDays := a.From.Equal(earlier.From) && a.Until.Equal(earlier.Until) && slices.Equal(a.Weekdays, earlier.Weekdays)
	return a.Kind == earlier.Kind && a.Name == earlier.Name && (a.Kind == Pin || sameDays)
}

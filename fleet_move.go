package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
)

// FleetInstallOptions are those of [FleetInstall].
type FleetInstallOptions struct {
	Entry
	Battery, Aircraft string
	// Cycles is the battery's counter; nil for what the register knows, or 0 for a new one.
	Cycles *int
}

// FleetInstall puts a battery into an aircraft, and takes it out of any other.
func FleetInstall(ctx context.Context, o FleetInstallOptions) (*EntryResult, error) {
	return o.enter(ctx, func(e *entering) error {
		var twin *register.Battery
		var nearly string
		for _, name := range e.state.Names() {
			if b := e.state.Batteries[name]; b.Aircraft == o.Aircraft && name != o.Battery {
				twin = b
			} else if b.Aircraft != o.Aircraft && b.Aircraft != "" && bareName(b.Aircraft) == bareName(o.Aircraft) {
				nearly = b.Aircraft
			}
		}
		if strings.TrimSpace(o.Aircraft) == "" {
			return notice.Invalidf("the aircraft has no name")
		}
		if twin == nil && nearly != "" {
			return notice.Invalidf("%q is nearly the name of the aircraft %q: spell it so", o.Aircraft, nearly)
		}
		e.Summary = fmt.Sprintf("%s is in %s.", o.Battery, o.Aircraft)
		return e.install(o.Battery, o.Aircraft, o.Cycles, twin)
	})
}

// FleetReplaceOptions are those of [FleetReplace].
type FleetReplaceOptions struct {
	Entry
	Old, New string
	// Cycles is the new battery's counter, as in [FleetInstallOptions].
	Cycles *int
}

// FleetReplace takes a battery out of its aircraft, and puts another in its place.
func FleetReplace(ctx context.Context, o FleetReplaceOptions) (*EntryResult, error) {
	return o.enter(ctx, func(e *entering) error {
		old, err := e.known(o.Old)
		switch {
		case err != nil:
			return err
		case old.By != register.Installed && old.By != "":
			return notice.Invalidf("%s is %s, and not in an aircraft", o.Old, whereIs(old.Place))
		case o.Old == o.New:
			return notice.Invalidf("%s cannot replace itself: the new battery needs a name of its own", o.Old)
		}
		aircraft := cmp.Or(old.Aircraft, o.Old)
		e.add(register.Event{Kind: register.Removed, Battery: o.Old, Aircraft: aircraft})
		e.Summary = fmt.Sprintf("%s has replaced %s in %s.", o.New, o.Old, aircraft)
		return e.install(o.New, aircraft, o.Cycles, old)
	})
}

// install gives the battery the pace of another that is or was in the aircraft,
// and its limits if it has none: a limit must not get lost in a replacement.
func (e *entering) install(name, aircraft string, cycles *int, like *register.Battery) error {
	if strings.TrimSpace(name) != name || name == "" {
		return notice.Invalidf("%q is no name for a battery", name)
	}
	if err := cmp.Or(checkCycles(cycles), e.unchanged(func(event register.Event) bool { return event.Battery == name })); err != nil {
		return err
	}
	b, event := e.state.Batteries[name], register.Event{Kind: register.Installed, Battery: name, Aircraft: aircraft}
	if like != nil && like.By == register.Removed {
		event.Replaces = like.Name
	}
	switch {
	case b == nil:
		b, event.Count = &register.Battery{Name: name}, 1
	case b.By == register.Scrapped:
		return notice.Invalidf("%s has been scrapped: if that was a mistake, undo it first", name)
	case b.Aircraft == aircraft:
		return notice.Invalidf("%s is in %s already", name, aircraft)
	case b.By == register.Installed:
		e.notef("battery-moved", name, "%s was in %s, which is now without it", name, b.Aircraft)
	}
	readings, err := e.Readings(name, 1)
	if err != nil {
		return err
	}
	own := b.Particulars
	if e.add(event); e.err != nil {
		return e.err
	}
	if cycles == nil && len(readings) == 0 {
		e.Summary += " It is taken to be new."
	}
	if cycles != nil || len(readings) == 0 {
		e.add(register.Event{Kind: register.Flown, Battery: name, Cycles: new(valueOr(cycles, 0))})
	}
	if like != nil {
		if own.MaxCycles == 0 && own.MaxHours == 0 && (like.MaxCycles > 0 || like.MaxHours > 0) {
			own.MaxCycles, own.MaxHours = like.MaxCycles, like.MaxHours
			e.Summary += fmt.Sprintf(" It takes the limits of %s: %s.", like.Name, strings.Join(limitPhrases(own.MaxCycles, own.MaxHours, time.Time{}), ", "))
		}
		if own.Expiry.IsZero() && !like.Expiry.IsZero() {
			e.notef("expiry-unknown", name, "%s has an expiry date, but %s has none: give it in a fleet sheet", like.Name, name)
		}
		own.PerDay, own.HoursPerMission = like.PerDay, like.HoursPerMission
		if own.PerDay == nil {
			own.PerDay, err = e.paceOf(like)
		}
	} else if own.PerDay != nil && *own.PerDay == 0 { // that was its pace on the shelf
		own.PerDay = nil
	}
	if own != b.Particulars {
		e.add(register.Event{Kind: register.Listed, Battery: name, Detail: register.Detail{Particulars: &own}})
	}
	return cmp.Or(err, e.warnOfWorn(name))
}

// paceOf is what a battery's dates show, or nil.
func (e *entering) paceOf(b *register.Battery) (*float64, error) {
	readings, err := e.Readings(b.Name, recentFlights)
	if pace := historyOf(b, readings).Pace(); pace > 0 {
		return &pace, err
	}
	return nil, err
}

// warnOfWorn tells of a battery that goes in at the end of life, or at its limit.
func (e *entering) warnOfWorn(name string) error {
	b := e.state.Batteries[name]
	readings, err := e.Readings(name, recentFlights)
	h := historyOf(b, readings)
	rule := keptLimit(e.state).rule()
	if cell, _, _ := rule.Assess(h); cell.Failed || b.MaxCycles > 0 && h.Age() >= b.MaxCycles || !b.Expiry.IsZero() && !b.Expiry.After(e.date) {
		e.notef("battery-worn", name, "%s is at its limit, or has tested below %.0f%% health: do not fly it until a schedule has cleared it", name, 100*rule.Health)
	}
	return err
}

func checkCycles(cycles *int) error {
	if n := valueOr(cycles, 0); n < 0 || n > features.MaxCycle {
		return notice.Invalidf("`Cycles` %d: want 0 to %d", n, features.MaxCycle)
	}
	return nil
}

// FleetRemoveOptions are those of [FleetRemove].
type FleetRemoveOptions struct {
	Entry
	Battery string
	// Scrap says that it is gone for good, and Keep that it is now a spare.
	Scrap, Keep bool
}

// FleetRemove takes a battery out of service.
func FleetRemove(ctx context.Context, o FleetRemoveOptions) (*EntryResult, error) {
	return o.enter(ctx, func(e *entering) error {
		b, err := e.known(o.Battery)
		kind := register.Removed
		switch {
		case err != nil:
			return err
		case o.Scrap && o.Keep:
			return notice.Invalidf("give `Scrap` or `Keep`, not both")
		case o.Scrap:
			kind = register.Scrapped
		case o.Keep:
			kind = register.Delivered
		}
		if b.By == kind || b.By == register.Scrapped {
			return notice.Invalidf("%s is %s already", b.Name, statusOf(b.Place))
		}
		e.add(register.Event{Kind: kind, Battery: b.Name, Aircraft: b.Aircraft})
		e.Summary = fmt.Sprintf("%s is in no aircraft: %s.", b.Name, statusOf(b.Place))
		return nil
	})
}

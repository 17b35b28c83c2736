package voltplan

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// FleetDeliverOptions are those of [FleetDeliver].
type FleetDeliverOptions struct {
	Entry
	// Batteries are new spares with a name, and Count those without.
	Batteries []string
	Count     int
}

// FleetDeliver adds spares to the stock.
func FleetDeliver(ctx context.Context, o FleetDeliverOptions) (*EntryResult, error) {
	return o.enter(ctx, func(e *entering) error {
		if o.Count < 0 || o.Count+len(o.Batteries) == 0 {
			return notice.Invalidf("give the names of the new spares, or their `Count`")
		}
		for _, name := range o.Batteries {
			if b := e.state.Batteries[name]; b != nil {
				return notice.Invalidf("the register has %s already, which is %s", name, whereIs(b.Place))
			}
			e.add(register.Event{Kind: register.Delivered, Battery: name})
		}
		if o.Count > 0 {
			e.add(register.Event{Kind: register.Delivered, Detail: register.Detail{Count: o.Count}})
		}
		e.Summary = fmt.Sprintf("The stock gains %s on %s.", words.Count(o.Count+len(o.Batteries), "spare"), e.date.Format(time.DateOnly))
		return nil
	})
}

// FleetArrangeOptions are those of [FleetArrange].
type FleetArrangeOptions struct {
	Entry
	Changes []register.Arrangement
}

// FleetArrange adds to the register's calendar: it pins a job or lifts a pin,
// sets a day's slots, sends an aircraft away, or promises spares.
func FleetArrange(ctx context.Context, o FleetArrangeOptions) (*EntryResult, error) {
	return o.enter(ctx, func(e *entering) error {
		for _, change := range o.Changes {
			if err := checkChange(e.state, change); err != nil {
				return err
			}
			err := e.unchanged(func(event register.Event) bool {
				return change.Kind == register.Pin && event.Battery == change.Name || change.Kind == register.Spares && event.Kind == register.Delivered ||
					event.Whole || slices.ContainsFunc(event.Calendar, change.Replaces)
			})
			if err != nil {
				return err
			}
			e.add(arranging(change))
		}
		e.Summary = "The calendar now has " + strings.Join(mapped(o.Changes, Describe), ", ") + "."
		return nil
	})
}

func checkChange(state *register.State, a register.Arrangement) error {
	const mostCount = 1_000_000
	switch {
	case !slices.Contains([]register.ArrangementKind{register.Slots, register.Unavailable, register.Spares, register.Pin}, a.Kind):
		return notice.Invalidf("%q is no kind of change: want slots, unavailable, spares or pin", a.Kind)
	case a.Count < 0 || a.Count > mostCount || a.Kind == register.Spares && a.Count == 0:
		return notice.Invalidf("%d %s cannot be given", a.Count, a.Kind)
	case a.Kind == register.Pin:
		b, err := findBattery(state, a.Name)
		if err == nil && placeOf(state, b).Off() {
			return notice.Invalidf("%s is %s, so it has no job to pin", a.Name, whereIs(b.Place))
		}
		return err
	case a.From.IsZero() && a.Weekdays == nil:
		return notice.Invalidf("the change has no date")
	}
	return nil
}

// arranging is the event of a change.
func arranging(a register.Arrangement) register.Event {
	if a.Kind == register.Spares {
		return register.Event{Kind: register.Delivered, Date: a.From, Detail: register.Detail{Count: a.Count}}
	}
	return register.Event{Kind: register.Arranged, Detail: register.Detail{Calendar: []register.Arrangement{a}}}
}

// arrangements are a calendar's rows.
func arrangements(c maintenance.Calendar) (rows []register.Arrangement) {
	for _, rule := range c.SlotRules {
		rows = append(rows, register.Arrangement{Kind: register.Slots, Weekdays: rule.Weekdays, From: rule.From, Until: rule.Until, Count: rule.Slots})
	}
	for _, away := range c.Closures {
		rows = append(rows, register.Arrangement{Kind: register.Unavailable, Weekdays: away.Weekdays, From: away.From, Until: away.Until, Name: away.Aircraft})
	}
	for _, delivery := range c.Deliveries {
		rows = append(rows, register.Arrangement{Kind: register.Spares, From: delivery.Date, Count: delivery.Count})
	}
	for _, pin := range c.Pins {
		rows = append(rows, register.Arrangement{Kind: register.Pin, From: pin.Date, Name: pin.Asset})
	}
	return rows
}

// addArrangements adds a register's calendar and stock to a request's. A named
// spare counts unless it must not fly, and a pin that is past or overruled is dropped.
func addArrangements(r *maintenance.Request, state *register.State) {
	c, given := &r.Calendar, slices.Clone(r.Calendar.Pins)
	c.Done = state.Replaced
	for _, a := range slices.Concat(state.Calendar, state.Due) {
		when := maintenance.When{Weekdays: a.Weekdays, From: a.From, Until: a.Until}
		switch a.Kind {
		case register.Slots:
			c.SlotRules = append(c.SlotRules, maintenance.SlotRule{When: when, Slots: a.Count})
		case register.Unavailable:
			c.Closures = append(c.Closures, maintenance.Closure{When: when, Aircraft: a.Name})
		case register.Spares:
			c.Deliveries = append(c.Deliveries, maintenance.Delivery{Date: a.From, Count: a.Count})
		case register.Pin:
			if a.From.Format(time.DateOnly) >= r.Start.Format(time.DateOnly) && !slices.ContainsFunc(given, func(p maintenance.Pin) bool { return p.Asset == a.Name }) {
				c.Pins = append(c.Pins, maintenance.Pin{Asset: a.Name, Date: a.From})
			}
		}
	}
	if !state.Counted {
		return
	}
	shelf := *r
	shelf.Assets = slices.DeleteFunc(slices.Clone(r.Assets), func(a maintenance.Asset) bool { return a.Place != maintenance.Spare })
	spares, _ := shelf.Standings()
	spares = slices.DeleteFunc(spares, func(s maintenance.Standing) bool { return s.Grounded })
	c.Deliveries = append(c.Deliveries, maintenance.Delivery{Count: state.Stock + len(spares)})
}

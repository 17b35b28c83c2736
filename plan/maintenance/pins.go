package maintenance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
)

const dateLayout = "2006-01-02"

// pin enters the pins in the record. Only pins can make a schedule impossible,
// so this is where that is found, with all the pins that are to blame.
func (s *Schedule) pin(pins []Pin) error {
	byAsset := s.entriesByAsset()
	var conflicts, past []string
	for _, pin := range pins {
		day, e := daysBetween(s.Start, pin.Date)+1, byAsset[pin.Asset]
		switch {
		case day < 1:
			past = append(past, pin.Asset)
		case e == nil:
			return data.Invalidf("%s is pinned to %s, but there is no such battery in the fleet", pin.Asset, pin.Date.Format(dateLayout))
		case e.Pin != 0 && e.Pin != day:
			conflicts = append(conflicts, fmt.Sprintf("%s is pinned to both %s and %s", e.Asset, s.Date(e.Pin).Format(dateLayout), pin.Date.Format(dateLayout)))
		case slices.Contains(e.Closed, day):
			conflicts = append(conflicts, fmt.Sprintf("%s is pinned to %s, when %s cannot come in", e.Asset, pin.Date.Format(dateLayout), e.Aircraft))
		default:
			e.Pin = day
		}
	}
	s.Warnings = warnOf(s.Warnings, "the pins of these batteries are before the start and are ignored", past)
	if conflicts = append(conflicts, s.overbookedPins()...); len(conflicts) > 0 {
		return fmt.Errorf("%w: %s", plan.ErrInfeasible, strings.Join(conflicts, "; "))
	}
	return nil
}

// overbookedPins names the pins that need more slots or spares than there are.
func (r *Record) overbookedPins() (conflicts []string) {
	byDay := map[int][]string{}
	for _, e := range r.Entries {
		if e.Pin != 0 {
			byDay[e.Pin] = append(byDay[e.Pin], e.Asset)
		}
	}
	var soFar []string
	spares, short := 0, false
	for i, slots := range r.Slots {
		names, date := byDay[i+1], r.Date(i+1).Format(dateLayout)
		if len(names) > slots {
			conflicts = append(conflicts, fmt.Sprintf("the slots on %s are %d, and pinned to that day: %s", date, slots, strings.Join(names, ", ")))
		}
		if soFar = append(soFar, names...); r.Deliveries == nil || short {
			continue
		}
		if spares += r.Deliveries[i]; len(soFar) > spares {
			short, conflicts = true, append(conflicts, fmt.Sprintf("the spares by %s are %d, and pinned by then: %s", date, spares, strings.Join(soFar, ", ")))
		}
	}
	return conflicts
}

func (r *Record) entriesByAsset() map[string]*Entry {
	byAsset := make(map[string]*Entry, len(r.Entries))
	for i := range r.Entries {
		byAsset[r.Entries[i].Asset] = &r.Entries[i]
	}
	return byAsset
}

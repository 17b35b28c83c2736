package maintenance

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
)

// pin enters the pins in the record. Only pins can make a schedule impossible,
// so this is where that is found, with all the pins that are to blame.
func (s *Schedule) pin(c Calendar) error {
	byAsset := s.entriesByAsset()
	var conflicts, past []string
	for _, pin := range c.Pins {
		day, e := daysBetween(s.Start, pin.Date)+1, byAsset[pin.Asset]
		switch {
		case day < 1:
			past = append(past, pin.Asset)
		case e == nil:
			return data.Invalidf("%s is pinned to %s, but there is no such battery in the fleet: if it has been replaced, remove the pin", pin.Asset, pin.Date.Format(time.DateOnly))
		case e.Pin != 0 && e.Pin != day:
			conflicts = append(conflicts, fmt.Sprintf("%s is pinned to both %s and %s", e.Asset, s.Date(e.Pin).Format(time.DateOnly), pin.Date.Format(time.DateOnly)))
		case slices.ContainsFunc(c.Closures, func(x Closure) bool { return x.Aircraft == e.Aircraft && x.covers(pin.Date) }):
			conflicts = append(conflicts, fmt.Sprintf("%s is pinned to %s, when %s cannot come in", e.Asset, pin.Date.Format(time.DateOnly), e.Aircraft))
		case s.Matched && slices.ContainsFunc(s.Entries, func(twin Entry) bool { return twin.Aircraft == e.Aircraft && twin.Pin != 0 && twin.Pin != day }):
			conflicts = append(conflicts, fmt.Sprintf("the batteries of %s are matched, but pinned to different days", e.Aircraft))
		default:
			e.Pin = day
		}
	}
	s.Notices = append(s.Notices, naming("pin-in-the-past", "the pins of these batteries are before the start and are ignored", past)...)
	conflicts = append(conflicts, s.overbookedPins(c)...)
	if len(conflicts) > 0 {
		return fmt.Errorf("%w: %s", plan.ErrInfeasible, strings.Join(conflicts, "; "))
	}
	return nil
}

// overbookedPins names the pins that need more slots or spares than there are.
// Beyond the window only slots count, since spares can still be ordered.
func (r *Record) overbookedPins(c Calendar) (conflicts []string) {
	byDay, jobs := map[int][]string{}, map[int][]string{}
	for _, e := range r.Entries {
		if e.Pin != 0 {
			byDay[e.Pin] = append(byDay[e.Pin], e.Asset)
		}
		if e.Pin != 0 && (!r.Matched || !slices.Contains(jobs[e.Pin], e.Aircraft)) {
			jobs[e.Pin] = append(jobs[e.Pin], e.Aircraft)
		}
	}
	for _, day := range slices.Sorted(maps.Keys(byDay)) {
		if slots, _ := c.slotsOn(r.Date(day)); len(jobs[day]) > slots {
			conflicts = append(conflicts, fmt.Sprintf("the slots on %s are %d, and pinned to that day: %s", r.Date(day).Format(time.DateOnly), slots, strings.Join(byDay[day], ", ")))
		}
	}
	var soFar []string
	spares := 0
	for i, delivered := range r.Deliveries {
		soFar, spares = append(soFar, byDay[i+1]...), spares+delivered
		if len(soFar) > spares {
			return append(conflicts, fmt.Sprintf("the spares by %s are %d, and pinned by then: %s", r.Date(i+1).Format(time.DateOnly), spares, strings.Join(soFar, ", ")))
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

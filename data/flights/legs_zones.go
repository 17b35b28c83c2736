package flights

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// placeInTime sets the rows' departures and arrivals, each in its airport's zone.
func (r *legReader) placeInTime(rows []legRow) error {
	fileZone, err := r.fileZone(rows)
	if err != nil {
		return err
	}
	r.zone = fileZone
	var zoneless string
	for i := range rows {
		leg := &rows[i]
		for _, airport := range []*Airport{&leg.From, &leg.To} {
			if airport.Zone == nil {
				airport.Zone, zoneless = cmp.Or(fileZone, time.UTC), airport.Code
			}
		}
		leg.place(fileZone)
	}
	if zoneless != "" {
		r.notices.Aboutf("airport-zone-assumed", r.table.File, "airports without a time zone, such as %s, are taken to be in %s; add a tz column to `Airports`", zoneless, cmp.Or(fileZone, time.UTC))
	}
	return nil
}

// place sets a leg's times from its stamps, which are local unless a zone is given.
func (leg *legRow) place(zone *time.Location) {
	leg.Departure = leg.leaves.moments(cmp.Or(zone, leg.From.Zone))[0].In(leg.From.Zone)
	leg.Arrival = leg.lands.after(leg.Departure, cmp.Or(zone, leg.To.Zone)).In(leg.To.Zone)
}

// fileZone is the zone of all times without an offset, or nil for local times.
func (r *legReader) fileZone(rows []legRow) (*time.Location, error) {
	name, header := r.options.TimeZone, data.Key(r.used.departure.Name)
	switch {
	case strings.EqualFold(name, "local"):
		return nil, nil
	case name != "":
		if zone := zoneNamed(name); zone != nil {
			return zone, nil
		}
		return nil, data.Invalidf("`TimeZone` %s: want local, UTC or a name such as Europe/Oslo", name)
	case strings.HasSuffix(header, "utc"):
		return time.UTC, nil
	case strings.HasSuffix(header, "local"), ownColumn(r.table, "crs_dep_time", "sched_dep_time") != nil, // the BTS's times are local
		!slices.ContainsFunc(rows, func(l legRow) bool { return !l.leaves.hasOffset }):
		return nil, nil
	case followsUTC(rows):
		r.notices.Aboutf("times-taken-as-utc", r.table.File, "times are taken as UTC, since regular flights move by an hour when the clocks change; `TimeZone` says otherwise")
		return time.UTC, nil
	}
	r.notices.Aboutf("times-taken-as-local", r.table.File, "times are taken as local to each airport; if they are UTC, give `TimeZone` UTC")
	return nil, nil
}

// followsUTC looks at flights that recur across a clock change. Timetables keep
// their local times, so in a file of UTC times these flights seem to move.
func followsUTC(rows []legRow) bool {
	const enough = 5
	type service struct{ flight, from, to string }
	last := map[service]time.Time{}
	moved, stayed := 0, 0
	for _, leg := range rows {
		if leg.leaves.hasOffset || leg.From.Zone == nil || leg.Flight == "" {
			continue
		}
		id, now := service{leg.Flight, leg.From.Code, leg.To.Code}, leg.leaves.In(leg.From.Zone)
		before, ok := last[id]
		last[id] = now
		const clock = "15:04"
		switch {
		case !ok || now.IsDST() == before.IsDST():
		case now.Format(clock) == before.Format(clock):
			moved++
		case now.UTC().Format(clock) == before.UTC().Format(clock):
			stayed++
		}
	}
	return moved >= enough && moved > 2*stayed
}

// after is the first moment later than start at which the clock shows s. An
// arrival without a date of its own may be on a later day or, across the date
// line, on the day before.
func (s stamp) after(start time.Time, zone *time.Location) time.Time {
	moments := s.moments(zone)
	if s.clockOnly {
		moments = nil
		for days := -1; days <= 2; days++ {
			moments = append(moments, stamp{Time: s.AddDate(0, 0, days), hasOffset: s.hasOffset}.moments(zone)...)
		}
	}
	return moments[max(slices.IndexFunc(moments, start.Before), 0)]
}

// moments lists when the clocks of a zone show s: twice in the hour that they
// repeat. A time that they skip is read on the clock from before the change.
func (s stamp) moments(zone *time.Location) []time.Time {
	if s.hasOffset {
		return []time.Time{s.Time}
	}
	var moments []time.Time
	for _, days := range []int{-1, 1} {
		if moment, exists := s.onClockOf(s.AddDate(0, 0, days), zone); exists && !slices.ContainsFunc(moments, moment.Equal) {
			moments = append(moments, moment)
		}
	}
	if len(moments) == 0 {
		moment, _ := s.onClockOf(s.AddDate(0, 0, -1), zone)
		moments = append(moments, moment)
	}
	return moments
}

// onClockOf reads s with the offset that a zone has at another time, and tells
// whether that offset holds at the result.
func (s stamp) onClockOf(other time.Time, zone *time.Location) (time.Time, bool) {
	_, offset := other.In(zone).Zone()
	moment := s.Add(-time.Duration(offset) * time.Second).In(zone)
	_, actual := moment.Zone()
	return moment, actual == offset
}

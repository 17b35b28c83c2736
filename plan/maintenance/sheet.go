package maintenance

import (
	"cmp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Sheet is a fleet sheet: what an operator says of each battery.
type Sheet struct {
	File string
	Rows []Listing
	// Notices are those of reading it.
	Notices notice.List

	paced bool // it has a column of missions a day
}

// Listing is a row of a [Sheet]. What it leaves open is zero or nil.
type Listing struct {
	Battery, Aircraft string
	Place             Place
	PerDay            *float64
	// LastData is the date of its last record, or of its counters.
	LastData               time.Time
	Cycles                 *int
	Hours, HoursPerMission float64
	NewCapacityAh          float64
	Limits

	// unplaced says that the sheet names other rows' aircraft, but gives this
	// one neither an aircraft, a status nor missions above 0.
	unplaced bool
	// flies says that its status or its missions put it in service.
	flies bool
}

// ReadFleet fills in the assets from a fleet sheet, as [ReadSheet] and
// [Sheet.Apply] do. Batteries that only the sheet has are not added.
func ReadFleet(path string, options data.Options, assets []Asset) (warnings []string, err error) {
	sheet, err := ReadSheet(path, options)
	if err != nil {
		return nil, err
	}
	for i, row := range sheet.Rows {
		if !slices.ContainsFunc(assets, func(a Asset) bool { return a.Asset == row.Battery }) {
			sheet.Rows[i] = Listing{Battery: row.Battery, Place: row.Place}
		}
	}
	_, notices, err := sheet.Apply(assets)
	return notices.Messages(), err
}

// Apply fills in the assets, and appends those that have no records but a counter.
func (s *Sheet) Apply(assets []Asset) (all []Asset, notices notice.List, err error) {
	index, listed := map[string]int{}, map[string]bool{}
	for i, a := range assets {
		index[a.Asset] = i
	}
	if len(assets) > 0 && !slices.ContainsFunc(s.Rows, func(row Listing) bool { return assets[index[row.Battery]].Asset == row.Battery }) {
		return nil, nil, &notice.Error{File: s.File, Cause: "it names none of the batteries that have data, such as \"" + assets[0].Asset + "\""}
	}
	notices = slices.Clone(s.Notices)
	var unknown, unlisted, unpaced, unplaced, shelved []string
	for _, row := range s.Rows {
		i, known := index[row.Battery]
		switch {
		case known:
		case row.Place.Off() || row.Shelved():
			continue
		case row.Cycles != nil:
			i, assets = len(assets), append(assets, Asset{})
			assets[i].Asset = row.Battery
		case row.Limits != Limits{} && !row.unplaced:
			return nil, nil, &notice.Error{File: s.File, Cause: row.Battery + " has a limit, but neither records nor a counter to hold against it: give its cycles"}
		default:
			unknown = append(unknown, row.Battery)
			continue
		}
		a := &assets[i]
		listed[a.Asset] = true
		notices = append(notices, row.describe(a, s.File)...)
		switch {
		case row.Shelved() && a.Aircraft == "":
			a.Place, shelved = Removed, append(shelved, a.Asset)
		case row.Unplaced() && a.Aircraft == "":
			a.Place, unplaced = Unlisted, append(unplaced, a.Asset)
		case s.paced && a.pace() == 0 && !a.Place.Off():
			unpaced = append(unpaced, a.Asset)
		}
	}
	for i := range assets {
		if !listed[assets[i].Asset] {
			assets[i].Place, unlisted = Unlisted, append(unlisted, assets[i].Asset)
		}
	}
	if !s.paced && slices.ContainsFunc(assets, func(a Asset) bool { return a.pace() == 0 && !a.Place.Off() }) {
		notices.Aboutf("pace-assumed", s.File, "it has no column missions_per_day, so `PerDay` holds for every aircraft whose dates show no pace")
	}
	return assets, slices.Concat(notices,
		naming("battery-without-data", "these batteries of the fleet sheet have no data and are NOT planned (give their cycles, to plan them by age)", unknown),
		naming("battery-in-no-aircraft", "the fleet sheet puts these batteries in no aircraft, so they are NOT planned (give each its aircraft, or else its status)", shelved),
		naming("battery-unplaced", "the fleet sheet does not say where these batteries are, so they are planned after the others (give each its aircraft, or else its status)", unplaced),
		naming("pace-assumed", "the fleet sheet gives these batteries no missions a day, so they are planned at `PerDay`", unpaced),
		naming("battery-not-in-sheet", "these batteries are not in the fleet sheet, and are planned after the others, at `PerDay` or the pace of their dates (list those out of service with the status removed)", unlisted)), nil
}

// describe adds the row to what the records say of its battery.
func (row Listing) describe(a *Asset, file string) (notices notice.List) {
	a.Aircraft, a.NewCapacityAh = cmp.Or(row.Aircraft, a.Aircraft), cmp.Or(row.NewCapacityAh, a.NewCapacityAh)
	a.Place, a.Limits, a.Hours, a.HoursPerMission = row.Place, row.Limits, row.Hours, row.HoursPerMission
	if row.PerDay != nil {
		a.PerDay = row.PerDay
	}
	switch {
	case row.Cycles != nil && *row.Cycles < a.Cycles:
		notices.Aboutf("counter-behind", file, "it gives %s %d cycles, but its records reach %d, which is used", a.Asset, *row.Cycles, a.Cycles)
	case row.Cycles != nil && (*row.Cycles > a.Cycles || a.LastSeen.IsZero() || row.LastData.After(a.LastSeen)):
		a.Cycles, a.LastSeen = *row.Cycles, row.LastData // without a date, a counter that has moved on is today's
		return nil
	}
	switch {
	case row.LastData.IsZero():
	case !a.LastSeen.IsZero() && daysBetween(a.LastSeen, row.LastData) > 0:
		notices.Aboutf("last-data-disagrees", file, "it dates the last data of %s %s, but that data ends on %s, which is used", a.Asset, row.LastData.Format(time.DateOnly), a.LastSeen.Format(time.DateOnly))
	default:
		a.LastSeen = row.LastData
	}
	return notices
}

// Unplaced tells whether the row leaves open where its battery is. It may
// well be flying, so it is planned, and grounded like any other.
func (row Listing) Unplaced() bool { return row.unplaced && row.PerDay == nil }

// Shelved tells whether the row has its battery in no aircraft, at 0 missions a day.
func (row Listing) Shelved() bool { return row.unplaced && row.PerDay != nil }

// Flies tells whether the row's status or missions put its battery in service.
func (row Listing) Flies() bool { return row.flies }

package voltplan

import (
	"cmp"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// statedPlace is where a row of a sheet puts its battery.
func statedPlace(row maintenance.Listing) register.Place {
	switch {
	case row.Place == maintenance.Spare:
		return register.Place{By: register.Delivered}
	case row.Place == maintenance.Scrapped:
		return register.Place{By: register.Scrapped}
	case row.Place == maintenance.Removed, row.Unplaced():
		return register.Place{By: register.Removed}
	}
	return register.Place{By: register.Installed, Aircraft: cmp.Or(row.Aircraft, row.Battery)}
}

// importSheet enters what a sheet says that the last one did not, so that a row
// which nobody has brought up to date undoes no replacement. It returns how many
// batteries that concerns.
func (e *entering) importSheet(sheet *maintenance.Sheet) (changed int, err error) {
	source := digest("sheet", sheet.Rows)
	isNew := e.addOnce(register.Event{Kind: register.Imported, Source: source, Detail: register.Detail{Note: filepath.Base(sheet.File)}}, "fleet sheet")
	listed := map[string]bool{}
	var differing, omitted, unplaced []string
	for _, row := range sheet.Rows {
		b, stated := cmp.Or(e.state.Batteries[row.Battery], &register.Battery{}), statedPlace(row)
		listed[row.Battery] = true
		// A blank cell lifts no limit.
		given := register.Particulars{
			PerDay: cmp.Or(row.PerDay, b.PerDay), HoursPerMission: cmp.Or(row.HoursPerMission, b.HoursPerMission), NewCapacityAh: cmp.Or(row.NewCapacityAh, b.NewCapacityAh),
			MaxCycles: cmp.Or(row.MaxCycles, b.MaxCycles), MaxHours: cmp.Or(row.MaxHours, b.MaxHours), Expiry: cmp.Or(row.Expiry, b.Expiry),
		}
		moves := isNew && (b.Stated == nil || *b.Stated != stated)
		if !moves && stated != b.Place { // its pace is that of the place that the sheet has for it
			differing, given.PerDay = append(differing, row.Battery+" ("+whereIs(b.Place)+")"), b.PerDay
		}
		if !moves && (!isNew || reflect.DeepEqual(given, b.Particulars)) {
			continue
		}
		if moves && stated != b.Place {
			event := register.Event{Kind: stated.By, Battery: row.Battery, Aircraft: stated.Aircraft, Source: digest(source, row.Battery, "place")}
			event.Undated = b.By == "" // it may have been there for long
			e.add(event)
		}
		if moves && row.Unplaced() {
			unplaced = append(unplaced, row.Battery)
		}
		e.add(register.Event{Kind: register.Listed, Battery: row.Battery, Source: digest(source, row.Battery), Detail: register.Detail{Particulars: &given, Stated: &stated}})
		changed++
	}
	for _, name := range e.state.Names() {
		if b := e.state.Batteries[name]; isNew && !listed[name] && b.By == register.Installed && b.Stated != nil {
			omitted = append(omitted, name)
		}
	}
	if len(unplaced) > 0 {
		e.notef("battery-in-no-aircraft", "", "the fleet sheet puts these batteries in no aircraft, so they are NOT planned (give their status, to say so): %s", firstNames(unplaced))
	}
	if len(differing) > 0 {
		e.notef("sheet-outdated", sheet.File, "%s: the register has moved these batteries since the sheet placed them, and it holds: %s", sheet.File, firstNames(differing))
	}
	if len(omitted) > 0 {
		e.notef("battery-not-in-sheet", sheet.File, "%s: it omits these batteries, which stay in their aircraft until they are removed: %s", sheet.File, firstNames(omitted))
	}
	return changed, e.err
}

// firstNames lists batteries in a warning.
func firstNames(names []string) string { return words.First(20, names) }

// importCounters enters the sheets' cycles and hours, and returns how many are new.
func (e *entering) importCounters(sheets []*maintenance.Sheet) (added int) {
	for _, sheet := range sheets {
		for _, row := range sheet.Rows {
			if row.Cycles == nil && row.Hours == 0 {
				continue
			}
			event := register.Event{Kind: register.Flown, Battery: row.Battery, Date: row.LastData, Cycles: row.Cycles, Source: digest("counter", row.Battery, row.Cycles, row.Hours, row.LastData)}
			earlier, sourceErr := e.FromSource(event.Source)
			readings, err := e.Readings(row.Battery, 1)
			if e.err = cmp.Or(e.err, sourceErr, err); earlier != nil || e.err != nil {
				continue
			}
			known := historyOf(e.state.Batteries[row.Battery], slices.DeleteFunc(readings, func(r register.Event) bool { return r.Estimated }))
			if row.Hours > 0 {
				event.Hours = &row.Hours
			}
			switch cycles := valueOr(row.Cycles, known.Age()); {
			case cycles < known.Age() && !row.LastData.IsZero() && row.LastData.Before(known.LastSeen):
			case cycles < known.Age():
				e.notef("counter-behind", row.Battery, "%s: it gives %s %d cycles, but its records reach %d, which is used", sheet.File, row.Battery, cycles, known.Age())
			case cycles == known.Age() && (row.Cycles == nil || row.LastData.IsZero()): // nothing says that it has stood still since
				event.Cycles, event.Date = &cycles, known.LastSeen
			}
			e.add(event)
			added++
		}
	}
	return added
}

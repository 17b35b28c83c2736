package voltplan

import (
	"cmp"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// statedPlace is where a row of a sheet puts its battery. A sheet of limits
// or counters names no aircraft, and so says nothing of those that have a place.
func statedPlace(row maintenance.Listing, b *register.Battery) (place register.Place, says bool) {
	switch {
	case row.Place == maintenance.Spare:
		return register.Place{By: register.Delivered}, true
	case row.Place == maintenance.Scrapped:
		return register.Place{By: register.Scrapped}, true
	case row.Place == maintenance.Removed, row.Shelved():
		return register.Place{By: register.Removed}, true
	case row.Unplaced(): // a blank takes nothing out of an aircraft
		return b.Place, false
	case row.Aircraft != "":
	case b.By == register.Installed, b.By != "" && !row.Flies():
		return b.Place, false
	case b.Stated != nil && b.Stated.By == register.Installed:
		return *b.Stated, false
	}
	return register.Place{By: register.Installed, Aircraft: cmp.Or(row.Aircraft, row.Battery)}, true
}

// sheetSource identifies a sheet's import. An old file brings nothing back, but a
// sheet may well be edited back to what it once said, as when a parked aircraft
// flies again. It is taken for that if it comes alone, under the last one's name or a new one.
func (e *entering) sheetSource(sheet *maintenance.Sheet, alone bool) (source string, editedBack bool) {
	source = digest("sheet", sheet.Rows)
	first, sourceErr := e.FromSource(source)
	latest, err := e.Latest(register.Imported, 1)
	e.err = cmp.Or(e.err, sourceErr, err)
	name := filepath.Base(sheet.File)
	if !alone || first == nil || first.UndoneBy != 0 || len(latest) == 0 || strings.HasPrefix(latest[0].Source, source) || name == first.Note && name != latest[0].Note {
		return source, false
	}
	e.notef("sheet-repeated", sheet.File, "%s: it says the same as the sheet of event %d, and takes the place of a later one: if it is an old copy, undo this import", sheet.File, first.ID)
	return fmt.Sprint(source, " after ", latest[0].ID), true
}

// importSheet enters what a sheet says that the last one did not, so that a row
// which nobody has brought up to date undoes no replacement. It returns how many
// batteries that concerns.
func (e *entering) importSheet(sheet *maintenance.Sheet, alone bool) (changed int, err error) {
	source, editedBack := e.sheetSource(sheet, alone)
	isNew := e.addOnce(register.Event{Kind: register.Imported, Source: source, Detail: register.Detail{Note: filepath.Base(sheet.File)}}, "fleet sheet")
	listed, places := map[string]bool{}, false
	var differing, skipped, loosened, omitted, unplaced, shelved []string
	for _, row := range sheet.Rows {
		b := cmp.Or(e.state.Batteries[row.Battery], &register.Battery{})
		stated, says := statedPlace(row, b)
		listed[row.Battery], places = true, places || row.Aircraft != ""
		given := particularsOf(row, b.Particulars)
		// What may be an old copy takes nothing out of an aircraft.
		moves := isNew && says && (b.Stated == nil || *b.Stated != stated) && (!editedBack || stated.By == register.Installed)
		if !moves && stated != b.Place { // its pace is that of the place that the sheet has for it
			differing, given.PerDay = append(differing, row.Battery+" ("+whereIs(b.Place)+")"), b.PerDay
		}
		same := reflect.DeepEqual(given, b.Particulars)
		if !isNew && !same && alone {
			skipped = append(skipped, row.Battery)
		}
		if isNew && row.Unplaced() && (b.By == "" || b.By == register.Installed) {
			unplaced = append(unplaced, row.Battery)
		}
		if !moves && (!isNew || same) {
			continue
		}
		if moves && stated != b.Place {
			event := register.Event{Kind: stated.By, Battery: row.Battery, Aircraft: stated.Aircraft, Source: digest(source, row.Battery, "place")}
			event.Undated = b.By == "" // it may have been there for long
			e.add(event)
		}
		if moves && row.Shelved() {
			shelved = append(shelved, row.Battery)
		}
		if loosens(b.Particulars, given) {
			loosened = append(loosened, row.Battery)
		}
		listing := register.Event{Kind: register.Listed, Battery: row.Battery, Source: digest(source, row.Battery), Detail: register.Detail{Particulars: &given}}
		if moves {
			listing.Stated = &stated
		}
		e.add(listing)
		changed++
	}
	for _, name := range e.state.Names() {
		if b := e.state.Batteries[name]; isNew && places && !listed[name] && b.By == register.Installed && b.Stated != nil {
			omitted = append(omitted, name)
		}
	}
	if len(unplaced) > 0 {
		e.notef("battery-unplaced", "", "the fleet sheet does not say where these batteries are, so they stay in the plan (give each its aircraft, or else its status): %s", firstNames(unplaced))
	}
	if len(shelved) > 0 {
		e.notef("battery-in-no-aircraft", "", "the fleet sheet puts these batteries in no aircraft, so they are NOT planned (give each its aircraft, or else its status): %s", firstNames(shelved))
	}
	if len(differing) > 0 {
		e.notef("sheet-outdated", sheet.File, "%s: the register has moved these batteries since the sheet placed them, and it holds: %s", sheet.File, firstNames(differing))
	}
	if len(skipped) > 0 {
		e.notef("import-outdated", sheet.File, "%s: it was imported before, and the pace or limits that these batteries have been given since hold (to go back, import it under a new name): %s", sheet.File, firstNames(skipped))
	}
	if len(loosened) > 0 {
		e.notef("limit-raised", sheet.File, "%s: it raises the limits of these batteries, or lowers their capacity when new, so check it for a slip: %s", sheet.File, firstNames(loosened))
	}
	if len(omitted) > 0 {
		e.notef("battery-not-in-sheet", sheet.File, "%s: it omits these batteries, which stay in their aircraft until they are removed: %s", sheet.File, firstNames(omitted))
	}
	return changed, e.err
}

// firstNames lists batteries in a warning.
func firstNames(names []string) string { return words.First(20, names) }

// particularsOf lays a row over what is known. A blank cell lifts no limit, but
// a row that has the battery in service does end its being parked.
func particularsOf(row maintenance.Listing, known register.Particulars) register.Particulars {
	if valueOr(known.PerDay, 1) == 0 && (row.Flies() || row.Aircraft != "") {
		known.PerDay = nil
	}
	return register.Particulars{
		PerDay: cmp.Or(row.PerDay, known.PerDay), HoursPerMission: cmp.Or(row.HoursPerMission, known.HoursPerMission), NewCapacityAh: cmp.Or(row.NewCapacityAh, known.NewCapacityAh),
		MaxCycles: cmp.Or(row.MaxCycles, known.MaxCycles), MaxHours: cmp.Or(row.MaxHours, known.MaxHours), Expiry: cmp.Or(row.Expiry, known.Expiry),
	}
}

// loosens tells whether new particulars would let a battery fly for longer.
func loosens(old, given register.Particulars) bool {
	return old.MaxCycles > 0 && given.MaxCycles > old.MaxCycles || old.MaxHours > 0 && given.MaxHours > old.MaxHours ||
		!old.Expiry.IsZero() && given.Expiry.After(old.Expiry) || given.NewCapacityAh < old.NewCapacityAh
}

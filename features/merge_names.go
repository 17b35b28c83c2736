package features

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

var (
	// placeName matches what may be a battery's place in an aircraft, and not its name.
	placeName = regexp.MustCompile(`^((battery|batt?|pack) ?)?(0?\d|l|r|left|right|front|rear|fwd|aft|port|starboard|main|aux)$`)
	// serialName matches what is surely one battery's name.
	serialName = regexp.MustCompile(`\d.*\d.*\d`)
)

// sighting is a row of a battery, with where it comes from.
type sighting struct {
	cycleRow
	aircraft string
	origin   *Origin
}

// sightings lists a battery's rows from all its pieces, oldest first.
func sightings(pieces []piece) []sighting {
	var all []sighting
	for i, p := range pieces {
		for j, row := range p.rows(nil) {
			s := sighting{cycleRow: row, origin: &pieces[i].origin}
			if j < len(p.origin.Aircraft) {
				s.aircraft = p.origin.Aircraft[j]
			}
			all = append(all, s)
		}
	}
	slices.SortStableFunc(all, func(a, b sighting) int {
		if a.origin.Counted && b.origin.Counted {
			return a.date.Compare(b.date)
		}
		return a.cycle - b.cycle
	})
	return all
}

// checkNames refuses a name that stands for a battery in each of several
// aircraft or files. A battery may move, so it takes a sign that this one did not.
func checkNames(batteries [][]piece) (notices notice.List, err error) {
	for _, pieces := range batteries {
		aircraft := map[string]bool{}
		for _, p := range pieces {
			for _, name := range p.origin.Aircraft {
				aircraft[name] = true
			}
		}
		delete(aircraft, "")
		var more notice.List
		if len(aircraft) > 1 {
			more, err = checkMoves(pieces, batteries)
		} else if slices.ContainsFunc(pieces, func(p piece) bool { return p.Aircraft == "" }) && len(pieces) > 1 && pieces[0].origin.Counted && pieces[0].origin.CellColumn != "" {
			more, err = checkFiles(pieces)
		}
		if err != nil {
			return nil, err
		}
		notices = append(notices, more...)
	}
	return notices, nil
}

// checkMoves judges a battery that is seen in several aircraft.
func checkMoves(pieces []piece, batteries [][]piece) (notices notice.List, err error) {
	all := slices.DeleteFunc(sightings(pieces), func(s sighting) bool { return s.aircraft == "" })
	var changes levelChanges
	changes.add(len(all), func(i int) (string, float64) { return all[i].aircraft, all[i].level() })
	stays, atOnce := []string{all[0].aircraft}, false
	for i, s := range all[1:] {
		if s.aircraft != all[i].aircraft {
			stays, atOnce = append(stays, s.aircraft), atOnce || hasClock(s.date) && s.date.Equal(all[i].date)
		}
	}
	cell, origin := pieces[0].Cell, all[0].origin
	aircraft := slices.Compact(slices.Sorted(slices.Values(stays)))
	isPlace, returns := placeName.MatchString(wordsOf(cell)), len(stays) > len(aircraft)
	join := origin.AircraftColumn + "+" + origin.CellColumn
	if origin.CellColumn == "" {
		join = origin.AircraftColumn
	}
	advice := fmt.Sprintf("`Columns` cell=%s", quoted(join))
	var sign string
	switch {
	case atOnce:
		sign = "at the same time"
	case changes.rises():
		sign = "and its readings jump up from one to the other"
	case (isPlace || returns && (origin.CellColumn == "" || !serialName.MatchString(cell))) && hasNoSpares(aircraft, batteries):
		sign = "and they have no batteries of other names"
	case isPlace:
		notices.Aboutf("battery-name-shared", origin.File, "%s is taken as one battery that moved between the aircraft %s; if each has its own, give %s", cell, listed(aircraft), advice)
		return notices, nil
	default:
		return nil, nil
	}
	return nil, &data.Error{File: origin.File, Column: origin.CellColumn, Cause: fmt.Sprintf(
		"the battery %q is in the aircraft %s, %s, so the name seems to stand for a battery in each. Give %s (if it is one battery that moves, `Ignore` %s)",
		cell, listed(aircraft), sign, advice, quoted(origin.AircraftColumn))}
}

// hasNoSpares reports whether some aircraft, between them, have no more names of
// batteries than one of them carries at a time.
func hasNoSpares(aircraft []string, batteries [][]piece) bool {
	type flight struct {
		aircraft string
		date     time.Time
	}
	names, carried := 0, map[flight]int{}
	for _, pieces := range batteries {
		flights := map[flight]bool{}
		for _, s := range sightings(pieces) {
			if slices.Contains(aircraft, s.aircraft) {
				flights[flight{s.aircraft, s.date.UTC()}] = true
			}
		}
		names += min(len(flights), 1)
		for f := range flights {
			carried[f]++
		}
	}
	return names <= slices.Max(slices.Collect(maps.Values(carried)))
}

// checkFiles judges a battery whose events are in several files, of which some name no aircraft.
func checkFiles(pieces []piece) (notices notice.List, err error) {
	all := sightings(pieces)
	var changes levelChanges
	changes.add(len(all), func(i int) (string, float64) { return all[i].origin.File, all[i].level() })
	stays := 1
	for i, s := range all[1:] {
		if s.origin != all[i].origin && !s.date.Equal(all[i].date) && (i == 0 || !all[i].date.Equal(all[i-1].date)) {
			stays++
		}
	}
	cell, first, second := pieces[0].Cell, pieces[0].origin, pieces[1].origin
	label := ""
	for _, name := range slices.Sorted(maps.Keys(first.Constants)) {
		if other, ok := second.Constants[name]; ok && other != first.Constants[name] && (label == "" || namesID(name)) {
			label = name
		}
	}
	advice := "`Columns` cell=" + quoted(cmp.Or(label, data.FileColumn)+"+"+first.CellColumn)
	isPlace, overlap := placeName.MatchString(wordsOf(cell)), stays > len(pieces)
	switch {
	case overlap && !slices.Equal(pieces[0].Names, pieces[1].Names):
		return nil, &data.Error{File: second.File, Cause: fmt.Sprintf("this and %s cover the same days of the battery %q with other columns, "+
			"and the rows of both would count as cycles; read one kind of table at a time, or put a battery's rows in one table", first.File, cell)}
	case changes.followLabel() || isPlace && (overlap || changes.rises()) || label != "" && overlap && !serialName.MatchString(cell):
		return nil, &data.Error{File: second.File, Column: second.CellColumn, Cause: fmt.Sprintf(
			"the battery %q is also in %s, and the one record does not go on where the other ends, so the name seems to stand for a battery in each. "+
				"Give %s (if it is one battery, put its rows in one table)", cell, first.File, advice)}
	case isPlace || changes.rises():
		notices.Aboutf("battery-name-shared", second.File, "%s is taken as the battery of that name in %s; if each file has its own, give %s", cell, first.File, advice)
		return notices, nil
	}
	return nil, nil
}

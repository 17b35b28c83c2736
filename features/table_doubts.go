package features

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// doubt is a reason not to read a table as it stands, with the option that settles
// it and what to do if the guess is wrong. The zero value is no doubt.
type doubt struct{ finding, advice, otherwise, column string }

// checkMeaning refuses a table that can be read, but would then say something
// else than it means. The error has all that was found.
func (t *recordTable) checkMeaning(rows []cycleRow) error {
	var doubts []doubt
	if t.cycle == nil {
		batteries, kinds := t.hiddenBatteries(rows), t.mixedKinds()
		if batteries.column == kinds.column && otherKinds.MatchString(wordsOf(kinds.finding)) {
			batteries = doubt{}
		} else if batteries.column == kinds.column {
			kinds = doubt{}
		}
		doubts = append(doubts, kinds, batteries)
	}
	doubts = slices.DeleteFunc(append(doubts, t.unreadHealth(rows), t.secondHealth()), func(d doubt) bool { return d.advice == "" })
	if len(doubts) == 0 {
		return t.checkEnough()
	}
	text := "the table cannot be read as it stands:"
	for _, tally := range t.Tallies {
		if !tally.Found {
			text += fmt.Sprintf("\n  - it has no column %q for `Where`, only %s", tally.Column, listed(t.Names))
		}
	}
	for _, d := range doubts {
		text += fmt.Sprintf("\n  - %s. Give %s (%s)", d.finding, d.advice, d.otherwise)
	}
	return t.Errorf(-1, "%s", text)
}

// batteryWords match the name of a column that names a battery or its place.
var batteryWords = regexp.MustCompile(`^(battery|batt?|pack|unit|asset) ?(id|no|nr|num|number|name|serial|serial no|serial number|sn|pos|position|slot)$|^serial( no| number)?$`)

// hiddenBatteries looks for signs that the events under one name are of several
// batteries: they share their dates, or their readings follow separate paths.
func (t *recordTable) hiddenBatteries(rows []cycleRow) doubt {
	for _, column := range t.Columns {
		if batteryWords.MatchString(wordsOf(column.Name)) && !t.hasRole(column) && len(t.valuesOf(column, t.Len())) < t.Len() && t.varies(column) {
			return t.namesSeveral(column, fmt.Sprintf("the column %q names batteries, and changes within one record", column.Name))
		}
	}
	if d := t.sharedDates(); d.advice != "" {
		return d
	}
	if t.aircraft != nil && t.varies(t.aircraft) {
		return doubt{} // it is judged over all files
	}
	for _, column := range t.labels() {
		var changes levelChanges
		for _, members := range t.members {
			members = t.chronological(members)
			changes.add(len(members), func(i int) (string, float64) { return column.Text(members[i]), rows[members[i]].level() })
		}
		if changes.followLabel() {
			return t.namesSeveral(column, fmt.Sprintf("a battery's readings jump whenever %q changes", column.Name))
		}
		if t.mayNameAircraft(column) {
			return t.namesSeveral(column, fmt.Sprintf("%q reads like a place in an aircraft, and comes with several values of %q", t.cells[0], column.Name))
		}
	}
	return doubt{}
}

func (t *recordTable) namesSeveral(column *data.Column, sign string) doubt {
	return doubt{
		column: column.Name, finding: sign + ", so one name seems to stand for several batteries",
		advice: t.cellAdvice(column), otherwise: "if it does not, `Ignore` " + quoted(column.Name),
	}
}

// registration matches an aircraft's marks, as in PH-VEL and N123AB.
var registration = regexp.MustCompile(`^([A-Z\d]{1,2}-[A-Z\d]{3,5}|N\d[A-Z\d]{2,4})$`)

// mayNameAircraft reports whether batteries are named only by their places, and a
// column of ids or registrations changes under those names.
func (t *recordTable) mayNameAircraft(column *data.Column) bool {
	isName := namesID(column.Name) && !remarkWords.MatchString(wordsOf(column.Name)) || registration.MatchString(column.Text(0))
	return t.aircraft == nil && t.cell != nil && isName && t.varies(column) &&
		!slices.ContainsFunc(t.cells, func(cell string) bool { return !placeName.MatchString(wordsOf(cell)) })
}

// sharedDates finds that most of a cell's events are at the time of another.
// Several flights on one day are usual, so days alone need a column that parts
// them evenly.
func (t *recordTable) sharedDates() doubt {
	const fewestShared, evenShare = 2, 0.45
	if t.dates == nil {
		return doubt{}
	}
	moment := func(row int) int64 {
		if t.dates[row].IsZero() {
			return math.MinInt64 + int64(row)
		}
		return t.dates[row].UnixMilli()
	}
	shared, timed := sharing(t.members, moment, nil), slices.ContainsFunc(t.dates, hasClock)
	if shared < fewestShared || 4*shared < t.Len() || !timed && float64(shared) < evenShare*float64(t.Len()) {
		return doubt{}
	}
	finding := fmt.Sprintf("%d of %d rows have the date of another row of their battery", shared, t.Len())
	if column := t.separator(t.members, moment); column != nil && !remarkWords.MatchString(wordsOf(column.Name)) {
		return t.namesSeveral(column, fmt.Sprintf("%s, and differ in %q", finding, column.Name))
	}
	if !timed || t.listsEventsTwice(shared) {
		return doubt{}
	}
	return doubt{
		column: t.date.Name, finding: finding + ", to the minute, so one name seems to stand for several batteries",
		advice: "`Columns` cell=NAME, or cell=NAME+NAME", otherwise: "if the dates are wrong, `Ignore` " + quoted(t.date.Name),
	}
}

// listsEventsTwice reports whether copies of rows explain most shared dates.
func (t *recordTable) listsEventsTwice(shared int) bool {
	copies := 0
	for _, members := range t.members {
		members = t.chronological(members)
		for i, row := range members {
			if t.repeatsEvent(row, members[:i]) {
				copies++
			}
		}
	}
	return 10*copies >= 9*shared
}

package features

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// doubt is a reason not to read a table as it stands, with the flag that settles
// it and what to do if the guess is wrong. The zero value is no doubt.
type doubt struct{ finding, flag, otherwise, column string }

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
	doubts = slices.DeleteFunc(append(doubts, t.unreadHealth(rows)), func(d doubt) bool { return d.flag == "" })
	if len(doubts) == 0 {
		return t.checkEnough()
	}
	text := "the table cannot be read as it stands:"
	for _, d := range doubts {
		text += fmt.Sprintf("\n  - %s. Give %s (%s)", d.finding, d.flag, d.otherwise)
	}
	return t.Errorf(-1, "%s", text)
}

// hiddenBatteries looks for signs that the events under one name are of several
// batteries: they share their dates, or their readings follow separate paths.
func (t *recordTable) hiddenBatteries(rows []cycleRow) doubt {
	if d := t.sharedDates(); d.flag != "" {
		return d
	}
	for _, column := range t.labels() {
		if column == t.aircraft {
			continue // it is judged over all files
		}
		var changes levelChanges
		for _, members := range t.members {
			members = t.chronological(members)
			changes.add(len(members), func(i int) (string, float64) { return column.Text(members[i]), rows[members[i]].level() })
		}
		if changes.followLabel() {
			return doubt{
				column:  column.Name,
				finding: fmt.Sprintf("a battery's readings jump whenever %q changes, so one name seems to stand for several batteries", column.Name),
				flag:    t.cellFlag(column), otherwise: "if it does not, --ignore " + quoted(column.Name),
			}
		}
	}
	return doubt{}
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
	if column := t.separator(t.members, moment); column != nil && !remarkWords.MatchString(wordsOf(column.Name)) && !eventID.MatchString(data.Key(column.Name)) {
		return doubt{
			column: column.Name, finding: fmt.Sprintf("%s, and differ in %q, so one name seems to stand for several batteries", finding, column.Name),
			flag: t.cellFlag(column), otherwise: "if it does not, --ignore " + quoted(column.Name),
		}
	}
	if !timed || t.listsEventsTwice(shared) {
		return doubt{}
	}
	return doubt{
		column: t.date.Name, finding: finding + ", to the minute, so one name seems to stand for several batteries",
		flag: "--column cell=NAME, or cell=NAME+NAME", otherwise: "if the dates are wrong, --ignore " + quoted(t.date.Name),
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

var capacityWords = regexp.MustCompile(`\b(capacity|cap)\b.* m? ?ahr?$`)

// unreadHealth finds a column that looks like a health or a capacity, where some
// battery would otherwise have no reading and be judged by its age alone.
func (t *recordTable) unreadHealth(rows []cycleRow) doubt {
	for _, members := range t.members {
		if t.isStored() || slices.ContainsFunc(members, func(row int) bool { return !math.IsNaN(rows[row].level()) }) {
			continue
		}
		for _, column := range t.Columns {
			role := t.looksLike(column, members)
			if role == "" {
				continue
			}
			return doubt{
				finding: fmt.Sprintf("no capacity or health is known, and the column %q looks like a %s", column.Name, role),
				flag:    "--column " + role + "=" + quoted(column.Name), otherwise: "if it is none, --ignore " + quoted(column.Name),
			}
		}
	}
	return doubt{}
}

// looksLike returns "health" or "capacity" if a column without a role seems to be one.
func (t *recordTable) looksLike(column *data.Column, members []int) string {
	if t.hasRole(column) || t.Headerless {
		return ""
	}
	words := wordsOf(column.Name)
	switch {
	case capacityWords.MatchString(words) && !asideWords.MatchString(words) && !otherKinds.MatchString(words) && len(numbersOf(column, members)) > 0:
		return "capacity"
	case !namesHealth(column.Name) && (t.cycle != nil || t.dates == nil || strings.Contains(words, "soc")):
		return ""
	}
	values := numbersOf(withoutPercent(column), t.chronological(members))
	if len(values) > 0 && medianKnown(values) <= highestHealth/percent && (namesHealth(column.Name) || fadesLikeHealth(values)) {
		return "health"
	}
	return ""
}

// fadesLikeHealth reports whether values start near 100 or 1, and sink in small steps.
func fadesLikeHealth(values []float64) bool {
	const fewest, lowestStart, leastLoss, largestStep = 6, 0.9, 0.02, 0.02
	full := 1.0
	if values[0] > highestShare {
		full = 1 / percent
	}
	var steps []float64
	for i := 1; i < len(values); i++ {
		steps = append(steps, math.Abs(values[i]-values[i-1]))
	}
	third := len(values) / 3
	return len(values) >= fewest && values[0] >= lowestStart*full && slices.Max(values) <= (1+largestStep)*full && slices.Min(values) >= 0 &&
		medianKnown(values[:third])-medianKnown(values[len(values)-third:]) >= leastLoss*full && median(steps) <= largestStep*full
}

// checkEnough refuses a table that says nothing of any cell, and warns where the
// capacity may have a name that we do not know.
func (t *recordTable) checkEnough() error {
	if t.capacity.Column != nil || t.health.Column != nil {
		return nil
	}
	missing := fmt.Errorf("%w, or health=NAME for a state of health", t.Missing("capacity"))
	switch {
	case t.Given("health") != "":
		return t.Missing("health")
	case t.Given("capacity") != "":
		missing = t.Missing("capacity")
	}
	switch {
	case t.cycle == nil && t.cell == nil:
		return fmt.Errorf("%w; %s", missing, adviceOnLogs)
	case len(t.features) == 0:
		return missing
	case !t.Headerless:
		t.Warnings = append(t.Warnings, missing.Error())
	}
	return nil
}

package features

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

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
				advice:  "`Columns` " + role + "=" + quoted(column.Name), otherwise: "if it is none, `Ignore` " + quoted(column.Name),
			}
		}
	}
	return doubt{}
}

var placeWords = regexp.MustCompile(`\d+|\b(left|right|front|rear|fwd|aft|[ablr])\b`)

// secondHealth finds a column that is named as the health is, but for a number
// or a side. It is another battery's, which would go unplanned.
func (t *recordTable) secondHealth() doubt {
	if t.health.Column == nil || t.isStored() {
		return doubt{}
	}
	pattern := func(column *data.Column) string { return placeWords.ReplaceAllString(wordsOf(column.Name), "0") }
	for _, column := range t.Columns {
		if !t.hasRole(column) && pattern(column) == pattern(t.health.Column) {
			return doubt{
				finding: fmt.Sprintf("%q looks like the health of a second battery, and a row holds only one", column.Name),
				advice:  "each battery its own rows", otherwise: "to go without it, `Ignore` " + quoted(column.Name),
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
	if t.capacity.Column != nil || t.health.Column != nil || t.estimated {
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
		t.Note("capacity-unknown", missing.Error())
	}
	return nil
}

// noteEmptyReadings warns of a column that should give the health and gives nothing.
func (t *recordTable) noteEmptyReadings(rows []cycleRow) {
	known := slices.ContainsFunc(rows, func(r cycleRow) bool { return !math.IsNaN(r.level()) })
	for _, column := range []*data.Column{t.health.Column, t.capacity.Column} {
		if column != nil && !known && !t.isStored() && column.Empty(firstFilled(t.Table, column)) {
			t.Notef("capacity-unknown", "%q is empty in every row, so nothing here tells a battery's health, and it is judged by its age alone", column.Name)
		}
	}
}

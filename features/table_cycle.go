package features

import (
	"math"
	"regexp"
	"slices"

	"github.com/voltplan/voltplan/data"
)

var (
	// eventID matches the key of a column that names an event, and eventNumber one that may also count them.
	eventID     = regexp.MustCompile(`^(flight|mission|sortie|leg|trip|event|session)`)
	eventNumber = regexp.MustCompile(`^(flight|mission|sortie)(no|nr|num|number|idx|index)?$`)
	// counterWords match the name of a count of cycles that is not among [cycleNames].
	counterWords = regexp.MustCompile(`^(` + counterFillers + ` )*(cycles?|missions?|flights?|sorties?|landings|(total|num|n)(cycles|missions|flights)|cyclecounter)( ` + counterFillers + `)*$`)
)

const counterFillers = `(total|tot|cumulative|cum|accumulated|count|counter|number|num|no|nr|n|of|completed|flown|done|so|far|to|date|since|new|at|test|age|in|` +
	`battery|batt|pack|bms|charge|discharge|full|max|last|final|lifetime)`

// settleCycle checks the column of cycles, or looks for one under another name.
// If there is none, the rows are events, and will be counted.
func (t *recordTable) settleCycle() error {
	if t.cycle != nil && t.Mapped(cycleNames...) < 0 && eventID.MatchString(data.Key(t.cycle.Name)) && !isNumeric(t.Table, t.cycle) {
		t.cycle = nil // it names each flight, as "VE-12" does
	}
	if t.cycle != nil {
		return t.checkNoID()
	}
	var counters []*data.Column
	for _, column := range t.Columns {
		if !t.hasRole(column) && !namesID(column.Name) && counterWords.MatchString(wordsOf(column.Name)) && isNumeric(t.Table, column) && !t.holdsRowCount(column) {
			counters = append(counters, column)
		}
	}
	if len(counters) == 0 {
		return t.checkNoCounter()
	}
	counter := counters[0]
	steps, _, whole := t.stepsOf(counter)
	if len(counters) > 1 || !whole || len(steps) > 0 && (slices.Min(steps) < 0 || median(steps) == 0) {
		return counter.Errorf(-1, "there is no column \"cycle\", and it is not plain that this one counts each battery's cycles. "+
			"If it does, give `Columns` cycle=%[1]s; if each row is one cycle, give `Ignore` %[1]s", quoted(counter.Name))
	}
	t.cycle = counter
	t.Notef("column-role-assumed", "%q is read as the cycle; give `Columns` cycle=%s to say so", counter.Name, quoted(counter.Name))
	return nil
}

// stepsOf returns how a column changes from each row of a cell to its next, and
// its lowest value. It reports whether every row has a whole number.
func (t *recordTable) stepsOf(column *data.Column) (steps []float64, lowest float64, whole bool) {
	if _, err := column.Int(0); err != nil {
		return nil, 0, false
	}
	lowest = math.Inf(1)
	for _, rows := range t.members {
		values := numbersOf(column, t.chronological(rows))
		if len(values) < len(rows) || slices.ContainsFunc(values, func(value float64) bool { return !isWhole(value) }) {
			return nil, 0, false
		}
		lowest = min(lowest, slices.Min(values))
		for i := 1; i < len(values); i++ {
			steps = append(steps, values[i]-values[i-1])
		}
	}
	return steps, lowest, true
}

// holdsRowCount reports whether a column gives, on every row, how many rows its
// cell has. That is a life, and shows that each row is a cycle.
func (t *recordTable) holdsRowCount(column *data.Column) bool {
	return t.Len() > len(t.cells) && !t.varies(column) && !slices.ContainsFunc(t.members, func(rows []int) bool {
		life, err := column.Int(rows[0])
		return err != nil || life > len(rows)+1
	})
}

// checkNoID refuses a cycle column whose name may be an id's, if its values are too.
func (t *recordTable) checkNoID() error {
	name, given := t.cycle.Name, t.Mapped(cycleNames...) >= 0
	mayBeID := given && namesID(name) || !given && t.dates != nil && data.Key(name) == "flight"
	if !mayBeID {
		return nil
	}
	if steps, lowest, whole := t.stepsOf(t.cycle); !whole || lowest < lowestID && (t.dates == nil || len(steps) == 0 || slices.Min(steps) >= 0) {
		return nil
	}
	advice := "Give `Ignore` " + quoted(name) + ", and the rows are counted in date order; if it does count, give `Columns` cycle=" + quoted(name)
	if namesID(name) {
		advice = "Give `Ignore` " + quoted(name) + " and no `Columns` cycle, and the rows are counted in date order; if it does count, rename it \"cycle\""
	}
	return t.cycle.Errorf(-1, "this looks like an id and not a count of cycles, as it starts above %d or does not rise with the dates. %s", lowestID-1, advice)
}

// checkNoCounter refuses to take rows as cycles where a column of unknown name
// shows them to be tests that lie many cycles apart. Lesser doubt gets a warning.
func (t *recordTable) checkNoCounter() error {
	const fewestSteps, sparseStep = 3, 5
	for _, column := range t.Columns {
		mayCount := eventNumber.MatchString(data.Key(column.Name)) && !t.holdsEvents()
		if t.hasRole(column) || namesID(column.Name) && !mayCount || slices.Contains(rowNumberNames, data.Key(column.Name)) || t.numbersRows(column) || t.numbersEvents(column) {
			continue
		}
		steps, _, whole := t.stepsOf(column)
		if !whole || len(steps) == 0 || slices.Min(steps) < 0 || median(steps) == 0 {
			continue
		}
		name, measures := quoted(column.Name), quantityWords.MatchString(wordsOf(column.Name))
		if len(steps) >= fewestSteps && median(steps) >= sparseStep && !measures {
			return column.Errorf(-1, "there is no column \"cycle\", and this one rises by about %g a row. "+
				"If it counts cycles, give `Columns` cycle=%[2]s; if each row is one cycle, give `Ignore` %[2]s", median(steps), name)
		}
		if !measures || t.cell == nil && t.dates == nil {
			t.Notef("rows-taken-as-cycles", "there is no column \"cycle\", so each row is taken as one cycle; if %q or another counts them, give `Columns` cycle=NAME", column.Name)
			return nil
		}
	}
	if t.Given("cycle") == "" && (t.cell != nil || t.dates != nil) && !t.holdsEvents() {
		t.Notef("rows-taken-as-cycles", "there is no column \"cycle\", so each row is taken as one cycle; if a column counts them, give `Columns` cycle=NAME")
	}
	return nil
}

// holdsEvents reports whether the rows were chosen as those of a kind that is a cycle.
func (t *recordTable) holdsEvents() bool {
	return slices.ContainsFunc(t.Columns, func(column *data.Column) bool {
		return t.isFiltered(column) && cycleKinds.MatchString(wordsOf(column.Text(0)))
	})
}

package features

import (
	"regexp"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// numbered are the things whose number or index is only their name.
const numbered = `(flight|mission|sortie|leg|trip|event|log|record|rec|row|line|entry|file|session|test|run|job|order|sample|` +
	`plane|aircraft|tail|vehicle|battery|batt|pack|cell|module|unit|serial|part|batch|lot|channel|pilot|charger|station)`

// lowestID is where a run of numbers must start to be no battery's count of cycles.
const lowestID = 1000

var (
	// rowNumberNames are what spreadsheets and data frames call a row's number.
	rowNumberNames = []string{"", "index", "unnamed0", "indexlevel0", "row", "id"}

	idWords = regexp.MustCompile(`^id\b|\b(id|ids|uid|uuid|guid|sn|s n|msn|vin|barcode)$|\bserial\b|^unnamed \d|^(no|nr|idx|seq|key|record|line)$|` +
		`\b` + numbered + ` ?(id|no|nr|num|number|idx|index|key|ref|code|seq)$`)
	hashName = regexp.MustCompile(`(?i)^` + numbered + `[ _]?#$`)
	// quantityWords mark a number that measures something, though it may only rise.
	quantityWords = regexp.MustCompile(`\b(s|sec|seconds?|ms|min|minutes?|h|hrs?|hours?|days?|time|duration|km|nm|miles?|mileage|odometer|` +
		`m?ah|k?wh|m?v|m?a|m?ohms?|voltage|current|resistance|temp|temperature|sum|raw|pct)\b`)
)

// namesID reports whether a column's name says that its values only name things.
func namesID(name string) bool {
	return idWords.MatchString(wordsOf(name)) || hashName.MatchString(name)
}

// isID reports whether a numeric column names things, and measures nothing. A
// stored table keeps the features that it was written with.
func (t *recordTable) isID(column *data.Column) bool {
	switch {
	case t.isStored() || t.Headerless:
		return false
	case namesID(column.Name):
		return true
	case t.numbersRows(column) || t.numbersEvents(column):
		t.Notef("column-not-feature", "the column %q only numbers the rows, so it is not a feature", column.Name)
		return true
	}
	return false
}

// numbersRows reports whether a column counts on from one cell to the next.
func (t *recordTable) numbersRows(column *data.Column) bool {
	const fewestRows = 5
	if len(t.cells) < 2 || t.Len() < fewestRows {
		return false
	}
	first, err := column.Int(0)
	for row := range t.Len() {
		if number, rowErr := column.Int(row); err != nil || rowErr != nil || number-first != row && number-first != t.Line(row)-t.Line(0) {
			return false
		}
	}
	return true
}

// numbersEvents reports whether dated events each have their own high whole
// number, which mostly rises, and whose name gives no unit.
func (t *recordTable) numbersEvents(column *data.Column) bool {
	const fewestSteps, risingShare = 8, 0.8
	if t.cycle != nil || t.dates == nil || quantityWords.MatchString(wordsOf(column.Name)) {
		return false
	}
	steps, lowest, whole := t.stepsOf(column)
	rising := len(slices.DeleteFunc(slices.Clone(steps), func(step float64) bool { return step <= 0 }))
	return whole && lowest >= lowestID && len(steps) >= fewestSteps && float64(rising) >= risingShare*float64(len(steps))
}

package features

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

var (
	// cycleKinds match the kinds of event that count as a cycle, and otherKinds those that do not.
	cycleKinds = regexp.MustCompile(`\b(flights?|fly|flying|flown|flt|missions?|sorties?|discharg\w*|dchg|trips?|driv\w+|flug|vol|vuelo|volo|vlucht)\b`)
	otherKinds = regexp.MustCompile(`\b((re)?charg\w*|chg|ground\w*|gnd|taxi\w*|idle|rest|stor(age|ed)|park\w*|maint\w*|impedance|balanc\w*|laden|ladung|carga|ricarica)\b`)
	kindWords  = regexp.MustCompile(`^((event|record|row|entry|log|session|operation|op|activity) )?(type|kind|event|mode|activity|operation|phase|category)$`)
	// remarkWords mark text that describes a flight, and does not sort rows into kinds.
	remarkWords = regexp.MustCompile(`\b(pilot|crew|instructor|student|operator|technician|tester|by|from|to|origin|destination|departure|arrival|airport|route|runway|location|site|charger|station|weather|notes?|comments?|remarks?)\b`)
)

// valuesOf counts the rows with each value, or returns nil if there are more than most.
func (t *recordTable) valuesOf(column *data.Column, most int) map[string]int {
	rows := map[string]int{}
	for row := range t.Len() {
		rows[data.PlainName(column.Text(row))]++
		if len(rows) > most {
			return nil
		}
	}
	return rows
}

// mixedKinds looks for a text column that sorts the rows into kinds, such as
// flights and charges, of which only one should be counted.
func (t *recordTable) mixedKinds() doubt {
	const mostKinds = 12
	for _, column := range t.Columns {
		rows := t.valuesOf(column, mostKinds)
		if d := t.kindAdvice(column, rows); d.advice != "" {
			return d
		}
		if t.hasRole(column) || len(rows) < 2 || isNumeric(t.Table, column) || remarkWords.MatchString(wordsOf(column.Name)) {
			continue
		}
		kinds := byCount(rows)
		isOther := func(kind string) bool { return otherKinds.MatchString(wordsOf(kind)) }
		rest := slices.DeleteFunc(slices.Clone(kinds), isOther)
		if len(rest) == 0 || len(rest) == len(kinds) && !kindWords.MatchString(wordsOf(column.Name)) && !t.takesTurns(column, kinds) {
			continue
		}
		kept := "VALUE"
		if i := slices.IndexFunc(rest, func(kind string) bool { return cycleKinds.MatchString(wordsOf(kind)) }); i >= 0 {
			kept = rest[i]
		} else if len(rest) == 1 {
			kept = rest[0]
		}
		return kindsDoubt(column, rows, kept)
	}
	return doubt{}
}

// kindAdvice knows a column such as is_charge, which sorts the rows by 0 and 1.
func (t *recordTable) kindAdvice(column *data.Column, rows map[string]int) doubt {
	kind := strings.TrimPrefix(wordsOf(column.Name), "is ")
	if t.hasRole(column) || t.isFiltered(column) || len(rows) != 2 || rows["0"] == 0 || rows["1"] == 0 || strings.Contains(kind, " ") {
		return doubt{}
	}
	kept := "0"
	if cycleKinds.MatchString(kind) {
		kept = "1"
	} else if !otherKinds.MatchString(kind) {
		return doubt{}
	}
	return kindsDoubt(column, rows, kept)
}

func kindsDoubt(column *data.Column, rows map[string]int, kept string) doubt {
	return doubt{
		column:  column.Name,
		finding: fmt.Sprintf("the column %q mixes kinds of row (%s), and each would count as a cycle", column.Name, tallied(rows)),
		advice:  "`Where` " + quoted(column.Name+"="+kept), otherwise: "if all are cycles, `Ignore` " + quoted(column.Name),
	}
}

// takesTurns reports whether a column of a few words changes at most rows, as
// flights and charges follow each other under any names.
func (t *recordTable) takesTurns(column *data.Column, values []string) bool {
	const mostValues, fewestSteps = 4, 6
	if t.dates == nil || len(values) > mostValues || strings.ContainsAny(strings.Join(values, ""), "0123456789") || slices.Contains(values, "") {
		return false
	}
	steps, changes := 0, 0
	for _, rows := range t.members {
		rows = t.chronological(rows)
		for i := 1; i < len(rows); i++ {
			steps++
			if column.Text(rows[i]) != column.Text(rows[i-1]) {
				changes++
			}
		}
	}
	return steps >= fewestSteps && 2*changes > steps
}

// labels are the columns that could name a battery or its place: text, ids or
// whole numbers that are never empty, and whose values each come several times.
// The aircraft and ids come first.
func (t *recordTable) labels() []*data.Column {
	var named, others []*data.Column
	for _, column := range t.Columns {
		rows := t.valuesOf(column, max(t.Len()/2, 1))
		if len(rows) < 2 || rows[""] > 0 || t.hasRole(column) && column != t.aircraft && column != t.group {
			continue
		}
		if repeats := sharing(t.members, func(int) int64 { return 0 }, column); 2*repeats < t.Len() || eventID.MatchString(data.Key(column.Name)) {
			continue // it names the event
		}
		_, _, whole := t.stepsOf(column)
		switch {
		case column == t.aircraft || namesID(column.Name) || !isNumeric(t.Table, column):
			named = append(named, column)
		case whole && !quantityWords.MatchString(wordsOf(column.Name)) && !namesHealth(column.Name):
			others = append(others, column)
		}
	}
	return append(named, others...)
}

// separator returns a column that tells apart nearly all the rows of a cell that
// share a key, such as a date, or nil. Of several, it has the fewest values.
func (t *recordTable) separator(members [][]int, key func(row int) int64) (best *data.Column) {
	const leftShare = 0.2
	shared, fewest := sharing(members, key, nil), math.MaxInt
	for _, column := range t.labels() {
		if values := len(t.valuesOf(column, t.Len())); values < fewest && float64(sharing(members, key, column)) <= leftShare*float64(shared) {
			best, fewest = column, values
		}
	}
	return best
}

// sharing counts the rows that have the key, and the value in a column, of an
// earlier row of their cell.
func sharing(members [][]int, key func(row int) int64, column *data.Column) (n int) {
	type place struct {
		key   int64
		value string
	}
	for _, rows := range members {
		seen := map[place]bool{}
		for _, row := range rows {
			seen[place{key(row), column.Text(row)}] = true
		}
		n += len(rows) - len(seen)
	}
	return n
}

// cellAdvice is the option that makes a column part of each battery's name.
func (t *recordTable) cellAdvice(column *data.Column) string {
	name := column.Name
	if t.cell != nil && t.cell == t.aircraft {
		name = t.cell.Name + "+" + name
	} else if t.cell != nil {
		name += "+" + t.cell.Name
	}
	return "`Columns` cell=" + quoted(name)
}

// byCount lists the values, the commonest first.
func byCount(rows map[string]int) []string {
	values := slices.Sorted(maps.Keys(rows))
	slices.SortStableFunc(values, func(a, b string) int { return rows[b] - rows[a] })
	return values
}

package data

import (
	"slices"
	"strings"
)

// sampledRows is how far down a header is looked for.
const sampledRows = 300

// sampledRow is one of the first rows that hold anything.
type sampledRow struct {
	line    int
	fields  []string
	foreign bool // some of its text is in a code page that we cannot tell
}

// sampleRows reads the first rows. It stops at a fault, which is reported
// when the row is read in earnest.
func sampleRows(source rowSource) []sampledRow {
	var rows []sampledRow
	for len(rows) < sampledRows {
		fields, line, err := source.next()
		if err != nil {
			break
		}
		if isBlank(fields) {
			continue
		}
		fields = fields[:min(len(fields), MaxColumns+1)]
		row := sampledRow{line: line, fields: make([]string, 0, len(fields))}
		for _, field := range fields {
			text, kind := cleanText(field)
			row.fields, row.foreign = append(row.fields, string(text)), row.foreign || kind == foreignText
		}
		rows = append(rows, row)
	}
	return rows
}

// wantedNames is the set of keys of the columns that the caller looks for.
type wantedNames map[string]bool

func newWantedNames(names []string, s settings) wantedNames {
	wanted := wantedNames{}
	for _, name := range names {
		wanted[Key(name)] = true
	}
	for _, name := range s.columns {
		wanted[Key(name)] = true
		for part := range strings.SplitSeq(name, "+") {
			wanted[Key(part)] = true
		}
	}
	delete(wanted, "")
	return wanted
}

// count returns how many wanted names the fields hold, and how many fields could be names.
func (w wantedNames) count(fields []string) (hits, words int) {
	seen := map[string]bool{}
	for _, field := range fields {
		if field == "" || isDigit(field[0]) && !strings.ContainsFunc(field, isNameLetter) || isNumber(field) || isMissing(field) {
			continue
		}
		words++
		if base, _ := splitUnit(field); !seen[field] && (w[Key(field)] || w[Key(base)]) {
			hits, seen[field] = hits+1, true
		}
	}
	return hits, words
}

// isNameLetter tells a name such as "1st leg" from a date or a number.
func isNameLetter(r rune) bool { return r > '@' && !strings.ContainsRune("TZEe", r) }

// layout is where a table lies in the first rows of a file.
type layout struct {
	rows    []sampledRow
	header  int // index into rows, or -1 if there is none
	hits    int // wanted names in the header
	width   int // the commonest number of fields
	regular int // rows of that width
}

// findLayout takes as header the first row with the most wanted names, and
// among those the most words. Title rows lose on both counts.
func findLayout(rows []sampledRow, wanted wantedNames) layout {
	l := layout{rows: rows, header: -1}
	l.width, l.regular = commonestWidth(rows)
	filled := make([]int, 0, len(rows))
	for _, row := range rows {
		filled = append(filled, countFilled(row.fields))
	}
	slices.Sort(filled)
	mostWords := 0
	for i, row := range rows {
		hits, words := wanted.count(row.fields)
		couldBeHeader := 2*words > filled[len(filled)/2] || hits > 1 || hits > 0 && 2*countFilled(row.fields) > l.width
		if couldBeHeader && (hits > l.hits || hits == l.hits && words > mostWords) {
			l.header, l.hits, mostWords = i, hits, words
		}
	}
	if l.hits > 1 && l.header+1 < len(rows) { // a long preamble may outnumber the rows
		l.width, l.regular = commonestWidth(rows[l.header:])
	}
	return l
}

func commonestWidth(rows []sampledRow) (width, count int) {
	counts := map[int]int{}
	for _, row := range rows {
		fields := len(row.fields)
		counts[fields]++
		if counts[fields] >= count {
			width, count = fields, counts[fields]
		}
	}
	return width, count
}

func countFilled(fields []string) int {
	filled := 0
	for _, field := range fields {
		if field != "" {
			filled++
		}
	}
	return filled
}

func (l layout) headerFits() bool {
	return l.header >= 0 && len(l.rows[l.header].fields) == l.width
}

// allNumbers reports whether most rows hold nothing but numbers.
func (l layout) allNumbers() bool {
	numeric := 0
	for _, row := range l.rows {
		if !slices.ContainsFunc(row.fields, func(field string) bool { return !isNumber(field) }) {
			numeric++
		}
	}
	return 2*numeric > len(l.rows)
}

// firstData is the index of the first row of a table that has no header.
func (l layout) firstData() int {
	return max(0, slices.IndexFunc(l.rows, func(row sampledRow) bool {
		return slices.ContainsFunc(row.fields, isNumber) && !strings.HasPrefix(row.fields[0], "#") && 2*countFilled(row.fields) > l.width
	}))
}

// isUnitRow reports whether a row gives the units of the numbers below it.
func isUnitRow(row, below []string) bool {
	units := 0
	for i, field := range row {
		switch {
		case field == "":
		case !looksLikeUnit(field):
			return false
		case i < len(below) && isNumber(below[i]):
			units++
		}
	}
	return units > 0
}

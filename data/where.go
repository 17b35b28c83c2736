package data

import (
	"slices"
	"strings"
)

// Tally counts the rows of a file by their value in a column of [Options.Where].
type Tally struct {
	// Column and Wanted are as the conditions spell them.
	Column string
	Wanted []string
	// Found tells whether the file has the column. If not, it leaves no row out.
	Found bool
	// Rows has the number of rows with each value. Past a thousand values, only
	// the wanted ones are added.
	Rows map[string]int

	index int
}

const mostTallied = 1000

// Keeps reports whether a value is one of those wanted.
func (t Tally) Keeps(value string) bool {
	return slices.ContainsFunc(t.Wanted, func(wanted string) bool { return SameValue(wanted, value) })
}

// SameValue reports whether two values are equal but for letter case, or for a
// data frame's writing of 7 as 7.0.
func SameValue(a, b string) bool { return strings.EqualFold(PlainName(a), PlainName(b)) }

// PlainName undoes a data frame's writing of unit 7 as 7.0.
func PlainName(name string) string {
	whole := strings.TrimSuffix(name, ".0")
	if digits := strings.TrimPrefix(whole, "-"); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return whole
	}
	return name
}

// startTallies sorts the conditions by column. Of the equals signs in one, the
// first that follows a column's name ends that name.
func (h *Header) startTallies() {
	for _, condition := range h.settings.where {
		name, value, _ := strings.Cut(condition, "=")
		for at, c := range condition {
			if c == '=' && slices.Contains(h.Names, condition[:at]) {
				name, value = condition[:at], condition[at+1:]
				break
			}
		}
		i := slices.IndexFunc(h.Tallies, func(t Tally) bool { return Key(t.Column) == Key(name) })
		if i < 0 {
			index := position(h.Names, name)
			i = len(h.Tallies)
			h.Tallies = append(h.Tallies, Tally{Column: strings.TrimSpace(name), Found: index >= 0, Rows: map[string]int{}, index: index})
		}
		h.Tallies[i].Wanted = append(h.Tallies[i].Wanted, strings.TrimSpace(value))
	}
}

// filters reports whether any condition applies to the file.
func (h *Header) filters() bool {
	return slices.ContainsFunc(h.Tallies, func(t Tally) bool { return t.Found })
}

// meetsConditions tallies the current row, and reports whether it is kept.
func (s *Scanner) meetsConditions() bool {
	if !s.filters() || len(s.fields) > len(s.Names) && !isBlank(s.fields[len(s.Names):]) {
		return true // a row whose values have slipped goes on to be refused
	}
	kept := true
	for _, tally := range s.Tallies {
		if !tally.Found {
			continue
		}
		value := s.Text(tally.index)
		wanted := tally.Keeps(value)
		if wanted || len(tally.Rows) < mostTallied || tally.Rows[value] > 0 {
			tally.Rows[value]++
		}
		kept = kept && wanted
	}
	if !kept {
		s.LeftOut++
	}
	return kept
}

// filterSample drops the sampled rows that will not be read, unless all are such.
func (s *Scanner) filterSample() {
	kept := slices.DeleteFunc(slices.Clone(s.Sample), func(row []string) bool {
		return slices.ContainsFunc(s.Tallies, func(t Tally) bool { return t.Found && (t.index >= len(row) || !t.Keeps(row[t.index])) })
	})
	if len(kept) > 0 {
		s.Sample = kept
	}
}

package features

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// Merge joins the rows that several parts hold of one cell, and takes out the
// columns that turn out to give the answer away.
func Merge(parts []Part) (histories []History, warnings []string, err error) {
	index := map[string]int{}
	var files []string
	for _, part := range parts {
		warnings = append(warnings, part.Warnings...)
		for _, h := range part.Histories {
			i, known := index[cellKey(h.Cell)]
			if !known {
				index[cellKey(h.Cell)] = len(histories)
				histories, files = append(histories, h), append(files, part.File)
			} else if histories[i], err = union(histories[i], h); err != nil {
				return nil, nil, &data.Error{File: part.File, Cause: fmt.Sprintf("%v in %s; if these are two cells, rename one", err, files[i])}
			}
		}
	}
	warnings = append(gatherWarnings(warnings), dropAnswers(histories)...)
	return histories, warnings, nil
}

// union has the rows of two records of a cell, which must agree where they meet.
func union(a, b History) (History, error) {
	names := allNames(a, b)
	all := slices.Concat(a.rows(names), b.rows(names))
	slices.SortStableFunc(all, func(a, b cycleRow) int { return a.cycle - b.cycle })
	var rows []cycleRow
	for i, row := range all {
		if i == 0 || row.cycle != all[i-1].cycle {
			rows = append(rows, row)
		} else if !rows[len(rows)-1].absorb(row) {
			return History{}, fmt.Errorf("cycle %d of the cell %s has other values", row.cycle, a.Cell)
		}
	}
	joined := newHistory(a.Cell, names, rows)
	if joined.LastSeen = a.LastSeen; b.Age() > a.Age() || b.Age() == a.Age() && b.LastSeen.After(a.LastSeen) {
		joined.LastSeen = b.LastSeen
	}
	if b.Age() < a.Age() {
		a, b = b, a
	}
	joined.Aircraft, joined.Group = cmp.Or(b.Aircraft, a.Aircraft), cmp.Or(b.Group, a.Group)
	joined.NewCapacityAh, joined.CutOffV = cmp.Or(b.NewCapacityAh, a.NewCapacityAh), cmp.Or(b.CutOffV, a.CutOffV)
	return joined, nil
}

// gatherWarnings says once what is said, but for its numbers, of many files.
func gatherWarnings(warnings []string) []string {
	const mostRepeats = 3
	kindOf := func(warning string) string {
		return digitRuns.ReplaceAllString(warning[strings.Index(warning, ": ")+1:], "0")
	}
	repeats := map[string]int{}
	for _, warning := range warnings {
		repeats[kindOf(warning)]++
	}
	var gathered []string
	for _, warning := range warnings {
		switch kind := kindOf(warning); {
		case repeats[kind] > mostRepeats:
			gathered = append(gathered, fmt.Sprintf("%s (and %d more like this)", warning, repeats[kind]-1))
			repeats[kind] = 0
		case repeats[kind] > 0:
			gathered = append(gathered, warning)
		}
	}
	return gathered
}

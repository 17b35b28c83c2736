package features

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Merge joins the rows that several parts hold of one cell, and takes out the
// columns that turn out to give the answer away. It refuses what only shows in
// all parts together: an option that fits none, or one name for two batteries.
func Merge(parts []Part) (histories []History, warnings []string, err error) {
	histories, notices, err := MergeWithNotices(parts)
	return histories, notices.Messages(), err
}

// MergeWithNotices is [Merge] with a code and a subject for each warning.
func MergeWithNotices(parts []Part) (histories []History, notices notice.List, err error) {
	var choices []Choices
	for _, part := range parts {
		choices = append(choices, part.Choices...)
	}
	if notices, err = checkChoices(choices); err != nil {
		return nil, nil, err
	}
	index := map[string]int{}
	var batteries [][]piece
	for _, part := range parts {
		notices = append(notices, part.notices()...)
		for i, h := range part.Histories {
			if _, known := index[cellKey(h.Cell)]; !known {
				index[cellKey(h.Cell)] = len(batteries)
				batteries = append(batteries, nil)
			}
			at := index[cellKey(h.Cell)]
			batteries[at] = append(batteries[at], piece{h, part.origin(i)})
		}
	}
	more, err := checkNames(batteries)
	if err != nil {
		return nil, nil, err
	}
	notices = append(notices, more...)
	for _, pieces := range batteries {
		h, more, err := joinPieces(pieces)
		if err != nil {
			return nil, nil, err
		}
		histories, notices = append(histories, h), append(notices, more...)
	}
	notices = append(gatherNotices(notices), dropAnswers(histories)...)
	return histories, notices, nil
}

// joinPieces makes one record of all that is known of a battery.
func joinPieces(pieces []piece) (h History, notices notice.List, err error) {
	if len(pieces) == 1 {
		return pieces[0].History, nil, nil
	}
	var events []piece
	firstFile := ""
	for _, p := range pieces {
		p.History = p.whole()
		switch {
		case p.origin.Counted && p.Dates != nil:
			events = append(events, p)
		case h.Cell == "":
			h, firstFile = p.History, p.origin.File
		default:
			var retests []int
			if h, retests, err = unionWithRetests(h, p.History); err != nil {
				return History{}, nil, &data.Error{File: p.origin.File, Cause: fmt.Sprintf(
					"%v in %s; if these are two cells, rename one, and if it was tested again, date both tests or put them in one table", err, firstFile)}
			}
			for _, cycle := range retests {
				notices.Aboutf("test-repeated", p.origin.File, "%s was tested again at cycle %d; %s", h.Cell, cycle, h.keptTest(cycle))
			}
		}
	}
	if len(events) == 0 {
		return h, notices, nil
	}
	h, more, err := countOn(h, events)
	return h, append(notices, more...), err
}

// union has the rows of two records of a cell, which must agree where they meet.
func union(a, b History) (History, error) {
	joined, retests, err := unionWithRetests(a, b)
	if err == nil && len(retests) > 0 {
		return History{}, otherValues(a.Cell, retests[0])
	}
	return joined, err
}

func otherValues(cell string, cycle int) error {
	return fmt.Errorf("cycle %d of the cell %s has other values", cycle, cell)
}

// unionWithRetests also lets a test replace one of an earlier date, and returns
// the cycles at which one did.
func unionWithRetests(a, b History) (joined History, retests []int, err error) {
	names := allNames(a, b)
	all := slices.Concat(a.rows(names), b.rows(names))
	slices.SortStableFunc(all, func(a, b cycleRow) int { return cmp.Or(a.cycle-b.cycle, a.date.Compare(b.date)) })
	var rows []cycleRow
	var clashes []clash
	for i, row := range all {
		if i == 0 || row.cycle != all[i-1].cycle {
			rows = append(rows, row)
		} else if agree, retest := repeatLast(rows, row); !agree {
			dated := !all[i-1].date.IsZero() && row.date.After(all[i-1].date)
			clashes, retests = append(clashes, clash{place: len(rows) - 1, retest: retest && dated && row.cycle > 1}), append(retests, row.cycle)
		}
	}
	if !areRetests(clashes, len(rows)) {
		return History{}, nil, otherValues(a.Cell, retests[0])
	}
	joined = newHistory(a.Cell, names, rows)
	if b.Age() < a.Age() || b.Age() == a.Age() && b.LastSeen.Before(a.LastSeen) {
		a, b = b, a
	}
	joined.LastSeen = b.LastSeen
	joined.describeAs(a)
	joined.describeAs(b)
	return joined, retests, nil
}

// describeAs takes over what a later record says of the battery as a whole.
func (h *History) describeAs(later History) {
	h.Aircraft, h.Group = cmp.Or(later.Aircraft, h.Aircraft), cmp.Or(later.Group, h.Group)
	h.NewCapacityAh, h.CutOffV = cmp.Or(later.NewCapacityAh, h.NewCapacityAh), cmp.Or(later.CutOffV, h.CutOffV)
}

// gatherNotices says once what is said, but for its numbers, of many files. The
// subject is the first of them.
func gatherNotices(notices notice.List) (gathered notice.List) {
	const mostRepeats = 3
	kindOf := func(n notice.Notice) string {
		return digitRuns.ReplaceAllString(n.Message[strings.Index(n.Message, ": ")+1:], "0")
	}
	repeats := map[string]int{}
	for _, n := range notices {
		repeats[kindOf(n)]++
	}
	for _, n := range notices {
		switch kind := kindOf(n); {
		case repeats[kind] > mostRepeats:
			gathered.Addf(n.Code, n.Subject, "%s (and %d more like this)", n.Message, repeats[kind]-1)
			repeats[kind] = 0
		case repeats[kind] > 0:
			gathered = append(gathered, n)
		}
	}
	return gathered
}

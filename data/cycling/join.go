package cycling

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
)

// inOrder sorts a cell's files by their first date, if each has one. It leaves
// out those that hold no cycling.
func (r *reader) inOrder(paths []string) ([]string, error) {
	if len(paths) < 2 {
		return paths, nil
	}
	var kept []string
	firstDates := map[string]string{}
	for _, path := range paths {
		scanner, err := data.Open(path, r.options, signalNames...)
		if err != nil {
			return nil, err
		}
		if isSideTechnique(scanner) {
			r.log.Notices.Aboutf("file-left-out", path, "this is a rest or an impedance spectrum, and is left out")
		} else {
			c := findColumns(scanner)
			c.settleDates(scanner)
			kept, firstDates[path] = append(kept, path), firstDate(scanner, c)
		}
		if err := scanner.Close(); err != nil {
			return nil, err
		}
	}
	sorted, open := sortByDates(kept, firstDates, r.options.DateOrder, "dmy", "mdy")
	switch {
	case open:
		return nil, &data.Error{File: kept[0], Cause: fmt.Sprintf(
			"the order of this cell's files depends on whether %q has the day or the month first; give `DateOrder` dmy or `DateOrder` mdy", firstDates[kept[0]])}
	case sorted == nil:
		return r.sortByNames(kept), nil
	}
	return sorted, nil
}

// sortByDates tries the given order of day and month, or else several. It returns nil
// if none fits all dates, and open if two do and put the files in different orders.
func sortByDates(paths []string, dates map[string]string, given string, orders ...string) (found []string, open bool) {
	if given != "" {
		orders = []string{given}
	}
	for _, order := range orders {
		starts := map[string]time.Time{}
		for _, path := range paths {
			if start, ok := data.ParseTime(dates[path], order); ok {
				starts[path] = start
			}
		}
		if len(starts) < len(paths) {
			continue
		}
		sorted := slices.SortedStableFunc(slices.Values(paths), func(a, b string) int { return starts[a].Compare(starts[b]) })
		if found != nil && !slices.Equal(found, sorted) {
			return nil, true
		}
		found = sorted
	}
	return found, false
}

// isSideTechnique knows the files that BioLogic writes for what is done between cycles.
func isSideTechnique(s *data.Scanner) bool {
	const techniqueRow = 2
	if len(s.Preamble) <= techniqueRow || !strings.Contains(s.Preamble[0][0], "ASCII FILE") {
		return false
	}
	technique := s.Preamble[techniqueRow][0]
	return strings.Contains(technique, "Open Circuit Voltage") || strings.Contains(technique, "Impedance Spectroscopy")
}

// checkFollows refuses a file that would count the cycles of the last again.
func (r *reader) checkFollows(f *file) error {
	if r.last == nil {
		return nil
	}
	start := f.start()
	sameStart := len(f.Sample) > 1 && slices.EqualFunc(f.Sample, r.last.Sample, slices.Equal)
	if sameStart || !f.columns.dateIsStart && len(start) == 1 && !r.log.End.IsZero() && start[0].Before(r.log.End.Add(-clockSlack)) {
		return &data.Error{File: f.File, Cause: fmt.Sprintf(
			"this is taken as the same cell as %s, but begins before that ends; leave one out, or rename it if it is another cell", r.last.File)}
	}
	return nil
}

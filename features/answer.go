package features

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

var (
	// answerWord matches a word that marks a column as the outcome.
	answerWord = regexp.MustCompile(`^(rul|rll|eol|ttf|life|lifetime|lifespan|knee|failed|failure|censored)\d*$`)
	// answerKey matches the key of a whole name that does.
	answerKey = regexp.MustCompile(`remaining(useful|life|cycle|mission|flight)|endoflife|cyclelife|tofail|^(label|target|y|event)\d*$` +
		`|(cycle|mission|flight)s?(left|remaining|to(eol|\d))|^(total|max|last|final)(cycle|mission|flight)s?$`)
	wordStart = regexp.MustCompile(`([a-z])([A-Z])`)
	wordGap   = regexp.MustCompile(`[^a-z0-9]+`)
)

// namesAnswer reports whether a column's name says that it holds the outcome.
func namesAnswer(name string) bool {
	return slices.ContainsFunc(strings.Fields(wordsOf(name)), answerWord.MatchString) || answerKey.MatchString(data.Key(name))
}

// wordsOf writes a name as words in lower case: "flightID" is "flight id".
func wordsOf(name string) string {
	return strings.TrimSpace(wordGap.ReplaceAllString(strings.ToLower(wordStart.ReplaceAllString(name, "$1 $2")), " "))
}

// dropAnswers removes the features whose values, in most cells that have them,
// could only be known once the cell's life was over.
func dropAnswers(histories []History) (notices notice.List) {
	const fewestCellsForLife = 3 // in fewer, a setting may equal the life by chance
	names := allNames(histories...)
	suspects := make([]suspect, len(names))
	for _, h := range histories {
		h = h.whole()
		for i, column := range h.columns(names) {
			suspects[i].examine(h, column)
		}
	}
	for i, name := range names {
		switch s := suspects[i]; {
		case 2*s.countdowns > s.cells:
			notices.Addf("column-gives-answer", "", "the column %q counts down to the end of life, so it is not a feature", name)
		case 2*len(s.lives) > s.cells && len(s.lives) >= fewestCellsForLife && slices.Min(s.lives) < slices.Max(s.lives):
			notices.Addf("column-gives-answer", "", "the column %q holds each cell's life, so it is not a feature", name)
		default:
			continue
		}
		for j, h := range histories {
			histories[j] = h.without(name)
		}
	}
	return notices
}

// suspect gathers the signs that a feature gives the answer away.
type suspect struct {
	cells, countdowns int
	lives             []float64
	before            []float64 // the known values of the last cell that had some
	cycles, values    []float64 // room for those of the next
}

func (s *suspect) examine(h History, column int) {
	s.cycles, s.values = s.cycles[:0], s.values[:0]
	for row, cycle := range h.Cycles {
		if value := h.value(row, column); !math.IsNaN(value) {
			s.cycles, s.values = append(s.cycles, float64(cycle)), append(s.values, value)
		}
	}
	if len(s.values) < 2 {
		return
	}
	s.cells++
	if endsAlike(s.before, s.values) || countsDown(s.cycles, s.values) {
		s.countdowns++
	} else if slices.Min(s.values) == slices.Max(s.values) && isLifeOf(h, s.values[0]) {
		s.lives = append(s.lives, s.values[0])
	}
	s.before, s.values = s.values, s.before
}

// countsDown reports whether values are a life minus the cycle, perhaps capped
// or floored, or are a straight line that ends at none or all of that life.
func countsDown(cycles, values []float64) bool {
	const fewestRows, straightness = 3, 1e-3
	first, last := 0, len(values)-1
	for first < last && values[first+1] == values[0] {
		first++
	}
	for last > first && values[last-1] == values[last] {
		last--
	}
	end := values[last]
	if first > 0 { // the line meets a cap between two rows
		first++
	}
	if last < len(values)-1 || end == 0 {
		last--
	}
	if last-first+1 < fewestRows {
		return false
	}
	span := values[last] - values[first]
	slope := span / (cycles[last] - cycles[first])
	for i := first; i <= last; i++ {
		if math.Abs(values[first]+slope*(cycles[i]-cycles[first])-values[i]) > straightness*math.Abs(span) {
			return false
		}
	}
	endsAt := func(value float64) bool { return math.Abs(end-value) <= math.Abs(slope)*(1+straightness) }
	isShare := slope > 0 && math.Abs(slope-1) > straightness && (endsAt(1) || endsAt(100))
	return math.Abs(slope+1) < straightness || slope < 0 && endsAt(0) || isShare
}

// endsAlike reports whether two cells' values are the very same when counted back
// from the end, and not from the start. No measurement is, but every function of
// the life left is: its logarithm, say, or a flag for the last 30 cycles.
func endsAlike(a, b []float64) bool {
	const fewestRows = 5
	n := min(len(a), len(b))
	return n >= fewestRows && slices.Equal(a[len(a)-n:], b[len(b)-n:]) && !slices.Equal(a[:n], b[:n])
}

// isLifeOf reports whether a value is the length of the record, or about the
// cycle at which its capacity falls to one of the usual limits.
func isLifeOf(h History, value float64) bool {
	const closeShare = 0.03
	if math.Abs(value-float64(h.Age())) <= 1 {
		return true
	}
	return slices.ContainsFunc([]float64{DefaultHealth, 0.8, 0.7}, func(health float64) bool {
		cell, _, _ := EndOfLife{Health: health}.Assess(h)
		return cell.Failed && math.Abs(value-cell.Life) <= closeShare*cell.Life
	})
}

func (h History) without(name string) History {
	column := h.column(name)
	if column < 0 {
		return h
	}
	h = h.whole()
	h.Names, h.Values = slices.Delete(slices.Clone(h.Names), column, column+1), slices.Clone(h.Values)
	for row, values := range h.Values {
		h.Values[row] = slices.Delete(slices.Clone(values), column, column+1)
	}
	return h
}

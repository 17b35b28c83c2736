package features

import (
	"math"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// What a model's input may be derived from, beside a named feature.
const (
	AgeSource      = "cycle"
	CapacitySource = "capacity_ah"
)

// Select returns the history with just the named features, in that order.
// Letter case, spaces and punctuation in a name do not matter.
func (h History) Select(names []string) (History, error) {
	if slices.Equal(h.Names, names) {
		return h, nil
	}
	columns := make([]int, len(names))
	for i, name := range names {
		if columns[i] = h.column(name); columns[i] < 0 {
			return History{}, data.Invalidf("%s lacks the feature %q, which the model reads; it has [%s]", h.Cell, name, strings.Join(h.Names, ", "))
		}
	}
	values := make([][]float64, len(h.Cycles))
	flat := make([]float64, len(values)*len(names))
	for row := range values {
		values[row] = flat[row*len(names):][:len(names):len(names)]
		for i, column := range columns {
			values[row][i] = h.Values[row][column]
		}
	}
	h.Names, h.Values = names, values
	return h, nil
}

var punctuation = strings.NewReplacer(" ", "", "_", "", "-", "")

func (h History) column(name string) int {
	if i := slices.Index(h.Names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(h.Names, func(other string) bool {
		return strings.EqualFold(punctuation.Replace(other), punctuation.Replace(name))
	})
}

// Usable returns the features that a model can learn from, in alphabetical
// order: those that every cell has, and that vary while the cells are alive.
// It also returns those that only some cells have.
func Usable(cells []Cell) (usable, patchy []string) {
	var names []string
	for _, cell := range cells {
		for _, name := range cell.Names {
			if (History{Names: names}).column(name) < 0 {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	for _, name := range names {
		if slices.ContainsFunc(cells, func(c Cell) bool { return c.column(name) < 0 }) {
			patchy = append(patchy, name)
		} else if varies(cells[:1], name) || varies(cells, name) { // the first cell mostly settles it
			usable = append(usable, name)
		}
	}
	return usable, patchy
}

func varies(cells []Cell, name string) bool {
	low, high := Extent(cells, name)
	return low < high
}

// Extent is the lowest and the highest value of a feature, or of
// [CapacitySource], while the cells are alive. With no value, low is above high.
func Extent(cells []Cell, name string) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, cell := range cells {
		for _, value := range cell.Until(cell.LastCycle()).Series(name) {
			if !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	return low, high
}

// Latest is the last known value of a feature or of [CapacitySource], or NaN.
func (h History) Latest(name string) float64 {
	for _, value := range slices.Backward(h.Series(name)) {
		if !math.IsNaN(value) {
			return value
		}
	}
	return math.NaN()
}

// Series is a column's value at each row, or nil if there is no such column.
func (h History) Series(name string) []float64 {
	if name == CapacitySource {
		return h.capacities()
	}
	column := h.column(name)
	if column < 0 {
		return nil
	}
	values := make([]float64, len(h.Values))
	for row := range values {
		values[row] = h.Values[row][column]
	}
	return values
}

package features

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
)

// twinsOf are the other columns whose names differ from a column's only in case or punctuation.
func (t *recordTable) twinsOf(column *data.Column) []*data.Column {
	return slices.DeleteFunc(slices.Clone(t.Columns), func(other *data.Column) bool {
		return column == nil || other == column || data.Key(other.Name) != data.Key(column.Name)
	})
}

// isRelative reports whether a column is another as a share of one of its values, as q_dis may be of Q_dis.
func (t *recordTable) isRelative(column, to *data.Column) bool {
	const rounding = 0.002
	rows := make([]int, t.Len())
	for row := range rows {
		rows[row] = row
	}
	shares, values := numbersOf(column, rows), numbersOf(to, rows)
	whole := slices.IndexFunc(shares, func(share float64) bool { return share == 1 || share == 100 })
	return whole >= 0 && len(shares) == len(values) && slices.EqualFunc(shares, values, func(share, value float64) bool {
		return math.Abs(share/shares[whole]-value/values[whole]) < rounding
	})
}

// absoluteTwin is the column, or the twin to which it is only relative.
func (t *recordTable) absoluteTwin(column *data.Column) *data.Column {
	for _, twin := range t.twinsOf(column) {
		if t.Given("capacity") != column.Name && t.isRelative(column, twin) && !t.isRelative(twin, column) {
			return twin
		}
	}
	return column
}

// isToldFromTwins reports whether it is plain which of some like-named columns is the capacity.
func (t *recordTable) isToldFromTwins(column *data.Column) bool {
	return !slices.ContainsFunc(t.twinsOf(column), func(twin *data.Column) bool {
		return (t.Given("capacity") != column.Name || twin.Name == column.Name) && !t.isRelative(twin, column)
	})
}

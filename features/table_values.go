package features

import (
	"math"
	"strings"

	"github.com/voltplan/voltplan/data"
)

// lastFilled is the last of the rows that has a value in a column, or else the last.
func lastFilled(column *data.Column, rows []int) int {
	for i := len(rows) - 1; column != nil && i >= 0; i-- {
		if !column.Empty(rows[i]) {
			return rows[i]
		}
	}
	return rows[len(rows)-1]
}

// nameAt is a value that names something, or "".
func nameAt(column *data.Column, row int) string {
	if column.Empty(row) {
		return ""
	}
	return strings.Clone(data.PlainName(column.Text(row)))
}

// positiveAt is a value above 0, or 0 if it is empty.
func positiveAt(column *data.Column, row int) (float64, error) {
	if column.Empty(row) {
		return 0, nil
	}
	value, err := column.Float(row)
	if err == nil && value <= 0 {
		return 0, column.Errorf(row, "%s is not above 0; leave it empty if it is not known", column.Text(row))
	}
	return value, err
}

// numbersOf is a column's values in some rows, less the empty ones, or nil if one is text.
func numbersOf(column *data.Column, rows []int) []float64 {
	var values []float64
	for _, row := range rows {
		value, err := column.FloatOrNaN(row)
		if err != nil {
			return nil
		}
		if !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

func firstFilled(t *data.Table, column *data.Column) (row int) {
	for row < t.Len()-1 && column.Empty(row) {
		row++
	}
	return row
}

// isNumeric reports whether at least half of a column's first values are numbers.
func isNumeric(t *data.Table, column *data.Column) bool {
	const judged = 200
	numbers, texts := 0, 0
	for row := 0; row < t.Len() && numbers+texts < judged; row++ {
		if column.Empty(row) {
			continue
		}
		if _, err := column.FloatOrNaN(row); err == nil || strings.Trim(column.Text(row), "+-0123456789") == "," {
			numbers++
		} else {
			texts++
		}
	}
	return numbers >= texts
}

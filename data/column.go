package data

import (
	"fmt"
	"math"
	"strings"

	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// Column is one column of a [Table]. Rows are counted from 0. The nil Column,
// which Find returns for an absent one, answers Text and Empty as if blank.
type Column struct {
	Name string

	table  *Table
	values *array.String
	parts  []*Column
	marks  *markEvidence // found when first needed
	order  *string       // of day and month, likewise
}

// Text is the value as written, trimmed.
func (c *Column) Text(row int) string {
	if c == nil {
		return ""
	}
	return c.values.Value(row)
}

// Empty reports whether the value is blank or says that it is missing: NaN,
// NA, n/a, null, a dash and the like. Where "NA" may be a name, use Text.
func (c *Column) Empty(row int) bool { return isMissing(c.Text(row)) }

// Float is the value as a finite number. An empty value is an error.
func (c *Column) Float(row int) (float64, error) {
	value, err := c.FloatOrNaN(row)
	if err == nil && math.IsNaN(value) {
		return 0, c.unreadable(row, "a number")
	}
	return value, err
}

// FloatOrNaN is Float, but NaN for a value that is empty, infinite, or a
// spreadsheet's error such as #DIV/0!.
func (c *Column) FloatOrNaN(row int) (float64, error) {
	value, err := c.table.number(c.Text(row), c.decimalMark)
	if err != nil {
		return 0, c.Errorf(row, "%v", err)
	}
	return value, nil
}

// Int is the value as a whole number; 12.0 will do.
func (c *Column) Int(row int) (int, error) {
	const largestExact = 1 << 53
	value, err := c.Float(row)
	if err == nil && (value != math.Trunc(value) || math.Abs(value) > largestExact) {
		return 0, c.unreadable(row, "a whole number")
	}
	return int(value), err
}

// Bool is the value as true or false, yes or no, 1 or 0.
func (c *Column) Bool(row int) (bool, error) {
	switch strings.ToLower(c.Text(row)) {
	case "true", "t", "yes", "y", "1", "1.0":
		return true, nil
	case "false", "f", "no", "n", "0", "0.0":
		return false, nil
	}
	return false, c.unreadable(row, "true or false")
}

// Derive returns a column of other text, such as a part of each value or a
// date joined to a time. Its errors point to c.
func (c *Column) Derive(text func(row int) string) *Column {
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	for row := range c.table.Len() {
		builder.Append(strings.TrimSpace(text(row)))
	}
	return &Column{Name: c.Name, table: c.table, values: builder.NewStringArray()}
}

// Errorf returns an [*Error] at a row of this column, or for the whole column
// if row is negative.
func (c *Column) Errorf(row int, format string, args ...any) error {
	return c.table.errorAt(row, c.Name, fmt.Sprintf(format, args...))
}

func (c *Column) unreadable(row int, expected string) error {
	if c.Text(row) == "" {
		return c.Errorf(row, "the value is empty; expected %s", expected)
	}
	return c.Errorf(row, "%.60q is not %s", c.Text(row), expected)
}

// decimalMark is the mark that the column's other values use or, failing
// that, the rest of the table. It is 0 if they do not tell.
func (c *Column) decimalMark() byte {
	if mark := c.evidence().mark(); mark != 0 || c.table.typed {
		return mark
	}
	if c.table.marks == nil {
		c.table.marks = &markEvidence{}
		for _, column := range c.table.Columns {
			c.table.marks.merge(*column.evidence())
		}
	}
	return c.table.marks.mark()
}

func (c *Column) evidence() *markEvidence {
	if c.marks == nil {
		c.marks = &markEvidence{}
		for row := range c.table.Len() {
			c.marks.add(c.Text(row))
		}
	}
	return c.marks
}

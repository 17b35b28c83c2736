package data

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// Column is one column of a [Table]. Rows are counted from 0. The nil Column,
// which Find returns for an absent one, answers Text and Empty as if blank.
type Column struct {
	Name string

	table  *Table
	values *array.String // if it is of text
	kind   Kind
	index  int           // in the table's batches, if it is of another kind
	unit   time.Duration // in which a duration is a number
	parts  *[]*Column    // a pointer, so that a Column stays comparable
	marks  *markEvidence // found when first needed
	order  *string       // of day and month, likewise
}

// Kind is what the column's type says of its values.
func (c *Column) Kind() Kind {
	if c == nil {
		return KindText
	}
	return c.kind
}

// stored finds a value of a column that is not of text.
func (c *Column) stored(row int) (values *typed, at int) {
	p := c.table.places[row]
	return c.table.batches[p.batch][c.index], p.row
}

// storedAs finds a value of one kind. It is nil for a null or another kind.
func (c *Column) storedAs(kind Kind, row int) (values *typed, at int) {
	if c.Kind() != kind {
		return nil, 0
	}
	values, at = c.stored(row)
	if values.isNull(at) {
		return nil, 0
	}
	return values, at
}

// Text is the value as written, trimmed. A typed value is spelled out, and a null is "".
func (c *Column) Text(row int) string {
	if c == nil {
		return ""
	}
	if c.kind != KindText {
		values, at := c.stored(row)
		return string(values.appendText(nil, at))
	}
	return c.values.Value(row)
}

// Empty reports whether the value is blank or says that it is missing: NaN,
// NA, n/a, null, a dash and the like. Where "NA" may be a name, use Text.
func (c *Column) Empty(row int) bool {
	if c.Kind() == KindText {
		return isMissing(c.Text(row))
	}
	values, at := c.stored(row)
	return values.isNull(at) || c.kind == KindNumber && math.IsNaN(values.number(at))
}

// Float is the value as a finite number. An empty value is an error.
func (c *Column) Float(row int) (float64, error) {
	value, err := c.FloatOrNaN(row)
	if err == nil && math.IsNaN(value) {
		return 0, c.unreadable(row, "a number")
	}
	return value, err
}

// FloatOrNaN is Float, but NaN for a value that is empty, infinite, or a
// spreadsheet's error such as #DIV/0!. A column of [KindDuration] is in the unit
// that its name ends in, or else in seconds.
func (c *Column) FloatOrNaN(row int) (float64, error) {
	if c.kind == KindNumber {
		values, at := c.stored(row)
		return values.finite(at), nil
	}
	if values, at := c.storedAs(KindDuration, row); values != nil {
		return float64(values.duration(at)) / float64(c.unit), nil
	}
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
	if values, at := c.storedAs(KindBool, row); values != nil {
		return values.boolean(at), nil
	}
	if values, at := c.storedAs(KindNumber, row); values != nil && (values.number(at) == 0 || values.number(at) == 1) {
		return values.number(at) == 1, nil
	}
	switch strings.ToLower(c.Text(row)) {
	case "true", "t", "yes", "y", "1", "1.0":
		return true, nil
	case "false", "f", "no", "n", "0", "0.0":
		return false, nil
	}
	return false, c.unreadable(row, "true or false")
}

// Derive returns a column of other text, such as a part of each value or a
// date joined to a time. Its errors point to c. If no value changes, it keeps
// the type of c.
func (c *Column) Derive(text func(row int) string) *Column {
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	for row := range c.table.Len() {
		builder.Append(strings.TrimSpace(text(row)))
	}
	derived := &Column{Name: c.Name, table: c.table, values: builder.NewStringArray()}
	if c.kind != KindText && derived.equals(c) {
		derived.kind, derived.index, derived.unit = c.kind, c.index, c.unit
	}
	return derived
}

func (c *Column) equals(other *Column) bool {
	for row := range c.table.Len() {
		if c.Text(row) != other.Text(row) {
			return false
		}
	}
	return true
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

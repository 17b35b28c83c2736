package data

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// Table is a whole table in memory. Columns from Parquet and Arrow keep their
// types, and text stays text until a getter of [Column] is asked for it. A Table
// is not safe for concurrent use.
type Table struct {
	Header
	// Columns are in the file's order.
	Columns []*Column

	lines []int
	// batches and places hold the columns that have types, and each row's place in them.
	batches [][]*typed
	places  []place
	marks   *markEvidence // of all columns together, once needed
	order   *string       // of day and month, likewise
}

type place struct{ batch, row int }

// ReadTable reads a table whole. Wanted are column names as for [Open]. A
// table without rows is no error here.
func ReadTable(path string, options Options, wanted ...string) (*Table, error) {
	scanner, err := Open(path, options, wanted...)
	if err != nil {
		return nil, err
	}
	table, err := scanner.Table()
	if err = errors.Join(err, scanner.Close()); err != nil {
		return nil, err
	}
	for _, name := range wanted {
		if err := table.checkSingle(table.Find(name)); err != nil {
			return nil, err
		}
	}
	return table, nil
}

// Table reads all remaining rows.
func (s *Scanner) Table() (*Table, error) {
	builders := make([]*array.StringBuilder, len(s.Names))
	for i := range builders {
		builders[i] = array.NewStringBuilder(memory.DefaultAllocator)
	}
	table := &Table{}
	size, guessed := 0, false
	for s.Next() {
		if err := s.checkWidth(); err != nil {
			return nil, err
		}
		for i, builder := range builders {
			if s.hidden[i] || s.Kind(i) != KindText {
				continue
			}
			text, err := s.decodeField(i, &guessed)
			if err != nil {
				return nil, err
			}
			builder.BinaryBuilder.Append(text)
			size += len(text)
		}
		table.lines = append(table.lines, s.row)
		if s.stored != nil {
			table.addPlace(s.stored)
		}
		if size > MaxTableBytes || len(table.lines)*len(builders) > MaxTableValues {
			return nil, &Error{File: s.File, Line: s.row, Cause: fmt.Sprintf(
				"the table is past the limit of %d million values or %d MiB; split it", MaxTableValues/1_000_000, MaxTableBytes>>20)}
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	if len(s.Sheets) > 1 {
		s.Warnf("read sheet %q and not %q; choose another with `Sheet`", s.Sheets[0], s.Sheets[1:])
	}
	table.Header = s.Header
	table.Names, table.Units, table.hidden = nil, nil, nil
	for i, builder := range builders {
		if s.hidden[i] {
			continue
		}
		table.Names, table.Units = append(table.Names, s.Names[i]), append(table.Units, s.Units[i])
		column := &Column{Name: s.Names[i], table: table, kind: s.Kind(i), index: i, values: trimmed(builder.NewStringArray())}
		if column.kind == KindDuration {
			column.unit = cmp.Or(durationUnits[s.trailingUnit(i)], time.Second)
		}
		table.Columns = append(table.Columns, column)
	}
	table.dropTotals()
	table.addJoins()
	return table, nil
}

// trimmed is a column without the room that it had to grow in, which may be half of it.
func trimmed(values *array.String) *array.String {
	copied, err := array.Concatenate([]arrow.Array{values}, memory.DefaultAllocator)
	if err != nil {
		return values
	}
	return copied.(*array.String)
}

// addPlace keeps the current row of a source.
func (t *Table) addPlace(source *arrowSource) {
	if len(t.batches) == 0 || t.batches[len(t.batches)-1][0] != source.columns[0] {
		t.batches = append(t.batches, source.columns)
	}
	t.places = append(t.places, place{len(t.batches) - 1, source.row})
}

// decodeField cleans a field. It warns, once, when it guesses the encoding.
func (s *Scanner) decodeField(column int, guessed *bool) ([]byte, error) {
	if column >= len(s.fields) {
		return nil, nil
	}
	text, kind := cleanText(s.fields[column])
	if kind == foreignText {
		return nil, &Error{File: s.File, Line: s.row, Column: s.Names[column],
			Cause: "the text is not UTF-8; name its encoding with `Encoding`, such as windows-1250, windows-1251, gbk or shift_jis"}
	}
	if kind == westernText && !*guessed {
		*guessed = true
		s.Warnf("line %d is not UTF-8 and was read as Windows-1252 (%.40q); if that is wrong, give `Encoding`", s.row, text)
	}
	return text, nil
}

// dropTotals removes a last row that sums up the others.
func (t *Table) dropTotals() {
	last := t.Len() - 1
	first := slices.IndexFunc(t.Columns, func(c *Column) bool { return last > 0 && c.Text(last) != "" })
	if first < 0 {
		return
	}
	label := Key(t.Columns[first].Text(last))
	if isTotalsLabel(label) && Key(t.Columns[first].Text(last-1)) != label {
		t.Warnf("line %d holds totals and was skipped", t.lines[last])
		t.lines = t.lines[:last]
	}
}

func isTotalsLabel(text string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal", "subtotal"}, Key(text))
}

// Len is the number of rows.
func (t *Table) Len() int { return len(t.lines) }

// Line is the line of the file on which a row, counted from 0, starts.
func (t *Table) Line(row int) int { return t.lines[row] }

// Find returns the column that has one of the names, or nil. Names are
// compared by [Key]; earlier ones win, and [Options.Columns] wins over all.
func (t *Table) Find(names ...string) *Column {
	if i := t.Index(names...); i >= 0 {
		return t.Columns[i]
	}
	return nil
}

// Named returns the column that the file itself calls so, or nil.
func (t *Table) Named(name string) *Column {
	if i := position(t.Names, name); i >= 0 {
		return t.Columns[i]
	}
	return nil
}

// Require is Find for a column that must exist. The error gives the first name
// and the columns found.
func (t *Table) Require(name string, otherNames ...string) (*Column, error) {
	column := t.Find(append([]string{name}, otherNames...)...)
	if column == nil {
		return nil, t.Missing(name)
	}
	return column, t.checkSingle(column)
}

// checkSingle refuses a column whose name stands twice over different values.
func (t *Table) checkSingle(column *Column) error {
	for _, other := range t.Columns {
		if column != nil && other != column && Key(other.Name) == Key(column.Name) && !other.equals(column) {
			return &Error{File: t.File, Line: t.line, Column: column.Name, Cause: "two columns have this name; rename or remove one"}
		}
	}
	return nil
}

// Errorf returns an [*Error] at a row, or for the whole file if row is negative.
func (t *Table) Errorf(row int, format string, args ...any) error {
	return t.errorAt(row, "", fmt.Sprintf(format, args...))
}

func (t *Table) errorAt(row int, column, cause string) error {
	err := &Error{File: t.File, Column: column, Cause: cause}
	if row >= 0 {
		err.Line = t.lines[row]
	}
	return err
}

package data

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
)

// ArrowTables are tables in memory, each under a name that stands for a file's
// path wherever one is read. A table is one or more records of one schema. They
// are neither changed nor released, and must be kept until the reading is over.
type ArrowTables map[string][]arrow.Record

// MarshalJSON gives the number of rows in each table, to tell one run from another.
func (a ArrowTables) MarshalJSON() ([]byte, error) {
	rows := map[string]int64{}
	for name, records := range a {
		for _, record := range records {
			if record != nil {
				rows[name] += record.NumRows()
			}
		}
	}
	return json.Marshal(rows)
}

// batchReader returns equally long columns, and io.EOF after the last of them.
type batchReader func() ([]arrow.Array, error)

// startRecords reads the schema of a table in memory.
func (s *Scanner) startRecords(records []arrow.Record, wanted wantedNames) error {
	if len(records) == 0 {
		return errors.New("the table has no Arrow record")
	}
	for i, record := range records {
		if record == nil {
			return fmt.Errorf("record %d is nil", i+1)
		}
		if !record.Schema().Equal(records[0].Schema()) {
			return fmt.Errorf("record %d has other columns or types than the first; give it a name of its own", i+1)
		}
	}
	schema := records[0].Schema()
	s.Format, s.Meta = "Arrow records", schema.Metadata().ToMap()
	var names, nested []string
	var plain []int
	lists := listsToUnnest(schema.Fields(), wanted)
	for i, column := range records[0].Columns() {
		values, err := typedOf(column)
		switch {
		case err != nil:
			return &Error{Column: schema.Field(i).Name, Cause: err.Error()}
		case values == nil && !slices.Contains(lists, i):
			nested = append(nested, schema.Field(i).Name)
		default:
			names, plain = append(names, schema.Field(i).Name), append(plain, i)
		}
	}
	return s.startArrow(names, nested, func() (columns []arrow.Array, err error) {
		if len(records) == 0 {
			return nil, io.EOF
		}
		for _, i := range plain {
			columns = append(columns, records[0].Column(i))
		}
		records = records[1:]
		return columns, nil
	})
}

// startArrow starts on typed columns. Lines are counted as if their names were line 1.
func (s *Scanner) startArrow(names, nested []string, read batchReader) error {
	if len(names) == 0 {
		return errors.New("the table has no column of plain values")
	}
	if len(nested) > 0 {
		s.Notef("nested-columns", "left out the columns of lists or structs, %q; flatten any that is needed", nested)
	}
	header := sampledRow{line: 1}
	for _, name := range names {
		header.fields = append(header.fields, strings.ToValidUTF8(name, "?"))
	}
	source := &arrowSource{read: unnested(names, read), names: header.fields, row: -1, line: 1, spelled: true, fields: make([][]byte, len(names))}
	rows := append([]sampledRow{header}, sampleRows(source)...)
	source.rewind()
	s.typed, s.stored, s.origins = true, source, map[int]time.Time{}
	return s.begin(source, layout{rows: rows})
}

// arrowSource yields the rows of Arrow arrays. Only those of text are in the
// fields: any other value is read from its column, and a mark stands for it.
type arrowSource struct {
	read    batchReader
	names   []string
	columns []*typed // of the current batch
	rows    int      // in that batch
	row     int      // the current one in it
	line    int
	fields  [][]byte
	only    []int // if not nil, the lines still to be read

	// While the first rows are sampled, every value is spelled and every batch kept.
	spelled bool
	sampled []arrowBatch
	err     error
}

type arrowBatch struct {
	columns []*typed
	rows    int
}

// valueMark keeps a row of typed values from being taken for an empty one.
const valueMark = '0'

// rewind ends the sampling.
func (a *arrowSource) rewind() { a.spelled, a.rows, a.row, a.line = false, 0, -1, 1 }

func (a *arrowSource) next() (fields [][]byte, line int, err error) {
	step := 1
	if a.only != nil {
		if len(a.only) == 0 {
			return nil, 0, io.EOF
		}
		step, a.only = a.only[0]-a.line, a.only[1:]
	}
	a.row += step
	for a.row >= a.rows {
		batch, err := a.nextBatch()
		if err != nil {
			return nil, 0, err
		}
		a.columns, a.rows, a.row = batch.columns, batch.rows, a.row-a.rows
	}
	for i, column := range a.columns {
		a.fields[i] = a.fields[i][:0]
		if column.kind == KindText || a.spelled {
			a.fields[i] = column.appendText(a.fields[i], a.row)
		} else if !column.isNull(a.row) {
			a.fields[i] = append(a.fields[i], valueMark)
		}
	}
	a.line += step
	return a.fields, a.line, nil
}

func (a *arrowSource) nextBatch() (batch arrowBatch, err error) {
	if !a.spelled && len(a.sampled) > 0 {
		batch, a.sampled = a.sampled[0], a.sampled[1:]
		return batch, nil
	}
	if a.err == nil {
		batch, a.err = a.readBatch()
	}
	if a.spelled && a.err == nil {
		a.sampled = append(a.sampled, batch)
	}
	return batch, a.err
}

func (a *arrowSource) readBatch() (arrowBatch, error) {
	arrays, err := a.read()
	if err != nil {
		return arrowBatch{}, err
	}
	batch := arrowBatch{rows: arrays[0].Len()}
	for i, values := range arrays {
		column, err := typedOf(values)
		if err != nil {
			return arrowBatch{}, &Error{Column: a.names[i], Cause: err.Error()}
		}
		if column == nil {
			return arrowBatch{}, &Error{Column: a.names[i], Cause: fmt.Sprintf("values of the type %s cannot be read", values.DataType())}
		}
		batch.columns = append(batch.columns, column)
	}
	return batch, nil
}

// Kind is what the type of a column says of its values.
func (s *Scanner) Kind(column int) Kind {
	if s.stored == nil || column < 0 || column >= len(s.stored.columns) {
		return KindText
	}
	return s.stored.columns[column].kind
}

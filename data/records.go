package data

import (
	"math"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// The first record is long enough to judge a log by. Later ones are short, to
// stay in the processor's cache.
const firstRecordRows, recordRows = 16384, 4096

// columnStride keeps columns that are read side by side out of each other's cache lines.
const columnStride = firstRecordRows + 40

// blocks pass the room for a record's values from one table to the next.
var blocks = sync.Pool{New: func() any { return new([]float64) }}

// Field is a column to be read as numbers.
type Field struct {
	Name string
	// Column is its position in the table. If it is -1 the values are NaN, or
	// what Parse makes of "".
	Column int
	// Parse, if set, reads text that is no number, such as a time or a state.
	Parse func(text string) (float64, error)
	// Seconds lets a field without Parse take a column of [KindDuration] as
	// seconds, and one of [KindTime] as the seconds since [Scanner.Origin].
	Seconds bool
}

// Records streams a table as Arrow records of float64 columns: one for each
// field, NaN where a value is missing, and then the rows' lines.
type Records struct {
	// Keep, if set, sees each row through the Scanner and picks those to read.
	// The rows may then differ in width.
	Keep func() bool

	scanner        *Scanner
	fields         []Field
	schema         *arrow.Schema
	block          *[]float64 // holds the values
	values         [][]float64
	marks          []byte     // for each field, the decimal mark that the first rows show, or 0
	quick          *quickRows // nil where every row takes the general way
	rows, mostRows int
}

// Records reads the remaining rows in batches.
func (s *Scanner) Records(fields ...Field) *Records {
	r := &Records{scanner: s, fields: fields, mostRows: firstRecordRows, block: blocks.Get().(*[]float64)}
	*r.block = slices.Grow(*r.block, (len(fields)+1)*columnStride)
	var columns []arrow.Field
	for i, field := range append(fields[:len(fields):len(fields)], Field{Name: "line", Column: -1}) {
		columns = append(columns, arrow.Field{Name: field.Name, Type: arrow.PrimitiveTypes.Float64})
		r.values = append(r.values, (*r.block)[i*columnStride:i*columnStride+firstRecordRows])
	}
	r.schema = arrow.NewSchema(columns, nil)
	for _, field := range fields {
		r.marks = append(r.marks, s.sampleMark(field.Column))
	}
	r.quick = newQuickRows(r)
	return r
}

// Next reads a record. It returns false at the end and at a fault, which the
// Scanner's Err then reports.
func (r *Records) Next() bool {
	s := r.scanner
	r.rows = 0
	for r.rows < r.mostRows && s.err == nil {
		if s.stored != nil && r.readStoredRows() {
			continue
		}
		if r.quick == nil || r.Keep != nil || !r.quick.read() {
			r.readRow()
		}
	}
	if r.rows == 0 || s.Err() != nil {
		r.release()
		return false
	}
	for i, field := range r.fields {
		if field.Column < 0 && field.Parse == nil {
			fillWithNaN(r.values[i][:r.rows])
		}
	}
	r.mostRows = recordRows
	return true
}

func fillWithNaN(values []float64) {
	values[0] = math.NaN()
	for filled := 1; filled < len(values); filled *= 2 {
		copy(values[filled:], values[:filled])
	}
}

// release gives up the values, once there are no more to read.
func (r *Records) release() {
	if r.block != nil {
		blocks.Put(r.block)
	}
	clear(r.values)
	r.block, r.rows = nil, 0
}

// number gives some rows that follow those of the record their lines.
func (r *Records) number(rows, firstLine int) {
	lines := r.values[len(r.fields)][r.rows:][:rows]
	for i := range lines {
		lines[i] = float64(firstLine + i)
	}
}

// Record is the batch that Next read. The next call overwrites its values.
func (r *Records) Record() arrow.Record {
	columns := make([][]float64, len(r.values))
	for i, values := range r.values {
		columns[i] = values[:r.rows]
	}
	return FloatRecord(r.schema, columns...)
}

// FloatRecord makes a record of equally long columns without copying them.
func FloatRecord(schema *arrow.Schema, columns ...[]float64) arrow.Record {
	arrays := make([]arrow.Array, len(columns))
	for i, values := range columns {
		buffers := []*memory.Buffer{nil, memory.NewBufferBytes(arrow.Float64Traits.CastToBytes(values))}
		arrays[i] = array.NewFloat64Data(array.NewData(arrow.PrimitiveTypes.Float64, len(values), buffers, nil, 0, 0))
	}
	return array.NewRecord(schema, arrays, -1)
}

// readRow adds the next row to the record, unless it is one to skip.
func (r *Records) readRow() {
	s := r.scanner
	s.fields, s.row, s.err = s.source.next()
	if !s.atData() || !r.wanted() {
		return
	}
	if s.err = r.parseRow(); s.err == nil {
		r.values[len(r.fields)][r.rows] = float64(s.row)
		r.rows++
	}
}

// wanted reports whether the row is to be read. A log that is still being
// written ends in half a row.
func (r *Records) wanted() bool {
	s := r.scanner
	if r.Keep != nil {
		return r.Keep()
	}
	if text, ok := s.source.(*delimited); ok && text.lines.cutOff && len(s.fields) < min(len(s.Names), s.usual) {
		s.Warnf("the last row, line %d, is cut off and was dropped", s.row)
		return false
	}
	s.err = s.checkWidth()
	return s.err == nil
}

func (r *Records) parseRow() error {
	s := r.scanner
	for i, field := range r.fields {
		if s.stored != nil && r.isStored(field) {
			r.fillStored(r.values[i][r.rows:][:1], field, s.stored.row)
			continue
		}
		var err error
		if r.values[i][r.rows], err = r.parse(i, s.Text(field.Column)); err != nil {
			return r.faultIn(field, s.row, err)
		}
	}
	return nil
}

func (r *Records) parse(field int, text string) (float64, error) {
	if parse := r.fields[field].Parse; parse != nil {
		return parse(text)
	}
	return r.scanner.number(text, func() byte { return r.marks[field] })
}

func (r *Records) faultIn(field Field, line int, err error) error {
	located := &Error{Line: line, Cause: err.Error()}
	if field.Column >= 0 {
		located.Column = r.scanner.Names[field.Column]
	}
	return located
}

// sampleMark is the decimal mark of a column's first rows or, if they do not
// tell, of the columns around it.
func (s *Scanner) sampleMark(column int) byte {
	var own, all markEvidence
	for _, row := range s.Sample {
		if column >= 0 && column < len(row) {
			own.add(row[column])
		}
	}
	if own.mark() != 0 || s.typed || column < 0 {
		return own.mark()
	}
	for _, row := range s.Sample {
		for _, text := range row {
			all.add(text)
		}
	}
	return all.mark()
}

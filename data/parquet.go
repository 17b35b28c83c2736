package data

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

const parquetBatchRows = 4096

// startParquet reads the schema.
func (s *Scanner) startParquet(r io.Reader, wanted wantedNames) (err error) {
	defer recoverDamage(&err)
	content, err := readWhole(r)
	if err != nil {
		return err
	}
	if err := checkSum(content); err != nil {
		return err
	}
	stored, err := file.NewParquetReader(bytes.NewReader(content))
	if err != nil {
		return damagedParquet(err)
	}
	var unpackedBytes int64
	for i := range stored.NumRowGroups() {
		unpackedBytes += stored.RowGroup(i).ByteSize()
	}
	if unpackedBytes > MaxUnpackedBytes || stored.MetaData().Schema.NumColumns() > MaxColumns {
		return fmt.Errorf("the file is past the limit of %d columns or %d GiB unpacked", MaxColumns, MaxUnpackedBytes>>30)
	}
	s.Format, s.Meta = "Parquet", map[string]string{}
	for _, entry := range stored.MetaData().KeyValueMetadata() {
		s.Meta[entry.Key] = entry.GetValue()
		if entry.Key == writtenSchemaKey {
			entry.Key = "" // Arrow's reader fails on newer types in it, and misses its durations
		}
	}
	p := &parquetReader{declared: stored.NumRows()}
	names, nested, err := p.open(stored, s.Meta[writtenSchemaKey], wanted)
	if err != nil {
		return damagedParquet(err)
	}
	return s.startArrow(names, nested, p.read)
}

// parquetReader reads the plain columns of a file in batches.
type parquetReader struct {
	columns        []parquetColumn
	rows, declared int64
}

// batches is a reader of one column.
type batches interface {
	NextBatch(rows int64) (*arrow.Chunked, error)
}

type parquetColumn struct {
	batches
	written    arrow.DataType // by the Arrow program that made the file, where Parquet has no such type
	isInterval bool
}

// open opens the columns one by one. Arrow's reader of whole records would do
// that in goroutines, where a panic on a damaged file ends the program.
func (p *parquetReader) open(stored *file.Reader, writtenSchema string, wanted wantedNames) (names, nested []string, err error) {
	written, err := writtenTypes(writtenSchema)
	if err != nil {
		return nil, nil, err
	}
	reader, err := pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: parquetBatchRows}, memory.DefaultAllocator)
	if err != nil {
		return nil, nil, err
	}
	groups := make([]int, stored.NumRowGroups())
	for i := range groups {
		groups[i] = i
	}
	var fields []arrow.Field
	for _, field := range reader.Manifest.Fields {
		fields = append(fields, *field.Field)
	}
	lists := listsToUnnest(fields, wanted)
	if slices.ContainsFunc(lists, func(i int) bool { return needsRecoding(stored, reader.Manifest.Fields[i].Children[0].ColIndex) }) {
		lists = nil
	}
	for i, field := range reader.Manifest.Fields {
		if slices.Contains(lists, i) {
			field.ColIndex = field.Children[0].ColIndex
		} else if len(field.Children) > 0 {
			nested = append(nested, field.Field.Name)
			continue
		}
		var column batches
		if needsRecoding(stored, field.ColIndex) {
			column = newRecodedColumn(stored, field)
		} else if column, err = reader.GetFieldReader(context.Background(), i, map[int]bool{field.ColIndex: true}, groups); err != nil {
			return nil, nil, err
		}
		_, isInterval := stored.MetaData().Schema.Column(field.ColIndex).LogicalType().(schema.IntervalLogicalType)
		names = append(names, field.Field.Name)
		p.columns = append(p.columns, parquetColumn{column, written[field.Field.Name], isInterval})
	}
	return names, nested, nil
}

func damagedParquet(cause error) error { return fmt.Errorf("the Parquet file is damaged: %w", cause) }

func (p *parquetReader) read() (batch []arrow.Array, err error) {
	defer recoverDamage(&err)
	rows := -1
	for _, column := range p.columns {
		chunks, err := column.NextBatch(parquetBatchRows)
		if err != nil {
			return nil, damagedParquet(err)
		}
		if rows >= 0 && chunks.Len() != rows {
			return nil, damagedParquet(errors.New("its columns differ in length"))
		}
		rows = chunks.Len()
		if rows == 0 {
			continue
		}
		values := chunks.Chunk(0)
		if len(chunks.Chunks()) > 1 {
			if values, err = array.Concatenate(chunks.Chunks(), memory.DefaultAllocator); err != nil {
				return nil, damagedParquet(err)
			}
		}
		batch = append(batch, column.restore(values))
	}
	p.rows += int64(rows)
	if rows == 0 && p.rows != p.declared {
		return nil, damagedParquet(fmt.Errorf("it ends after %d of %d rows", p.rows, p.declared))
	}
	if rows == 0 {
		return nil, io.EOF
	}
	return batch, nil
}

// restore gives values the type that their writer meant.
func (c parquetColumn) restore(values arrow.Array) arrow.Array {
	switch stored := values.(type) {
	case *array.Int64:
		if written, ok := c.written.(*arrow.DurationType); ok {
			return retyped(values, written)
		}
	case *array.Timestamp:
		if written, ok := c.written.(*arrow.TimestampType); ok {
			return retyped(values, &arrow.TimestampType{Unit: stored.DataType().(*arrow.TimestampType).Unit, TimeZone: written.TimeZone})
		}
	case *array.FixedSizeBinary:
		if c.isInterval {
			return intervals(stored)
		}
	}
	return values
}

// intervals reads Parquet's months, days and milliseconds, which DuckDB writes.
func intervals(stored *array.FixedSizeBinary) arrow.Array {
	builder := array.NewMonthDayNanoIntervalBuilder(memory.DefaultAllocator)
	for row := range stored.Len() {
		if stored.IsNull(row) {
			builder.AppendNull()
			continue
		}
		part := func(i int) uint32 { return binary.LittleEndian.Uint32(stored.Value(row)[4*i:]) }
		builder.Append(arrow.MonthDayNanoInterval{Months: int32(part(0)), Days: int32(part(1)), Nanoseconds: int64(part(2)) * int64(time.Millisecond)})
	}
	return builder.NewArray()
}

// retyped views values as another type of the same width.
func retyped(values arrow.Array, of arrow.DataType) arrow.Array {
	d := values.Data()
	return array.MakeFromData(array.NewData(of, d.Len(), d.Buffers(), nil, d.NullN(), d.Offset()))
}

// recoverDamage turns a library's panic on a damaged file into an error.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damagedParquet(fmt.Errorf("%v", cause))
	}
}

package data

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"io"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

// groupValues are written as one row group, which is all of a file that is held at once.
const groupValues = 1 << 17

// WriteParquet writes the sheet's [Sheet.Record], with a checksum that [Open] checks.
func (s Sheet) WriteParquet(w io.Writer) error {
	if err := s.checkRows(); err != nil {
		return err
	}
	schema, rows := s.schema()
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false), parquet.WithCreatedBy(unsummedWriter))
	var unsent bytes.Buffer
	out, err := pqarrow.NewFileWriter(schema, &unsent, properties, pqarrow.DefaultWriterProps())
	if err != nil {
		return err
	}
	sum := sha256.New()
	for group := range s.records(schema, min(rows, 1+groupValues/max(len(s.Header), 1))) {
		err := out.Write(group)
		group.Release()
		if err == nil {
			_, err = unsent.WriteTo(io.MultiWriter(sum, w))
		}
		if err != nil {
			return errors.Join(err, out.Close())
		}
	}
	if err := out.Close(); err != nil {
		return err
	}
	copy(sumOf(sum, unsent.Bytes()))
	_, err = unsent.WriteTo(w)
	return err
}

// Record is the sheet as an Arrow record. A column has the type of its values:
// float if it mixes integers and floats or has no values, text for any other mix.
func (s Sheet) Record() arrow.Record { return slices.Collect(s.records(s.schema()))[0] }

// records yields at least one record, and all but the last have so many rows.
func (s Sheet) records(schema *arrow.Schema, size int) iter.Seq[arrow.Record] {
	return func(yield func(arrow.Record) bool) {
		builder := array.NewRecordBuilder(memory.DefaultAllocator, schema)
		defer builder.Release()
		builder.Reserve(size)
		held := 0
		for row := range s.rows() {
			if held == size {
				if !yield(builder.NewRecord()) {
					return
				}
				builder.Reserve(size)
				held = 0
			}
			for i, column := range builder.Fields() {
				appendTo(column, valueIn(row, i))
			}
			held++
		}
		yield(builder.NewRecord())
	}
}

// schema finds the columns' types, and counts the rows.
func (s Sheet) schema() (schema *arrow.Schema, rows int) {
	types := make([]arrow.DataType, len(s.Header))
	for row := range s.rows() {
		for i, common := range types {
			types[i] = commonType(common, arrowType(valueIn(row, i)))
		}
		rows++
	}
	fields := make([]arrow.Field, len(s.Header))
	for i, name := range s.Header {
		fields[i] = arrow.Field{Name: name, Type: cmp.Or(types[i], arrow.PrimitiveTypes.Float64), Nullable: true}
	}
	keys, values := slices.Sorted(maps.Keys(s.Meta)), []string{}
	for _, key := range keys {
		values = append(values, s.Meta[key])
	}
	return arrow.NewSchema(fields, new(arrow.NewMetadata(keys, values))), rows
}

// commonType holds the values of two types. Nil is the type of no value.
func commonType(a, b arrow.DataType) arrow.DataType {
	switch {
	case a == b || b == nil:
		return a
	case a == nil:
		return b
	case isNumeric(a) && isNumeric(b):
		return arrow.PrimitiveTypes.Float64
	}
	return arrow.BinaryTypes.String
}

func isNumeric(kind arrow.DataType) bool {
	return kind.ID() == arrow.INT64 || kind.ID() == arrow.FLOAT64
}

func arrowType(value any) arrow.DataType {
	switch value.(type) {
	case nil:
		return nil
	case bool:
		return arrow.FixedWidthTypes.Boolean
	case int64:
		return arrow.PrimitiveTypes.Int64
	case float64:
		return arrow.PrimitiveTypes.Float64
	case time.Time:
		return arrow.FixedWidthTypes.Timestamp_us
	case Date:
		return arrow.FixedWidthTypes.Date32
	}
	return arrow.BinaryTypes.String
}

// appendTo adds a plain value to a column of the type that the schema gives it.
func appendTo(column array.Builder, value any) {
	if value == nil {
		column.AppendNull()
		return
	}
	switch column := column.(type) {
	case *array.BooleanBuilder:
		column.Append(value.(bool))
	case *array.Int64Builder:
		column.Append(value.(int64))
	case *array.Float64Builder:
		if integer, ok := value.(int64); ok {
			value = float64(integer)
		}
		column.Append(value.(float64))
	case *array.TimestampBuilder:
		column.Append(arrow.Timestamp(value.(time.Time).UnixMicro()))
	case *array.Date32Builder:
		column.Append(arrow.Date32FromTime(value.(Date).midnightUTC()))
	case *array.StringBuilder:
		column.Append(spellValue(value))
	}
}

package data

import (
	"bytes"
	"errors"
	"io"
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

// WriteParquet writes the sheet's [Sheet.Record], with a checksum that [Open] checks.
func (s Sheet) WriteParquet(w io.Writer) error {
	if err := s.checkRows(); err != nil {
		return err
	}
	record := s.Record()
	defer record.Release()
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false), parquet.WithCreatedBy(unsummedWriter))
	var content bytes.Buffer
	out, err := pqarrow.NewFileWriter(record.Schema(), &content, properties, pqarrow.DefaultWriterProps())
	if err != nil {
		return err
	}
	if err := errors.Join(out.Write(record), out.Close()); err != nil {
		return err
	}
	copy(sumOf(content.Bytes()))
	_, err = content.WriteTo(w)
	return err
}

// Record is the sheet as an Arrow record. A column has the type of its values:
// float if it mixes integers and floats or has no values, text for any other mix.
func (s Sheet) Record() arrow.Record {
	fields := make([]arrow.Field, len(s.Header))
	for i, name := range s.Header {
		fields[i] = arrow.Field{Name: name, Type: s.columnType(i), Nullable: true}
	}
	keys, values := slices.Sorted(maps.Keys(s.Meta)), []string{}
	for _, key := range keys {
		values = append(values, s.Meta[key])
	}
	builder := array.NewRecordBuilder(memory.DefaultAllocator, arrow.NewSchema(fields, new(arrow.NewMetadata(keys, values))))
	defer builder.Release()
	builder.Reserve(len(s.Rows))
	for row := range s.Rows {
		for i, column := range builder.Fields() {
			appendTo(column, s.value(row, i))
		}
	}
	return builder.NewRecord()
}

func (s Sheet) columnType(column int) arrow.DataType {
	var common arrow.DataType
	for row := range s.Rows {
		switch kind := arrowType(s.value(row, column)); {
		case kind == nil || kind == common:
		case common == nil:
			common = kind
		case isNumeric(kind) && isNumeric(common):
			common = arrow.PrimitiveTypes.Float64
		default:
			return arrow.BinaryTypes.String
		}
	}
	if common == nil {
		return arrow.PrimitiveTypes.Float64
	}
	return common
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

// appendTo adds a plain value to a column of the type that columnType chose.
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

package data

import (
	"math/big"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/decimal256"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/voltplan/voltplan/data/internal/plainpage"
)

// needsRecoding reports whether a column has an encoding that Arrow 17 cannot be left with.
func needsRecoding(stored *file.Reader, column int) bool {
	for group := range stored.NumRowGroups() {
		chunk, err := stored.MetaData().RowGroup(group).ColumnChunk(column)
		if err == nil && slices.ContainsFunc(chunk.Encodings(), plainpage.Needed) {
			return true
		}
	}
	return false
}

// recodedColumn reads such a column by giving Arrow its pages in the plain encoding.
type recodedColumn struct {
	stored   *file.Reader
	field    pqarrow.SchemaField
	records  file.RecordReader
	physical arrow.DataType
	width    int // of a physical value, or 0 if that varies
	group    int // the next
}

var physicalTypes = map[parquet.Type]arrow.DataType{
	parquet.Types.Int32: arrow.PrimitiveTypes.Int32, parquet.Types.Int64: arrow.PrimitiveTypes.Int64,
	parquet.Types.Float: arrow.PrimitiveTypes.Float32, parquet.Types.Double: arrow.PrimitiveTypes.Float64,
	parquet.Types.ByteArray: arrow.BinaryTypes.Binary,
}

func newRecodedColumn(stored *file.Reader, field pqarrow.SchemaField) *recodedColumn {
	column := stored.MetaData().Schema.Column(field.ColIndex)
	physical, width := physicalTypes[column.PhysicalType()], 0
	if physical == nil {
		physical = &arrow.FixedSizeBinaryType{ByteWidth: column.TypeLength()}
	}
	if fixed, ok := physical.(arrow.FixedWidthDataType); ok {
		width = fixed.Bytes()
	}
	buffers := &sync.Pool{New: func() any { return memory.NewResizableBuffer(memory.DefaultAllocator) }}
	return &recodedColumn{stored: stored, field: field, physical: physical, width: width,
		records: file.NewRecordReader(column, field.LevelInfo, physical, memory.DefaultAllocator, buffers)}
}

// NextBatch reads so many rows, or those that are left.
func (c *recodedColumn) NextBatch(rows int64) (*arrow.Chunked, error) {
	c.records.Reset()
	if err := c.records.Reserve(rows); err != nil {
		return nil, err
	}
	for rows > 0 {
		if c.group > 0 && c.records.HasMore() {
			n, err := c.records.ReadRecords(rows)
			if err != nil {
				return nil, err
			}
			rows -= n
			if n > 0 {
				continue
			}
		}
		if c.group == c.stored.NumRowGroups() {
			break
		}
		pages, err := c.stored.RowGroup(c.group).GetColumnPageReader(c.field.ColIndex)
		if err != nil {
			return nil, err
		}
		c.group++
		c.records.SetPageReader(&plainpage.Reader{PageReader: pages, Width: c.width, Nullable: c.field.LevelInfo.DefLevel > 0})
	}
	values := c.typed(c.take())
	return arrow.NewChunked(values.DataType(), []arrow.Array{values}), nil
}

func (c *recodedColumn) take() arrow.Array {
	if bytes, ok := c.records.(file.BinaryRecordReader); ok {
		return bytes.GetBuilderChunks()[0]
	}
	rows, nulls := c.records.ValuesWritten(), int(c.records.NullCount())
	return array.MakeFromData(array.NewData(c.physical, rows, []*memory.Buffer{c.records.ReleaseValidBits(), c.records.ReleaseValues()}, nil, nulls, 0))
}

// typed gives physical values the column's type. Narrow integers stay wide.
func (c *recodedColumn) typed(values arrow.Array) arrow.Array {
	switch of := c.field.Field.Type.(type) {
	case arrow.DecimalType:
		return decimalsOf(values, of.GetScale())
	case arrow.FixedWidthDataType:
		if of.Bytes() == c.width {
			return retyped(values, of)
		}
	}
	return values
}

// decimalsOf reads integers, or bytes in two's complement with the highest first.
func decimalsOf(values arrow.Array, scale int32) arrow.Array {
	const mostDigits = 76
	builder := array.NewDecimal256Builder(memory.DefaultAllocator, &arrow.Decimal256Type{Precision: mostDigits, Scale: scale})
	for row := range values.Len() {
		if values.IsNull(row) {
			builder.AppendNull()
			continue
		}
		digits := new(big.Int)
		switch values := values.(type) {
		case *array.Int32:
			digits.SetInt64(int64(values.Value(row)))
		case *array.Int64:
			digits.SetInt64(values.Value(row))
		case interface{ Value(int) []byte }:
			bytes := values.Value(row)
			digits.SetBytes(bytes)
			if int8(bytes[0]) < 0 {
				digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
			}
		}
		builder.Append(decimal256.FromBigInt(digits))
	}
	return builder.NewArray()
}

package data

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

// startParquet reads the schema. Lines are counted as if it were line 1.
func (s *Scanner) startParquet(r io.Reader) (err error) {
	defer recoverDamage("Parquet", &err)
	content, err := readWhole(r)
	if err != nil {
		return err
	}
	stored, err := file.NewParquetReader(content)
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
	s.typed, s.Meta = true, map[string]string{}
	for _, entry := range stored.MetaData().KeyValueMetadata() {
		s.Meta[entry.Key] = entry.GetValue()
	}
	sampled, err := newParquetSource(stored)
	if err != nil {
		return err
	}
	header := sampledRow{line: 1}
	for _, column := range sampled.columns {
		header.fields = append(header.fields, strings.ToValidUTF8(column.Field().Name, "?"))
	}
	source, err := newParquetSource(stored)
	if err != nil {
		return err
	}
	return s.begin(source, layout{rows: append([]sampledRow{header}, sampleRows(sampled)...)})
}

// parquetSource yields the rows of Arrow arrays as text. It leaves out lists and structs.
type parquetSource struct {
	columns   []*pqarrow.ColumnReader
	batch     []arrow.Array
	row, line int
	rows      int64 // as the file declares
	fields    [][]byte
}

const parquetBatchRows = 4096

// newParquetSource opens the columns one by one. Arrow's reader of whole records
// would do that in goroutines, where a panic on a damaged file ends the program.
func newParquetSource(stored *file.Reader) (*parquetSource, error) {
	reader, err := pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: parquetBatchRows}, memory.DefaultAllocator)
	if err != nil {
		return nil, damagedParquet(err)
	}
	groups := make([]int, stored.NumRowGroups())
	for i := range groups {
		groups[i] = i
	}
	p := &parquetSource{line: 1, rows: stored.NumRows()}
	for i, field := range reader.Manifest.Fields {
		if len(field.Children) > 0 {
			continue
		}
		column, err := reader.GetFieldReader(context.Background(), i, map[int]bool{field.ColIndex: true}, groups)
		if err != nil {
			return nil, damagedParquet(err)
		}
		p.columns = append(p.columns, column)
	}
	if len(p.columns) == 0 {
		return nil, errors.New("the Parquet file has no column of plain values")
	}
	p.fields = make([][]byte, len(p.columns))
	return p, nil
}

func damagedParquet(cause error) error { return fmt.Errorf("the Parquet file is damaged: %w", cause) }

func (p *parquetSource) next() (fields [][]byte, line int, err error) {
	defer recoverDamage("Parquet", &err)
	if p.batch == nil || p.row == p.batch[0].Len() {
		if err := p.readBatch(); err != nil {
			return nil, 0, err
		}
	}
	for i, column := range p.batch {
		p.fields[i] = appendValue(p.fields[i][:0], column, p.row)
	}
	p.row++
	p.line++
	return p.fields, p.line, nil
}

func (p *parquetSource) readBatch() error {
	p.batch, p.row = nil, 0
	rows := -1
	for _, column := range p.columns {
		chunks, err := column.NextBatch(parquetBatchRows)
		if err != nil {
			return damagedParquet(err)
		}
		if rows >= 0 && chunks.Len() != rows {
			return damagedParquet(errors.New("its columns differ in length"))
		}
		if rows = chunks.Len(); rows == 0 {
			continue
		}
		values := chunks.Chunk(0)
		if len(chunks.Chunks()) > 1 {
			if values, err = array.Concatenate(chunks.Chunks(), memory.DefaultAllocator); err != nil {
				return damagedParquet(err)
			}
		}
		p.batch = append(p.batch, values)
	}
	if rows == 0 && int64(p.line-1) != p.rows {
		return damagedParquet(fmt.Errorf("it ends after %d of %d rows", p.line-1, p.rows))
	}
	if rows == 0 {
		return io.EOF
	}
	return nil
}

func appendValue(text []byte, column arrow.Array, row int) []byte {
	if column.IsNull(row) {
		return text
	}
	switch column := column.(type) {
	case *array.Float64:
		return strconv.AppendFloat(text, column.Value(row), 'g', -1, 64)
	case *array.Binary:
		return append(text, column.Value(row)...)
	case *array.Timestamp:
		kind := column.DataType().(*arrow.TimestampType)
		if kind.TimeZone == "" {
			return column.Value(row).ToTime(kind.Unit).AppendFormat(text, "2006-01-02T15:04:05.999999999")
		}
		return column.Value(row).ToTime(kind.Unit).AppendFormat(text, time.RFC3339Nano)
	}
	return append(text, column.ValueStr(row)...)
}

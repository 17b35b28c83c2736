package data

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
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
		return fmt.Errorf("the Parquet file is damaged: %w", err)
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
	for _, field := range sampled.records.Schema().Fields() {
		header.fields = append(header.fields, field.Name)
	}
	source, err := newParquetSource(stored)
	if err != nil {
		return err
	}
	return s.begin(source, layout{rows: append([]sampledRow{header}, sampleRows(sampled)...)})
}

// parquetSource yields the rows of Arrow records as text.
type parquetSource struct {
	records   pqarrow.RecordReader
	record    arrow.Record
	row, line int
	fields    [][]byte
}

func newParquetSource(stored *file.Reader) (*parquetSource, error) {
	const batchRows = 4096
	reader, err := pqarrow.NewFileReader(stored, pqarrow.ArrowReadProperties{BatchSize: batchRows}, memory.DefaultAllocator)
	if err != nil {
		return nil, fmt.Errorf("the Parquet file is damaged: %w", err)
	}
	records, err := reader.GetRecordReader(context.Background(), nil, nil)
	if err != nil {
		return nil, fmt.Errorf("the Parquet file is damaged: %w", err)
	}
	return &parquetSource{records: records, line: 1, fields: make([][]byte, records.Schema().NumFields())}, nil
}

func (p *parquetSource) next() (fields [][]byte, line int, err error) {
	defer recoverDamage("Parquet", &err)
	for p.record == nil || p.row >= int(p.record.NumRows()) {
		p.row = 0
		if p.record, err = p.records.Read(); errors.Is(err, io.EOF) {
			return nil, 0, io.EOF
		} else if err != nil {
			return nil, 0, fmt.Errorf("the Parquet file is damaged: %w", err)
		}
	}
	for i, column := range p.record.Columns() {
		p.fields[i] = appendValue(p.fields[i][:0], column, p.row)
	}
	p.row++
	p.line++
	return p.fields, p.line, nil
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

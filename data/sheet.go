package data

import (
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"
)

// Sheet is a table to be written.
//
// A value is text, a bool, an integer, a float, a [time.Time] or a [Date], or a
// pointer to one; anything else is written as fmt prints it. Nil, NaN,
// infinities and the zero time are written as empty. A row may be short.
type Sheet struct {
	Name   string
	Header []string
	Rows   [][]any
	// Meta is stored among the properties of a Parquet or XLSX file, and comes
	// back as [Header.Meta]. CSV has no place for it.
	Meta map[string]string
	// Stream, if set, stands in for the Rows of a table that is too large to hold
	// as such. It may be run several times. Each row that it yields has a value
	// for each column, and may be overwritten by the next.
	Stream iter.Seq[[]any]
}

// Date is a day without a time, as in Date(t): the day that t shows.
type Date time.Time

// WriteSheets writes a file, whole or not at all, in the format that its
// extension names: .csv, .xlsx or .parquet. Only XLSX holds several sheets.
func WriteSheets(ctx context.Context, path string, sheets ...Sheet) error {
	if err := CheckSheetPath(path); err != nil {
		return err
	}
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".xlsx" {
		return WriteFile(ctx, path, func(w io.Writer) error { return WriteXLSX(w, sheets...) })
	}
	if len(sheets) != 1 {
		return fmt.Errorf("write %s: the format holds one sheet, not %d", path, len(sheets))
	}
	if extension == ".csv" {
		return WriteFile(ctx, path, sheets[0].WriteCSV)
	}
	return WriteFile(ctx, path, sheets[0].WriteParquet)
}

// CheckSheetPath tells, before the work is done, whether WriteSheets knows the
// format of path.
func CheckSheetPath(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv", ".xlsx", ".parquet":
		return nil
	}
	return &Error{File: path, Cause: "the name of an output table must end in .csv, .xlsx or .parquet"}
}

func (s Sheet) checkRows() error {
	for i, row := range s.Rows {
		if len(row) > len(s.Header) {
			return fmt.Errorf("row %d has %d values for %d columns", i+1, len(row), len(s.Header))
		}
	}
	return nil
}

func (s Sheet) rows() iter.Seq[[]any] {
	if s.Stream != nil {
		return s.Stream
	}
	return slices.Values(s.Rows)
}

// valueIn is a cell as nil, string, bool, int64, float64, time.Time or Date.
func valueIn(row []any, column int) any {
	if column >= len(row) {
		return nil
	}
	return plainValue(row[column])
}

func plainValue(value any) any {
	switch v := value.(type) {
	case nil, string, bool, int64:
		return value
	case float64:
		return emptyIf(math.IsNaN(v) || math.IsInf(v, 0), value)
	case time.Time:
		return emptyIf(v.IsZero(), value)
	case Date:
		return emptyIf(time.Time(v).IsZero(), value)
	}
	v := reflect.ValueOf(value)
	_, named := value.(fmt.Stringer)
	switch {
	case v.Kind() == reflect.Pointer && v.IsNil():
		return nil
	case v.Kind() == reflect.Pointer:
		return plainValue(v.Elem().Interface())
	case v.CanInt() && !named:
		return v.Int()
	case v.CanUint() && !named && v.Uint() <= math.MaxInt64:
		return int64(v.Uint())
	case v.CanFloat() && !named:
		return plainValue(v.Float())
	}
	return fmt.Sprint(value)
}

func emptyIf(empty bool, value any) any {
	if empty {
		return nil
	}
	return value
}

// spellValue writes a plain value so that it reads back the same.
func spellValue(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case float64:
		return string(appendFloat(nil, v, 64))
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case Date:
		return time.Time(v).Format(time.DateOnly)
	}
	return fmt.Sprint(value)
}

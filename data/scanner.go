package data

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"
)

// Scanner reads a table a row at a time. Text is read in bounded memory.
type Scanner struct {
	Header
	// Sample holds the first rows below the header, to judge the columns by.
	Sample [][]string
	// Sheets are those of a workbook that fit equally well. The first is read.
	Sheets []string

	source   rowSource
	stored   *arrowSource // the source, if its columns have types
	origins  map[int]time.Time
	skipTo   int // the last line that is not data
	fields   [][]byte
	row      int // the line of the current row
	err      error
	closers  []io.Closer
	usual    int  // the commonest number of fields in a row
	shortRow bool // a row with too few fields has been reported
}

// begin takes the header from a layout, and the rows from source.
func (s *Scanner) begin(source rowSource, l layout) error {
	s.source, s.usual = source, l.width
	if len(l.rows) == 0 {
		for s.Next() { // meets the fault that ended the sample, if one did
		}
		return cmp.Or(s.Err(), errors.New("the file is empty"))
	}
	first := l.header + 1
	s.Headerless = l.header < 0
	if s.Headerless {
		first = l.firstData()
		s.skipTo = l.rows[first].line - 1
		for i := range l.width {
			s.Names = append(s.Names, strconv.Itoa(i+1))
		}
	} else {
		s.Names, s.line = l.rows[l.header].fields, l.rows[l.header].line
		s.skipTo, s.foreign = s.line, l.rows[l.header].foreign
	}
	if len(s.Names) > MaxColumns {
		return &Error{Line: s.line, Cause: fmt.Sprintf("the table has more than the limit of %d columns", MaxColumns)}
	}
	for _, row := range l.rows[:max(l.header, 0)] {
		s.Preamble = append(s.Preamble, row.fields)
	}
	s.Units = make([]string, len(s.Names))
	if !s.Headerless && first+1 < len(l.rows) && isUnitRow(l.rows[first].fields, l.rows[first+1].fields) {
		copy(s.Units, l.rows[first].fields)
		s.skipTo = l.rows[first].line
		first++
	}
	for _, row := range l.rows[first:] {
		s.Sample = append(s.Sample, row.fields)
	}
	s.hideIgnored()
	s.startTallies()
	s.filterSample()
	return nil
}

// Next moves to the next row, past empty rows and comments. It returns false
// at the end and at a fault, which Err then reports.
func (s *Scanner) Next() bool {
	for s.err == nil {
		s.fields, s.row, s.err = s.source.next()
		if s.atData() {
			return true
		}
	}
	return false
}

func (s *Scanner) atData() bool {
	if s.err != nil || s.row <= s.skipTo || isBlank(s.fields) {
		return false
	}
	if s.isComment() || s.repeatsHeader() {
		s.remarks++
		return false
	}
	return s.meetsConditions()
}

// repeatsHeader knows the header of a second file that was pasted below the first.
func (s *Scanner) repeatsHeader() bool {
	if s.Headerless || len(s.Names) < 2 {
		return false
	}
	for i, name := range s.Names {
		if s.Kind(i) != KindText || s.Text(i) != name {
			return false
		}
	}
	return true
}

// Err is the fault that stopped Next, or nil at the end of the table.
func (s *Scanner) Err() error {
	if s.err == nil || errors.Is(s.err, io.EOF) {
		return nil
	}
	return inFile(s.File, s.err)
}

// Line is the line of the current row, counted from 1.
func (s *Scanner) Line() int { return s.row }

// Text is a field of the current row, or "" if the row has no such field.
func (s *Scanner) Text(column int) string {
	if column < 0 || column >= len(s.fields) {
		return ""
	}
	if s.Kind(column) != KindText {
		return string(s.stored.columns[column].appendText(nil, s.stored.row))
	}
	text, _ := cleanText(s.fields[column])
	return string(text)
}

// Close releases the file.
func (s *Scanner) Close() error {
	var err error
	for _, closer := range s.closers {
		err = errors.Join(err, closer.Close())
	}
	s.closers = nil
	if err != nil {
		return inFile(s.File, err)
	}
	return nil
}

func isBlank(fields [][]byte) bool {
	for _, field := range fields {
		if len(bytes.TrimFunc(field, isPadding)) > 0 {
			return false
		}
	}
	return true
}

// isComment knows a remark or a code fence. A full row whose first value
// starts with # is data.
func (s *Scanner) isComment() bool {
	first := s.fields[0]
	if bytes.HasPrefix(first, []byte("```")) {
		return true
	}
	return len(first) > 0 && first[0] == '#' && (len(first) == 1 || first[1] == ' ' || len(s.Names) > 1) &&
		(isBlank(s.fields[1:]) || !s.typed && len(s.fields) < len(s.Names))
}

// checkWidth refuses a row whose values may have slipped into other columns, or were never calculated.
func (s *Scanner) checkWidth() error {
	width := len(s.Names)
	if _, isSheet := s.source.(*sheetSource); isSheet {
		return s.checkCalculated()
	}
	if s.typed || len(s.fields) == width {
		return nil
	}
	if len(s.fields) > width && !isBlank(s.fields[width:]) {
		return &Error{File: s.File, Line: s.row, Cause: fmt.Sprintf(
			"the row has %d values for %d columns; put quotes around values that hold the separator, or give `Separator`", len(s.fields), width)}
	}
	for width > 0 && s.Names[width-1] == "" {
		width--
	}
	if len(s.fields) >= min(width, s.usual) {
		return nil
	}
	if text, ok := s.source.(*delimited); ok && (text.lines.cutOff || text.separator == ' ') {
		return &Error{File: s.File, Line: s.row, Cause: fmt.Sprintf("the row has only %d of %d values; was the file cut off?", len(s.fields), width)}
	}
	if !s.shortRow {
		s.shortRow = true
		s.Warnf("line %d has only %d of %d values; the last columns of such rows are taken as empty", s.row, len(s.fields), width)
	}
	return nil
}

package data

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/internal/xlsx"
)

// uncalculated stands for a formula without a result. No cell can hold this text.
const uncalculated = "=\x00?"

// sheetSource yields the stored values of some sheets as one table, with dates
// and times in ISO form.
type sheetSource struct {
	book         *xlsx.Book
	sheets       []xlsx.Sheet // that are still to be read
	rows         *xlsx.Rows
	line, offset int
	values       int // yielded so far
	err          error
}

func (s *sheetSource) next() (fields [][]byte, line int, err error) {
	for s.err == nil {
		if s.rows == nil {
			s.rows, s.err = s.book.Rows(s.sheets[0])
			continue
		}
		var cells []xlsx.Cell
		cells, line, s.err = s.rows.Next()
		switch {
		case errors.Is(s.err, io.EOF) && len(s.sheets) > 1:
			s.sheets, s.rows, s.offset, s.err = s.sheets[1:], nil, s.line, nil
		case len(cells) > MaxColumns:
			s.err = &Error{Line: line, Cause: fmt.Sprintf("the row has more than the limit of %d columns", MaxColumns)}
		case s.err == nil:
			for _, cell := range cells {
				fields = append(fields, []byte(s.spell(cell)))
			}
			s.line, s.values = s.offset+line, s.values+len(cells)
			return fields, s.line, nil
		}
	}
	return nil, 0, s.err
}

func (s *sheetSource) spell(cell xlsx.Cell) string {
	const longestDurationDays, lastSerial = 10_000, 3e6
	if cell.Uncalculated {
		return uncalculated
	}
	if cell.Style == xlsx.Plain {
		return cell.Text
	}
	days, err := strconv.ParseFloat(cell.Text, 64)
	if err != nil || !(days >= 0 && days < lastSerial) {
		return cell.Text
	}
	if days < 1 || cell.Style == xlsx.Clock && days < longestDurationDays {
		d := time.Duration(days * float64(24*time.Hour)).Round(time.Millisecond)
		return fmt.Sprintf("%02d", d/time.Hour) + time.Time{}.Add(d).Format(":04:05.999")
	}
	return strings.TrimSuffix(fromSerial(days, s.book.Date1904).Format("2006-01-02 15:04:05.999"), " 00:00:00")
}

// checkCalculated refuses a row with a formula that has no result, unless the
// row holds totals or the column is ignored.
func (s *Scanner) checkCalculated() error {
	for i, field := range s.fields[:min(len(s.fields), len(s.Names))] {
		if string(field) != uncalculated || s.hidden[i] {
			continue
		}
		if label := slices.IndexFunc(s.fields, func(field []byte) bool { return len(field) > 0 }); isTotalsLabel(s.Text(label)) {
			return nil
		}
		return &Error{File: s.File, Line: s.row, Column: s.Names[i],
			Cause: "this formula was never calculated, as in a workbook that a program wrote; have a spreadsheet recalculate and save it, or write values and not formulas"}
	}
	return nil
}

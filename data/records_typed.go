package data

import (
	"math"
	"slices"
	"time"
)

// Origin is the moment from which [Records] counts the seconds of a column of
// [KindTime]: the first that it read. It is zero before that, and for any other column.
func (s *Scanner) Origin(column int) time.Time { return s.origins[column] }

// isStored reports whether a field's values come from their Arrow type, and not from text.
func (r *Records) isStored(field Field) bool {
	kind := r.scanner.Kind(field.Column)
	return field.Parse == nil && (kind == KindNumber || field.Seconds && (kind == KindTime || kind == KindDuration))
}

// fillStored converts the values of a stored field, from a row of the current batch on.
func (r *Records) fillStored(values []float64, field Field, first int) {
	s := r.scanner
	column, origin := s.stored.columns[field.Column], s.origins[field.Column]
	for i := range values {
		switch row := first + i; {
		case column.kind == KindNumber:
			values[i] = column.finite(row)
		case column.isNull(row):
			values[i] = math.NaN()
		case column.kind == KindDuration:
			values[i] = column.duration(row).Seconds()
		case origin.IsZero():
			origin = column.moment(row)
			values[i], s.origins[field.Column] = 0, origin
		default:
			values[i] = column.moment(row).Sub(origin).Seconds()
		}
	}
}

// readStoredRows adds the next rows of an Arrow batch to the record, a column at
// a time, and reports whether there were any. It stops before a row that may be
// one to skip, which then goes the general way.
func (r *Records) readStoredRows() bool {
	s, source := r.scanner, r.scanner.stored
	sure := slices.IndexFunc(r.fields, r.isStored)
	if sure < 0 || r.Keep != nil || s.filters() || source.line < s.skipTo {
		return false
	}
	first, rows := source.row+1, 0
	isNull := source.columns[r.fields[sure].Column].isNull
	for first+rows < source.rows && r.rows+rows < r.mostRows && !isNull(first+rows) {
		rows++
	}
	for i, field := range r.fields {
		if r.isStored(field) {
			r.fillStored(r.values[i][r.rows:][:rows], field, first)
		} else if field.Column >= 0 || field.Parse != nil {
			rows = r.parseStoredText(i, first, rows)
		}
	}
	r.number(rows, source.line+1)
	source.row, source.line, r.rows = source.row+rows, source.line+rows, r.rows+rows
	return rows > 0 || s.err != nil
}

// parseStoredText reads a field from text, and returns how many rows came before any fault.
func (r *Records) parseStoredText(i, first, rows int) int {
	s, field := r.scanner, r.fields[i]
	var written []byte
	for row := range rows {
		if field.Column >= 0 {
			written = s.stored.columns[field.Column].appendText(written[:0], first+row)
		}
		text, _ := cleanText(written)
		var err error
		if r.values[i][r.rows+row], err = r.parse(i, string(text)); err != nil {
			s.err = r.faultIn(field, s.stored.line+1+row, err)
			return row
		}
	}
	return rows
}

package data

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data/internal/lex"
)

const (
	// blockBytes of text are converted at once, with all that they need in the cache.
	blockBytes = 16 << 10
	// pauseRows go the general way after a block that held fewer regular rows.
	pauseRows = 64
)

// quickRows reads the rows that make up nearly all of a long log: of one width,
// with no quotes, and with plain numbers. It converts a block of them a column
// at a time, and leaves any other row to the general reader, which gives the
// same values.
type quickRows struct {
	*Records
	source *delimited
	width  int
	ends   []int32 // of each field in the block, after a -1
	pause  int
}

func newQuickRows(r *Records) *quickRows {
	s := r.scanner
	source, ok := s.source.(*delimited)
	if !ok || s.filters() || source.separator == ' ' || s.usual > len(s.Names) || !slices.ContainsFunc(r.fields, Field.isNumber) ||
		slices.ContainsFunc(r.fields, func(f Field) bool { return f.Column >= s.usual }) {
		return nil
	}
	q := &quickRows{Records: r, source: source, width: s.usual, ends: make([]int32, 1+blockBytes+lex.Slack)}
	q.ends[0] = -1
	return q
}

func (f Field) isNumber() bool { return f.Column >= 0 && f.Parse == nil }

// read adds the regular rows that come next to the record, and reports
// whether there were any, or a fault.
func (q *quickRows) read() bool {
	s, lines := q.scanner, q.source.lines
	q.pause--
	if q.pause > 0 || lines.line < s.skipTo {
		return false
	}
	if len(lines.unread) < blockBytes/16 && !lines.done {
		if s.err = lines.fill(readBytes); s.err != nil {
			return true
		}
	}
	text := lines.unread[:min(len(lines.unread), blockBytes)]
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	room := q.mostRows - q.rows
	rows := q.parseTexts(text, q.parseNumbers(text, q.countRegular(text, room)))
	size := int(q.ends[rows*q.width]) + 1
	if rows < min(pauseRows, room) && size < len(text) {
		q.pause = pauseRows
	}
	q.number(rows, lines.line+1)
	lines.unread, lines.line, q.rows = lines.unread[size:], lines.line+rows, q.rows+rows
	return rows > 0 || s.err != nil
}

// countRegular finds the fields, and how many of the first rows have the usual number.
func (q *quickRows) countRegular(text []byte, most int) (rows int) {
	if quote := bytes.IndexByte(text, '"'); quote >= 0 {
		text = text[:quote]
	}
	most = min(most, lex.Ends(q.ends[1:], text, q.source.separator)/q.width)
	start, ends, width := 0, q.ends, q.width
	for ; rows < most; rows++ {
		end := int(ends[(rows+1)*width])
		if text[end] != '\n' || text[start] == '#' || text[start] == '`' {
			break
		}
		start = end + 1
	}
	if bytes.Count(text[:start], []byte{'\n'}) != rows { // short rows add up to a whole one
		return 0
	}
	return rows
}

// parseNumbers returns how many of the rows have only plain numbers, or empty
// fields beside the first.
func (q *quickRows) parseNumbers(text []byte, rows int) int {
	first := slices.IndexFunc(q.fields, Field.isNumber)
	for i, field := range q.fields {
		if !field.isNumber() {
			continue
		}
		values, ends := q.values[i][q.rows:][:rows], q.ends[field.Column:]
		if lex.Column(values, text, ends, q.width, cmp.Or(q.scanner.settings.decimal, q.marks[i], '.')) {
			continue
		}
		for row, value := range values {
			if math.IsNaN(value) && (i == first || ends[row*q.width+1] > ends[row*q.width]+1) {
				rows = row
				break
			}
		}
	}
	return rows
}

// parseTexts runs the fields' own parsers, and returns how many rows they took.
func (q *quickRows) parseTexts(text []byte, rows int) int {
	if !slices.ContainsFunc(q.fields, func(f Field) bool { return f.Parse != nil }) {
		return rows
	}
	for row := range rows {
		for i, field := range q.fields {
			if field.Parse == nil {
				continue
			}
			var value []byte
			if at := row*q.width + field.Column; field.Column >= 0 {
				value, _ = cleanText(text[q.ends[at]+1 : q.ends[at+1]])
			}
			var err error
			if q.values[i][q.rows+row], err = field.Parse(string(value)); err != nil {
				q.scanner.err = q.faultIn(field, q.source.lines.line+1+row, err)
				return row
			}
		}
	}
	return rows
}

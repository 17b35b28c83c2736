package data

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
)

// quickRows reads the rows that make up nearly all of a long log: plain numbers
// with no quotes. It converts them in one pass over the bytes, and leaves any
// other row to the general reader, which gives the same values.
type quickRows struct {
	scanner *Scanner
	source  *delimited
	mark    byte
	targets []target // for each column of the file
}

// target is where a column's values go. It remembers the last short field, since
// step numbers and idle counters repeat for hundreds of rows.
type target struct {
	values     []float64 // nil if the column is not read
	last, mask uint64    // that field's bytes and the one after them
	lastValue  float64
	lastSize   int
}

func newQuickRows(r *Records) *quickRows {
	s := r.scanner
	source, ok := s.source.(*delimited)
	if !ok || source.separator == ' ' {
		return nil
	}
	q := &quickRows{scanner: s, source: source, mark: cmp.Or(s.settings.decimal, cmp.Or(r.marks...), '.')}
	q.targets = make([]target, min(len(s.Names), s.usual))
	for i, field := range r.fields {
		if field.Parse != nil || field.Column >= len(q.targets) || field.Column >= 0 && q.targets[field.Column].values != nil {
			return nil
		}
		if field.Column < 0 {
			continue
		}
		if cmp.Or(s.settings.decimal, r.marks[i], '.') != q.mark {
			return nil
		}
		q.targets[field.Column] = target{values: r.values[i], last: 1}
	}
	if q.mark == source.separator || !slices.ContainsFunc(q.targets, func(t target) bool { return t.values != nil }) {
		return nil
	}
	return q
}

// next reads a line into a row of the targets. If it cannot, it returns false
// and leaves the line, or the error, with the scanner.
func (q *quickRows) next(row int) bool {
	s := q.scanner
	var text []byte
	if text, s.err = q.source.lines.next(); s.err != nil {
		return false
	}
	if s.row = q.source.lines.line; s.row > s.skipTo && q.convert(text, row) {
		return true
	}
	s.fields, s.row, s.err = q.source.split(text)
	return false
}

func (q *quickRows) convert(text []byte, row int) bool {
	if len(text) == 0 || text[0] == '#' || text[0] == '`' || q.source.lines.cutOff || cap(text)-len(text) < windowBytes {
		return false
	}
	padded, separator, at := text[:len(text)+windowBytes], q.source.separator, 0
	for i := range q.targets {
		t := &q.targets[i]
		if at > len(text) {
			return false
		}
		if t.values == nil {
			if first := padded[at]; first == '"' || first == ' ' && bytes.IndexByte(text, '"') >= 0 {
				return false
			}
			at = skipField(text, at, separator) + 1
			continue
		}
		w := (*window)(padded[at:])
		word := binary.LittleEndian.Uint64(w[:])
		if word&t.mask == t.last {
			t.values[row], at = t.lastValue, at+t.lastSize+1
			continue
		}
		value, size := parseShort(w, q.mark)
		end := at + size
		if size == 0 || padded[end] != separator && end != len(text) {
			if value, end = parsePlain(text, at, q.mark); end < 0 || end < len(text) && text[end] != separator {
				return false
			}
		} else if size < 8 {
			t.mask = 1<<(8*(size+1)) - 1
			t.last, t.lastValue, t.lastSize = word&t.mask, value, size
		}
		t.values[row], at = value, end+1
	}
	return at >= len(text)
}

// skipField returns where the field that starts at text[at] ends.
func skipField(text []byte, at int, separator byte) int {
	for ; at+8 <= len(text); at += 8 {
		differs := binary.LittleEndian.Uint64(text[at:]) ^ uint64(separator)*everyByte
		if found := (differs - everyByte) &^ differs & highBits; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] != separator {
		at++
	}
	return at
}

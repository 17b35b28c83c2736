package data

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// quickRows reads the rows that make up nearly all of a long log: plain numbers
// with no quotes. It converts them in one pass over the bytes, and leaves any
// other row to the general reader, which gives the same values.
type quickRows struct {
	scanner *Scanner
	source  *delimited
	mark    byte
	targets [][]float64 // for each column of the file; nil if it is not read
}

func newQuickRows(r *Records) *quickRows {
	s := r.scanner
	source, ok := s.source.(*delimited)
	if !ok || source.separator == ' ' {
		return nil
	}
	q := &quickRows{scanner: s, source: source, mark: cmp.Or(s.settings.decimal, cmp.Or(r.marks...), '.')}
	q.targets = make([][]float64, min(len(s.Names), s.usual))
	for i, field := range r.fields {
		if field.Parse != nil || field.Column >= len(q.targets) || field.Column >= 0 && q.targets[field.Column] != nil {
			return nil
		}
		if field.Column < 0 {
			continue
		}
		if cmp.Or(s.settings.decimal, r.marks[i], '.') != q.mark {
			return nil
		}
		q.targets[field.Column] = r.values[i]
	}
	if q.mark == source.separator || !slices.ContainsFunc(q.targets, func(target []float64) bool { return target != nil }) {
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
	if len(text) == 0 || text[0] == '#' || text[0] == '`' || bytes.IndexByte(text, '"') >= 0 {
		return false
	}
	separator, at := q.source.separator, 0
	for _, target := range q.targets {
		if at > len(text) {
			return false
		}
		if target == nil {
			at = skipField(text, at, separator) + 1
			continue
		}
		value, end := parsePlain(text, at, q.mark)
		if end < 0 || end < len(text) && text[end] != separator {
			return false
		}
		target[row], at = value, end+1
	}
	return at >= len(text)
}

// Each byte of these words holds the same value, for work on eight at once.
const (
	everyByte = 0x0101010101010101
	highBits  = 0x80 * everyByte
)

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

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// parsePlain reads the number that starts at text[start], and returns where it
// ends, or -1. Digits that fit 53 bits, scaled by an exact power of ten, round
// correctly in one operation (Clinger, 1990); strconv takes the rest.
func parsePlain(text []byte, start int, mark byte) (value float64, end int) {
	const mostDigits = 19 // that cannot overflow
	at := start
	negative := at < len(text) && text[at] == '-'
	if negative {
		at++
	}
	var mantissa uint64
	first := at
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		mantissa = 10*mantissa + uint64(text[at]-'0')
	}
	digits, exponent := at-first, 0
	if at < len(text) && text[at] == mark {
		first = at + 1
		mantissa, at = appendDigits(mantissa, text, first)
		digits, exponent = digits+at-first, first-at
	}
	if digits == 0 {
		return 0, -1
	}
	if at < len(text) && text[at]|0x20 == 'e' {
		var written int
		if written, at = parseExponent(text, at+1); at < 0 {
			return 0, -1
		}
		exponent += written
	}
	switch {
	case digits > mostDigits || mantissa >= 1<<53 || exponent <= -len(powersOfTen) || exponent >= len(powersOfTen):
		return parseLong(text[start:at], mark, at)
	case exponent < 0:
		value = float64(int64(mantissa)) / powersOfTen[-exponent]
	default:
		value = float64(int64(mantissa)) * powersOfTen[exponent]
	}
	if negative {
		value = -value
	}
	return value, at
}

var wholePowersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// appendDigits extends a mantissa by the digits at text[at], eight at a time.
func appendDigits(mantissa uint64, text []byte, at int) (uint64, int) {
	for at+8 <= len(text) {
		word := binary.LittleEndian.Uint64(text[at:]) ^ '0'*everyByte
		digits := bits.TrailingZeros64(((word+(0x80-10)*everyByte)|word)&highBits) / 8
		word <<= 64 - 8*uint(digits) // drops what follows them, and leads with zeros
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		word = (word*10000 + word>>32) & 0xffffffff
		mantissa, at = mantissa*wholePowersOfTen[digits]+word, at+digits
		if digits < 8 {
			return mantissa, at
		}
	}
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		mantissa = 10*mantissa + uint64(text[at]-'0')
	}
	return mantissa, at
}

func parseExponent(text []byte, at int) (exponent, end int) {
	const mostDigits = 4
	sign := 1
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		if text[at] == '-' {
			sign = -1
		}
		at++
	}
	for end = at; end < len(text) && end < at+mostDigits && isDigit(text[end]); end++ {
		exponent = 10*exponent + int(text[end]-'0')
	}
	if end == at {
		return 0, -1
	}
	return sign * exponent, end
}

func parseLong(number []byte, mark byte, end int) (float64, int) {
	if mark != '.' {
		number = bytes.ReplaceAll(number, []byte{mark}, []byte{'.'})
	}
	value, err := strconv.ParseFloat(string(number), 64)
	if err != nil {
		return 0, -1
	}
	return value, end
}

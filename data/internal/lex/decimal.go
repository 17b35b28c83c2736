package lex

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// Each byte of these words holds the same value, for work on eight at once.
const (
	everyByte = 0x0101010101010101
	highBits  = 0x80 * everyByte
)

// parse is the number in text[start:end], or NaN.
func parse(text []byte, start, end int, mark byte) float64 {
	if start+windowBytes <= len(text) {
		if value, size := parseShort((*window)(text[start:]), mark); size > 0 && start+size == end {
			return value
		}
	}
	if value, stop := parsePlain(text[:end], start, mark); stop == end {
		return value
	}
	return math.NaN()
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// window is the text from the start of a field on.
type window [windowBytes]byte

const windowBytes = 32

// digitsAt is eight bytes, with each digit replaced by its value.
func (w *window) digitsAt(at uint) uint64 {
	return binary.LittleEndian.Uint64(w[at:]) ^ '0'*everyByte
}

// countDigits is how many bytes at the start of such a word are digits.
func countDigits(word uint64) uint {
	return uint(bits.TrailingZeros64(((word+(0x80-10)*everyByte)|word)&highBits)) / 8
}

// valueOfDigits joins the first n digits of a word, 1 to 8, in pairs, fours and eights.
func valueOfDigits(word uint64, n uint) uint64 {
	word <<= (64 - 8*n) & 63
	word = (word * (1 + 10<<8)) >> 8 & 0x00ff00ff00ff00ff
	word = (word * (1 + 100<<16)) >> 16 & 0x0000ffff0000ffff
	return (word * (1 + 10000<<32)) >> 32
}

var wholePowersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// parseShort reads up to 7 digits, a mark and more digits, 16 in all, without a
// loop. It returns how many bytes that took, or 0. The caller must check that
// the field ends there.
func parseShort(w *window, mark byte) (value float64, size int) {
	start, sign := uint(0), 1.0
	if w[0] == '-' {
		start, sign = 1, -1
	}
	word := w.digitsAt(start)
	whole := countDigits(word)
	if whole == 0 || whole > 7 {
		return 0, 0
	}
	if w[start+whole] != mark {
		return sign * float64(int64(valueOfDigits(word, whole))), int(start + whole)
	}
	beforeMark := uint64(1)<<(8*whole&63) - 1
	word = word&beforeMark | w.digitsAt(start+1)&^beforeMark
	digits := countDigits(word)
	mantissa := valueOfDigits(word, digits)
	if digits == 8 {
		word = w.digitsAt(start + 9)
		if more := countDigits(word); more > 0 {
			mantissa, digits = mantissa*wholePowersOfTen[more]+valueOfDigits(word, more), digits+more
		}
		if mantissa >= 1<<53 {
			return 0, 0
		}
	}
	return sign * float64(int64(mantissa)) / powersOfTen[digits-whole], int(start + digits + 1)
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
	for ; at < len(text) && isDigit(text[at]); at++ {
		mantissa = 10*mantissa + uint64(text[at]-'0')
	}
	digits, exponent := at-first, 0
	if at < len(text) && text[at] == mark {
		first = at + 1
		for at = first; at < len(text) && isDigit(text[at]); at++ {
			mantissa = 10*mantissa + uint64(text[at]-'0')
		}
		digits, exponent = digits+at-first, first-at
	}
	if digits == 0 {
		return 0, -1
	}
	if at < len(text) && text[at]|0x20 == 'e' {
		var written int
		written, at = parseExponent(text, at+1)
		if at < 0 {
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

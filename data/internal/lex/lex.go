// Package lex holds the two inner loops of reading a long log: finding where
// the fields end, and converting a column of them to numbers. It uses AVX2 where
// the processor has it, and portable code with the same results elsewhere.
package lex

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Slack is the room that [Ends] needs beyond one position for each byte.
const Slack = 64

// Ends writes the position of every separator and LF in text, and returns how
// many there are. There must be room for len(text)+Slack of them.
func Ends(ends []int32, text []byte, separator byte) int {
	_ = ends[len(text)+Slack-1]
	found, done := 0, 0
	if vectorised {
		done = len(text) &^ 63
		found = vectorEnds(ends, text[:done], separator)
	}
	return found + portableEnds(ends[found:], text, done, separator)
}

func portableEnds(ends []int32, text []byte, at int, separator byte) (found int) {
	for ; at+8 <= len(text); at += 8 {
		word := binary.LittleEndian.Uint64(text[at:])
		for hits := zeroBytes(word^uint64(separator)*everyByte) | zeroBytes(word^'\n'*everyByte); hits != 0; hits &= hits - 1 {
			ends[found] = int32(at + bits.TrailingZeros64(hits)/8)
			found++
		}
	}
	for ; at < len(text); at++ {
		if text[at] == separator || text[at] == '\n' {
			ends[found] = int32(at)
			found++
		}
	}
	return found
}

// zeroBytes sets the high bit of each byte that is zero.
func zeroBytes(word uint64) uint64 { return ^((word&^highBits + ^uint64(highBits)) | word) & highBits }

// Column converts a field of each row. That of row i lies between the positions
// ends[i*width] and ends[i*width+1], which are in text and rise. A field that is
// no plain decimal number, with an exponent or none, becomes NaN; Column reports
// whether all were. The values are those of strconv.ParseFloat to the bit.
func Column(values []float64, text []byte, ends []int32, width int, mark byte) (all bool) {
	// The vector code reads 16 bytes up to a field's end, and leaves NaN for long fields too.
	first := 0
	for first < len(values) && (!vectorised || ends[first*width+1] < 16) {
		values[first] = math.NaN()
		first++
	}
	retried := values[:first]
	if first < len(values) {
		_ = text[ends[(len(values)-1)*width+1]]
		if vectorColumn(values[first:], text, ends[first*width:], width, mark) > 0 {
			retried = values
		}
	}
	all = true
	for row, value := range retried {
		if math.IsNaN(value) {
			values[row] = parse(text, int(ends[row*width])+1, int(ends[row*width+1]), mark)
			all = all && !math.IsNaN(values[row])
		}
	}
	return all
}

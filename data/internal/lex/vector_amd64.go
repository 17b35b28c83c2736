//go:build !purego

package lex

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// vectorEnds is [Ends] for text of a multiple of 64 bytes.
//
//go:noescape
func vectorEnds(ends []int32, text []byte, separator byte) int

// vectorColumn converts the fields that are a minus sign or none, and then up to
// 16 digits and a mark. It writes NaN for the others, and returns their number.
//
//go:noescape
func vectorColumn(values []float64, text []byte, ends []int32, width int, mark byte) int

// columnTables are what vectorColumn looks up, for a field that ends its 16 bytes.
type columnTables struct { //nolint:unused // the assembly reads it
	// keep[n] masks the last n bytes.
	keep [17][16]byte
	// closeUp[i] is the shuffle that drops the mark in byte i, and divisor[i] the
	// power of ten of the digits after it, with either sign. With no mark, i is 16.
	closeUp [17][16]byte
	divisor [17][2]float64
}

var tables = func() (t columnTables) { //nolint:unused // the assembly reads it
	const zero = 0x80 // in a shuffle
	for n := range 17 {
		power := powersOfTen[max(15-n, 0)]
		t.divisor[n] = [2]float64{power, -power}
		for i := range 16 {
			if i >= 16-n {
				t.keep[n][i] = 0xff
			}
			switch {
			case i > n || n == 16:
				t.closeUp[n][i] = byte(i)
			case i > 0:
				t.closeUp[n][i] = byte(i - 1)
			default:
				t.closeUp[n][i] = zero
			}
		}
	}
	return t
}()

package swap

import "math/bits"

// bitset is a set of small numbers.
type bitset []uint64

func newBitset(n int) bitset { return make(bitset, (n+63)/64) }

// newBitsets returns count sets that lie side by side in memory.
func newBitsets(count, n int) []bitset {
	words := len(newBitset(n))
	all, sets := make(bitset, count*words), make([]bitset, count)
	for i := range sets {
		sets[i] = all[i*words : (i+1)*words]
	}
	return sets
}

func (s bitset) has(i int) bool { return s[i>>6]>>(i&63)&1 == 1 }

func (s bitset) put(i int, member bool) {
	if member {
		s[i>>6] |= 1 << (i & 63)
	} else {
		s[i>>6] &^= 1 << (i & 63)
	}
}

// firstShared is the lowest member of both sets, or -1.
func (s bitset) firstShared(other bitset) int {
	for w, word := range s {
		if both := word & other[w]; both != 0 {
			return w<<6 + bits.TrailingZeros64(both)
		}
	}
	return -1
}

// absorb adds the members of other, and appends the new ones to fresh.
func (s bitset) absorb(other bitset, fresh []int) []int {
	for w, word := range other {
		word &^= s[w]
		for ; word != 0; word &= word - 1 {
			fresh = append(fresh, w<<6+bits.TrailingZeros64(word))
		}
		s[w] |= other[w]
	}
	return fresh
}

package plainpage

import "encoding/binary"

const mostValues = 1 << 24 // in a page

// deltas reads DELTA_BINARY_PACKED, and returns the bytes after it. The steps between
// values come in blocks, each with its least step, and in parts that each pack what
// the steps exceed that by into so many bits. Sums wrap around.
func deltas(coded []byte, most int) (values []int64, rest []byte) {
	unsigned := func() uint64 {
		value, size := binary.Uvarint(coded)
		if size <= 0 {
			panic("a page is cut off")
		}
		coded = coded[size:]
		return value
	}
	signed := func() int64 {
		zigzag := unsigned()
		return int64(zigzag>>1) ^ -int64(zigzag&1)
	}
	blockSize, parts, count, value := unsigned(), unsigned(), unsigned(), signed()
	if count > uint64(min(max(most, 0), mostValues)) || parts == 0 || blockSize > mostValues || parts > blockSize || blockSize/parts%8 != 0 {
		panic("a page of steps has an impossible size")
	}
	perPart := int(blockSize / parts)
	if count > 0 {
		values = append(values, value)
	}
	for len(values) < int(count) {
		least := signed()
		widths := coded[:parts]
		coded = coded[parts:]
		for _, width := range widths {
			wanted := min(perPart, int(count)-len(values))
			if wanted == 0 {
				break
			}
			for i := range wanted {
				value += least + int64(bitsAt(coded, i*int(width), int(width)))
				values = append(values, value)
			}
			coded = coded[min(perPart*int(width)/8, len(coded)):]
		}
	}
	return values, coded
}

// bitsAt reads a number whose lowest bit comes first.
func bitsAt(packed []byte, from, width int) (value uint64) {
	if width > 64 {
		panic("a step has over 64 bits")
	}
	for got := 0; got < width; {
		at := from + got
		value |= uint64(packed[at/8]>>(at%8)) << got
		got += 8 - at%8
	}
	return value & (1<<width - 1)
}

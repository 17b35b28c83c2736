// Package plainpage rewrites Parquet's data pages in the plain encoding, from those
// that Arrow 17 lacks (BYTE_STREAM_SPLIT) or fails on (the three DELTA encodings).
// Like Arrow's own readers, it panics on a damaged page.
package plainpage

import (
	"encoding/binary"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
)

const byteStreamSplit parquet.Encoding = 9

// Needed reports whether an encoding is one of those.
func Needed(e parquet.Encoding) bool {
	return e == byteStreamSplit || e == parquet.Encodings.DeltaBinaryPacked || e == parquet.Encodings.DeltaLengthByteArray || e == parquet.Encodings.DeltaByteArray
}

// Reader gives the pages of a column without repetition.
type Reader struct {
	file.PageReader
	Width    int // of a value in bytes, or 0 if that varies
	Nullable bool
}

// Page is the current page.
func (r *Reader) Page() file.Page {
	page := r.PageReader.Page()
	if page == nil || !Needed(parquet.Encoding(page.Encoding())) {
		return page
	}
	switch page := page.(type) {
	case *file.DataPageV1:
		levels := 0
		if r.Nullable {
			levels = 4 + int(binary.LittleEndian.Uint32(page.Data()))
		}
		plain := r.recode(page, levels)
		return file.NewDataPageV1(plain, page.NumValues(), parquet.Encodings.Plain, page.DefinitionLevelEncoding(), page.RepetitionLevelEncoding(), int32(plain.Len()))
	case *file.DataPageV2:
		defined, repeated := page.DefinitionLevelByteLen(), page.RepetitionLevelByteLen()
		plain := r.recode(page, int(defined+repeated))
		return file.NewDataPageV2(plain, page.NumValues(), page.NumNulls(), page.NumRows(), parquet.Encodings.Plain, defined, repeated, int32(plain.Len()), false)
	}
	return page
}

// recode keeps the first bytes, which say which values are null.
func (r *Reader) recode(page file.Page, levels int) *memory.Buffer {
	plain, coded := slices.Clone(page.Data()[:levels]), slices.Clip(page.Data()[levels:])
	switch encoding := parquet.Encoding(page.Encoding()); {
	case len(coded) == 0:
	case encoding == byteStreamSplit:
		plain = appendJoined(plain, coded, r.Width)
	case encoding == parquet.Encodings.DeltaBinaryPacked:
		values, _ := deltas(coded, int(page.NumValues()))
		for _, value := range values {
			plain = binary.LittleEndian.AppendUint64(plain, uint64(value))[:len(plain)+r.Width]
		}
	case encoding == parquet.Encodings.DeltaByteArray:
		shared, rest := deltas(coded, int(page.NumValues()))
		plain = r.appendStrings(plain, rest, shared, len(shared))
	default:
		plain = r.appendStrings(plain, coded, nil, int(page.NumValues()))
	}
	return memory.NewBufferBytes(plain)
}

// appendJoined reads the first byte of every value, then the second, and so on.
func appendJoined(plain, split []byte, width int) []byte {
	if len(split)%width != 0 {
		panic("a page holds part of a value")
	}
	start, values := len(plain), len(split)/width
	plain = append(plain, split...)
	for stream := range width {
		for i, b := range split[stream*values:][:values] {
			plain[start+i*width+stream] = b
		}
	}
	return plain
}

// appendStrings reads lengths and then bytes. Each value may begin with so many
// bytes of the one before.
func (r *Reader) appendStrings(plain, coded []byte, shared []int64, most int) []byte {
	const mostBytes = 256 << 20
	lengths, text := deltas(coded, most)
	var value []byte
	for i, length := range lengths {
		kept := 0
		if shared != nil {
			kept = int(int32(shared[i]))
		}
		if kept > len(value) || len(plain) > mostBytes {
			panic("a page's text is longer than it can be")
		}
		value, text = append(value[:kept], text[:int32(length)]...), text[int32(length):]
		if r.Width == 0 {
			plain = binary.LittleEndian.AppendUint32(plain, uint32(len(value)))
		}
		plain = append(plain, value...)
	}
	return plain
}

package data

import (
	"io"

	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/pierrec/lz4/v4"
)

// lz4Raw is Parquet's LZ4_RAW, which Arrow 17 lacks. It is only ever read.
const lz4Raw compress.Compression = 7

func init() {
	if _, err := compress.GetCodec(lz4Raw); err != nil {
		compress.RegisterCodec(lz4Raw, lz4Blocks{})
	}
}

// lz4Blocks has only the method that a reader of pages calls.
type lz4Blocks struct{ compress.Codec }

// Decode panics on damage, as Arrow's own codecs do.
func (lz4Blocks) Decode(page, packed []byte) []byte {
	n, err := lz4.UncompressBlock(packed, page)
	if err != nil && len(page) > 0 {
		panic(err)
	}
	if n != len(page) {
		panic(io.ErrUnexpectedEOF)
	}
	return page
}

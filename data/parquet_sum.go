package data

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash"
	"strings"

	"github.com/apache/arrow/go/v17/parquet"
)

// Our Parquet files hold the SHA-256 of all their other bytes. It stands in the
// name of their writer, which, unlike a property, no program copies to a file of its own.
const sumLabel = "(build voltplan-sha256:"

var unsummedWriter = parquet.DefaultCreatedBy + " " + sumLabel + strings.Repeat("0", 2*sha256.Size) + ")"

// sumOf returns the place of a file's checksum and what it should be, or nil if it has none.
// Content is the end of the file, with the whole footer, and sum has taken in the rest.
func sumOf(sum hash.Hash, content []byte) (stored, computed []byte) {
	const tailBytes = 8 // the footer's length, and PAR1
	if len(content) < tailBytes {
		return nil, nil
	}
	tail := len(content) - tailBytes
	footer := max(tail-int(binary.LittleEndian.Uint32(content[tail:])), 0)
	at := bytes.LastIndex(content[footer:], []byte(sumLabel))
	from := footer + at + len(sumLabel)
	to := from + 2*sha256.Size
	if at < 0 || to > len(content) {
		return nil, nil
	}
	sum.Write(content[:from])
	sum.Write(content[to:])
	return content[from:to], hex.AppendEncode(nil, sum.Sum(nil))
}

func checkSum(content []byte) error {
	if stored, computed := sumOf(sha256.New(), content); !bytes.Equal(stored, computed) {
		return damagedParquet(errors.New("it does not match its checksum; write it again"))
	}
	return nil
}

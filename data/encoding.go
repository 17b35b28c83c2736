package data

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// decoded returns r as UTF-8 without a byte-order mark. A mark overrules the
// named encoding. With neither, bytes pass as they are, for cleanText to judge.
func decoded(r *bufio.Reader, named encoding.Encoding) io.Reader {
	const utf8Mark = "\xef\xbb\xbf"
	switch {
	case startsWith(r, utf8Mark):
		_, _ = r.Discard(len(utf8Mark)) // cannot fail: the bytes are buffered
		return r
	case startsWith(r, "\xff\xfe\x00\x00"), startsWith(r, "\x00\x00\xfe\xff"):
		named = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith(r, "\xff\xfe"), startsWith(r, "\xfe\xff"):
		named = utf.UTF16(utf.LittleEndian, utf.UseBOM)
	case named == nil:
		named = unmarkedUTF16(r)
	}
	if named == nil {
		return r
	}
	return named.NewDecoder().Reader(r)
}

// unmarkedUTF16 knows UTF-16 by the zero in every other byte, or returns nil.
func unmarkedUTF16(r *bufio.Reader) encoding.Encoding {
	start, _ := r.Peek(256) // a shorter file is judged by what it has
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(start) / 3; {
	case zeros[1] > most && zeros[0] == 0:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case zeros[0] > most && zeros[1] == 0:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

// textKind says how sure we are of a field's letters.
type textKind int

const (
	unicodeText textKind = iota
	westernText          // not UTF-8, but likely as Windows-1252
	foreignText          // in some other code page
)

// cleanText returns a field trimmed and in composed UTF-8, without the quote
// that keeps a spreadsheet from running it. Bytes that are not UTF-8 are read
// as Windows-1252.
func cleanText(field []byte) ([]byte, textKind) {
	kind := unicodeText
	if !isASCII(field) {
		if !utf8.Valid(field) {
			field, kind = fromWestern(field)
		}
		field = bytes.ReplaceAll(norm.NFC.Bytes(field), []byte("\u00a0"), []byte(" "))
	}
	field = bytes.TrimFunc(field, isPadding)
	if len(field) > 1 && field[0] == '\'' && startsFormula(field[1]) {
		field = field[1:]
	}
	return field, kind
}

func isPadding(r rune) bool {
	return r <= ' ' || r >= utf8.RuneSelf && (unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b')
}

func isASCII(text []byte) bool {
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// fromWestern decodes stray bytes as Windows-1252. Western text has its
// accents one or two at a time, while other scripts come in runs and hit signs
// that no name holds.
func fromWestern(field []byte) ([]byte, textKind) {
	const longestRun, likelySigns = 2, "°µ²³€±–—‘’“”\u00a0"
	var text []byte
	kind, run := westernText, 0
	for len(field) > 0 {
		r, size := utf8.DecodeRune(field)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(field[0])
			run++
			if run > longestRun || (r < 'À' || !unicode.IsLetter(r) || r == 'ƒ') && !strings.ContainsRune(likelySigns, r) {
				kind = foreignText
			}
		} else {
			run = 0
		}
		text, field = utf8.AppendRune(text, r), field[size:]
	}
	return text, kind
}

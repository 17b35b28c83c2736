package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// Limits on a workbook, all unpacked. The sizes are judged as the file declares
// them, before anything is unpacked, and the zip reader holds it to its word.
const (
	MaxBytes        = 1 << 30   // of all parts together
	MaxTextBytes    = 128 << 20 // of the part with the cells' shared text
	MaxSettingBytes = 32 << 20  // of the styles, and of any other part that is read whole
	MaxPackingRatio = 200       // unpacked over packed size, of a part above freeBytes
	MaxParts        = 10_000
	MaxRowBytes     = 1 << 20 // of a row's text, and of any one tag

	freeBytes = 8 << 20
	mostDepth = 64
)

func damaged(format string, args ...any) error {
	return fmt.Errorf("the XLSX file is damaged: %s; get another copy, or open it in a spreadsheet and save it again", fmt.Sprintf(format, args...))
}

// checkSizes refuses a workbook that would take too long or too much memory.
func checkSizes(parts []*zip.File) error {
	if len(parts) > MaxParts {
		return fmt.Errorf("the workbook has more than the limit of %d parts; save the table as CSV", MaxParts)
	}
	var total, packed uint64
	for _, part := range parts {
		total, packed = total+min(part.UncompressedSize64, MaxBytes+1), packed+min(part.CompressedSize64, MaxBytes)
		tooDense := func(size, from uint64) bool { return size > freeBytes && size/MaxPackingRatio > from }
		switch {
		case total > MaxBytes:
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB; save the table as CSV", MaxBytes>>20)
		case tooDense(part.UncompressedSize64, part.CompressedSize64) || tooDense(total, packed):
			return fmt.Errorf("the workbook's part %.60q unpacks to more than %d times its size, which is the limit; save the table as CSV", part.Name, MaxPackingRatio)
		}
	}
	return nil
}

// checkSum unpacks a part for its CRC, so that damage is named before any value is judged.
func checkSum(part *zip.File) error {
	content, err := part.Open()
	if err == nil {
		_, err = io.Copy(io.Discard, content)
		err = errors.Join(err, content.Close())
	}
	if err != nil {
		return damaged("its part %.60q fails its check (%v)", part.Name, err)
	}
	return nil
}

// tokens reads the XML of one part in bounded memory.
type tokens struct {
	name    string
	content io.Reader
	decoder *xml.Decoder
	unspent int // bytes that the next token may take
	path    []string
}

func (b *Book) tokensOf(name string, mostBytes uint64) (*tokens, error) {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return nil, damaged("it lacks its part %.60q", name)
	}
	if part.UncompressedSize64 > mostBytes {
		return nil, fmt.Errorf("the workbook's part %.60q is past its limit of %d MiB; save the table as CSV", name, mostBytes>>20)
	}
	content, err := part.Open() // it is in memory, so there is nothing to close
	if err != nil {
		return nil, damaged("%v", err)
	}
	t := &tokens{name: name, content: content}
	t.decoder = xml.NewDecoder(t)
	t.decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	return t, nil
}

var errLongToken = fmt.Errorf("the workbook has a row or a tag past the limit of %d KiB", MaxRowBytes>>10)

// Read feeds the decoder.
func (t *tokens) Read(p []byte) (int, error) {
	if t.unspent <= 0 {
		return 0, errLongToken
	}
	n, err := t.content.Read(p)
	t.unspent -= n
	return n, err
}

// next returns io.EOF only after the last tag is closed.
func (t *tokens) next() (xml.Token, error) {
	t.unspent = MaxRowBytes
	token, err := t.decoder.Token()
	switch token := token.(type) {
	case xml.StartElement:
		t.path = append(t.path, token.Name.Local)
	case xml.EndElement:
		t.path = t.path[:len(t.path)-1]
	}
	switch {
	case len(t.path) > mostDepth:
		return nil, damaged("its part %.60q is nested past the limit of %d levels", t.name, mostDepth)
	case err == nil, errors.Is(err, io.EOF), errors.Is(err, errLongToken):
		return token, err
	}
	return nil, damaged("its part %.60q is no sound XML (%v)", t.name, err)
}

// above is the name of the open element, or with 1 that of its parent.
func (t *tokens) above(levels int) string {
	if levels >= len(t.path) {
		return ""
	}
	return t.path[len(t.path)-1-levels]
}

// inText reports whether characters are those of a string, and not its phonetic reading.
func (t *tokens) inText() bool { return t.above(0) == "t" && t.above(1) != "rPh" }

// walk shows each token of a part to visit.
func (b *Book) walk(name string, mostBytes uint64, visit func(*tokens, xml.Token)) error {
	t, err := b.tokensOf(name, mostBytes)
	for err == nil {
		var token xml.Token
		if token, err = t.next(); err == nil {
			visit(t, token)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// elements shows each opening tag of a small part to visit, with its parent's name.
func (b *Book) elements(name string, visit func(parent string, e xml.StartElement)) error {
	return b.walk(name, MaxSettingBytes, func(t *tokens, token xml.Token) {
		if e, ok := token.(xml.StartElement); ok {
			visit(t.above(1), e)
		}
	})
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isSet(e xml.StartElement, name string) bool {
	value := attribute(e, name)
	return value == "1" || value == "true"
}

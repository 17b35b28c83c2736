package data_test

import (
	"archive/zip"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
)

// endless repeats a text, and counts what is read of it.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.read+i)%len(e.text)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestAnEndlessRowIsRefusedAtTheLimit(t *testing.T) {
	for start, repeated := range map[string]string{"": "x", "a,b\n1,2\n": "1,", "a,b\n1,\"": "open\n"} {
		rest := &endless{text: repeated}
		scanner, err := data.NewScanner("t.csv", io.MultiReader(strings.NewReader(start), rest), data.Options{}, "a", "b")
		if err == nil {
			_, err = scanner.Table()
		}
		wantFault(t, err, "limit")
		if rest.read > 2*data.MaxLineBytes {
			t.Errorf("%q: %d bytes were read before the refusal", start, rest.read)
		}
	}
}

func TestTooManyColumns(t *testing.T) {
	table := func(columns int) string {
		return strings.Repeat("a,", columns-1) + "a\n" + strings.Repeat("1,", columns-1) + "1\n"
	}
	if _, err := parse(table(data.MaxColumns), data.Options{}); err != nil {
		t.Error(err)
	}
	_, err := parse(table(data.MaxColumns+1), data.Options{})
	wantFault(t, err, "limit of 4096 columns")
}

func TestAFileThatUnpacksTooFarIsRefused(t *testing.T) {
	var packed strings.Builder
	out := gzip.NewWriter(&packed)
	if _, err := io.WriteString(out, "a,b\n"+strings.Repeat(strings.Repeat("\t", 1<<16)+"\n", 300)); err != nil || out.Close() != nil {
		t.Fatal(err)
	}
	_, err := parse(packed.String(), data.Options{})
	wantFault(t, err, "500 times its size")

	// A workbook is judged by the sizes that it declares, before anything is unpacked.
	packed.Reset()
	book := zip.NewWriter(&packed)
	if _, err := book.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", UncompressedSize64: 2 * data.MaxTableBytes}); err != nil || book.Close() != nil {
		t.Fatal(err)
	}
	_, err = parse(packed.String(), data.Options{})
	wantFault(t, err, "limit of 1024 MiB")
}

package data

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"

	"github.com/voltplan/voltplan/data/internal/xlsx"
)

// rowSource yields the raw rows of one container. The fields are valid until
// the next call, and the error after the last row is io.EOF.
type rowSource interface {
	next() (fields [][]byte, line int, err error)
}

// Open opens a table for reading row by row: a file, or one of [Options.Arrow].
// Wanted are column names that the
// caller will look for, in all their spellings: they tell the header from
// title rows and the table's sheet from others, and none of them has to exist.
func Open(path string, options Options, wanted ...string) (*Scanner, error) {
	if rows := options.held[path]; rows != nil {
		return rows.open(options)
	}
	if records, held := options.Arrow[path]; held {
		return newScanner(path, options, func(s *Scanner) error { return s.startRecords(records, newWantedNames(wanted, s.settings)) })
	}
	file, err := os.Open(cmp.Or(options.Stored[path], path))
	if err != nil {
		return nil, inFile(path, err)
	}
	scanner, err := NewScanner(path, file, options, wanted...)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	scanner.closers = append(scanner.closers, file)
	return scanner, nil
}

// NewScanner is [Open] for any reader. The name is used in messages.
func NewScanner(name string, r io.Reader, options Options, wanted ...string) (*Scanner, error) {
	return newScanner(name, options, func(s *Scanner) error { return s.start(r, newWantedNames(wanted, s.settings)) })
}

func newScanner(name string, options Options, start func(*Scanner) error) (*Scanner, error) {
	settings, err := options.settings()
	if err != nil {
		return nil, err
	}
	s := &Scanner{Header: Header{File: name, settings: settings}}
	if err := start(s); err != nil {
		return nil, errors.Join(inFile(name, err), s.Close())
	}
	return s, nil
}

// start tells the container by its first bytes and reads up to the first row.
func (s *Scanner) start(r io.Reader, wanted wantedNames) error {
	buffered := bufio.NewReader(r)
	if startsWith(buffered, "\x1f\x8b") {
		packed := &countingReader{r: buffered}
		unpacked, err := gzip.NewReader(packed)
		if err != nil {
			return fmt.Errorf("the gzip file is damaged: %w", err)
		}
		buffered = bufio.NewReader(&unpackGuard{countingReader{r: unpacked}, packed})
	}
	first, _ := buffered.Peek(magicBytes) // a read error comes back at the next read
	foreign := foreignIn(s.File, first)
	switch {
	case startsWith(buffered, "PK\x03\x04"):
		err := s.startWorkbook(buffered, wanted)
		if errors.Is(err, xlsx.ErrNoWorkbook) && foreign != "" {
			return errors.New(foreign)
		}
		return err
	case startsWith(buffered, "PAR1\x15"):
		return s.startParquet(buffered, wanted)
	case foreign != "" && unmarkedUTF16(buffered) == nil && !startsWith(buffered, "\xff\xfe"):
		return errors.New(foreign)
	}
	return s.startText(buffered, wanted)
}

func startsWith(r *bufio.Reader, magic string) bool {
	first, _ := r.Peek(len(magic)) // a read error comes back at the next read
	return string(first) == magic
}

// readWhole reads a container that needs random access.
func readWhole(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, MaxTableBytes+1))
	if len(content) > MaxTableBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB; split it or save it as CSV", MaxTableBytes>>20)
	}
	return content, err
}

// inFile turns any failure to read a file into an [*Error] that names it.
func inFile(name string, err error) error {
	if located, ok := errors.AsType[*Error](err); ok {
		located.File = name
		return located
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return &Error{File: name, Cause: err.Error()}
}

type countingReader struct {
	r     io.Reader
	bytes int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.bytes += int64(n)
	return n, err
}

// unpackGuard stops a gzip stream that unpacks to more than any real table.
type unpackGuard struct {
	unpacked countingReader
	packed   *countingReader
}

func (g *unpackGuard) Read(p []byte) (int, error) {
	const alwaysAllowedBytes = 16 << 20
	n, err := g.unpacked.Read(p)
	switch size := g.unpacked.bytes; {
	case size > MaxUnpackedBytes:
		return 0, fmt.Errorf("the file unpacks to more than the limit of %d GiB; split it", MaxUnpackedBytes>>30)
	case size > alwaysAllowedBytes && size > MaxPackingRatio*g.packed.bytes:
		return 0, fmt.Errorf("the file unpacks to more than %d times its size, which is the limit; unpack it first", MaxPackingRatio)
	case err != nil && !errors.Is(err, io.EOF):
		return n, errors.New("the gzip file is damaged or cut off: " + err.Error())
	}
	return n, err
}

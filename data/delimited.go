package data

import (
	"bytes"
	"errors"
	"io"
)

// delimited splits lines into fields. Unlike encoding/csv it takes runs of
// spaces as a separator, bounds a row's length, and copies only quoted rows.
type delimited struct {
	lines     *lineReader
	separator byte // a space stands for any run of spaces and tabs
	wrapped   bool // whole lines stand in quotes, as a spreadsheet saves what it read as one column
	fields    [][]byte
	unquoted  []byte    // the text of the current row, if it has quotes
	ends      []int     // where each of its fields ends
	held      *heldText // stands in for the lines, if set
}

func (d *delimited) next() ([][]byte, int, error) {
	if d.held != nil {
		return d.held.next(d)
	}
	text, err := d.lines.next()
	if err != nil {
		return nil, 0, err
	}
	line := d.lines.line // its quotes may take in more
	d.fields = d.fields[:0]
	if d.wrapped && isWrapped(text) {
		text = bytes.ReplaceAll(text[1:len(text)-1], []byte(`""`), []byte(`"`))
	}
	switch {
	case bytes.IndexByte(text, '"') >= 0:
		err = d.splitQuoted(text)
	case d.separator == ' ':
		for field := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == '\t' }) {
			d.fields = append(d.fields, field)
		}
	default:
		d.splitPlain(text)
	}
	return d.fields, line, err
}

// isWrapped reports whether a line is one quoted field.
func isWrapped(line []byte) bool {
	return len(line) > 2 && line[0] == '"' && line[len(line)-1] == '"' &&
		bytes.Count(line[1:len(line)-1], []byte(`"`)) == 2*bytes.Count(line[1:len(line)-1], []byte(`""`))
}

func (d *delimited) splitPlain(text []byte) {
	for {
		end := bytes.IndexByte(text, d.separator)
		if end < 0 {
			d.fields = append(d.fields, text)
			return
		}
		d.fields = append(d.fields, text[:end])
		text = text[end+1:]
	}
}

// splitQuoted splits a row in which quotes may hide separators and line ends.
// A quote counts only at the start of a field.
func (d *delimited) splitQuoted(text []byte) error {
	d.unquoted, d.ends = d.unquoted[:0], d.ends[:0]
	for more := true; more; {
		text = bytes.TrimLeft(text, " ")
		if len(text) > 0 && text[0] == '"' {
			var err error
			if text, err = d.readQuoted(text[1:]); err != nil {
				return err
			}
		}
		var plain []byte
		plain, text, more = bytes.Cut(text, []byte{d.separator})
		d.unquoted = append(d.unquoted, plain...)
		d.ends = append(d.ends, len(d.unquoted))
	}
	start := 0
	for _, end := range d.ends {
		d.fields = append(d.fields, d.unquoted[start:end])
		start = end
	}
	return nil
}

// readQuoted takes text up to the closing quote and returns what follows it.
func (d *delimited) readQuoted(text []byte) ([]byte, error) {
	opened := d.lines.line
	for len(d.unquoted) <= MaxLineBytes {
		inside, rest, closed := bytes.Cut(text, []byte{'"'})
		d.unquoted = append(d.unquoted, inside...)
		switch {
		case !closed:
			var err error
			if text, err = d.lines.next(); errors.Is(err, io.EOF) {
				return nil, &Error{Line: opened, Cause: "a quote opens here and is never closed"}
			} else if err != nil {
				return nil, err
			}
			d.unquoted = append(d.unquoted, '\n')
		case len(rest) > 0 && rest[0] == '"':
			d.unquoted, text = append(d.unquoted, '"'), rest[1:]
		default:
			return rest, nil
		}
	}
	return nil, lineTooLong(opened)
}

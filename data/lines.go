package data

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// The first read must hold the header. Later ones are small, to stay in the cache.
const firstReadBytes, readBytes = 256 << 10, 64 << 10

// lineReader splits text at LF, CRLF and CR without copying it.
type lineReader struct {
	r       io.Reader
	buffer  []byte
	unread  []byte // the tail of buffer's content, with every line end made LF
	afterCR bool   // the last byte read was a CR
	done    bool
	line    int  // of the line last returned
	cutOff  bool // that line had no line end
}

// next returns a line that is valid until the next call.
func (l *lineReader) next() ([]byte, error) {
	for {
		end := bytes.IndexByte(l.unread, '\n')
		switch {
		case end > MaxLineBytes || end < 0 && len(l.unread) > MaxLineBytes:
			return nil, lineTooLong(l.line + 1)
		case end >= 0:
			line := l.unread[:end]
			l.unread = l.unread[end+1:]
			l.line++
			return line, nil
		case !l.done:
			if err := l.fill(readBytes); err != nil {
				return nil, err
			}
		case len(l.unread) == 0:
			return nil, io.EOF
		default:
			line := l.unread
			l.unread, l.cutOff = nil, true
			l.line++
			return line, nil
		}
	}
}

func lineTooLong(line int) error {
	return &Error{Line: line, Cause: fmt.Sprintf("the row is longer than the limit of %d KiB; is this a table, and are its quotes closed?", MaxLineBytes>>10)}
}

// fill reads more text behind what is unread.
func (l *lineReader) fill(more int) error {
	kept := len(l.unread)
	size := kept + more
	if len(l.buffer) < size {
		l.buffer = make([]byte, max(size, 2*kept))
	}
	copy(l.buffer, l.unread)
	n, err := io.ReadFull(l.r, l.buffer[kept:size])
	l.done = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if err != nil && !l.done {
		return err
	}
	l.unread = l.buffer[:kept+l.unifyLineEnds(l.buffer[kept:kept+n])]
	return nil
}

// unifyLineEnds rewrites CRLF and CR as LF in place and returns the new length.
func (l *lineReader) unifyLineEnds(text []byte) int {
	size := 0
	for rest := text; len(rest) > 0; {
		if l.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var before []byte
		before, rest, l.afterCR = bytes.Cut(rest, []byte{'\r'})
		size += copy(text[size:], before)
		if l.afterCR {
			text[size] = '\n'
			size++
		}
	}
	return size
}

package data

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/voltplan/voltplan/internal/spool"
)

// chunkBytes of one share's text go to the spool at once.
const chunkBytes = 32 << 10

// heldTable is what the shares of a [Split] table have in common.
type heldTable struct {
	start *Scanner // as it was opened, with the final counts of the rows that it skipped
	rows  int      // of all shares

	// Text is kept in the spool, and typed columns stay as they were read.
	spool      *spool.Spool
	separator  byte
	cutOffLine int
	batches    []arrowBatch
}

// hold returns nil for a table whose rows cannot be kept.
func hold(s *Scanner, spool *spool.Spool) *heldTable {
	table := &heldTable{start: s.unread(), spool: spool}
	switch source := s.source.(type) {
	case *delimited:
		table.separator = source.separator
		return table
	case *arrowSource:
		if source.readAhead(MaxTableValues / len(s.Names)) {
			table.batches = source.sampled
			return table
		}
	}
	return nil
}

// readAhead reads up to about so many rows before they are due, and reports whether that was all.
func (a *arrowSource) readAhead(mostRows int) bool {
	for rows := 0; a.err == nil && rows <= mostRows; {
		var batch arrowBatch
		if batch, a.err = a.readBatch(); a.err == nil {
			a.sampled, rows = append(a.sampled, batch), rows+batch.rows
		}
	}
	return errors.Is(a.err, io.EOF)
}

func (t *heldTable) finish(s *Scanner) {
	t.start.remarks, t.start.LeftOut = s.remarks, s.LeftOut
	if text, ok := s.source.(*delimited); ok && text.lines.cutOff {
		t.cutOffLine = text.lines.line
	}
}

// heldRows are one share's rows of a table.
type heldRows struct {
	table  *heldTable
	rows   int
	sample [][]string
	lines  []int // of typed columns
	// A row of text is its line, its number of fields, and each one's length and bytes.
	chunks []spool.Item
	tail   []byte
}

// add keeps the scanner's row.
func (h *heldRows) add(s *Scanner) {
	h.rows++
	h.table.rows++
	if h.rows <= sampledRows {
		row := make([]string, len(s.fields))
		for i := range row {
			row[i] = s.Text(i)
		}
		h.sample = append(h.sample, row)
	}
	if s.stored != nil {
		h.lines = append(h.lines, s.row)
		return
	}
	h.tail = binary.AppendUvarint(binary.AppendUvarint(h.tail, uint64(s.row)), uint64(len(s.fields)))
	for _, field := range s.fields {
		h.tail = append(binary.AppendUvarint(h.tail, uint64(len(field))), field...)
	}
	if len(h.tail) >= chunkBytes {
		h.chunks, h.tail = append(h.chunks, h.table.spool.Put(h.tail)), h.tail[:0]
	}
}

func (h *heldRows) open(options Options) (s *Scanner, err error) {
	s = h.table.start.unread()
	if s.settings, err = options.settings(); err != nil {
		return nil, err
	}
	s.Sample, s.Tallies, s.LeftOut = h.sample, nil, s.LeftOut+h.table.rows-h.rows
	s.startTallies()
	if h.lines == nil {
		s.source = &delimited{lines: new(lineReader), separator: h.table.separator, held: &heldText{heldRows: *h}}
		return s, nil
	}
	s.stored = &arrowSource{names: s.Names, fields: make([][]byte, len(s.Names)), sampled: slices.Clip(h.table.batches), err: io.EOF, only: h.lines}
	s.stored.rewind()
	s.source, s.origins = s.stored, map[int]time.Time{}
	s.stored.columns = h.table.batches[0].columns // which give the kinds, before any row is read
	return s, nil
}

// heldText reads rows of text back.
type heldText struct {
	heldRows // those still to come
	unread   []byte
}

func (h *heldText) next(d *delimited) (fields [][]byte, line int, err error) {
	for len(h.unread) == 0 {
		switch {
		case len(h.chunks) > 0:
			if h.unread, err = h.chunks[0].Bytes(); err != nil {
				return nil, 0, err
			}
			h.chunks = h.chunks[1:]
		case len(h.tail) > 0:
			h.unread, h.tail = h.tail, nil
		default:
			return nil, 0, io.EOF
		}
	}
	line, d.fields = h.number(), d.fields[:0]
	for range h.number() {
		size := h.number()
		d.fields, h.unread = append(d.fields, h.unread[:size]), h.unread[size:]
	}
	d.lines.line, d.lines.cutOff = line, line == h.table.cutOffLine
	return d.fields, line, nil
}

func (h *heldText) number() int {
	value, size := binary.Uvarint(h.unread)
	h.unread = h.unread[size:]
	return int(value)
}

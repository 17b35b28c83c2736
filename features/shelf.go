package features

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/voltplan/voltplan/internal/spool"
)

// Shelf keeps the features that come from logs out of memory, in a temporary
// file. Histories that are read with one have no Values. Until it is closed,
// [Merge] and [StreamedSheet] take them as if they had, and nothing else does.
type Shelf struct {
	spool spool.Spool
	stop  context.CancelFunc
	fault atomic.Pointer[error]
}

// OpenShelf returns a shelf, and a context that ends if it cannot be read.
func OpenShelf(ctx context.Context) (context.Context, *Shelf) {
	ctx, stop := context.WithCancel(ctx)
	return ctx, &Shelf{stop: stop}
}

// Close removes the file. It reports any failure to read it, which voids all results.
func (s *Shelf) Close() error {
	s.stop()
	if fault := s.fault.Load(); fault != nil {
		return errors.Join(*fault, s.spool.Close())
	}
	return s.spool.Close()
}

// shelved stands for the Values of a history.
type shelved struct {
	shelf *Shelf
	item  spool.Item
}

const floatBytes = 8

// put takes a history's Values, unless the shelf is nil.
func (s *Shelf) put(h History) History {
	if s == nil {
		return h
	}
	content := make([]byte, 0, len(h.Values)*len(h.Names)*floatBytes)
	for _, row := range h.Values {
		for _, value := range row {
			content = binary.LittleEndian.AppendUint64(content, math.Float64bits(value))
		}
	}
	h.Values, h.shelved = nil, &shelved{s, s.spool.Put(content)}
	return h
}

// whole is the history with its Values, wherever they are.
func (h History) whole() History {
	if h.shelved == nil {
		return h
	}
	content, err := h.shelved.item.Bytes()
	if err != nil {
		h.shelved.shelf.fault.Store(&err)
		h.shelved.shelf.stop()
	}
	flat := make([]float64, len(h.Cycles)*len(h.Names))
	for i := range len(content) / floatBytes {
		flat[i] = math.Float64frombits(binary.LittleEndian.Uint64(content[i*floatBytes:]))
	}
	h.Values, h.shelved = slices.AppendSeq(make([][]float64, 0, len(h.Cycles)), slices.Chunk(flat, len(h.Names))), nil
	return h
}

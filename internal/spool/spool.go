// Package spool keeps bytes that are needed again later out of memory.
package spool

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
)

// heldBytes stay in memory, so that a small job touches no disk.
const heldBytes = 8 << 20

// Spool is a temporary file. What cannot be written there stays in memory. The
// zero value is empty, and goroutines may share it.
type Spool struct {
	mutex    sync.Mutex
	held     int
	file     *os.File
	size     int64
	unlinked bool
	failed   bool
}

// Item is some bytes in a spool.
type Item struct {
	held []byte
	file *os.File
	at   int64
	size int
}

// Put stores a copy of some bytes.
func (s *Spool) Put(content []byte) Item {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.held+len(content) > heldBytes && !s.failed {
		item, err := s.write(content)
		if err == nil {
			return item
		}
		s.failed = true
	}
	s.held += len(content)
	return Item{held: slices.Clone(content)}
}

func (s *Spool) write(content []byte) (item Item, err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "voltplan-"); err != nil {
			return Item{}, err
		}
		s.unlinked = os.Remove(s.file.Name()) == nil // then not even a crash leaves it behind
	}
	item = Item{file: s.file, at: s.size, size: len(content)}
	s.size += int64(len(content))
	_, err = s.file.Write(content)
	return item, err
}

// Bytes returns what was put, which must not be changed.
func (i Item) Bytes() ([]byte, error) {
	if i.file == nil {
		return i.held, nil
	}
	content := make([]byte, i.size)
	if _, err := i.file.ReadAt(content, i.at); err != nil {
		return nil, fmt.Errorf("read a temporary file: %w", err)
	}
	return content, nil
}

// Close removes the file, and ends the use of the items.
func (s *Spool) Close() error {
	switch {
	case s.file == nil:
		return nil
	case s.unlinked:
		return s.file.Close()
	}
	return errors.Join(s.file.Close(), os.Remove(s.file.Name()))
}

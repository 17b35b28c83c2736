package spool

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestItemsComeBackWithOrWithoutAFile(t *testing.T) {
	const size = heldBytes / 2
	dir := t.TempDir()
	for temporary, wantHeld := range map[string]int{dir: 2 * size, filepath.Join(dir, "missing"): 4 * size} {
		t.Setenv("TMPDIR", temporary)
		t.Setenv("TMP", temporary)
		var s Spool
		var items []Item
		for i := range byte(4) {
			items = append(items, s.Put(bytes.Repeat([]byte{i}, size)))
		}
		for i, item := range items {
			if got, err := item.Bytes(); err != nil || bytes.Count(got, []byte{byte(i)}) != size {
				t.Errorf("item %d has changed: %v", i, err)
			}
		}
		if err := s.Close(); err != nil || s.held != wantHeld {
			t.Errorf("%d bytes were in memory, want %d; %v", s.held, wantHeld, err)
		}
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("%v is left behind", left)
		}
	}
}

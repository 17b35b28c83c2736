package data_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/voltplan/voltplan/data"
)

func TestFilesChangeAllTogetherOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	output := func(name, text string, then func() error) data.Output {
		return data.Output{Path: filepath.Join(dir, name), Write: func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, then())
		}}
	}
	fine := func() error { return nil }
	if err := data.WriteFiles(t.Context(), output("a", "old", fine)); err != nil {
		t.Fatal(err)
	}
	for name, last := range map[string]func() error{
		"the disk fills":     func() error { return io.ErrShortWrite },
		"a rename must fail": func() error { return os.MkdirAll(filepath.Join(dir, "c", "in the way"), 0o700) },
	} {
		err := data.WriteFiles(t.Context(), output("a", "new", fine), output("b", "new", fine), output("c", "new", last))
		if err := os.RemoveAll(filepath.Join(dir, "c")); err != nil {
			t.Fatal(err)
		}
		text, _ := os.ReadFile(filepath.Join(dir, "a"))
		if left, _ := os.ReadDir(dir); err == nil || string(text) != "old" || len(left) != 1 {
			t.Errorf("%s: %v; a is %q, and the folder has %v", name, err, text, left)
		}
	}
	wantFault(t, data.CheckWritable(filepath.Join(dir, "a", "below")), "nothing can be written")
	if err := data.CheckWritable(filepath.Join(dir, "new", "below")); err != nil {
		t.Error(err)
	}
}

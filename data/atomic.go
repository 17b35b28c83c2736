package data

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Output is a file to be written.
type Output struct {
	Path  string
	Write func(io.Writer) error
}

// WriteFile writes a file whole or not at all. It hands write a temporary file
// beside path, and renames that into place once it is complete and synced. If
// write fails or ctx is cancelled, whatever was at path stays. Missing parent
// folders are made.
func WriteFile(ctx context.Context, path string, write func(io.Writer) error) error {
	return WriteFiles(ctx, Output{path, write})
}

// WriteFiles is [WriteFile] for files that belong together: all change, or none.
// None is renamed before all are complete, and if one cannot be, the others are put back.
func WriteFiles(ctx context.Context, outputs ...Output) error {
	var drafts []string
	defer func() { removeAll(drafts) }()
	for _, output := range outputs {
		drafts = append(drafts, nameBeside(output.Path))
		if err := cmp.Or(draft(drafts[len(drafts)-1], output), ctx.Err()); err != nil {
			return fmt.Errorf("write %s: %w", output.Path, err)
		}
	}
	var kept []string // what each path held, where it held anything
	for i, output := range outputs {
		old := ""
		var err error
		if i < len(outputs)-1 { // nothing can fail after the last
			old, err = keepAside(output.Path)
		}
		if err == nil {
			kept, err = append(kept, old), os.Rename(drafts[i], output.Path)
		}
		if err != nil {
			return errors.Join(fmt.Errorf("write %s: %w", output.Path, err), putBack(outputs, kept, i))
		}
	}
	removeAll(kept)
	return nil
}

func nameBeside(path string) string {
	return filepath.Join(filepath.Dir(path), ".voltplan-"+rand.Text())
}

// removeAll tidies up. A file that stays is hidden, and does no harm.
func removeAll(paths []string) {
	for _, path := range paths {
		_ = os.Remove(path)
	}
}

// keepAside gives a file another name, which it returns, or "" if there is no file.
func keepAside(path string) (string, error) {
	aside := nameBeside(path)
	err := os.Link(path, aside)
	if err != nil { // not every file system has links
		err = os.Rename(path, aside)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return aside, err
}

// putBack undoes the first renames.
func putBack(outputs []Output, kept []string, renamed int) (err error) {
	for i, old := range slices.Backward(kept) {
		if old != "" {
			err = errors.Join(err, os.Rename(old, outputs[i].Path))
		} else if i < renamed {
			err = errors.Join(err, os.Remove(outputs[i].Path))
		}
	}
	if err == nil {
		removeAll(kept) // a link that was renamed onto its own file stays
	}
	return err
}

var errIsFolder = errors.New("it is a folder")

func draft(name string, output Output) error {
	if info, err := os.Lstat(output.Path); err == nil && info.IsDir() {
		return errIsFolder
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(fill(file, output.Write), file.Close())
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return file.Sync()
}

// CheckWritable tells, before the work is done, whether files can be written into
// a folder, which need not exist yet. It leaves nothing behind.
func CheckWritable(dir string) error {
	existing := filepath.Clean(dir)
	for existing != filepath.Dir(existing) {
		if _, err := os.Lstat(existing); err == nil {
			break
		}
		existing = filepath.Dir(existing)
	}
	probe, err := os.CreateTemp(existing, ".voltplan-")
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return &Error{File: dir, Cause: fmt.Sprintf("nothing can be written into %s (%v); write somewhere else", existing, failure.Err)}
	} else if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

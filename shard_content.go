package voltplan

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow/ipc"

	"github.com/voltplan/voltplan/features"
)

// content is a digest of every file that some tasks rest on, and of the tables in memory.
func (t tasks) content(ctx context.Context, share []int) (string, error) {
	paths := slices.Clone(t.inputs)
	if t.ownInputs != nil {
		paths = slices.Concat(paths, slices.Concat(pick(t.ownInputs, share)...))
	}
	sum := sha256.New()
	for _, path := range paths {
		for _, file := range tablesIn(path) {
			if err := cmp.Or(ctx.Err(), addFile(sum, file)); err != nil {
				return "", err
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(t.arrow)) {
		for _, record := range t.arrow[name] {
			if record == nil {
				continue
			}
			out := ipc.NewWriter(sum, ipc.WithSchema(record.Schema()))
			if err := cmp.Or(out.Write(record), out.Close()); err != nil {
				return "", err
			}
		}
	}
	return fmt.Sprintf("%x", sum.Sum(nil)), nil
}

// tablesIn lists a file itself, or the tables in a folder. A name that is neither, such
// as a number of folds, has none.
func tablesIn(path string) (files []string) {
	if _, err := os.Stat(path); err != nil {
		return nil
	}
	sources, _ := features.Sources([]string{path}, features.LoadOptions{}) // the job itself reports a folder that it cannot read
	for _, source := range sources {
		files = append(files, source.Files...)
	}
	return files
}

func addFile(sum io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	size, err := io.Copy(sum, file)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(sum, path, size)
	return err
}

// release tells this build of the library from others, on any processor.
func release() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "unknown"
	}
	var marks []string
	for _, module := range append(slices.Clip(info.Deps), &info.Main) {
		if module.Path == "github.com/voltplan/voltplan" {
			marks = append(marks, module.Version)
		}
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" || setting.Key == "-ldflags" {
			marks = append(marks, setting.Value)
		}
	}
	return strings.Join(marks, " ")
}

package voltplan

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// partVersion is the newest version of a part's file.
const partVersion = 1

// partHeader precedes the results in a part's file.
type partHeader struct {
	Version int
	Run     string // a digest of what decides the results, so that parts of different runs never mix
	Jobs    int
}

func (t tasks) header() (partHeader, error) {
	run, err := json.Marshal(t.options)
	if err != nil {
		return partHeader{}, notice.Invalidf("an option is not a number: %v", err)
	}
	for _, path := range t.inputs {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			run = fmt.Appendln(run, info.Size())
		}
	}
	digest := sha256.Sum256(run)
	return partHeader{Version: partVersion, Run: fmt.Sprintf("%x", digest[:6]), Jobs: t.count}, nil
}

func (t tasks) path(header partHeader, index, count int) string {
	return filepath.Join(t.ShardDir, fmt.Sprintf("%s-%s-%d-of-%d.part", t.job, header.Run, index, count))
}

func writePart[T any](ctx context.Context, path string, header partHeader, results []T) error {
	return data.WriteFile(ctx, path, func(w io.Writer) error {
		encoder := gob.NewEncoder(w)
		if err := encoder.Encode(header); err != nil {
			return err
		}
		return encoder.Encode(results)
	})
}

func readPart[T any](path string) (header partHeader, results []T, err error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return header, nil, err
	}
	decoder := gob.NewDecoder(bytes.NewReader(content))
	if err := decoder.Decode(&header); err != nil {
		return header, nil, err
	}
	if header.Version > partVersion {
		return header, nil, fmt.Errorf("its version, %d, is newer than this voltplan", header.Version)
	}
	err = decoder.Decode(&results)
	return header, results, err
}

package voltplan

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// partVersion is the version of a part's file, which ends in the SHA-256 of the rest.
const partVersion = 2

// partHeader precedes the results in a part's file.
type partHeader struct {
	Version int
	Run     string // a digest of the options, so that parts of different runs never mix
	Jobs    int
	Release string
	Content string // a digest of the files that its tasks rest on
}

func (t tasks) header() (partHeader, error) {
	run, err := json.Marshal(t.options)
	if err != nil {
		return partHeader{}, notice.Invalidf("an option is not a number: %v", err)
	}
	digest := sha256.Sum256(run)
	return partHeader{Version: partVersion, Run: fmt.Sprintf("%x", digest[:6]), Jobs: t.count, Release: release()}, nil
}

func (t tasks) path(header partHeader, index, count int) string {
	return filepath.Join(t.ShardDir, fmt.Sprintf("%s-%s-%d-of-%d.part", t.job, header.Run, index, count))
}

func writePart[T any](ctx context.Context, path string, header partHeader, results []T) error {
	return data.WriteFile(ctx, path, func(w io.Writer) error {
		sum := sha256.New()
		encoder := gob.NewEncoder(io.MultiWriter(w, sum))
		if err := encoder.Encode(header); err != nil {
			return err
		}
		if err := encoder.Encode(results); err != nil {
			return err
		}
		_, err := w.Write(sum.Sum(nil))
		return err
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
	if header.Version != partVersion {
		return header, nil, fmt.Errorf("its version, %d, is that of another release of voltplan", header.Version)
	}
	end := max(len(content)-sha256.Size, 0)
	if sum := sha256.Sum256(content[:end]); !bytes.Equal(sum[:], content[end:]) {
		return header, nil, errors.New("it does not match its checksum")
	}
	err = decoder.Decode(&results)
	return header, results, err
}

package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/voltplan/voltplan/data"
)

// shardVersion is the newest version of a shard's file.
const shardVersion = 1

// shardFlags split a command's jobs among several runs of it. Each run with
// --shard I/N does every N-th job and saves the results. The same command line
// with --merge N then reads them, and ends as one whole run would.
type shardFlags struct {
	cmd   *cobra.Command
	shard string
	merge int
	dir   string
}

func (s *shardFlags) add(cmd *cobra.Command) {
	s.cmd = cmd
	flags := cmd.Flags()
	flags.StringVar(&s.shard, "shard", "", "do only part `I/N` of the work (I from 1), and save it for --merge")
	flags.IntVar(&s.merge, "merge", 0, "finish from the `N` parts that --shard saved")
	flags.StringVar(&s.dir, "shard-dir", "voltplan-shards", "`DIR` in which the parts are kept")
	cmd.MarkFlagsMutuallyExclusive("shard", "merge")
}

// shardHeader precedes the results in a shard's file.
type shardHeader struct {
	Version int
	Run     string // identifies the command line
	Jobs    int
}

// sharded returns the results of jobs 0 to n-1, which must survive encoding/gob.
// work does the jobs that it is given, and returns their results in that order.
// Under --shard, sharded saves its share and says so, and whole is false: the
// command should then return err and show nothing more.
func sharded[T any](ctx context.Context, a *app, s *shardFlags, n int, work func(jobs []int) ([]T, error)) (results []T, whole bool, err error) {
	header := shardHeader{Version: shardVersion, Run: s.run(), Jobs: n}
	switch {
	case s.merge != 0:
		results, err = mergeShards[T](s, header)
		return results, err == nil, err
	case s.shard == "":
		results, err = work(shareOf(n, 1, 1))
		return results, err == nil, err
	}
	index, count, err := parseShard(s.shard)
	if err != nil {
		return nil, false, err
	}
	jobs := shareOf(n, index, count)
	if len(jobs) > 0 {
		if results, err = work(jobs); err != nil {
			return nil, false, err
		}
	}
	path := s.path(header, index, count)
	err = data.WriteFile(ctx, path, func(w io.Writer) error {
		encoder := gob.NewEncoder(w)
		if err := encoder.Encode(header); err != nil {
			return err
		}
		return encoder.Encode(results)
	})
	if err != nil {
		return nil, false, err
	}
	return nil, false, a.show(result{
		answer: fmt.Sprintf("Part %d of %d (%d of %d jobs) is in %s. Once all are done, run the same command with --merge %d.", index, count, len(jobs), n, path, count),
		json:   map[string]any{"shard": index, "shards": count, "jobs": len(jobs), "file": path},
	})
}

func parseShard(text string) (index, count int, err error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return 0, 0, data.Invalidf("--shard %s: want I/N with I from 1 to N, such as 2/8", text)
	}
	return index, count, nil
}

func shareOf(n, index, count int) []int {
	var jobs []int
	for job := index - 1; job < n; job += count {
		jobs = append(jobs, job)
	}
	return jobs
}

func mergeShards[T any](s *shardFlags, want shardHeader) ([]T, error) {
	if s.merge < 0 {
		return nil, data.Invalidf("--merge %d: want the number of parts", s.merge)
	}
	results := make([]T, want.Jobs)
	for index := 1; index <= s.merge; index++ {
		path := s.path(want, index, s.merge)
		header, part, err := readShard[T](path)
		jobs := shareOf(want.Jobs, index, s.merge)
		switch {
		case os.IsNotExist(err):
			return nil, &data.Error{File: path, Cause: fmt.Sprintf("this part is missing: run the same command line, on the same files, with --shard %d/%d", index, s.merge)}
		case err != nil:
			return nil, &data.Error{File: path, Cause: "cannot read this part: " + err.Error()}
		case header != want || len(part) != len(jobs):
			return nil, &data.Error{File: path, Cause: "this part is from a run on other input"}
		}
		for i, job := range jobs {
			results[job] = part[i]
		}
	}
	return results, nil
}

func readShard[T any](path string) (header shardHeader, part []T, err error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return header, nil, err
	}
	decoder := gob.NewDecoder(bytes.NewReader(content))
	if err := decoder.Decode(&header); err != nil {
		return header, nil, err
	}
	if header.Version > shardVersion {
		return header, nil, fmt.Errorf("its version, %d, is newer than this voltplan", header.Version)
	}
	err = decoder.Decode(&part)
	return header, part, err
}

func (s *shardFlags) path(header shardHeader, index, count int) string {
	return filepath.Join(s.dir, fmt.Sprintf("%s-%s-%d-of-%d.part", s.cmd.Name(), header.Run, index, count))
}

// run is a digest of the arguments and flags that decide the results, and of
// the sizes of the files that they name, so that parts of different runs never mix.
func (s *shardFlags) run() string {
	words := slices.Clone(s.cmd.Flags().Args())
	s.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains([]string{"shard", "merge", "shard-dir", "output", "json"}, flag.Name) {
			words = append(words, "--"+flag.Name, flag.Value.String())
		}
	})
	for _, word := range words {
		if info, err := os.Stat(word); err == nil && !info.IsDir() {
			words = append(words, strconv.FormatInt(info.Size(), 10))
		}
	}
	digest := sha256.Sum256([]byte(strings.Join(words, "\x00")))
	return fmt.Sprintf("%x", digest[:6])
}

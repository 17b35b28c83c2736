package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Sharding splits a job's tasks among several runs of it. A run with Shard does
// every N-th task, saves the results, and ends with a [*Part] as its error. The
// same options with Merge then read all parts, and end as one whole run would.
type Sharding struct {
	// Shard is the part to do, as "I/N" with I from 1.
	Shard string
	// Merge is the number of parts to finish from.
	Merge int
	// ShardDir is where the parts are kept; empty for "voltplan-shards".
	ShardDir string
}

func (s *Sharding) defaultShardDir() { s.ShardDir = cmp.Or(s.ShardDir, "voltplan-shards") }

// Sharded reports whether this run is a shard or a merge.
func (s Sharding) Sharded() bool { return s.Shard != "" || s.Merge != 0 }

// Part says that a shard has done its share and saved it. Like [io.EOF] it is an
// error that reports no failure, only that there is no whole result yet. It is
// also a [Result].
type Part struct {
	Shard  int    `json:"shard"`
	Shards int    `json:"shards"`
	Jobs   int    `json:"jobs"` // done by this shard
	Of     int    `json:"-"`    // done by all together
	File   string `json:"file"`
	Remarks
}

func (p *Part) Error() string {
	return fmt.Sprintf("part %d of %d is in %s, and there is no result until `Merge`", p.Shard, p.Shards, p.File)
}

// tasks are the independent pieces of one run of a job.
type tasks struct {
	Sharding
	job     string // names the files of its parts
	options any    // their JSON tells runs apart, so it must leave the Sharding out
	// The content of these files and folders must be the same in every run: inputs
	// for all tasks, and ownInputs, if there are any, for each.
	inputs    []string
	ownInputs [][]string
	arrow     data.ArrowTables // for the names among those that are no files
	count     int
}

// sharded returns the results of all tasks, which must survive encoding/gob. work
// does the tasks that it is given, and returns their results in that order.
func sharded[T any](ctx context.Context, t tasks, work func(share []int) ([]T, error)) ([]T, error) {
	switch {
	case !t.Sharded():
		return work(t.share(1, 1))
	case t.Shard != "" && t.Merge != 0:
		return nil, notice.Invalidf("give `Shard` or `Merge`, not both")
	}
	header, err := t.header()
	if err != nil {
		return nil, err
	}
	if t.Merge != 0 {
		return mergeParts[T](ctx, t, header)
	}
	index, count, err := parseShard(t.Shard)
	if err != nil {
		return nil, err
	}
	share := t.share(index, count)
	if header.Content, err = t.content(ctx, share); err != nil {
		return nil, err
	}
	var results []T
	if len(share) > 0 {
		if results, err = work(share); err != nil {
			return nil, err
		}
	}
	path := t.path(header, index, count)
	if err := writePart(ctx, path, header, results); err != nil {
		return nil, err
	}
	return nil, &Part{Shard: index, Shards: count, Jobs: len(share), Of: t.count, File: path, Remarks: newRemarks()}
}

func parseShard(text string) (index, count int, err error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return 0, 0, notice.Invalidf("`Shard` %s: want I/N with I from 1 to N, such as 2/8", text)
	}
	return index, count, nil
}

// share lists the tasks of one part.
func (t tasks) share(index, count int) []int {
	var share []int
	for task := index - 1; task < t.count; task += count {
		share = append(share, task)
	}
	return share
}

// pick returns the items of a share.
func pick[T any](items []T, share []int) []T {
	return mapped(share, func(task int) T { return items[task] })
}

func mergeParts[T any](ctx context.Context, t tasks, want partHeader) ([]T, error) {
	if t.Merge < 0 {
		return nil, notice.Invalidf("`Merge` %d: want the number of parts", t.Merge)
	}
	results := make([]T, t.count)
	for index := 1; index <= t.Merge; index++ {
		path, share := t.path(want, index, t.Merge), t.share(index, t.Merge)
		var err error
		if index == 1 || t.ownInputs != nil {
			if want.Content, err = t.content(ctx, share); err != nil {
				return nil, err
			}
		}
		again := fmt.Sprintf("make it again with `Shard` %d/%d", index, t.Merge)
		header, part, err := readPart[T](path)
		switch {
		case os.IsNotExist(err):
			return nil, &notice.Error{File: path, Cause: fmt.Sprintf("this part is missing: run with the same options, on the same files, and `Shard` %d/%d", index, t.Merge)}
		case err != nil:
			return nil, &notice.Error{File: path, Cause: fmt.Sprintf("cannot read this part: %v; %s", err, again)}
		case header.Release != want.Release:
			return nil, &notice.Error{File: path, Cause: fmt.Sprintf("this part was made by another release of voltplan (%s, and this is %s); %s", header.Release, want.Release, again)}
		case header != want || len(part) != len(share):
			return nil, &notice.Error{File: path, Cause: "this part is from a run on other input: a file has changed since; " + again}
		}
		for i, task := range share {
			results[task] = part[i]
		}
	}
	return results, nil
}

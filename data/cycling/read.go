package cycling

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/voltplan/voltplan/data"
)

// Log is what [Read] learned of one cell's files, beside their samples.
type Log struct {
	Samples int
	// EVTOL is set if the files have the header of the eVTOL logs.
	EVTOL bool
	// StartsMidway is set if a counter shows that the first charge or discharge
	// began before the log did.
	StartsMidway bool
	// End is the date of the last sample, or zero if that is not known for sure.
	End      time.Time
	Warnings []string
}

// Read streams the files of one cell to emit, in the order of their dates if
// all have one, else as given. [SamplesOf] names a record's columns. The
// record's memory is used again once emit returns.
func Read(ctx context.Context, paths []string, options data.Options, emit func(file string, record arrow.Record) error) (Log, error) {
	r := reader{options: options, emit: emit}
	paths, err := r.inOrder(paths)
	if err != nil {
		return Log{}, err
	}
	for _, path := range paths {
		if err := r.readFile(ctx, path); err != nil {
			return Log{}, err
		}
	}
	return r.log, nil
}

type reader struct {
	options data.Options
	emit    func(file string, record arrow.Record) error
	log     Log
	last    *file // read before this one
}

// readFile reads a file, with the sheets on which a long test goes on.
func (r *reader) readFile(ctx context.Context, path string) error {
	f, err := open(path, r.options)
	if err != nil {
		return err
	}
	if err = r.checkFollows(f); err == nil {
		err = r.stream(ctx, f)
	}
	if err := f.closeAfter(err); err != nil {
		return err
	}
	for _, sheet := range f.Sheets[min(len(f.Sheets), 1):] {
		options := r.options
		options.Sheet = sheet
		next, err := open(path, options)
		if err != nil {
			return err
		}
		if next.follows = r.last; !slices.Equal(next.Names, f.Names) {
			err = errOtherTest
		} else {
			err = r.stream(ctx, next)
		}
		if errors.Is(err, errOtherTest) {
			r.log.Warnings, err = append(r.log.Warnings, fmt.Sprintf("%s: the sheet %q is not part of this test; read it with --sheet", path, sheet)), nil
		}
		if err := next.closeAfter(err); err != nil {
			return err
		}
	}
	return nil
}

var errOtherTest = errors.New("the sheet holds another test")

func (r *reader) stream(ctx context.Context, f *file) error {
	records := f.records()
	for records.Next() {
		if err := ctx.Err(); err != nil {
			return err
		}
		samples, err := f.convert(rawSamplesOf(records.Record()))
		if err != nil {
			return err
		}
		if err := r.emit(f.File, samples.record()); err != nil {
			return err
		}
	}
	if err := f.finish(); err != nil {
		return err
	}
	if r.last == nil {
		r.log.EVTOL, r.log.StartsMidway = isEVTOL(f.Scanner), f.startsMidway
	}
	r.log.Samples += f.samples
	r.log.End, r.last = f.end().Truncate(time.Second), f
	r.log.Warnings = append(r.log.Warnings, f.Warnings...)
	return nil
}

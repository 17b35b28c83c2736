package cycling

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/notice"
)

// Log is what [Read] learned of one cell's files, beside their samples.
type Log struct {
	Samples int
	// EVTOL is set if the files have the header of the eVTOL logs.
	EVTOL bool
	// Counted is set if the charge comes from counters, and not from the current.
	Counted bool
	// StartsMidway is set if a counter shows that the first charge or discharge
	// began before the log did.
	StartsMidway bool
	// End is the date of the last sample, or zero if that is not known for sure.
	End time.Time
	// Warnings are the messages of the Notices.
	Warnings []string
	Notices  notice.List
	// OfBreaks are the Warnings that only tell of gaps and of clocks set back,
	// which are no faults in a log of separate flights.
	OfBreaks []string
	// Files has an entry for each file and sheet that was read.
	Files []data.Usage
	// OtherTests are the sheets that hold a log which does not go on from this one.
	OtherTests []Sheet

	dates *timeline
}

// Sheet is one sheet of a workbook.
type Sheet struct{ File, Name string }

// Read streams the files of one cell to emit, in the order of their dates if
// all have one, else as given. [SamplesOf] names a record's columns. The
// record's memory is used again once emit returns.
func Read(ctx context.Context, paths []string, options data.Options, emit func(file string, record arrow.Record) error) (Log, error) {
	return ReadBatches(ctx, paths, options, func(b Batch) error { return emit(b.File, b.record()) })
}

// ReadBatches is [Read] with the breaks in the log and the state of charge. A
// batch is never empty, and its memory is used again once emit returns.
func ReadBatches(ctx context.Context, paths []string, options data.Options, emit func(Batch) error) (Log, error) {
	r := reader{options: options, emit: emit, log: Log{dates: new(timeline)}}
	paths, err := r.inOrder(paths)
	if err != nil {
		return Log{}, err
	}
	for _, path := range paths {
		if err := r.readFile(ctx, path); err != nil {
			return Log{}, err
		}
	}
	r.log.Warnings = r.log.Notices.Messages()
	return r.log, nil
}

type reader struct {
	options data.Options
	emit    func(Batch) error
	origin  float64 // of the places in the file being read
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
	for i, sheet := range slices.Concat(f.Sheets[min(len(f.Sheets), 1):], f.OtherSheets) {
		options := r.options
		options.Sheet = sheet
		if i >= len(f.Sheets)-1 && !isWholeLog(path, options) {
			r.log.Files[len(r.log.Files)-1].LeaveOutSheet(sheet)
			continue
		}
		next, err := open(path, options)
		if err != nil {
			return err
		}
		next.follows = r.last
		if !slices.Equal(next.Names, f.Names) {
			err = errOtherTest
		} else {
			err = r.stream(ctx, next)
		}
		if errors.Is(err, errOtherTest) {
			r.log.Notices.Aboutf("sheet-left-out", path, "the sheet %q is not part of this test; read it with `Sheet`", sheet)
			r.log.OtherTests, err = append(r.log.OtherTests, Sheet{path, sheet}), nil
		}
		if err := next.closeAfter(err); err != nil {
			return err
		}
	}
	return nil
}

// isWholeLog reports whether a table has the samples of all that a log needs. A
// cycler's sheet of steps has a voltage and a current too, and a row for each step.
func isWholeLog(path string, options data.Options) bool {
	f, err := open(path, options)
	if err != nil {
		return false
	}
	defer f.Close()
	steps := sampleValues(f.Scanner, f.columns.step)
	rows := len(steps)
	return holdsSamples(f.Scanner) && len(f.Sample) > 2 && 2*len(slices.Compact(steps)) <= rows
}

var errOtherTest = errors.New("the sheet holds another test")

func (r *reader) stream(ctx context.Context, f *file) error {
	defer f.sequence.forget()
	records := f.records()
	for records.Next() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := r.pass(f, rawSamplesOf(records.Record())); err != nil {
			return err
		}
		f.dates.texts = f.dates.texts[:0]
	}
	if err := f.finish(); err != nil {
		return err
	}
	if r.last == nil {
		r.log.EVTOL, r.log.Counted, r.log.StartsMidway = isEVTOL(f.Scanner), f.flow.counted, f.startsMidway
	}
	r.log.Samples, r.log.Files = r.log.Samples+f.samples, append(r.log.Files, f.usage())
	r.log.End, r.last = f.end().Truncate(time.Second), f
	r.log.Notices = append(r.log.Notices, f.Notices()...)
	r.log.OfBreaks, r.origin = append(r.log.OfBreaks, f.ofBreaks...), r.origin+placesPerFile
	r.log.dates.settleOrder(firstDate(f.Scanner, f.columns), f.dates.last.text, f.clock.elapsedS)
	return nil
}

// pass converts some rows, and emits those that are samples.
func (r *reader) pass(f *file, raw rawSamples) error {
	resumes, err := f.convert(&raw)
	if err != nil || len(raw.Line) == 0 {
		return err
	}
	b := Batch{Samples: raw.Samples, File: f.File, Origin: r.origin, StateOfCharge: raw.gauge, Resumes: resumes}
	if raw.dates != nil {
		f.dates.column.origin = f.Origin(f.columns.date)
		f.dates.markAll(r.log.dates, b, raw.dates)
	}
	if f.follows != nil && f.samples == len(raw.Line) { // a full sheet is no break
		b.Resumes = resumes[1:]
	}
	return r.emit(b)
}

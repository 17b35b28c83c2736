package features

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// stagers pass the room for samples and stages, some megabytes, from one log to the next.
var stagers = sync.Pool{New: func() any { return new(stager) }}

// logged is a cell's history from its logs, with what else they showed.
type logged struct {
	History
	notices    notice.List
	files      []data.Usage
	otherTests []cycling.Sheet
	trace      *Trace
}

func (l *logged) rename(cell string) {
	l.Cell = cell
	if l.trace != nil {
		l.trace.Cell = cell
	}
}

// readLogs streams one cell's raw logs into its history: of flights if it was
// flown, else of cycles.
func readLogs(ctx context.Context, cell string, paths []string, options LoadOptions) (logged, error) {
	var trace *Trace
	if options.Traces {
		trace = &Trace{Cell: cell}
	}
	stager, gauge := stagers.Get().(*stager), gauge{}
	defer func() {
		stager.reset()
		stagers.Put(stager)
	}()
	log, err := cycling.ReadBatches(ctx, paths, options.Table, func(b cycling.Batch) error {
		if trace != nil {
			trace.addBatch(b)
		}
		gauge.addBatch(b)
		return stager.addBatch(b)
	})
	if err != nil {
		return logged{}, err
	}
	stages, err := stager.finish()
	if err != nil {
		return logged{}, err
	}
	e := extract(stages, log, gauge.seen)
	if len(e.rows) == 0 {
		sought := "charge or discharge"
		if e.kind == ofMissions {
			sought = "flight or capacity test"
		}
		return logged{}, &data.Error{File: paths[0], Cause: "the log holds no " + sought}
	}
	gauge.close()
	if gauge.moved {
		e.notices = slices.DeleteFunc(e.notices, func(n notice.Notice) bool { return n.Code == "discharge-partial" })
		e.notices = append(e.notices, estimateCapacities(e.rows, gauge.swings, e.kind, cell)...)
	}
	h := e.history(cell, log)
	if h.Age() > MaxCycle {
		return logged{}, &data.Error{File: paths[0], Cause: fmt.Sprintf("the log has more than the limit of %d cycles", MaxCycle)}
	}
	if e.divided {
		log.Notices = slices.DeleteFunc(log.Notices, func(n notice.Notice) bool { return slices.Contains(log.OfBreaks, n.Message) })
	}
	for i := range log.Files {
		log.Files[i].Kind += " of " + e.kind.String()
	}
	return logged{options.Shelf.put(h), slices.Concat(log.Notices, e.notices, doubts(e.stages)), log.Files, log.OtherTests, trace}, nil
}

// history dates the rows, and puts them together.
func (e extraction) history(cell string, log cycling.Log) History {
	rows, ends := make([]cycleRow, len(e.rows)), make([]float64, len(e.rows))
	for i, row := range e.rows {
		rows[i], ends[i] = row.cycleRow, row.end
	}
	for i, date := range log.DatesAt(ends) {
		rows[i].date = date
	}
	h := newHistory(cell, e.names(), rows)
	h.LastSeen, h.CutOffV = log.End, cutOffV(e.rows, e.kind == ofMissions)
	return h
}

// doubts names the discharges that are possible, but more likely in a wrong unit.
func doubts(stages []stage) notice.List {
	const slowestS, largestCellAh, highestCellV = 10 * secondsPerDay, 1000, 5.2
	var long, large finding
	for _, s := range stages {
		switch {
		case s.direction != discharging:
		case s.durationS > slowestS:
			long.add(s)
		case s.ah > largestCellAh && s.voltage.max() < highestCellV:
			large.add(s)
		}
	}
	return slices.Concat(
		long.notice("discharge-implausible", "discharge", "over 10 days long; if the time is in another unit, say so, as in `Columns` time_ms=NAME"),
		large.notice("discharge-implausible", "discharge", "over 1000 Ah; if the current is in mA, give `Columns` current_mA=NAME"))
}

// finding counts the stages that share an oddity, and keeps the place of the first.
type finding struct {
	n, line int
	file    string
}

func (f *finding) add(s stage) {
	f.n++
	if f.n == 1 {
		f.file, f.line = s.file, s.line
	}
}

// notice words the finding, unless there is none.
func (f finding) notice(code notice.Code, noun, what string) (notices notice.List) {
	if f.n == 1 {
		notices.Aboutf(code, f.file, "the %s from line %d is %s", noun, f.line, what)
	} else if f.n > 1 {
		notices.Aboutf(code, f.file, "%s, the first from line %d, are %s", words.Count(f.n, noun), f.line, what)
	}
	return notices
}

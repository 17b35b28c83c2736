package features

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
)

// sampleBuffers pass the room for a stage's samples, some megabytes, from one log to the next.
var sampleBuffers = sync.Pool{New: func() any { return new([]sample) }}

// readLogs streams one cell's raw logs into its history: of flights if it was
// flown, else of cycles.
func readLogs(ctx context.Context, cell string, paths []string, options data.Options) (History, []string, error) {
	buffer := sampleBuffers.Get().(*[]sample)
	stager, gauge := stager{open: *buffer}, gauge{}
	defer func() {
		*buffer = stager.open[:0]
		sampleBuffers.Put(buffer)
	}()
	log, err := cycling.ReadBatches(ctx, paths, options, func(b cycling.Batch) error {
		gauge.addBatch(b)
		return stager.addBatch(b)
	})
	if err != nil {
		return History{}, nil, err
	}
	stages, err := stager.finish()
	if err != nil {
		return History{}, nil, err
	}
	e := extract(stages, log, gauge.seen)
	if len(e.rows) == 0 {
		sought := "charge or discharge"
		if e.kind == ofMissions {
			sought = "flight or capacity test"
		}
		return History{}, nil, &data.Error{File: paths[0], Cause: "the log holds no " + sought}
	}
	if gauge.close(); gauge.moved {
		e.warnings = slices.DeleteFunc(e.warnings, func(warning string) bool { return strings.HasSuffix(warning, partialCycles) })
		e.warnings = append(e.warnings, estimateCapacities(e.rows, gauge.swings, e.kind, cell)...)
	}
	h := e.history(cell, log)
	if h.Age() > MaxCycle {
		return History{}, nil, &data.Error{File: paths[0], Cause: fmt.Sprintf("the log has more than the limit of %d cycles", MaxCycle)}
	}
	if e.divided {
		log.Warnings = slices.DeleteFunc(log.Warnings, func(warning string) bool { return slices.Contains(log.OfBreaks, warning) })
	}
	return h, slices.Concat(log.Warnings, e.warnings, doubts(e.stages)), nil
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
func doubts(stages []stage) []string {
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
		long.warning("discharge", "over 10 days long; if the time is in another unit, say so, as in --column time_ms=NAME"),
		large.warning("discharge", "over 1000 Ah; if the current is in mA, give --column current_mA=NAME"))
}

// finding counts the stages that share an oddity, and keeps the place of the first.
type finding struct {
	n, line int
	file    string
}

func (f *finding) add(s stage) {
	if f.n++; f.n == 1 {
		f.file, f.line = s.file, s.line
	}
}

func (f finding) warning(noun, what string) []string {
	switch f.n {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("%s: the %s from line %d is %s", f.file, noun, f.line, what)}
	}
	return []string{fmt.Sprintf("%s: %s, the first from line %d, are %s", f.file, count(f.n, noun), f.line, what)}
}

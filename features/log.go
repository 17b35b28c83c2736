package features

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
)

// sampleBuffers pass the room for a stage's samples, some megabytes, from one log to the next.
var sampleBuffers = sync.Pool{New: func() any { return new([]sample) }}

// readLogs streams one cell's raw logs into its history: of missions if it was
// flown, else of cycles.
func readLogs(ctx context.Context, cell string, paths []string, options data.Options) (History, []string, error) {
	buffer := sampleBuffers.Get().(*[]sample)
	cutter := stager{open: *buffer}
	defer func() {
		*buffer = cutter.open[:0]
		sampleBuffers.Put(buffer)
	}()
	log, err := cycling.Read(ctx, paths, options, cutter.addRecord)
	if err != nil {
		return History{}, nil, err
	}
	stages, err := cutter.finish()
	if err != nil {
		return History{}, nil, err
	}
	names, extract, sought := CycleNames(), cycles, "charge or discharge"
	if log.EVTOL || flownMostly(stages) {
		names, extract, sought = MissionNames(), missions, "flight or capacity test"
	}
	rows, warnings := extract(stages, log.StartsMidway)
	if len(rows) == 0 {
		return History{}, nil, &data.Error{File: paths[0], Cause: "the log holds no " + sought}
	}
	h := newHistory(cell, names, rows)
	if h.Age() > MaxCycle {
		return History{}, nil, &data.Error{File: paths[0], Cause: fmt.Sprintf("the log has more than the limit of %d cycles", MaxCycle)}
	}
	h.LastSeen = log.End
	return h, slices.Concat(log.Warnings, warnings, doubts(stages)), nil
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

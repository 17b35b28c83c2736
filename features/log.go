package features

import (
	"context"
	"fmt"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/data/cycling"
)

// readLogs streams one cell's raw logs into its history: of missions if it was
// flown, else of cycles.
func readLogs(ctx context.Context, cell string, paths []string, options data.Options) (History, []string, error) {
	var cutter stager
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
	return h, append(log.Warnings, warnings...), nil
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

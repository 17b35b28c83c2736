package cycling

import (
	"fmt"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"sync"
	"time"

	"github.com/voltplan/voltplan/data"
)

const (
	// rememberedRows of a file can be known again, beside its first.
	rememberedRows = 1 << 20
	// After so many vain searches, as where the time restarts all along, only recentRows are searched.
	longSearches, recentRows = 64, 4096
	// firstSampleS is the latest that a test takes its first sample.
	firstSampleS = 600
	// clockSlack is what a clock may be set back by in autumn.
	clockSlack = time.Hour + time.Minute
)

// sequence checks the order of a file's rows. It drops those that were written
// twice, and refuses those that are out of order.
type sequence struct {
	prints *[rememberedRows]uint32 // of the rows kept, as a ring
	first  uint32
	rows   int // kept so far
	// again is the kept row that the next one repeats, while rows are being repeated.
	again     int
	repeating bool
	searches  int

	start, last moment
	batch       []uint32
	repeated    tally
	rewound     []float64 // the batch's lines at which time went back within a step
}

// moment is where a row stands in its test.
type moment struct {
	time, cycle, step float64
	date              rawDate
}

var printSeed = maphash.MakeSeed()

func (f *file) momentAt(raw *rawSamples, row int) moment {
	m := moment{time: raw.IntervalS[row], cycle: raw.Cycle[row], step: raw.Step[row]}
	if raw.dates != nil {
		m.date = f.dates.at(raw.dates[row])
	}
	return m
}

// fingerprints tell the rows of a batch from all others. It also reports whether
// neither the time nor the cycle falls among them.
func (f *file) fingerprints(raw *rawSamples) (prints []uint32, rising bool) {
	const spread = 0x9e3779b97f4a7c15
	rows := len(raw.Line)
	prints, rising = slices.Grow(f.sequence.batch[:0], rows)[:rows], true
	voltages, currents, cycles := raw.VoltageV[:rows], raw.CurrentA[:rows], raw.Cycle[:rows]
	lastTime, lastCycle := raw.IntervalS[0], cycles[0]
	for row, time := range raw.IntervalS[:rows] {
		cycle := cycles[row]
		if time < lastTime || cycle < lastCycle {
			rising = false
		}
		lastTime, lastCycle = time, cycle
		mixed := math.Float64bits(time) ^ bits.RotateLeft64(math.Float64bits(voltages[row]), 17) ^
			bits.RotateLeft64(math.Float64bits(currents[row]), 31) ^ bits.RotateLeft64(math.Float64bits(cycle), 47)
		prints[row] = uint32(mixed * spread >> 32)
	}
	for row, noted := range raw.dates {
		prints[row] ^= uint32(maphash.Comparable(printSeed, f.dates.at(noted)))
	}
	f.sequence.batch = prints
	return prints, rising
}

// rings pass the room for fingerprints from one file to the next.
var rings = sync.Pool{New: func() any { return new([rememberedRows]uint32) }}

func (q *sequence) remember(prints []uint32) {
	if q.prints == nil {
		q.prints, q.first = rings.Get().(*[rememberedRows]uint32), prints[0]
	}
	for len(prints) > 0 {
		n := copy(q.prints[q.rows%rememberedRows:], prints)
		q.rows, prints = q.rows+n, prints[n:]
	}
}

func (q *sequence) forget() {
	if q.prints != nil {
		rings.Put(q.prints)
		q.prints = nil
	}
}

// mayBe reports whether a kept row has a fingerprint, or is forgotten.
func (q *sequence) mayBe(row int, print uint32) bool {
	return row < q.rows-rememberedRows || q.prints[row%rememberedRows] == print
}

// checkOrder takes the repeated rows out of a batch.
func (f *file) checkOrder(raw *rawSamples) error {
	q := &f.sequence
	prints, rising := f.fingerprints(raw)
	if q.rows == 0 {
		q.start = f.momentAt(raw, 0)
	}
	q.rewound = q.rewound[:0]
	dropped := q.repeated.rows
	for row := 0; row < len(prints); {
		if q.repeating && q.again < q.rows && q.mayBe(q.again, prints[row]) {
			q.repeated.add(raw.Line[row])
			raw.IntervalS[row] = math.NaN()
			q.again, row = q.again+1, row+1
			continue
		}
		q.repeating = false
		if q.rows > 0 && (raw.IntervalS[row] < q.last.time || raw.Cycle[row] < q.last.cycle) {
			if q.again, q.repeating = f.repeatedRow(raw, prints, row); q.repeating {
				continue
			}
			if err := f.checkFall(raw, row); err != nil {
				return err
			}
		}
		end := row + 1
		if rising {
			end = len(prints)
		}
		for end < len(prints) && raw.IntervalS[end] >= raw.IntervalS[end-1] && !(raw.Cycle[end] < raw.Cycle[end-1]) {
			end++
		}
		q.remember(prints[row:end])
		q.last, row = f.momentAt(raw, end-1), end
	}
	if q.repeated.rows > dropped {
		raw.dropIncomplete(new(tally))
	}
	return nil
}

// repeatedRow finds the kept row from which the batch repeats the file: up to where
// that had got, or until it goes on from there.
func (f *file) repeatedRow(raw *rawSamples, prints []uint32, row int) (from int, found bool) {
	q, here := &f.sequence, f.momentAt(raw, row)
	// Like steps or flights have like rows, so only a date or a cycle tells a restart from a copy.
	restarts := f.clock.perStep && !(here.cycle < q.last.cycle) || f.columns.cycle < 0 && f.isRestart(here)
	unproven := restarts && (raw.dates == nil || f.columns.dateIsStart && here.date != q.last.date)
	if here.cycle > q.last.cycle || here.time > q.last.time && !f.clock.perStep || unproven && (f.clock.perStep || prints[row] != q.first) {
		return 0, false
	}
	repeatsFrom := func(from int) bool {
		at := row
		for at < len(prints) && from < q.rows && q.mayBe(from, prints[at]) {
			at, from = at+1, from+1
		}
		if unproven { // but a copy goes on where the first ended
			return from == q.rows && at < len(prints) && raw.IntervalS[at] > q.last.time
		}
		return at == len(prints) || from == q.rows || at > row+1 && !f.clock.perStep && raw.IntervalS[at] >= q.last.time
	}
	reach := rememberedRows
	if q.searches >= longSearches {
		reach = recentRows
	}
	tries := 0
	for from := q.rows - 1; from >= max(q.rows-reach, 0) && tries < longSearches; from-- {
		if q.prints[from%rememberedRows] != prints[row] {
			continue
		}
		if repeatsFrom(from) {
			return from, true
		}
		tries++
	}
	q.searches++
	return 0, prints[row] == q.first && repeatsFrom(0)
}

// isRestart reports whether a time that fell is near zero, as in a new test.
func (f *file) isRestart(here moment) bool {
	return f.columns.time.index != f.columns.date && here.time*f.units.timeS <= firstSampleS
}

// checkFall judges a row that lies before the last, and repeats none.
func (f *file) checkFall(raw *rawSamples, row int) error {
	last, here := f.sequence.last, f.momentAt(raw, row)
	strays := row+1 == len(raw.Line) || raw.IntervalS[row+1] >= last.time && !(raw.Cycle[row+1] < last.cycle) ||
		row > 1 && raw.IntervalS[row] >= raw.IntervalS[row-2] && !(here.cycle < raw.Cycle[row-2])
	if strays || here.cycle > last.cycle || isEVTOL(f.Scanner) {
		return nil
	}
	fault := &data.Error{File: f.File, Line: int(raw.Line[row])}
	sameStep, fallS := here.cycle == last.cycle && here.step == last.step, (last.time-here.time)*f.units.timeS
	switch {
	case (here.cycle <= last.cycle || !math.IsNaN(here.step)) && f.datesFall(last.date, here.date):
		fault.Cause = "the date goes back here with the test, so the rows are out of order or of another cell. Sort them by date or, " +
			"if a column tells the cells apart, give `Columns` cell=NAME"
	case f.clock.perStep || fallS <= 0 || f.isRestart(here):
		return nil
	case here.cycle < last.cycle || here.cycle == last.cycle && !math.IsNaN(here.step) && fallS > clockSlack.Seconds():
		fault.Cause = fmt.Sprintf("the rows are out of order: the time goes back by %.0f s here, to the middle of cycle %g. Sort them by time, or by the cycler's row number", fallS, here.cycle)
	default:
		if sameStep {
			f.sequence.rewound = append(f.sequence.rewound, raw.Line[row])
		}
		return nil
	}
	return fault
}

func (f *file) datesFall(from, to rawDate) bool {
	if f.columns.date < 0 {
		return false
	}
	f.dates.column.origin = f.Origin(f.columns.date)
	_, spanS := closestSpan(f.dates.column.meanings(from), f.dates.column.meanings(to), 0)
	return spanS < -clockSlack.Seconds()
}

// checkOldestFirst refuses a log whose first times mostly fall.
func (f *file) checkOldestFirst(times, steps []float64) error {
	const fewest = 5
	falls := 0
	for row := 1; row < len(times); row++ {
		if times[row] < times[row-1] && (!f.clock.perStep || steps[row] == steps[row-1]) {
			falls++
		}
	}
	if falls >= fewest && 5*falls > 2*len(times) {
		return f.errorIn(f.columns.time, 0, "the time falls from row to row, so the rows are out of order, or the newest is first; sort them by time or, "+
			"if a column tells several cells apart, give `Columns` cell=NAME")
	}
	return nil
}

// checkBlocks refuses a log whose rows are in order only within blocks: one of them
// fills an earlier gap, or the last ends where the log began.
func (f *file) checkBlocks() error {
	start, last, line := f.sequence.start, f.sequence.last, int(f.clock.fillsGapAt)
	shortS := (start.time - last.time) * f.units.timeS
	leadsIn := shortS > 0 && shortS <= f.clock.pauseS && !f.isRestart(start) && start.cycle-last.cycle >= 0 && start.cycle-last.cycle <= 1
	if f.clock.perStep || line == 0 && !leadsIn {
		return nil
	}
	return &data.Error{File: f.File, Line: line, Cause: "the rows are out of order: by their times, later ones belong before earlier ones. Sort them by time, or by the cycler's row number"}
}

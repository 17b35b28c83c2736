package voltplan

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// importRecords enters the rows that the register lacks, and counts them.
func (e *entering) importRecords(histories []features.History, sheets []*maintenance.Sheet) (tests, flown int, err error) {
	lastData := map[string]time.Time{}
	for _, sheet := range sheets {
		for _, row := range sheet.Rows {
			lastData[row.Battery] = row.LastData
		}
	}
	for _, h := range histories {
		rows := rowsOf(h, cmp.Or(h.LastSeen, lastData[h.Cell]))
		fresh, err := e.freshRows(h, rows)
		if err != nil {
			return 0, 0, err
		}
		newTests := map[int]int64{}
		for _, row := range fresh {
			if id := e.add(row); row.Kind == register.Tested {
				newTests[*row.Cycles] = id
			}
		}
		tests, flown = tests+len(newTests), flown+len(fresh)-len(newTests)
		b := e.state.Batteries[h.Cell]
		if b == nil { // all its rows are undone, or its name is refused
			continue
		}
		if h.Aircraft != "" && b.By == "" && !e.state.Sheeted {
			e.add(register.Event{Kind: register.Installed, Battery: h.Cell, Aircraft: h.Aircraft, Source: digest("fitted", h.Cell, e.Last()), Detail: register.Detail{Undated: true}})
		}
		if len(fresh) > 0 && placeOf(e.state, b).Off() && len(b.Stints) > 0 && h.LastSeen.After(b.Stints[len(b.Stints)-1].Until.AddDate(0, 0, 1)) && len(newTests) < len(fresh) {
			e.notef("battery-flies-unplaced", h.Cell, "%s is %s, but has flown since, up to %s: if it is in an aircraft, install it", h.Cell, whereIs(b.Place), h.LastSeen.Format(time.DateOnly))
		}
		if len(newTests) > 0 {
			if err := e.query(b, newTests); err != nil {
				return 0, 0, err
			}
		}
	}
	return tests, flown, e.err
}

// rowsOf makes an event of each row. One without a date gets that of the
// record's end, or else of the import.
func rowsOf(h features.History, end time.Time) []register.Event {
	known := func(column []float64, row int) *float64 {
		if row >= len(column) || math.IsNaN(column[row]) {
			return nil
		}
		return &column[row]
	}
	rows := make([]register.Event, len(h.Cycles))
	for row, cycle := range h.Cycles {
		e := register.Event{Kind: register.Flown, Battery: h.Cell, Date: wallClock(h.DateAt(row)), Cycles: &cycle, CapacityAh: known(h.CapacityAh, row), Health: known(h.Health, row)}
		for i, name := range h.Names {
			if value := h.Values[row][i]; Number(value).Known() {
				if e.Features == nil {
					e.Features = map[string]float64{}
				}
				e.Features[name] = value
			}
		}
		if e.CapacityAh != nil || e.Health != nil {
			e.Kind, e.CutOffV, e.NewCapacityAh = register.Tested, h.CutOffV, h.NewCapacityAh
		}
		e.Source = digest(h.Cell, cycle, e.Date, e.CapacityAh, e.Health, e.Features)
		if e.Date.IsZero() {
			e.Date, e.Undated = wallClock(end), true
		}
		rows[row] = e
	}
	return rows
}

// wallClock is what a time's own clock shows, to the second, as if in UTC.
func wallClock(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
}

// freshRows returns the rows that have not been imported, with their cycles
// counted since the battery was new. A file may count from its own start: its
// rows then follow on from those that the register has.
func (e *entering) freshRows(h features.History, rows []register.Event) (fresh []register.Event, err error) {
	shift, anchored, undone := 0, false, int64(0)
	for _, row := range rows {
		earlier, err := e.FromSource(row.Source)
		switch {
		case err != nil:
			return nil, err
		case earlier == nil:
			fresh = append(fresh, row)
		default:
			shift, anchored, undone = *earlier.Cycles-*row.Cycles, true, cmp.Or(undone, earlier.UndoneBy)
		}
	}
	b := e.state.Batteries[h.Cell]
	if b == nil && undone != 0 {
		e.notef("import-undone", h.Cell, "the rows of %s were imported and undone, so they are skipped: to have them back, undo event %d", h.Cell, undone)
	}
	if b != nil && !anchored && len(fresh) > 0 {
		readings, err := e.Readings(h.Cell, 0)
		if err != nil {
			return nil, err
		}
		if shift, err = shiftOf(fresh, readings); err != nil {
			return nil, err
		}
		if shift > 0 {
			e.notef("file-continues-cell", h.Cell, "%s: its rows count from %d, so they are taken to go on from cycle %d", h.Cell, *fresh[0].Cycles, *fresh[0].Cycles+shift-1)
		}
	}
	for i := range fresh {
		fresh[i].Cycles = new(*fresh[i].Cycles + shift)
	}
	return fresh, nil
}

// shiftOf is what to add to the cycles of rows that the register has never seen.
func shiftOf(rows, readings []register.Event) (int, error) {
	first := rows[0]
	if *first.Cycles > 1 {
		return 0, nil
	}
	var before, clashes int // the counter before the rows begin, and how many contradict a test
	for _, r := range readings {
		if r.Cycles == nil {
			continue
		}
		dated := !r.Undated && !first.Undated
		sameMoment := dated && r.Source != "" && r.Date.Equal(first.Date) && r.Kind == first.Kind && !dayOf(r.Date).Equal(r.Date)
		switch {
		case sameMoment:
			return *r.Cycles - *first.Cycles, nil
		case !first.Undated && (r.Date.Before(first.Date) || r.Undated && r.Date.Equal(first.Date)): // an undated one is no later than its import
			before = max(before, *r.Cycles)
		case r.Kind == register.Tested && slices.ContainsFunc(rows, func(row register.Event) bool {
			return *row.Cycles == *r.Cycles && row.Kind == r.Kind && readingOf(row) != readingOf(r)
		}):
			clashes++
		}
	}
	if before == 0 && clashes > 1 {
		return 0, notice.Invalidf("the rows of %s count from %d again and differ from the register's, and no dates show that they follow on: give them dates, or cycles since new. A new pack needs a new name", first.Battery, *first.Cycles)
	}
	if before == 0 {
		return 0, nil
	}
	return before + 1 - *first.Cycles, nil
}

package features

import (
	"fmt"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// Origin is what [Merge] needs to know of the table that a history came from.
// The zero value suits a history whose cycles are the battery's own count.
type Origin struct {
	File string
	// Counted says that the rows are dated events, which were numbered from 1.
	Counted bool
	// CellColumn and AircraftColumn are the table's names for these, if it has them.
	CellColumn, AircraftColumn string
	// Aircraft is where the battery was at each row, if the table says.
	Aircraft []string
	// Constants has the columns that hold one value in all of its events.
	Constants map[string]string
}

// origin describes a history that was made from some rows of the table.
func (t *recordTable) origin(rows []int) Origin {
	o := Origin{File: t.File, Counted: t.cycle == nil && t.dates != nil}
	if t.cell != nil {
		o.CellColumn = t.cell.Name
	}
	if t.aircraft != nil {
		o.AircraftColumn = t.aircraft.Name
		for _, row := range rows {
			o.Aircraft = append(o.Aircraft, nameAt(t.aircraft, row))
		}
	}
	if !o.Counted || len(rows) < 2 {
		return o
	}
	o.Constants = map[string]string{}
	for _, column := range t.Columns {
		if !t.hasRole(column) && !column.Empty(rows[0]) && !slices.ContainsFunc(rows, func(row int) bool { return column.Text(row) != column.Text(rows[0]) }) {
			o.Constants[column.Name] = nameAt(column, rows[0])
		}
	}
	return o
}

// piece is what one file holds of a battery.
type piece struct {
	History
	origin Origin
}

// countOn numbers the events of a battery's pieces in order of date, after the
// cycles that its other pieces have. An event that two files hold counts once.
func countOn(before History, pieces []piece) (h History, notices notice.List, err error) {
	histories := []History{before}
	for _, p := range pieces {
		histories = append(histories, p.History)
	}
	names := allNames(histories...)
	var events []cycleRow
	var places []time.Time // an undated event follows the one before it
	known := map[string]int{}
	for _, p := range pieces {
		own, repeats, place := map[string]int{}, 0, p.Dates[slices.IndexFunc(p.Dates, func(d time.Time) bool { return !d.IsZero() })]
		for _, row := range p.rows(names) {
			if !row.date.IsZero() {
				place = row.date
			}
			key := fmt.Sprint(place.UnixNano(), row.capacityAh, row.health, row.chargeAh, row.dischargeAh, row.values)
			own[key]++
			if own[key] <= known[key] {
				repeats++
				continue
			}
			known[key]++
			row.cycle = len(events)
			events, places = append(events, row), append(places, place)
		}
		if first := pieces[0]; !slices.Equal(p.Names, first.Names) && p.DateAt(0).Before(first.LastSeen) && first.DateAt(0).Before(p.LastSeen) {
			notices.Aboutf("files-overlap", p.origin.File, "this and %s cover the same days of %s with other columns, and every row of both counts as a cycle", first.origin.File, p.Cell)
		}
		if repeats > 0 {
			notices.Aboutf("rows-repeated", p.origin.File, "left out %s of %s that an earlier file has too", words.Count(repeats, "row"), p.Cell)
		}
	}
	slices.SortStableFunc(events, func(a, b cycleRow) int { return places[a.cycle].Compare(places[b.cycle]) })
	if len(before.Cycles) > 0 && (before.LastSeen.IsZero() || !places[events[0].cycle].After(before.LastSeen)) {
		return History{}, nil, &data.Error{File: pieces[0].origin.File, Cause: fmt.Sprintf("the rows of %s have no cycle, and their dates do not show "+
			"that they follow its numbered cycles in another file; add a cycle column, or if these are two cells, rename one", before.Cell)}
	}
	for i := range events {
		events[i].cycle = before.Age() + i + 1
	}
	slices.SortStableFunc(histories, func(a, b History) int { return a.LastSeen.Compare(b.LastSeen) })
	h = newHistory(pieces[0].Cell, names, append(before.rows(names), events...))
	h.LastSeen = h.DateAt(len(h.Cycles) - 1)
	for _, other := range histories {
		h.describeAs(other)
	}
	return h, notices, nil
}

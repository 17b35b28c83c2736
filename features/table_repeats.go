package features

import (
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
)

const adviceOnLogs = "if it is a raw log, name its columns with `Columns` time=NAME,voltage=NAME,current=NAME"

// countEvents numbers a cell's rows from 1 in order of date, and leaves out an
// event that is listed twice. It also returns each one's row of the table.
func (t *recordTable) countEvents(name string, all []cycleRow, members []int) (rows []cycleRow, sources []int, err error) {
	for _, row := range t.chronological(members) {
		if t.repeatsEvent(row, sources) {
			continue
		}
		all[row].cycle = len(rows) + 1
		rows, sources = append(rows, all[row]), append(sources, row)
	}
	if len(rows) > MaxCycle {
		return nil, nil, t.Errorf(-1, "%s has more than the limit of %d cycles", name, MaxCycle)
	}
	if repeats := len(members) - len(rows); repeats > 0 {
		t.Notef("rows-repeated", "%s: left out %s that another repeats, with the same time and values", name, words.Count(repeats, "row"))
	}
	return rows, sources, nil
}

// repeatsEvent reports whether one of the last rows is at the same moment and
// equal in every column.
func (t *recordTable) repeatsEvent(row int, before []int) bool {
	const mostCompared = 20
	if t.dates == nil || !hasClock(t.dates[row]) {
		return false
	}
	return slices.ContainsFunc(before[max(len(before)-mostCompared, 0):], func(other int) bool {
		return t.dates[other].Equal(t.dates[row]) && !slices.ContainsFunc(t.Columns, func(c *data.Column) bool { return c.Text(row) != c.Text(other) })
	})
}

// mergeRepeats puts a cell's rows in order of cycle, and makes one of those
// that share a cycle. It also returns each one's last row of the table.
func (t *recordTable) mergeRepeats(name string, all []cycleRow, members []int) (rows []cycleRow, sources []int, err error) {
	if all[members[0]].cycle > all[members[len(members)-1]].cycle {
		slices.Reverse(members) // the newest is first
	}
	t.fillSkips(name, all, members)
	sorted := slices.Clone(members)
	slices.SortStableFunc(sorted, func(a, b int) int {
		if all[a].cycle != all[b].cycle || all[a].date.IsZero() || all[b].date.IsZero() {
			return all[a].cycle - all[b].cycle
		}
		return all[a].date.Compare(all[b].date)
	})
	var clashes []clash
	rows, sources = make([]cycleRow, 0, len(sorted)), make([]int, 0, len(sorted))
	for _, row := range sorted {
		last := len(rows) - 1
		if last < 0 || all[row].cycle != rows[last].cycle {
			rows, sources = append(rows, all[row]), append(sources, row)
			continue
		}
		agree, retest := repeatLast(rows, all[row])
		overruled := rows[last].capacityAh < all[row].capacityAh || rows[last].health < all[row].health
		if !agree {
			retest = retest && nameAt(t.aircraft, row) == nameAt(t.aircraft, sources[last])
			clashes = append(clashes, clash{place: last, earlier: sources[last], later: row, retest: retest, overruled: overruled})
		}
		if !overruled {
			sources[last] = row
		}
	}
	if len(clashes) > 0 && (!areRetests(clashes, len(rows)) || startsAgain(all, members, clashes[0].later)) {
		first := clashes[0]
		return nil, nil, t.cycle.Errorf(first.later, "cycle %d of %s is also on line %d, with other values. %s",
			all[first.later].cycle, name, t.Line(first.earlier), t.adviceOnRepeats(all, members))
	}
	for _, c := range clashes {
		if c.overruled {
			t.Notef("test-repeated", "%s was tested again at cycle %d; the higher test, on line %d, does not show line %d to be wrong, so that is kept: if it is wrong, take it out", name, all[c.later].cycle, t.Line(c.later), t.Line(c.earlier))
			continue
		}
		t.Notef("test-repeated", "%s was tested again at cycle %d; the later test, on line %d, is kept, and not line %d", name, all[c.later].cycle, t.Line(c.later), t.Line(c.earlier))
	}
	if repeats := len(members) - len(rows) - len(clashes); repeats > 0 {
		t.Notef("rows-repeated", "%d rows of %s repeat a cycle and were merged with it", repeats, name)
	}
	return rows, sources, nil
}

// fillSkips renumbers a row that repeats a cycle where the next number is skipped, in
// a table of every cycle: the cycler wrote it before its count went on.
func (t *recordTable) fillSkips(name string, all []cycleRow, members []int) {
	for i := 2; i+1 < len(members); i++ {
		before, row := all[members[i-1]], &all[members[i]]
		twin := before
		twin.values = slices.Clone(before.values)
		if row.cycle == before.cycle && all[members[i-2]].cycle == row.cycle-1 && all[members[i+1]].cycle == row.cycle+2 && !twin.absorb(*row) {
			row.cycle++
			t.Notef("cycles-renumbered", "line %d repeats cycle %d of %s, and the next number is skipped; taken as cycle %d", t.Line(members[i]), before.cycle, name, row.cycle)
		}
	}
}

// startsAgain reports whether the row after a repeated one goes on to fill in
// earlier cycles, as a second cell's rows do.
func startsAgain(all []cycleRow, members []int, repeated int) bool {
	at := slices.Index(members, repeated)
	if at+1 == len(members) || !all[repeated].date.IsZero() && all[repeated].cycle > 1 {
		return false
	}
	next, before := all[members[at+1]].cycle, members[:at+1]
	return slices.ContainsFunc(before, func(row int) bool { return all[row].cycle > next }) &&
		!slices.ContainsFunc(before, func(row int) bool { return all[row].cycle == next })
}

func (t *recordTable) adviceOnRepeats(all []cycleRow, members []int) string {
	if kinds := t.mixedKinds(); kinds.advice != "" {
		return fmt.Sprintf("It seems that %s: give %s", kinds.finding, kinds.advice)
	}
	if column := t.separator([][]int{members}, func(row int) int64 { return int64(all[row].cycle) }); column != nil {
		return fmt.Sprintf("If %q tells batteries apart, give %s", column.Name, t.cellAdvice(column))
	}
	if t.dates != nil && t.cell != nil {
		return "Keep one row for each cycle, or give `Ignore` " + quoted(t.cycle.Name) + " to count each row as one; " + adviceOnLogs
	}
	if t.cell == nil {
		return "If the table holds several cells, give `Columns` cell=NAME; " + adviceOnLogs
	}
	return "Keep one row for each cycle; " + adviceOnLogs
}

package voltplan

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// importCounter enters a row's cycles, hours and date, if they are new.
func (e *entering) importCounter(row maintenance.Listing, file string) (added bool) {
	if row.Cycles == nil && row.Hours == 0 && row.LastData.IsZero() {
		return false
	}
	event := register.Event{Kind: register.Flown, Battery: row.Battery, Date: row.LastData, Cycles: row.Cycles, Source: digest("counter", row.Battery, row.Cycles, row.Hours, row.LastData)}
	earlier, sourceErr := e.FromSource(event.Source)
	readings, err := e.Readings(row.Battery, 1)
	b := e.state.Batteries[row.Battery]
	if e.err = cmp.Or(e.err, sourceErr, err); earlier != nil || e.err != nil || b == nil {
		return false
	}
	readings = slices.DeleteFunc(readings, func(r register.Event) bool { return r.Estimated })
	known := historyOf(b, readings)
	older := !row.LastData.IsZero() && row.LastData.Before(known.LastSeen)
	if last := lastHours(readings); row.Hours > 0 && row.Hours >= valueOr(last.Hours, 0) {
		event.Hours = &row.Hours
	} else if row.Hours > 0 && !older {
		e.notef("counter-behind", row.Battery, "%s: it gives %s %g hours, but it has had %g, which is used; if those were a slip, undo event %d", file, row.Battery, row.Hours, *last.Hours, last.ID)
	}
	switch cycles := valueOr(row.Cycles, known.Age()); {
	case row.Cycles == nil && older && known.Dates[len(known.Dates)-1].IsZero():
		event.Cycles = &cycles // its undated records are older than their import
	case row.Cycles == nil && event.Hours == nil:
		return false
	case cycles < known.Age() && older:
	case cycles < known.Age():
		e.notef("counter-behind", row.Battery, "%s: it gives %s %d cycles, but its records reach %d, which is used", file, row.Battery, cycles, known.Age())
	case cycles == known.Age() && (row.Cycles == nil || row.LastData.IsZero()): // nothing says that it has stood still since
		event.Cycles, event.Date = &cycles, known.LastSeen
	}
	return e.add(event) != 0
}

package voltplan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/notice"
)

// FleetUndoOptions are those of [FleetUndo].
type FleetUndoOptions struct {
	Entry
	// Event is undone with those that were entered with it, or alone if it is a
	// row of an import. A fleet sheet goes with its places and limits.
	// Zero undoes the whole of the last entry.
	Event int64
}

// FleetUndo enters a correction that makes earlier events void. Undoing a
// correction brings them back.
func FleetUndo(ctx context.Context, o FleetUndoOptions) (*EntryResult, error) {
	return o.enter(ctx, func(e *entering) error {
		id := cmp.Or(o.Event, e.Last())
		found, err := e.Between(id, id)
		if err != nil || len(found) == 0 {
			return cmp.Or(err, notice.Invalidf("there is no event %d: the last is %d", id, e.Last()))
		}
		event, ids := found[0], [2]int64{id, id}
		if err := e.unchanged(func(later register.Event) bool { return later.Battery == event.Battery && event.Battery != "" }); err != nil {
			return err
		}
		if event.UndoneBy != 0 {
			return notice.Invalidf("event %d has been undone already, by event %d", id, event.UndoneBy)
		}
		if o.Event == 0 || event.Source == "" {
			if ids, err = e.Tx.Entry(event); err != nil {
				return err
			}
		}
		if o.Event != 0 && event.Kind == register.Imported {
			if ids[1], err = e.endOfSheet(event); err != nil {
				return err
			}
		}
		if event.Kind == register.Tested && (event.CapacityAh != nil || event.Health != nil) && ids[0] == ids[1] {
			e.Summary = fmt.Sprintf("The test of %s, %s, is void.", event.Battery, eventOf(event).What)
		}
		correction := register.Event{Kind: register.Corrected, Battery: event.Battery, Detail: register.Detail{Undoes: ids}}
		e.add(correction)
		e.Summary = cmp.Or(e.Summary, fmt.Sprintf("Event %d %s.", e.Last(), eventOf(correction).What))
		return nil
	})
}

// endOfSheet is the last of the events that the rows of an imported sheet gave.
func (e *entering) endOfSheet(imported register.Event) (int64, error) {
	entry, err := e.Tx.Entry(imported)
	if err != nil {
		return 0, err
	}
	const mostPerRow = 2
	rest, err := e.Between(imported.ID+1, min(entry[1], imported.ID+mostPerRow*int64(len(e.state.Batteries))))
	last := imported.ID
	for _, event := range rest {
		if !slices.Contains([]register.Kind{register.Installed, register.Removed, register.Delivered, register.Scrapped, register.Listed}, event.Kind) {
			break
		}
		last = event.ID
	}
	return last, err
}

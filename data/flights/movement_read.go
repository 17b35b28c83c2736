package flights

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

var movementHeader = []string{"flight", "direction", "time", "type", "stand", "runway", "scheduled", "actual", "flightName", "flightDirection", "mainFlight", "origin", "destination"}

// MovementOptions settle what a table of flights leaves open.
type MovementOptions struct {
	// Zone is that in which all times are given, and that of those without an
	// offset. Nil stands for Amsterdam in Schiphol's export, and elsewhere for the
	// offset of the first time, or UTC.
	Zone *time.Location
	// AirportCodes name the airport in a table with origins and destinations.
	// Without them it is MapName if the table has that, or else the one in every row.
	AirportCodes []string
	MapName      string
	// DefaultType is the aircraft type of flights that have none.
	DefaultType string
	// InBlock says that the times of arrivals are those at the stand.
	InBlock bool
	Tables  data.Options
}

// ReadMovements is [MovementOptions.Read] with only a zone.
func ReadMovements(path string, loc *time.Location, opt data.Options) (*Movements, error) {
	return MovementOptions{Zone: loc, Tables: opt}.Read(path)
}

// Read reads Schiphol's flight API, as a table or as its pages of JSON, or a plain
// table with the columns flight, direction, time and type, and optionally stand,
// runway, date, actual and status. In place of direction and time, a table may
// have each flight's origin and destination with a time for both.
func (o MovementOptions) Read(path string) (*Movements, error) {
	table, err := readMovementTable(path, o.Tables)
	if err != nil {
		return nil, err
	}
	return movementsOf(table, o)
}

func movementsOf(table *data.Table, o MovementOptions) (*Movements, error) {
	columns, err := findMovementColumns(table, o)
	if err != nil {
		return nil, err
	}
	if table.Len() == 0 {
		return nil, table.Errorf(-1, "the table has no flights")
	}
	listed := columns.status == nil
	if listed {
		if columns.status, err = listedStatus(table, columns.flight); err != nil {
			return nil, err
		}
	}
	r := movementReader{movementColumns: columns, table: table, seen: map[movementID]int{}}
	for _, row := range columns.operatorsFirst(table.Len()) {
		arrivals, err := columns.directions(row)
		if len(arrivals) == 0 {
			r.Elsewhere++
		}
		for _, arrival := range arrivals {
			if err := r.add(row, arrival, err); err != nil {
				return nil, err
			}
		}
	}
	if r.Elsewhere > 0 {
		r.notices.Aboutf("flights-elsewhere", table.File, "%d of %d rows neither start nor end at %s, and are left out", r.Elsewhere, table.Len(), strings.Join(columns.home, " or "))
	}
	if columns.date == nil && clockText.MatchString(cmp.Or(columns.dueOut.Text(0), columns.dueIn.Text(0))) {
		r.notices.Aboutf("flights-undated", table.File, "it has no dates, so all its flights are taken as one day, shown as %s; if they span several, give `Columns` date=NAME", movementNoDate.Format(time.DateOnly))
	}
	slices.SortStableFunc(r.List, movementOrder)
	r.fillTypes(o.DefaultType)
	r.Simulated = movementsSimulated(table)
	r.Notices = append(slices.DeleteFunc(slices.Clone(table.Notices()), func(n notice.Notice) bool { return listed && namesOnlyStatus(n) }), r.notices...)
	r.Warnings = r.Notices.Messages()
	return &r.Movements, nil
}

// movementReader sorts a table's rows into movements and those that are dropped.
type movementReader struct {
	*movementColumns
	Movements
	table   *data.Table
	seen    map[movementID]int // the row of each
	notices notice.List
}

// add takes one movement of a row. A fault in its other fields, such as
// errDirection, is forgiven if it is cancelled, since those are then often blank.
func (r *movementReader) add(row int, arrival bool, errDirection error) error {
	cancelled, err := r.isCancelled(row, arrival)
	if err != nil {
		return err
	}
	m, err := r.movement(row, arrival)
	if m.Flight != "" {
		err = cmp.Or(errDirection, err)
	}
	first, repeated := r.seen[m.id()]
	switch {
	case err != nil && (m.Flight == "" || !cancelled):
		return err
	case err != nil:
		r.Cancelled = append(r.Cancelled, m.Flight)
	case repeated && r.isCodeshare(row):
		r.Codeshares++
	case repeated:
		r.Duplicates++
		if earlier, _ := r.movement(first, arrival); earlier != m {
			r.notices.Aboutf("flight-repeated", r.table.File, "line %d repeats %s of line %d with other details; the first is used", r.table.Line(row), m.Flight, r.table.Line(first))
		}
	case cancelled:
		r.seen[m.id()], r.Cancelled = row, append(r.Cancelled, m.Flight)
	default:
		r.seen[m.id()], r.List = row, append(r.List, m)
	}
	return nil
}

// fillTypes gives a flight without a type the default, or else the type that it
// has most often on its other days.
func (r *movementReader) fillTypes(defaultType string) {
	days, usual := map[[2]string]int{}, map[string]string{}
	for _, m := range r.List {
		if m.Type != "" {
			days[[2]string{m.Flight, m.Type}]++
			if days[[2]string{m.Flight, m.Type}] > days[[2]string{m.Flight, usual[m.Flight]}] {
				usual[m.Flight] = m.Type
			}
		}
	}
	borrowed := 0
	for i, m := range r.List {
		if m.Type == "" && m.Family == "" {
			r.List[i].Type = cmp.Or(defaultType, usual[m.Flight])
			if defaultType == "" && usual[m.Flight] != "" {
				borrowed++
			}
		}
	}
	if borrowed > 0 {
		r.notices.Aboutf("type-from-other-days", r.table.File, "%s no aircraft type, and got the one that the same flight has most often", words.Count(borrowed, "row has", "rows have"))
	}
}

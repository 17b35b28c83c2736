package register

import (
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"
)

// Tx is the register at one moment, with what is being entered.
type Tx struct {
	ctx        context.Context
	tx         *sql.Tx
	statements map[string]*sql.Stmt
	// before is the last event when the transaction began, and last the last now.
	before, last int64
	// corrections are those that hold, the latest first.
	corrections []Event
}

// dateLayout is how the file has its dates.
const dateLayout = time.DateTime

func (t *Tx) start() error {
	if err := t.tx.QueryRowContext(t.ctx, "SELECT coalesce(max(id), 0) FROM events").Scan(&t.before); err != nil {
		return err
	}
	t.last = t.before
	return t.readCorrections()
}

func (t *Tx) readCorrections() error {
	t.corrections = nil
	return t.each("kind = ? ORDER BY id DESC", []any{Corrected}, func(e Event) bool {
		if e.UndoneBy == 0 {
			t.corrections = append(t.corrections, e)
		}
		return true
	})
}

// Last is the id of the last event, or 0.
func (t *Tx) Last() int64 { return t.last }

func (t *Tx) prepared(query string) (statement *sql.Stmt, err error) {
	if t.statements[query] == nil {
		t.statements[query], err = t.tx.PrepareContext(t.ctx, query)
	}
	return t.statements[query], err
}

// Add enters an event, and returns it with its id.
func (t *Tx) Add(e Event) (Event, error) {
	if err := t.ctx.Err(); err != nil {
		return e, err
	}
	e.ID, e.Entry, e.Entered = t.last+1, t.before+1, time.Now().UTC().Truncate(time.Second)
	encoded, err := json.Marshal(e.Detail)
	if err != nil {
		return e, err
	}
	var document bytes.Buffer
	if e.Document != nil {
		packer := gzip.NewWriter(&document)
		_, err := packer.Write(e.Document)
		if err := errors.Join(err, packer.Close()); err != nil {
			return e, err
		}
	}
	insert, err := t.prepared("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, '{}'), nullif(?, ''), ?)")
	if err != nil {
		return e, err
	}
	_, err = insert.Exec(e.ID, e.Entry, string(e.Kind), e.Date.Format(dateLayout), e.Entered.Format(dateLayout), e.Who, e.Battery, e.Aircraft,
		e.Cycles, e.Hours, e.CapacityAh, e.Health, string(encoded), e.Source, document.Bytes())
	if err != nil {
		return e, err
	}
	t.last = e.ID
	if e.Kind == Corrected {
		err = t.readCorrections()
	}
	return e, err
}

// each visits the events that a clause selects, void ones too, until visit returns false.
func (t *Tx) each(clause string, args []any, visit func(Event) bool) error {
	query, err := t.prepared(`SELECT id, entry, kind, date, entered, who, battery, aircraft, cycles, hours, capacity_ah, health,
		detail, coalesce(source, '') FROM events WHERE ` + clause)
	if err != nil {
		return err
	}
	rows, err := query.Query(args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var e Event
		var date, entered string
		var detail sql.RawBytes
		if err := rows.Scan(&e.ID, &e.Entry, (*string)(&e.Kind), &date, &entered, &e.Who, &e.Battery, &e.Aircraft, &e.Cycles, &e.Hours, &e.CapacityAh, &e.Health, &detail, &e.Source); err != nil {
			return err
		}
		var faults [3]error
		e.Date, faults[0] = time.Parse(dateLayout, date)
		e.Entered, faults[1] = time.Parse(dateLayout, entered)
		if detail != nil {
			faults[2] = json.Unmarshal(detail, &e.Detail)
		}
		if err := errors.Join(faults[:]...); err != nil {
			return fmt.Errorf("event %d of the register is damaged: %w", e.ID, err)
		}
		if i := slices.IndexFunc(t.corrections, func(c Event) bool { return c.Undoes[0] <= e.ID && e.ID <= c.Undoes[1] }); i >= 0 {
			e.UndoneBy = t.corrections[i].ID
		}
		if !visit(e) {
			return nil
		}
	}
	return errors.Join(rows.Err(), t.ctx.Err())
}

func (t *Tx) all(clause string, args ...any) (events []Event, err error) {
	err = t.each(clause, args, func(e Event) bool {
		events = append(events, e)
		return true
	})
	return events, err
}

// first returns up to so many of the events that a clause selects, less the void.
func (t *Tx) first(most int, clause string, args ...any) (events []Event, err error) {
	err = t.each(clause, args, func(e Event) bool {
		if e.UndoneBy == 0 {
			events = append(events, e)
		}
		return len(events) < most
	})
	return events, err
}

// Between returns the events from one id to another, void ones too.
func (t *Tx) Between(from, to int64) ([]Event, error) {
	return t.all("id BETWEEN ? AND ? ORDER BY id", from, to)
}

// Entry returns the ids of the first and last events that were entered with one.
func (t *Tx) Entry(e Event) (ids [2]int64, err error) {
	ids[0] = e.Entry
	err = t.tx.QueryRowContext(t.ctx, "SELECT coalesce((SELECT id - 1 FROM events WHERE id > ? AND entry != ? ORDER BY id LIMIT 1), ?)", e.ID, e.Entry, t.last).Scan(&ids[1])
	return ids, err
}

// Story returns all of a battery's events in the order of entry, void ones too.
func (t *Tx) Story(battery string) ([]Event, error) {
	return t.all("kind IN ('installed', 'removed', 'delivered', 'scrapped', 'listed', 'tested', 'flown', 'corrected') AND battery = ? ORDER BY id", battery)
}

// Latest returns up to so many events of a kind that hold, the latest first.
func (t *Tx) Latest(kind Kind, most int) ([]Event, error) {
	return t.first(most, "kind = ? ORDER BY id DESC", string(kind))
}

// LastOfBatteries is the id of the last event that may bear on a forecast, or 0.
func (t *Tx) LastOfBatteries() (id int64, err error) {
	err = t.each("kind NOT IN ('arranged', 'issued') AND (kind != 'delivered' OR battery != '') ORDER BY id DESC", nil, func(e Event) bool {
		id = e.ID
		return false
	})
	return id, err
}

// FromSource returns the event that has a source, void or not, or nil.
func (t *Tx) FromSource(source string) (*Event, error) {
	events, err := t.all("source = ?", source)
	if len(events) == 0 {
		return nil, err
	}
	return &events[0], err
}

// Document returns that of an event.
func (t *Tx) Document(id int64) ([]byte, error) {
	const mostBytes = 1 << 30
	var packed []byte
	if err := t.tx.QueryRowContext(t.ctx, "SELECT document FROM events WHERE id = ?", id).Scan(&packed); err != nil {
		return nil, err
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, fmt.Errorf("event %d of the register is damaged: %w", id, err)
	}
	return io.ReadAll(io.LimitReader(unpacker, mostBytes))
}

// Readings returns a battery's tests, its last reading of hours and its latest
// flown events, in the order of entry. flown is how many of those, or 0 for all.
func (t *Tx) Readings(battery string, flown int) ([]Event, error) {
	const everything = 1 << 30
	if flown == 0 {
		flown = everything
	}
	tests, testsErr := t.first(everything, "kind = 'tested' AND battery = ?", battery)
	flights, flightsErr := t.first(flown, "kind = 'flown' AND battery = ? ORDER BY cycles DESC, id DESC", battery)
	hours, hoursErr := t.first(1, "hours IS NOT NULL AND battery = ? ORDER BY id DESC", battery)
	events := slices.Concat(tests, flights, hours)
	slices.SortFunc(events, func(a, b Event) int { return int(a.ID - b.ID) })
	return slices.CompactFunc(events, func(a, b Event) bool { return a.ID == b.ID }), errors.Join(testsErr, flightsErr, hoursErr)
}

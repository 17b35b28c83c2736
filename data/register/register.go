// Package register keeps a fleet's history in one SQLite file: a log of dated
// events that is only ever added to. A mistake is undone by another event. Each
// battery's place, counters and limits, and the stock, follow from the log.
package register

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"github.com/voltplan/voltplan/notice"
)

// A register is marked by SQLite's application_id, "VOLT", and its user_version.
const applicationID, version = 0x564f4c54, 1

const schema = `
CREATE TABLE events (
	id INTEGER PRIMARY KEY, entry INTEGER NOT NULL, kind TEXT NOT NULL,
	date TEXT NOT NULL, entered TEXT NOT NULL, who TEXT NOT NULL,
	battery TEXT NOT NULL, aircraft TEXT NOT NULL,
	cycles INTEGER, hours REAL, capacity_ah REAL, health REAL,
	detail TEXT, source TEXT, document BLOB);
CREATE INDEX by_battery ON events (kind, battery, cycles);
CREATE INDEX with_hours ON events (battery) WHERE hours IS NOT NULL;
CREATE UNIQUE INDEX by_source ON events (source) WHERE source IS NOT NULL;
CREATE TRIGGER never_changed BEFORE UPDATE ON events BEGIN SELECT RAISE(ABORT, 'events are only added'); END;
CREATE TRIGGER never_deleted BEFORE DELETE ON events BEGIN SELECT RAISE(ABORT, 'events are only added'); END;`

// Register is an open register. Several processes may have one open.
type Register struct {
	path string
	db   *sql.DB
}

// Open opens a register. The error wraps [fs.ErrNotExist] if there is none.
func Open(path string) (*Register, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	return Create(path)
}

// Create opens a register, whose file is made by the first write if there is none.
func Create(path string) (*Register, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// With a rollback journal, all that is committed is in the one file.
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: "_txlock=immediate&_pragma=busy_timeout(60000)&_pragma=synchronous(EXTRA)&_pragma=trusted_schema(0)&_pragma=cache_size(-32000)"}
	db, err := sql.Open("sqlite", address.String())
	return &Register{path, db}, err
}

// Close closes the file.
func (r *Register) Close() error { return r.db.Close() }

// View reads the register as it stands at one moment.
func (r *Register) View(ctx context.Context, read func(*Tx) error) error {
	return r.transact(ctx, true, read)
}

// Update adds all the events that write enters or, if it fails, none. They are
// on the disk when it returns. A second writer waits for the first.
func (r *Register) Update(ctx context.Context, write func(*Tx) error) error {
	return r.transact(ctx, false, write)
}

func (r *Register) transact(ctx context.Context, readOnly bool, work func(*Tx) error) error {
	inner, err := r.db.BeginTx(ctx, &sql.TxOptions{ReadOnly: readOnly})
	if err != nil {
		return r.explain(err)
	}
	defer inner.Rollback() //nolint:errcheck // after a commit it has nothing to do, and else the journal does it
	tx := &Tx{ctx: ctx, tx: inner, statements: map[string]*sql.Stmt{}}
	if err = r.begin(tx, readOnly); err == nil {
		err = work(tx)
	}
	if err == nil {
		err = inner.Commit()
	}
	return r.explain(err)
}

// begin checks that the file is a register, and makes an empty one so.
func (r *Register) begin(tx *Tx, readOnly bool) error {
	var id, own, tables int
	const marks = `SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version`
	if err := tx.tx.QueryRowContext(tx.ctx, marks).Scan(&id, &own, &tables); err != nil {
		return err
	}
	switch {
	case id == 0 && tables == 0 && readOnly:
		return &fs.PathError{Op: "open", Path: r.path, Err: fs.ErrNotExist}
	case id == 0 && tables == 0:
		if _, err := tx.tx.ExecContext(tx.ctx, fmt.Sprintf("%s PRAGMA application_id = %d; PRAGMA user_version = %d", schema, applicationID, version)); err != nil {
			return err
		}
	case id != applicationID:
		return &notice.Error{File: r.path, Cause: "this SQLite file is no voltplan register"}
	case own > version:
		return &notice.Error{File: r.path, Cause: fmt.Sprintf("the register has version %d, newer than this voltplan reads (%d); upgrade voltplan", own, version)}
	}
	return tx.start()
}

// explain puts SQLite's errors in the user's words.
func (r *Register) explain(err error) error {
	fault, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	const primary = 0xff
	switch fault.Code() & primary {
	case codes.SQLITE_NOTADB:
		return &notice.Error{File: r.path, Cause: "this is no voltplan register"}
	case codes.SQLITE_CORRUPT:
		return &notice.Error{File: r.path, Cause: "the register is damaged: go back to its last backup"}
	case codes.SQLITE_CANTOPEN, codes.SQLITE_READONLY:
		return &notice.Error{File: r.path, Cause: "the register cannot be opened or written: check that its folder exists, and that both may be written"}
	case codes.SQLITE_BUSY:
		return fmt.Errorf("%s: another program has held the register for a minute, and nothing was entered: try again", r.path)
	case codes.SQLITE_FULL, codes.SQLITE_IOERR:
		return fmt.Errorf("%s: the disk is full or failing, and nothing was entered: %w", r.path, err)
	}
	return fmt.Errorf("%s: %w", r.path, err)
}

// Backup writes a whole copy to a new file, even while others write.
func (r *Register) Backup(ctx context.Context, path string) error {
	if _, err := os.Stat(path); err == nil {
		return &notice.Error{File: path, Cause: "this file exists, and a backup never replaces one: give a new name"}
	}
	if err := r.View(ctx, func(*Tx) error { return nil }); err != nil {
		return err
	}
	part, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	defer os.Remove(part.Name())
	_, err = r.db.ExecContext(ctx, "VACUUM INTO ?", part.Name())
	if err := errors.Join(r.explain(err), part.Sync(), part.Close()); err != nil {
		return err
	}
	return os.Rename(part.Name(), path)
}

package voltplan

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
)

// FleetImportOptions are those of [FleetImport].
type FleetImportOptions struct {
	Entry
	// Records' Files may also be fleet sheets, calendars and a model, which are
	// told by their content.
	Records
	// Fleet, Calendars and Model name those outright, and Trained is a model in
	// place of a file.
	Fleet     string
	Calendars []string
	Model     string
	Trained   *models.Model
	// Limit, if given, is kept for all later jobs. A model brings its own.
	Limit
}

// FleetImport enters logs, tests, a fleet sheet, a calendar and a model in a
// register, which it starts if there is none. What is there already is skipped,
// so it can be repeated.
func FleetImport(ctx context.Context, o FleetImportOptions) (*EntryResult, error) {
	if o.Register == "" {
		return nil, notice.Invalidf("no `Register` is given")
	}
	in, err := o.read(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(o.Register); err != nil && o.Draft { // a draft leaves no file behind
		dir, err := os.MkdirTemp("", "voltplan")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(dir)
		o.Register = filepath.Join(dir, "draft.db")
	}
	r, err := register.Create(o.Register)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return o.enterIn(ctx, r, func(e *entering) error {
		e.note(in.notices)
		if in.histories != nil {
			e.Records = &FeaturesResult{Cells: mapped(in.histories, summariseCell), Histories: in.histories}
		}
		var taken phrases
		ruled, err := e.importLimit(o.Limit, in.model)
		if err != nil {
			return err
		}
		taken.addIf(ruled, "an end of life at %s", keptLimit(e.state).rule().Describe())
		for _, sheet := range in.sheets {
			moved, err := e.importSheet(sheet, len(in.sheets) == 1)
			if err != nil {
				return err
			}
			taken.addIf(moved > 0, "%s of the fleet sheet", words.Count(moved, "row"))
		}
		tests, flown, err := e.importRecords(in.histories, in.sheets)
		if err != nil {
			return err
		}
		var referenced []string
		for _, h := range in.histories {
			if h.NewCapacityAh > 0 || o.Rated > 0 {
				referenced = append(referenced, h.Cell)
			}
		}
		for _, sheet := range in.sheets {
			for _, row := range sheet.Rows {
				if row.NewCapacityAh > 0 {
					referenced = append(referenced, row.Battery)
				}
				if e.importCounter(row, sheet.File) {
					flown++
				}
			}
		}
		taken.addIf(tests > 0, "%s", words.Count(tests, "test"))
		taken.addIf(flown > 0, "%s", words.Count(flown, "reading of a counter", "readings of counters"))
		if in.calendar != nil {
			rows := arrangements(*in.calendar)
			taken.addIf(e.addOnce(register.Event{Kind: register.Arranged, Source: digest("calendar", rows), Detail: register.Detail{Calendar: rows, Whole: true}}, "calendar"), "a calendar")
		}
		if in.model != nil {
			taken.addIf(e.adopt(in.model), "a model")
		}
		e.Summary = "Nothing is new."
		if last := len(taken) - 1; last >= 0 {
			e.Summary = "The register gains " + strings.TrimPrefix(strings.Join(taken[:last], ", ")+" and "+taken[last], " and ") + "."
		}
		return e.queryReferences(referenced)
	})
}

// digest identifies something that is imported.
func digest(parts ...any) string {
	encoded, _ := json.Marshal(parts) // the readers let no NaN through
	sum := sha256.Sum256(encoded)
	return base64.RawStdEncoding.EncodeToString(sum[:12])
}

// addOnce enters a file's event unless it has been. An old file brings nothing back.
func (e *entering) addOnce(event register.Event, what string) (added bool) {
	earlier, err := e.FromSource(event.Source)
	e.err = cmp.Or(e.err, err)
	if earlier == nil {
		return e.add(event) != 0
	}
	latest, err := e.Latest(event.Kind, 1<<20)
	e.err = cmp.Or(e.err, err)
	if earlier.UndoneBy != 0 {
		e.notef("import-undone", "", "this %s was imported as event %d and undone, so it is skipped: to have it back, undo event %d", what, earlier.ID, earlier.UndoneBy)
	} else if i := slices.IndexFunc(latest, func(other register.Event) bool { return other.Source != "" }); event.Whole && latest[i].ID != earlier.ID {
		e.notef("import-outdated", "", "this %s was imported as event %d, and another since, which holds: to go back, undo event %d", what, earlier.ID, latest[i].ID)
	}
	return false
}

// adopt makes a model the one to plan with, unless it is.
func (e *entering) adopt(m *models.Model) bool {
	var file strings.Builder
	e.err = cmp.Or(e.err, m.Write(&file))
	current, err := adoptedModel(e.Tx)
	e.err = cmp.Or(e.err, err)
	if string(current) == file.String() {
		return false
	}
	note := fmt.Sprintf("%s, trained on %s", m.Kind, words.Count(len(m.Training.Cells), "cell"))
	event := register.Event{Kind: register.Adopted}
	if !m.EndOfLife.RunToFailure {
		event = ruling(register.Adopted, m.EndOfLife)
	}
	event.Document, event.Note = []byte(file.String()), note
	return e.add(event) != 0
}

// AdoptedModel returns the event by which a register's model was adopted, or nil.
func AdoptedModel(ctx context.Context, path string) (adopted *Event, err error) {
	err = viewLog(ctx, path, func(tx *register.Tx) error {
		latest, err := tx.Latest(register.Adopted, 1)
		if len(latest) > 0 {
			adopted = new(eventOf(latest[0]))
		}
		return err
	})
	return adopted, err
}

// adoptedModel is the file of the register's model, or nil.
func adoptedModel(tx *register.Tx) ([]byte, error) {
	latest, err := tx.Latest(register.Adopted, 1)
	if len(latest) == 0 {
		return nil, err
	}
	return tx.Document(latest[0].ID)
}

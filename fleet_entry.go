package voltplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os/user"
	"regexp"
	"strings"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
)

// Entry says who enters something in a register, and for when.
type Entry struct {
	// Register is its file. It must be given.
	Register string
	// Who is empty for the user who is logged in.
	Who string
	// On is the day on which it happened, such as "2027-01-04"; empty for today.
	On   string
	Note string
	// Seen, unless zero, is the last event that the user knew of. If a later one
	// concerns the same thing, the entry is refused with [ErrConflict].
	Seen int64
	// Draft enters nothing, and only says what would be.
	Draft bool
}

// ErrNoRegister says that a register has yet to be started.
var ErrNoRegister = notice.Invalidf("there is no register here: an import starts one")

// ErrConflict says that somebody else has changed the same thing.
var ErrConflict = errors.New("somebody else has changed this meanwhile")

// EntryResult is what was entered in a register.
type EntryResult struct {
	Summary string `json:"summary"`
	// Events are the first of those Entered, but for the rows of imported records.
	Events  []Event `json:"events"`
	Entered int     `json:"entered"`
	// Records is what an import read from logs and tables, or nil.
	Records *FeaturesResult `json:"-"`
	Remarks
}

// Event is a line of a register's log.
type Event struct {
	ID       int64         `json:"id"`
	Kind     register.Kind `json:"kind"`
	Date     Date          `json:"date"`
	Battery  string        `json:"battery"`
	Aircraft string        `json:"aircraft"`
	// What says the rest in words.
	What     string    `json:"what"`
	Who      string    `json:"who"`
	Entered  time.Time `json:"entered"`
	UndoneBy int64     `json:"undone_by,omitempty"`
}

// entering is an entry while it is made. It keeps the first error.
type entering struct {
	Entry
	*register.Tx
	*EntryResult
	state *register.State
	date  time.Time
	// spellings has the batteries' names by their bareName, once one has been new.
	spellings map[string]string
	err       error
}

var errDraft = errors.New("a draft is not entered")

// inRegister opens a register that exists, for the length of some work.
func inRegister(path string, work func(*register.Register) error) error {
	if path == "" {
		return notice.Invalidf("no `Register` is given")
	}
	r, err := register.Open(path)
	if err == nil {
		defer r.Close()
		err = work(r)
	}
	if fault, ok := errors.AsType[*fs.PathError](err); ok && fault.Path == path && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w", path, ErrNoRegister)
	}
	return err
}

// enter makes one entry, all or nothing.
func (o Entry) enter(ctx context.Context, write func(*entering) error) (result *EntryResult, err error) {
	err = inRegister(o.Register, func(r *register.Register) error {
		result, err = o.enterIn(ctx, r, write)
		return err
	})
	return result, err
}

func (o Entry) enterIn(ctx context.Context, r *register.Register, write func(*entering) error) (*EntryResult, error) {
	date, err := parseDate("`On`", cmp.Or(o.On, time.Now().Format(time.DateOnly)))
	if err != nil {
		return nil, err
	}
	if current, err := user.Current(); err == nil {
		o.Who = cmp.Or(strings.TrimSpace(o.Who), current.Username)
	}
	e := &entering{Entry: o, date: date, EntryResult: &EntryResult{Events: []Event{}, Remarks: newRemarks(o.Register)}}
	err = r.Update(ctx, func(tx *register.Tx) (err error) {
		e.Tx = tx
		if e.state, err = tx.State(); err != nil {
			return err
		}
		if err := write(e); err != nil || e.err != nil || !o.Draft {
			return cmp.Or(e.err, err)
		}
		return errDraft
	})
	if err != nil && !errors.Is(err, errDraft) {
		return nil, err
	}
	return e.EntryResult, nil
}

// add enters an event, by default on the entry's day, and returns its id.
func (e *entering) add(event register.Event) int64 {
	const mostListed = 100
	if e.err == nil && event.Battery != "" && event.Kind != register.Corrected && e.state.Batteries[event.Battery] == nil {
		e.err = e.admit(event.Battery)
	}
	if e.err != nil {
		return 0
	}
	event.Who, event.Note = cmp.Or(e.Who, "unknown"), cmp.Or(event.Note, e.Note)
	if event.Date.IsZero() {
		event.Date = e.date
	}
	event, e.err = e.Add(event)
	e.state.Apply(event)
	e.Entered++
	if isRow := event.Source != "" && event.Cycles != nil; !isRow && len(e.Events) < mostListed {
		e.Events = append(e.Events, eventOf(event))
	}
	return event.ID
}

var nameParts = regexp.MustCompile(`[\pL\pM]+|0*(\pN+)|[^\s_./\p{Pd}]`)

// bareName is a name but for its case, its separators and its leading zeros.
func bareName(name string) string {
	var parts []string
	for _, match := range nameParts.FindAllStringSubmatch(strings.ToLower(name), -1) {
		parts = append(parts, cmp.Or(match[1], match[0]))
	}
	return strings.Join(parts, " ")
}

// admit refuses a new battery's name if it is another's, spelled differently.
// A spent battery would start afresh under it, or lose its latest tests.
func (e *entering) admit(name string) error {
	if e.spellings == nil {
		e.spellings = map[string]string{}
		for _, known := range e.state.Names() {
			e.spellings[bareName(known)] = known
		}
	}
	if known := e.spellings[bareName(name)]; known != "" {
		return notice.Invalidf("%q is nearly the name of the battery %q: spell it so or, if it is another battery, give it a name that differs more", name, known)
	}
	e.spellings[bareName(name)] = name
	return nil
}

// unchanged refuses the entry if an event that its user has not seen concerns the same thing.
func (e *entering) unchanged(concerns func(register.Event) bool) error {
	if e.Seen == 0 {
		return nil
	}
	later, err := e.Between(e.Seen+1, e.Last())
	for _, event := range later {
		if event.UndoneBy == 0 && concerns(event) {
			shown := eventOf(event)
			return fmt.Errorf("%w: %s entered event %d, %s", ErrConflict, event.Who, event.ID, strings.Join(strings.Fields(fmt.Sprint(shown.Battery, " ", shown.Kind, " ", shown.What)), " "))
		}
	}
	return err
}

// known returns a battery that the register has, and that nobody else has just changed.
func (e *entering) known(name string) (*register.Battery, error) {
	if err := e.unchanged(func(event register.Event) bool { return event.Battery == name }); err != nil {
		return nil, err
	}
	return findBattery(e.state, name)
}

func findBattery(state *register.State, name string) (*register.Battery, error) {
	if state.Batteries[name] == nil {
		return nil, notice.Invalidf("the register has no battery %q; it has %s", name, cmp.Or(words.FirstFew(state.Names()), "none"))
	}
	return state.Batteries[name], nil
}

package voltplan

import (
	"context"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
)

// Records say which batteries' histories a job reads. Files must be given.
type Records struct {
	// Files are raw logs and per-cycle tables: files, folders, or names in Tables.Arrow.
	Files []string
	// Exclude names the cells to leave out.
	Exclude []string
	// CellPerFolder takes the files of each folder as one cell, named after it.
	CellPerFolder bool
	// Where keeps the rows with "COLUMN=VALUE", and Ignore names columns that are
	// never read. Neither holds for a fleet sheet or a calendar.
	Where, Ignore []string
	// Group names the column by which batteries share a fold; empty for their aircraft.
	Group string

	Common
}

// other are the options for a second set of records, such as a test set.
func (o Records) other(files ...string) Records {
	o.Files, o.Exclude, o.Group = files, nil, ""
	return o
}

func (o Records) loadOptions() features.LoadOptions {
	table := o.Tables
	table.Where, table.Ignore = slices.Concat(table.Where, o.Where), slices.Concat(table.Ignore, o.Ignore)
	return features.LoadOptions{Table: table, Group: o.Group, CellPerFolder: o.CellPerFolder, Progress: o.Progress.of("Reading")}
}

// histories reads the records.
func (o Records) histories(ctx context.Context) ([]features.History, notice.List, error) {
	sources, left, err := o.sources()
	if err != nil {
		return nil, nil, err
	}
	parts, err := features.ReadSources(ctx, sources, o.loadOptions())
	if err != nil {
		return nil, nil, err
	}
	return o.merge(parts, left)
}

var errNoCellLeft = notice.Invalidf("`Exclude` leaves no cell")

// leftOut is what is not read: the excluded cells, and the folders' other files.
type leftOut struct {
	cells []string
	files features.Omissions
}

// sources lists what to read. The file of an excluded cell is skipped, as it may be unreadable.
func (o Records) sources() (kept []features.Source, left leftOut, err error) {
	if len(o.Files) == 0 {
		return nil, left, notice.Invalidf("no logs or tables are given")
	}
	sources, omitted, err := features.Survey(o.Files, o.loadOptions())
	if err != nil {
		return nil, left, err
	}
	left.files = omitted
	for _, source := range sources {
		if slices.Contains(o.Exclude, source.Cell) {
			left.cells = append(left.cells, source.Cell)
		} else {
			kept = append(kept, source)
		}
	}
	if len(kept) == 0 {
		return nil, left, errNoCellLeft
	}
	return kept, left, nil
}

// merge joins what was read, less the excluded cells.
func (o Records) merge(parts []features.Part, left leftOut) ([]features.History, notice.List, error) {
	histories, notices, err := features.MergeWithNotices(parts)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range o.Exclude {
		if !slices.Contains(left.cells, name) && !slices.ContainsFunc(histories, func(h features.History) bool { return h.Cell == name }) {
			return nil, nil, notice.Invalidf("`Exclude` %s: there is no such cell; the first is %q", name, histories[0].Cell)
		}
	}
	histories = slices.DeleteFunc(histories, func(h features.History) bool { return slices.Contains(o.Exclude, h.Cell) })
	if len(histories) == 0 {
		return nil, nil, errNoCellLeft
	}
	return histories, append(left.files.Notices(), notices...), nil
}

// Account is the part of every result on battery life that says what it rests on.
type Account struct {
	Simulated bool `json:"simulated"` // some of the cells are
	// RiskFrom names the source of a fleet's lives and risks, where that is not the model that plans.
	RiskFrom string `json:"risk_from,omitempty"`
	Remarks
}

func newAccount(o Records, others ...string) Account {
	return Account{Remarks: newRemarks(slices.Concat(o.Files, others)...)}
}

func (a *Account) restsOn(histories ...features.History) {
	a.Simulated = a.Simulated || slices.ContainsFunc(histories, func(h features.History) bool { return h.Simulated })
}

// close adds the last of the warnings.
func (a *Account) close() {
	if a.Simulated {
		a.notef("simulated", "", "these cells are simulated, so the figures are no evidence of accuracy")
	}
}

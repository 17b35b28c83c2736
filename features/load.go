package features

import (
	"context"
	"maps"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/notice"
)

// SimulatedPrefix starts the name of every cell that voltplan's simulator
// makes. It is how simulated data stays labelled in any format.
const SimulatedPrefix = "SIM-"

// LoadOptions say how histories are read. The zero value detects everything.
type LoadOptions struct {
	// Table also chooses the rows and columns, by Where and Ignore. A condition
	// that fits no file, or keeps no row, is an error.
	Table data.Options
	// Group names the column that fills [History.Group]. It may be a join, "a+b".
	Group string
	// CellPerFolder takes the files of each folder as one cell, named after it.
	CellPerFolder bool
	// Traces asks for [Part.Traces].
	Traces bool
	// Shelf, if set, takes the features that come from logs.
	Shelf *Shelf
	// Progress, if set, is called as sources are finished, from any goroutine.
	Progress func(done, total int)
}

// Load reads cell histories from per-cycle tables and raw cycler logs, given
// as files or folders. The cells come in the order in which they first appear.
// The warnings say what was dropped, repaired or assumed.
//
// It is [Sources], [ReadSources] and [Merge], which can also be run apart.
func Load(ctx context.Context, paths []string, options LoadOptions) (histories []History, warnings []string, err error) {
	histories, notices, err := LoadWithNotices(ctx, paths, options)
	return histories, notices.Messages(), err
}

// LoadWithNotices is [Load] with a code and a subject for each warning.
func LoadWithNotices(ctx context.Context, paths []string, options LoadOptions) ([]History, notice.List, error) {
	sources, omitted, err := Survey(paths, options)
	if err != nil {
		return nil, nil, err
	}
	parts, err := ReadSources(ctx, sources, options)
	if err != nil {
		return nil, nil, err
	}
	histories, notices, err := MergeWithNotices(parts)
	if err != nil {
		return nil, nil, err
	}
	return histories, append(omitted.Notices(), notices...), nil
}

// Part is what one [Source] holds.
type Part struct {
	File      string // the source's first
	Histories []History
	// Warnings are the messages of the Notices.
	Warnings []string
	Notices  notice.List
	// Origins has one for each history, and Choices one for each file. A part
	// that was not made by [ReadSources] can do without.
	Origins []Origin
	Choices []Choices
	// Files say what was made of each file and sheet.
	Files []data.Usage
	// Traces outline the logs, if [LoadOptions.Traces] asks for that.
	Traces []Trace
}

// notices follows Warnings, which a caller may have filled or changed.
func (p Part) notices() notice.List {
	if slices.Equal(p.Warnings, p.Notices.Messages()) {
		return p.Notices
	}
	return notice.Of("table", p.File, p.Warnings)
}

func (p Part) origin(i int) Origin {
	if i < len(p.Origins) {
		return p.Origins[i]
	}
	return Origin{File: p.File}
}

// ReadSources reads sources on all cores.
func ReadSources(ctx context.Context, sources []Source, options LoadOptions) ([]Part, error) {
	if options.Group != "" {
		columns := map[string]string{}
		maps.Copy(columns, options.Table.Columns)
		columns[groupRole] = options.Group
		options.Table.Columns = columns
	}
	return parallel.MapProgress(ctx, len(sources), options.Progress, func(i int) (Part, error) {
		part, err := sources[i].read(ctx, options)
		part.Warnings = part.Notices.Messages()
		return part, err
	})
}

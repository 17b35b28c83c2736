package features

import (
	"context"
	"sync/atomic"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/internal/parallel"
)

// SimulatedPrefix starts the name of every cell that voltplan's simulator
// makes. It is how simulated data stays labelled in any format.
const SimulatedPrefix = "SIM-"

// LoadOptions say how histories are read. The zero value detects everything.
type LoadOptions struct {
	Table data.Options
	// CellPerFolder takes the files of each folder as one cell, named after it.
	CellPerFolder bool
	// Progress, if set, is called as sources are finished, from any goroutine.
	Progress func(done, total int)
}

// Load reads cell histories from per-cycle tables and raw cycler logs, given
// as files or folders. The cells come in the order in which they first appear.
// The warnings say what was dropped, repaired or assumed.
//
// It is [Sources], [ReadSources] and [Merge], which can also be run apart.
func Load(ctx context.Context, paths []string, options LoadOptions) (histories []History, warnings []string, err error) {
	sources, err := Sources(paths, options)
	if err != nil {
		return nil, nil, err
	}
	parts, err := ReadSources(ctx, sources, options)
	if err != nil {
		return nil, nil, err
	}
	return Merge(parts)
}

// Part is what one [Source] holds.
type Part struct {
	File      string // the source's first
	Histories []History
	Warnings  []string
}

// ReadSources reads sources on all cores.
func ReadSources(ctx context.Context, sources []Source, options LoadOptions) ([]Part, error) {
	var done atomic.Int64
	return parallel.Map(ctx, len(sources), func(i int) (Part, error) {
		part, err := sources[i].read(ctx, options.Table)
		if options.Progress != nil {
			options.Progress(int(done.Add(1)), len(sources))
		}
		return part, err
	})
}

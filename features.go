package voltplan

import (
	"cmp"
	"context"
	"math"
	"os"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
)

// FeaturesOptions are those of [Features].
type FeaturesOptions struct {
	Records
	// Output is a .parquet, .csv or .xlsx file for the table; empty for none.
	Output string
	// SummaryOnly leaves the Histories out of the result. The features of a large
	// fleet's logs then pass through a temporary file, and are never all in memory.
	SummaryOnly bool
	Sharding
}

// WithDefaults returns the options with every default filled in.
func (o FeaturesOptions) WithDefaults() FeaturesOptions {
	o.defaultShardDir()
	return o
}

// FeaturesResult is what some logs hold.
type FeaturesResult struct {
	Cells []CellSummary `json:"cells"`

	Histories []features.History `json:"-"`
	File      string             `json:"-"` // where the table was written, if anywhere
	Remarks
}

// Record is the table, with a row for each cycle. The caller releases it.
func (r *FeaturesResult) Record() arrow.Record { return features.Record(r.Histories) }

// CellSummary is what was found of one cell.
type CellSummary struct {
	Cell          string `json:"cell"`
	Cycles        int    `json:"cycles"`
	CapacityTests int    `json:"capacity_tests"`
	// CapacityEstimates come from the state of charge, and are no tests.
	CapacityEstimates int    `json:"capacity_estimates"`
	FirstAh           Number `json:"first_capacity_ah"`
	LastAh            Number `json:"last_capacity_ah"`
	FeatureColumns    int    `json:"features"`
	Simulated         bool   `json:"simulated"`
	HealthReadings    int    `json:"health_readings"`
	FirstHealth       Number `json:"first_health"`
	LastHealth        Number `json:"last_health"`
	Aircraft          string `json:"aircraft,omitempty"`
	Group             string `json:"group,omitempty"`
	LastData          Date   `json:"last_data,omitzero"`
}

// Features finds each cell's cycles and capacity tests in raw logs, and makes a
// table with a row for each cycle. Every job that takes logs takes that table too.
func Features(ctx context.Context, o FeaturesOptions) (*FeaturesResult, error) {
	o = o.WithDefaults()
	load := o.loadOptions()
	if !o.SummaryOnly || o.Sharded() {
		return o.run(ctx, load)
	}
	ctx, load.Shelf = features.OpenShelf(ctx)
	r, err := o.run(ctx, load)
	if err := cmp.Or(load.Shelf.Close(), err); err != nil {
		return nil, err
	}
	return r, nil
}

func (o FeaturesOptions) run(ctx context.Context, load features.LoadOptions) (*FeaturesResult, error) {
	if o.Output != "" {
		if err := data.CheckSheetPath(o.Output); err != nil {
			return nil, err
		}
	}
	sources, left, err := o.sources()
	if err != nil {
		return nil, err
	}
	if sources, err = withoutOutput(sources, o.Output); err != nil {
		return nil, err
	}
	work := tasks{Sharding: o.Sharding, job: "features", options: o.Records, count: len(sources), arrow: o.Tables.Arrow}
	work.ownInputs = mapped(sources, func(s features.Source) []string { return s.Files })
	parts, err := sharded(ctx, work, func(share []int) ([]features.Part, error) {
		return features.ReadSources(ctx, pick(sources, share), load)
	})
	if err != nil {
		return nil, err
	}
	histories, notices, err := o.merge(parts, left)
	if err != nil {
		return nil, err
	}
	r := &FeaturesResult{File: o.Output, Remarks: newRemarks(o.Files...)}
	if !o.SummaryOnly {
		r.Histories = histories
	}
	r.note(notices)
	for _, h := range histories {
		r.Cells = append(r.Cells, summariseCell(h))
	}
	if o.Output != "" {
		if err := data.WriteSheets(ctx, o.Output, features.StreamedSheet(histories)); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// withoutOutput keeps a run from reading the table that the last one wrote into
// the same folder, and from writing over a log there.
func withoutOutput(sources []features.Source, output string) ([]features.Source, error) {
	if _, err := os.Stat(output); err != nil {
		return sources, nil
	}
	others := slices.DeleteFunc(slices.Clone(sources), func(s features.Source) bool { return Protect(s.Files, output) != nil })
	if len(others) < len(sources) && (len(others) == 0 || !features.IsSheet(output)) {
		return nil, &notice.Error{File: output, Cause: "this is one of the inputs; write the table to another file"}
	}
	return others, nil
}

func summariseCell(h features.History) CellSummary {
	s := CellSummary{Cell: h.Cell, Cycles: h.Age(), FeatureColumns: len(h.Names), Simulated: h.Simulated, Aircraft: h.Aircraft, Group: h.Group, LastData: Date{h.LastSeen}}
	if len(h.Cycles) > 0 && h.Cycles[0] == 0 && len(h.DischargeAh) > 0 && !math.IsNaN(h.DischargeAh[0]) {
		s.Cycles++ // the cycler counts from 0
	}
	s.CapacityTests, s.FirstAh, s.LastAh = readingsIn(h.CapacityAh)
	for _, estimated := range h.Estimated {
		if estimated {
			s.CapacityTests, s.CapacityEstimates = s.CapacityTests-1, s.CapacityEstimates+1
		}
	}
	s.HealthReadings, s.FirstHealth, s.LastHealth = readingsIn(h.Health)
	return s
}

func readingsIn(column []float64) (n int, first, last Number) {
	known := slices.DeleteFunc(slices.Clone(column), math.IsNaN)
	if len(known) == 0 {
		return 0, Number(math.NaN()), Number(math.NaN())
	}
	return len(known), Number(known[0]), Number(known[len(known)-1])
}

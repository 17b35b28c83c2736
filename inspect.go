package voltplan

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/notice"
)

// InspectOptions are those of [Inspect].
type InspectOptions struct{ Records }

// InspectResult is what was made of some inputs. Its notices are the guesses.
type InspectResult struct {
	Files []data.Usage `json:"files"`
	// LeftOut are the folders' files that were not read.
	LeftOut features.Omissions `json:"left_out"`
	// Refused counts the faults at which a job on these records would stop. Each is a notice.
	Refused   int                `json:"refused"`
	Batteries []InspectedBattery `json:"batteries"`
	Account
}

// InspectedBattery is a battery's record, with the readings that do not count.
type InspectedBattery struct {
	CellSummary
	// Rejected are the readings that are not trusted, and NotCapacities the
	// discharges between capacities that were not measured as those are.
	Rejected      []InspectedReading `json:"rejected"`
	NotCapacities []InspectedReading `json:"not_capacities"`

	History features.History `json:"-"`
	Trace   features.Trace   `json:"-"` // empty without a log
}

// InspectedReading is in Ah, or a share for a battery that only reports its health.
type InspectedReading struct {
	Cycle int     `json:"cycle"`
	Value float64 `json:"value"`
}

// Inspect reads records as every other job does, and tells how. It goes on past a
// file that is refused, and describes any table that holds no records by its
// columns. It fails only if no file can be opened at all.
func Inspect(ctx context.Context, o InspectOptions) (*InspectResult, error) {
	sources, left, err := o.sources()
	if err != nil {
		return nil, err
	}
	r := &InspectResult{LeftOut: listOf(left.files), Batteries: []InspectedBattery{}, Account: newAccount(o.Records)}
	parts, firstFault, err := r.read(ctx, sources, o.loadOptions())
	if err != nil {
		return nil, err
	}
	if len(r.Files) == 0 {
		return nil, firstFault
	}
	r.note(left.files.Notices())
	if !slices.ContainsFunc(parts, func(p features.Part) bool { return len(p.Histories)+len(p.Choices) > 0 }) {
		return r, nil
	}
	histories, notices, err := o.merge(parts, left)
	if err != nil {
		r.refuse("", err)
	}
	r.note(notices)
	traces := map[string]features.Trace{}
	for _, part := range parts {
		for _, trace := range part.Traces {
			traces[trace.Cell] = trace
		}
	}
	for _, h := range histories {
		r.addBattery(h, traces[h.Cell])
	}
	r.restsOn(histories...)
	return r, nil
}

// read reads each source by itself, so that one bad file hides no other.
func (r *InspectResult) read(ctx context.Context, sources []features.Source, options features.LoadOptions) (parts []features.Part, firstFault, err error) {
	type outcome struct {
		parts []features.Part
		fault error
	}
	progress := options.Progress
	options.Traces, options.Progress = true, nil
	outcomes, err := parallel.MapProgress(ctx, len(sources), progress, func(i int) (outcome, error) {
		parts, err := features.ReadSources(ctx, sources[i:i+1], options)
		if _, isFault := errors.AsType[*notice.Error](err); isFault {
			return outcome{fault: err}, nil
		}
		return outcome{parts: parts}, err
	})
	for i, o := range outcomes {
		if o.fault == nil && o.parts != nil {
			parts, r.Files = append(parts, o.parts...), append(r.Files, o.parts[0].Files...)
		} else if o.fault != nil {
			r.refuse(sources[i].Files[0], o.fault)
			r.Files = append(r.Files, features.Describe(sources[i], options.Table)...)
		}
		if firstFault == nil {
			firstFault = o.fault
		}
	}
	return parts, firstFault, err
}

func (r *InspectResult) refuse(subject string, fault error) {
	r.Refused++
	r.notef("input-refused", subject, "not read as records of batteries: %v", fault)
}

func (r *InspectResult) addBattery(h features.History, trace features.Trace) {
	b := InspectedBattery{CellSummary: summariseCell(h), Rejected: []InspectedReading{}, NotCapacities: []InspectedReading{}, History: h, Trace: trace}
	review := features.EndOfLife{Health: features.DefaultHealth}.Review(h)
	r.note(review.Notices)
	for _, reading := range review.Doubted {
		value := reading.CapacityAh
		if h.Reported() {
			value = reading.Health()
		}
		b.Rejected = append(b.Rejected, InspectedReading{reading.Cycle, value})
	}
	flown := slices.Equal(h.Names, features.MissionNames())
	for row, dischargeAh := range h.DischargeAh {
		if dischargeAh > 0 && math.IsNaN(h.CapacityAh[row]) && !flown {
			b.NotCapacities = append(b.NotCapacities, InspectedReading{h.Cycles[row], dischargeAh})
		}
	}
	r.Batteries = append(r.Batteries, b)
}

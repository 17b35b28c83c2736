package maintenance

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data"
)

// A saved schedule is a [Record] as JSON.
const (
	RecordKind    = "schedule"
	recordVersion = 2
)

// Record is a schedule with all that is needed to check it or to follow on from
// it. Days are counted from 1, which is Start.
type Record struct {
	Kind    string    `json:"kind"`
	Version int       `json:"version"`
	Start   time.Time `json:"start"`
	// Revision rises from each plan to the next, for calendars that import them.
	Revision int `json:"revision"`
	// Slots and Deliveries are as in a [Problem].
	Slots      []int   `json:"slots"`
	Deliveries []int   `json:"deliveries"`
	MoveCost   float64 `json:"move_cost"`
	Entries    []Entry `json:"batteries"`
	Objective  float64 `json:"objective"`

	// Version 1 has none of what follows. Terms and each entry's Basis give its costs.
	Terms *Terms `json:"terms,omitempty"`
	// Matched, VisitCost and Shown are as in a [Request].
	Matched   bool    `json:"matched,omitempty"`
	VisitCost float64 `json:"visit_cost,omitempty"`
	Shown     int     `json:"shown,omitempty"`
	// Gap is the most by which a plan with visits may cost more than the best.
	Gap float64 `json:"gap,omitempty"`
	// Changed is how it differs from the previous plan, and Cancelled are the
	// events of earlier plans that will not take place.
	Changed   []Change `json:"changes,omitempty"`
	Cancelled []Event  `json:"cancelled,omitempty"`
}

// Entry is one battery of a [Record].
type Entry struct {
	Asset    string `json:"asset"`
	Aircraft string `json:"aircraft"`
	// Costs are the policy's, for each day and for postponing.
	Costs []float64 `json:"costs"`
	// Closed are the days on which its aircraft cannot come in.
	Closed []int `json:"closed,omitempty"`
	// Pin, if not zero, is the day that it must have. A day after the window
	// keeps it out of the window.
	Pin int `json:"pin,omitempty"`
	// Previous, if not zero, is its day in the previous plan. Any other choice
	// costs MoveCost more.
	Previous int `json:"previous,omitempty"`
	// Day is its day in this plan, or [Postponed].
	Day int `json:"day"`
	// GroundedFrom, if not zero, is the first day on which it must not fly.
	GroundedFrom int `json:"grounded_from,omitempty"`
	// Test, if not zero, is the day of a capacity test.
	Test       int    `json:"test,omitempty"`
	TestReason string `json:"test_reason,omitempty"`
	Basis      *Basis `json:"basis,omitempty"`
}

// DecodeRecord reads a saved schedule. The path is for messages.
func DecodeRecord(path string, content []byte) (*Record, error) {
	var r Record
	err := json.Unmarshal(content, &r)
	switch {
	case r.Kind == RecordKind && r.Version > recordVersion:
		return nil, &data.Error{File: path, Cause: fmt.Sprintf("the schedule has version %d, newer than this voltplan reads (%d)", r.Version, recordVersion)}
	case err != nil:
		return nil, &data.Error{File: path, Cause: "not a saved schedule (the plan.json that schedule `report.Save` writes): " + err.Error()}
	case r.Kind != RecordKind || r.Version < 1 || r.Start.IsZero():
		return nil, &data.Error{File: path, Cause: "not a saved schedule (the plan.json that schedule `report.Save` writes)"}
	}
	return &r, nil
}

// Date is the date of a day.
func (r *Record) Date(day int) time.Time { return r.Start.AddDate(0, 0, day-1) }

// Problem is the problem that the record answers, pins, closures and the cost
// of moving included.
func (r *Record) Problem() Problem {
	window := len(r.Slots)
	p := Problem{Slots: r.Slots, Deliveries: r.Deliveries, Costs: make([][]float64, len(r.Entries))}
	for i, e := range r.Entries {
		p.Costs[i] = r.freeCosts(e)
		for choice := range p.Costs[i] {
			if e.Pin != 0 && choice != min(e.Pin-1, window) {
				p.Costs[i][choice] = math.Inf(1)
			}
		}
		for _, day := range e.Closed {
			p.Costs[i][day-1] = math.Inf(1)
		}
	}
	return p
}

// freeCosts are an entry's costs with that of moving, as if it could take any day.
func (r *Record) freeCosts(e Entry) []float64 {
	costs := slices.Clone(e.Costs)
	for choice := range costs {
		if e.Previous != 0 && choice != min(e.Previous-1, len(r.Slots)) {
			costs[choice] += r.MoveCost
		}
	}
	return costs
}

// due is the entry's day, which for a pin may lie after the window, or [Postponed].
func (e Entry) due() int { return cmp.Or(e.Day, e.Pin) }

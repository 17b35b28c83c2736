// Package saved is the file in which towing plans are kept, together with the
// day that they were made for, so that they can be checked later.
package saved

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/route"
)

// What a file says of itself.
const (
	Kind    = "towing"
	Version = 1
)

// Plans are the plans of one day: its routes, a dispatch, or both. A fleet needs
// the routes that it keeps to.
type Plans struct {
	Day      *towing.Day `json:"day"`
	Route    *route.Plan `json:"route,omitempty"`
	Fleet    *fleet.Plan `json:"fleet,omitempty"`
	Dispatch *Dispatch   `json:"dispatch,omitempty"`
}

// Dispatch is how the day went for fleets of one class.
type Dispatch struct {
	Class     int                 `json:"class"` // its plans number the tows of [towing.Day.Only] this class
	Terms     dispatch.Terms      `json:"terms"`
	Replays   []dispatch.Replay   `json:"replays"`
	Coverages []dispatch.Coverage `json:"coverages"`
}

func (d *Dispatch) check(day *towing.Day) error {
	scenario := dispatch.Scenario{Day: day.Only(d.Class), Terms: d.Terms}
	for i := range d.Replays {
		if err := scenario.Check(&d.Replays[i]); err != nil {
			return err
		}
	}
	for i := range d.Coverages {
		if err := scenario.CheckCoverage(&d.Coverages[i]); err != nil {
			return err
		}
	}
	return nil
}

type file struct {
	Kind    string  `json:"kind"`
	Version int     `json:"version"`
	Days    []Plans `json:"days"`
}

// Write writes the plans of some days as JSON.
func Write(w io.Writer, days ...Plans) error {
	return json.NewEncoder(w).Encode(file{Kind, Version, days})
}

// Parse reads what [Write] wrote. The path is for messages.
func Parse(path string, content []byte) ([]Plans, error) {
	var f file
	err := json.Unmarshal(content, &f)
	switch {
	case f.Version > Version:
		return nil, &data.Error{File: path, Cause: fmt.Sprintf("its version, %d, is newer than this voltplan, which reads up to %d", f.Version, Version)}
	case err != nil:
		return nil, &data.Error{File: path, Cause: "a damaged plan: " + err.Error()}
	case f.Kind != Kind || f.Version < 1 || len(f.Days) == 0:
		return nil, &data.Error{File: path, Cause: "not a towing plan"}
	}
	for _, plans := range f.Days {
		if err := plans.validate(); err != nil {
			return nil, &data.Error{File: path, Cause: "a damaged plan: " + err.Error()}
		}
	}
	return f.Days, nil
}

func (p Plans) validate() error {
	if p.Day == nil || p.Route == nil && (p.Fleet != nil || p.Dispatch == nil) {
		return data.Invalidf("it lacks its day or its routes")
	}
	return p.Day.Validate()
}

// Check runs the checker of each plan that is present.
func (p Plans) Check() error {
	if err := p.validate(); err != nil {
		return err
	}
	if p.Route != nil {
		if err := route.Check(p.Day, p.Route); err != nil {
			return err
		}
	}
	if p.Fleet != nil {
		if err := fleet.Check(p.Day, p.Route.Timings, p.Fleet); err != nil {
			return err
		}
	}
	if p.Dispatch != nil {
		return p.Dispatch.check(p.Day)
	}
	return nil
}

// Package saved is the file in which towing plans are kept, together with the
// day that they were made for, so that they can be checked later.
package saved

import (
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/towing"
	"github.com/voltplan/voltplan/plan/towing/dispatch"
	"github.com/voltplan/voltplan/plan/towing/fleet"
	"github.com/voltplan/voltplan/plan/towing/route"
)

// What a file says of itself.
const (
	kind    = "towing"
	version = 2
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
	Kind    string   `json:"kind"`
	Version int      `json:"version"`
	Days    []stored `json:"days"`
}

// stored adds the name of the day's time zone. Its start keeps only an offset,
// which does not tell when the clocks change.
type stored struct {
	Plans
	Zone string `json:"time_zone,omitempty"`
}

// Write writes the plans of some days as JSON. Days that were read from version 1
// are written as that, since they keep its rules.
func Write(w io.Writer, days ...Plans) error {
	f := file{Kind: kind, Version: version}
	for _, plans := range days {
		if err := plans.validate(); err != nil {
			return err
		}
		if plans.Day.Version1 != days[0].Day.Version1 {
			return data.Invalidf("days of version 1 and of later ones cannot share a file")
		}
		if plans.Day.Version1 {
			f.Version = 1
		}
		f.Days = append(f.Days, stored{plans, plans.Day.Start.Location().String()})
	}
	return json.NewEncoder(w).Encode(f)
}

// Parse reads what [Write] wrote. The path is for messages.
func Parse(path string, content []byte) ([]Plans, error) {
	var f file
	err := json.Unmarshal(content, &f)
	switch {
	case f.Version > version:
		return nil, &data.Error{File: path, Cause: fmt.Sprintf("its version, %d, is newer than this voltplan, which reads up to %d", f.Version, version)}
	case err != nil:
		return nil, &data.Error{File: path, Cause: "a damaged plan: " + err.Error()}
	case f.Kind != kind || f.Version < 1 || len(f.Days) == 0:
		return nil, &data.Error{File: path, Cause: "not a towing plan"}
	}
	days := make([]Plans, len(f.Days))
	for i, day := range f.Days {
		if err := day.validate(); err != nil {
			return nil, &data.Error{File: path, Cause: "a damaged plan: " + err.Error()}
		}
		days[i], day.Day.Version1 = day.Plans, f.Version == 1
		day.Day.Start = inZone(day.Day.Start, day.Zone)
	}
	return days, nil
}

// inZone is t in the named zone if that has t's offset, and else at just that offset.
func inZone(t time.Time, name string) time.Time {
	_, offset := t.Zone()
	if zone, err := time.LoadLocation(name); err == nil && name != "" {
		if _, named := t.In(zone).Zone(); named == offset {
			return t.In(zone)
		}
	}
	return t.In(time.FixedZone(name, offset))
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

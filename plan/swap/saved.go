package swap

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan"
)

// SavedKind is the "kind" of a saved plan of this package.
const SavedKind = "swap"

// savedVersion is the newest. Only plans with a day that is a fragment need it.
const savedVersion = 2

// Saved is the plans of one or more hubs, with all that it takes to check them.
type Saved struct {
	Rules   Rules      `json:"rules"`
	Capital Capital    `json:"capital"` // zero for a single day's plan
	Hubs    []SavedHub `json:"hubs"`
}

// SavedHub is a hub's size, and its days.
type SavedHub struct {
	Size Size `json:"size"`
	// Recommended claims that the size falls short on no day.
	Recommended   bool    `json:"recommended"`
	CostEURPerDay float64 `json:"cost_eur_per_day"`
	Days          []Day   `json:"days"`
	Plans         []Plan  `json:"plans"` // one for each day
}

type savedFile struct {
	Kind    string `json:"kind"`
	Version int    `json:"version"`
	Saved
}

// Write checks the plans and writes them as JSON.
func (s Saved) Write(w io.Writer) error {
	if err := s.Check(); err != nil {
		return err
	}
	version := 1
	for _, hub := range s.Hubs {
		if slices.ContainsFunc(hub.Days, func(d Day) bool { return d.Fragment }) {
			version = savedVersion
		}
	}
	return json.NewEncoder(w).Encode(savedFile{SavedKind, version, s})
}

// ParseSaved reads what [Saved.Write] wrote, without checking it. The name is
// used in errors.
func ParseSaved(name string, content []byte) (Saved, error) {
	var file savedFile
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	switch {
	case file.Version > savedVersion:
		return Saved{}, &data.Error{File: name, Cause: fmt.Sprintf("the plan's version, %d, is newer than this voltplan reads (%d)", file.Version, savedVersion)}
	case err != nil:
		return Saved{}, &data.Error{File: name, Cause: "not a saved swap plan: " + err.Error()}
	case file.Kind != SavedKind || file.Version < 1 || len(file.Hubs) == 0:
		return Saved{}, &data.Error{File: name, Cause: "not a saved swap plan: its kind, version or hubs are missing"}
	}
	return file.Saved, nil
}

// Check verifies every day's plan as [Check] does, and each hub's cost.
func (s Saved) Check() error {
	for _, hub := range s.Hubs {
		if len(hub.Days) == 0 || len(hub.Plans) != len(hub.Days) {
			return fmt.Errorf("%w: a hub has %d days and %d plans", plan.ErrViolation, len(hub.Days), len(hub.Plans))
		}
		eur := s.Capital.PowerEURPerKWDay*hub.Size.PowerKW + s.Capital.SpareEURPerDay*float64(hub.Size.Spares)
		for i, day := range hub.Days {
			if err := Check(Problem{day, hub.Size, s.Rules}, hub.Plans[i]); err != nil {
				return err
			}
			if hub.Recommended && !serves(day, s.Rules, hub.Plans[i].Outcome) {
				return fmt.Errorf("%w: %s falls short on %s at the recommended size", plan.ErrViolation, day.Hub, day.Date())
			}
			eur += hub.Plans[i].CostEUR / float64(CountDays(hub.Days))
		}
		if err := agree(figure{"cost_eur_per_day", hub.CostEURPerDay, eur}); err != nil {
			return fmt.Errorf("%w: %s: %w", plan.ErrViolation, hub.Days[0].Hub, err)
		}
	}
	return nil
}

// serves tells whether all departures have a battery, and all energy is charged
// that arrives in time for it.
func serves(d Day, r Rules, o Outcome) bool {
	lateKWh := 0.0
	for _, a := range d.Arrivals {
		lateKWh += checkKWh + max(a.LacksKWh-r.ChargeKW*max(d.End.Sub(a.Time.Add(r.Move())).Hours(), 0), 0)
	}
	return o.Unserved == 0 && o.UnchargedKWh <= lateKWh
}

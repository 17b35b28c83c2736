package voltplan

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/voltplan/voltplan/data/register"
	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/models/life"
	"github.com/voltplan/voltplan/plan/maintenance"
)

// registered is what a plan takes from a register, beside its batteries.
type registered struct {
	state *register.State
	last  int64
	// issues has the last plan, if there is one, and earlier has some more.
	issues, earlier []Issue
}

// Issue is a plan as a register keeps it. Its JSON is part of the register's format.
type Issue struct {
	Event Event `json:"-"`
	// Plan has the forecasts of only those batteries that have a job or a test.
	Plan      maintenance.Record `json:"plan"`
	Jobs      []Job              `json:"jobs"`
	Simulated bool               `json:"simulated"`
	// Outlooks are what it foresaw of each battery's health.
	Outlooks map[string]Outlook `json:"outlooks"`
}

// Outlook is a forecast of the tests that follow the one at LastTest.
type Outlook struct {
	LastTest int `json:"last_test"`
	// Bands are each a cycle, and the 5%, 50% and 95% quantiles of health then.
	Bands [][4]float32 `json:"bands"`
}

// trackedPlans is how many of the last plans are held against the tests since.
const trackedPlans = 12

func readIssues(tx *register.Tx, most int) ([]Issue, error) {
	events, err := tx.Latest(register.Issued, most)
	issues := make([]Issue, len(events))
	for i, e := range events {
		document, err := tx.Document(e.ID)
		if err != nil {
			return nil, err
		}
		if err := json.Unmarshal(document, &issues[i]); err != nil {
			return nil, fmt.Errorf("the plan of event %d is damaged: %w", e.ID, err)
		}
		issues[i].Event = eventOf(e)
	}
	return issues, err
}

// LastIssue returns the last plan that a register has, or nil.
func LastIssue(ctx context.Context, path string) (last *Issue, err error) {
	err = viewLog(ctx, path, func(tx *register.Tx) error {
		issues, err := readIssues(tx, 1)
		if len(issues) > 0 {
			last = &issues[0]
		}
		return err
	})
	return last, err
}

// issue enters a plan in the register, unless that has changed since an event.
func (r *ScheduleResult) issue(ctx context.Context, entry Entry) error {
	issue := Issue{Plan: r.Plan.Record, Jobs: r.Listed(), Simulated: r.Simulated, Outlooks: map[string]Outlook{}}
	issue.Plan.Entries = slices.Clone(issue.Plan.Entries)
	for i, e := range issue.Plan.Entries {
		if e.Day == maintenance.Postponed && e.Test == 0 && e.GroundedFrom == 0 {
			issue.Plan.Entries[i].Basis = nil
		}
	}
	for _, b := range r.Plan.Fleet {
		if readings := b.Path.Readings; len(readings) > 0 && len(b.Path.Fan) > 1 {
			bands := mapped(b.Path.Fan, func(f life.HealthBand) [4]float32 {
				return [4]float32{float32(f.Cycle), float32(f.P05), float32(f.P50), float32(f.P95)}
			})
			issue.Outlooks[b.Condition.Asset] = Outlook{readings[len(readings)-1].Cycle, bands}
		}
	}
	document, err := json.Marshal(issue)
	if err != nil {
		return err
	}
	_, err = entry.enter(ctx, func(e *entering) error {
		if err := e.unchanged(func(register.Event) bool { return true }); err != nil {
			return err
		}
		note := fmt.Sprintf("the plan from %s, with %s", r.Start.Format(time.DateOnly), words.Count(len(r.Replacements), "replacement"))
		r.Issued = e.add(register.Event{Kind: register.Issued, Document: document, Detail: register.Detail{Note: note}})
		return nil
	})
	return err
}

// TrackRecord is how past plans' forecasts of health held against the tests that followed.
type TrackRecord struct {
	// MAE is the error of the median, and Coverage90 the share of the tests in the band.
	MAE        float64    `json:"health_mae"`
	Coverage90 float64    `json:"coverage90"`
	Tests      []Foreseen `json:"tests"`
}

// Foreseen is a sound test, and what the last plan before it foresaw.
type Foreseen struct {
	Asset  string  `json:"asset"`
	Cycle  int     `json:"cycle"`
	Plan   Date    `json:"plan"` // its start
	Health float64 `json:"health"`
	P05    float64 `json:"health_p05"`
	P50    float64 `json:"health_p50"`
	P95    float64 `json:"health_p95"`
}

// trackRecord is nil until a test has followed a plan. The latest issue is first.
func trackRecord(issues []Issue, assets []maintenance.Asset) *TrackRecord {
	var tests []Foreseen
	for _, a := range assets {
		for _, r := range a.Path.Readings {
			i := slices.IndexFunc(issues, func(issue Issue) bool {
				outlook, has := issue.Outlooks[a.Asset]
				return has && outlook.LastTest < r.Cycle
			})
			if i < 0 || r.Doubted {
				continue
			}
			if band, reaches := issues[i].Outlooks[a.Asset].at(r.Cycle); reaches {
				tests = append(tests, Foreseen{a.Asset, r.Cycle, Date{issues[i].Plan.Start}, r.Health, band[1], band[2], band[3]})
			}
		}
	}
	if tests == nil {
		return nil
	}
	record, share := &TrackRecord{Tests: tests}, 1/float64(len(tests))
	for _, t := range tests {
		record.MAE += share * math.Abs(t.P50-t.Health)
		if t.P05 <= t.Health && t.Health <= t.P95 {
			record.Coverage90 += share
		}
	}
	return record
}

// at interpolates the band at a cycle, if the outlook reaches so far.
func (o Outlook) at(cycle int) (band [4]float64, reaches bool) {
	next := slices.IndexFunc(o.Bands, func(b [4]float32) bool { return b[0] >= float32(cycle) })
	if next < 0 || len(o.Bands) < 2 {
		return band, false
	}
	from, to := o.Bands[max(next, 1)-1], o.Bands[max(next, 1)]
	share := max((float32(cycle)-from[0])/(to[0]-from[0]), 0)
	for i := range band {
		band[i] = float64(from[i] + share*(to[i]-from[i]))
	}
	return band, true
}

package voltplan

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/voltplan/voltplan/internal/words"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/plan/swap"
)

// PlanFile is the name of the plan in a saved report's folder.
const PlanFile = "plan.json"

// PlanPath is the plan in a folder, or path itself if that is a file.
func PlanPath(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, PlanFile)
	}
	return path
}

// checkers verify a saved plan, by its "kind". Each is given the file's path
// and content, and returns a sentence that says what it found to hold.
var checkers = map[string]func(path string, content []byte) (string, error){
	"schedule": checkSchedule,
	"swap":     checkSwap,
	"towing":   checkTowing,
}

// CheckResult says what was found to hold of a saved plan.
type CheckResult struct {
	Kind    string `json:"kind"`
	Valid   bool   `json:"valid"` // always, since a fault is an error
	Summary string `json:"summary"`
	Remarks
}

// Check recomputes a saved plan's feasibility and cost from the inputs stored
// with it, using none of the code that searched for it. path is a saved report's
// folder, or its plan. The error for a broken rule wraps [plan.ErrViolation].
func Check(path string) (*CheckResult, error) {
	path = PlanPath(path)
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var header struct {
		Kind string `json:"kind"`
	}
	if err := json.Unmarshal(content, &header); err != nil {
		return nil, &notice.Error{File: path, Cause: "not a saved plan: " + err.Error()}
	}
	checker, ok := checkers[header.Kind]
	if !ok {
		kinds := strings.Join(slices.Sorted(maps.Keys(checkers)), ", ")
		return nil, &notice.Error{File: path, Cause: fmt.Sprintf("the plan's kind is %q, and this voltplan knows %s", header.Kind, kinds)}
	}
	summary, err := checker(path, content)
	if err != nil {
		return nil, err
	}
	return &CheckResult{Kind: header.Kind, Valid: true, Summary: summary, Remarks: newRemarks(path)}, nil
}

func checkSchedule(path string, content []byte) (string, error) {
	record, err := maintenance.DecodeRecord(path, content)
	if err != nil {
		return "", err
	}
	rules, prices, best := "closures, pins and limits", "as its forecasts give", ", and none costs less"
	if record.Version < 2 {
		rules, prices = "closures and pins", "by the costs that it stores"
	}
	if record.Matched || record.VisitCost > 0 {
		best = "; with visits, whether another costs less is not checked"
	}
	return fmt.Sprintf("The schedule of %s keeps to its slots, spares, %s, costs %s %s%s.",
		words.Count(len(record.Entries), "battery", "batteries"), rules, words.Number(record.Objective, 1), prices, best), record.Check()
}

func checkSwap(path string, content []byte) (string, error) {
	saved, err := swap.ParseSaved(path, content)
	if err != nil {
		return "", err
	}
	if err := saved.Check(); err != nil {
		return "", err
	}
	days, departures := 0, 0
	for _, hub := range saved.Hubs {
		days = max(days, swap.CountDays(hub.Days))
		for _, day := range hub.Days {
			departures += len(day.Departures)
		}
	}
	summary := fmt.Sprintf("The swap plan holds: for %s over %s at %s, its charging keeps to the limits, and its delays and costs are as stated.",
		words.Count(departures, "departure"), words.Count(days, "day"), words.Count(len(saved.Hubs), "hub"))
	if saved.Hubs[0].Recommended {
		summary += " That covers the hubs' own cost, and neither wear, the rest of the network's total nor the choice of hubs."
	}
	return summary, nil
}

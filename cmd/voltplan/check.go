package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/voltplan/voltplan/data"
)

// planFile is the name of the plan in an output folder.
const planFile = "plan.json"

// checkers verify a saved plan, by its "kind". Each is given the file's path
// and content, and returns a sentence that says what it found to hold.
var checkers = map[string]func(path string, content []byte) (string, error){
	"swap":     checkSwap,
	"towing":   checkTowing,
	"schedule": checkSchedule,
}

func (a *app) checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check DIR",
		Short: "Verify a saved plan",
		Long: `Check recomputes a saved plan's feasibility and cost from the inputs stored with
it, using none of the code that searched for it. DIR is a folder that -o wrote,
or its plan.json. A plan that breaks a rule gives exit code 1.`,
		Example: "  voltplan check week",
		Args:    cobra.ExactArgs(1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.check(args[0]) },
	}
}

func (a *app) check(path string) error {
	path = planPath(path)
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var header struct {
		Kind string `json:"kind"`
	}
	if err := json.Unmarshal(content, &header); err != nil {
		return &data.Error{File: path, Cause: "not a saved plan: " + err.Error()}
	}
	checker, ok := checkers[header.Kind]
	if !ok {
		kinds := strings.Join(slices.Sorted(maps.Keys(checkers)), ", ")
		return &data.Error{File: path, Cause: fmt.Sprintf("the plan's kind is %q, and this voltplan knows %s", header.Kind, kinds)}
	}
	summary, err := checker(path, content)
	if err != nil {
		return err
	}
	return a.show(result{answer: summary, json: map[string]any{"kind": header.Kind, "valid": true, "summary": summary}})
}

// planPath is the plan in a folder, or path itself if that is a file.
func planPath(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, planFile)
	}
	return path
}

package lifereport

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// leastWorth is the least saving that is worth a mention.
const leastWorth = 0.05

// Notes say who is exposed, and what more capacity would save.
func (w Week) Notes() []string {
	const told = 5
	var notes []string
	exposed := w.Exposed()
	for _, j := range exposed[:min(len(exposed), told)] {
		notes = append(notes, w.exposure(j))
	}
	if len(exposed) > told {
		notes = append(notes, fmt.Sprintf("%d more are exposed.", len(exposed)-told))
	}
	if w.Track != nil {
		notes = append(notes, trackNote(w.Track))
	}
	return append(notes, w.capacityNotes()...)
}

func (w Week) capacityNotes() (notes []string) {
	if landed := w.Where(func(j maintenance.Job) bool { return !math.IsNaN(j.Landing.MarginV()) }); len(landed) > 0 {
		worst := slices.MinFunc(landed, func(a, b maintenance.Job) int { return cmp.Compare(a.Landing.MarginV(), b.Landing.MarginV()) })
		notes = append(notes, fmt.Sprintf("The worst recent landing is that of %s, with a margin of %s V.", worst.Asset, report.Number(worst.Landing.MarginV(), 3)))
	}
	best := slices.Index(w.SlotWorth, slices.Max(w.SlotWorth))
	if w.SlotWorth[best] >= leastWorth {
		notes = append(notes, fmt.Sprintf("One more slot would save most on %s: %s.", day(w.Date(best+1)), report.Number(w.SlotWorth[best], 1)))
	}
	if w.SpareWorth >= leastWorth {
		notes = append(notes, fmt.Sprintf("One more spare in stock would save %s.", report.Number(w.SpareWorth, 1)))
	} else if slices.ContainsFunc(w.Jobs, isShort) && w.Deliveries != nil && w.SlotWorth[best] < leastWorth {
		notes = append(notes, "Neither one more slot nor one more spare would help much on its own.")
	}
	if w.Deliveries == nil && len(w.Listed()) > 0 {
		notes = append(notes, "No stock was given, so the plan takes spares to be at hand, and the orders count them all.")
	}
	if w.Gap >= leastWorth {
		notes = append(notes, fmt.Sprintf("Another way of sharing visits might cost up to %s less: `Solver` highs finds the best.", report.Number(w.Gap, 1)))
	}
	notes = append(notes, lifeFrom(w.Fleet)...)
	if w.FollowsOn && len(w.Changes) == 0 {
		notes = append(notes, "Nothing has changed since the previous plan.")
	}
	return append(notes, fmt.Sprintf("The plan looks %s ahead under the %s policy, and costs %s.", report.Count(len(w.Slots), "day"), w.Policy, report.Number(w.Objective, 1)))
}

func (w Week) exposure(j maintenance.Job) string {
	wait := "waits until " + day(j.Date)
	if j.Date.IsZero() {
		wait = "gets no day up to " + day(w.Date(len(w.Slots)))
	}
	if j.GroundedFrom != 0 {
		return fmt.Sprintf("%s stays on the ground: %s %s.", j.Aircraft, j.Asset, wait)
	}
	if !math.IsNaN(j.Risk) {
		wait += fmt.Sprintf(", with a %s chance of failing by then", report.Risk(j.Risk))
	}
	return fmt.Sprintf("%s is exposed: %s %s.", j.Aircraft, j.Asset, wait)
}

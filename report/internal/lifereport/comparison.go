package lifereport

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/data"
	"github.com/voltplan/voltplan/plan/maintenance"
	report "github.com/voltplan/voltplan/report/display"
)

// Comparison shows what some policies cost.
type Comparison struct {
	Fleets      []*maintenance.Comparison // one for each number of slots; the first leads
	Accuracy    Evaluation                // of the models behind the policies, for the page and the sheets
	Saw         string                    // what those read
	Curve       []voltplan.TrainCellsCost
	Grid        []voltplan.LossCost
	CountsTests bool
	Simulated   bool
	Warnings    []string
}

// Answer is the result in a sentence.
func (c Comparison) Answer() string {
	fleet := c.Fleets[0]
	switch {
	case len(fleet.Verdicts) == 0:
		return c.cheapest()
	case c.Saw == "":
		return "In this fleet, " + policyVerdict(fleet.Verdicts[0], fleet.Cells)
	}
	return "With models that saw " + c.Saw + ", " + policyVerdict(fleet.Verdicts[0], fleet.Cells)
}

// cheapest names the best of all policies.
func (c Comparison) cheapest() string {
	fleet := c.Fleets[0]
	best := fleet.Best()
	if best.Policy == maintenance.Oracle {
		return fmt.Sprintf("The oracle costs %s in %s.", report.Number(best.Cost, 0), years(fleet.Simulation))
	}
	costs := "costs least,"
	if len(fleet.Outcomes) == 2 { // it has no rival
		costs = "costs"
	}
	answer := fmt.Sprintf("The %s policy %s %s above the oracle (90%% interval %s)", best.Policy, costs, report.Percent(best.Regret, 1), regretInterval(best))
	if ties := slices.DeleteFunc(slices.Clone(best.Ties), func(p maintenance.Policy) bool { return p == maintenance.Oracle }); len(ties) > 0 {
		answer += fmt.Sprintf(", but %s cannot tell it from %s", report.Count(fleet.Cells, "cell"), join(ties))
	}
	return answer + "."
}

func years(s maintenance.Simulation) string {
	if s.Years == 1 {
		return "a year"
	}
	return fmt.Sprintf("%g years", s.Years)
}

func regretInterval(o maintenance.Outcome) string {
	return report.Percent(o.RegretLow, 1) + " to " + report.Percent(o.RegretHigh, 1)
}

func join(policies []maintenance.Policy) string {
	names := make([]string, len(policies))
	for i, policy := range policies {
		names[i] = string(policy)
	}
	return strings.Join(names, ", ")
}

func byCost(fleet *maintenance.Comparison) []maintenance.Outcome {
	return slices.SortedStableFunc(slices.Values(fleet.Outcomes), func(a, b maintenance.Outcome) int { return cmp.Compare(a.Cost, b.Cost) })
}

// Tables have the policies' outcomes and, for several fleets, what slots are worth.
// The curve and the grid follow.
func (c Comparison) Tables() []report.Table { return append(c.outcomeTables(), c.trialTables()...) }

func (c Comparison) outcomeTables() []report.Table {
	s := c.Fleets[0].Simulation
	table := report.Table{
		Title:  fmt.Sprintf("%s, %s a day, %s, the mean of %s", report.Count(s.Aircraft, "aircraft", "aircraft"), report.Count(s.Slots, "slot"), years(s), report.Count(s.Runs, "run")),
		Header: []string{"policy", "cost", "regret", "90% interval", "in time", "failures", "life used"},
	}
	for _, o := range byCost(c.Fleets[0]) {
		table.Add(string(o.Policy), report.Number(o.Cost, 0), report.Percent(o.Regret, 1), regretInterval(o),
			report.Number(o.Replacements, 1), report.Number(o.Failures, 1), report.Percent(o.LifeUsed, 1))
	}
	if s.ReplanEvery > 1 {
		table.Title += fmt.Sprintf(", planned every %d days", s.ReplanEvery)
	}
	if c.CountsTests {
		table.Header = append(table.Header, "tests")
		for i, o := range byCost(c.Fleets[0]) {
			table.Rows[i] = append(table.Rows[i], report.Number(o.Tests, 0))
		}
	}
	if len(c.Fleets) == 1 {
		return []report.Table{table}
	}
	worth := report.Table{Title: "What hangar slots are worth: the cost, and its change from the column before", Header: []string{"policy"}}
	for _, fleet := range c.Fleets {
		worth.Header = append(worth.Header, report.Count(fleet.Simulation.Slots, "slot"))
	}
	for i, o := range c.Fleets[0].Outcomes {
		row := []string{string(o.Policy), report.Number(o.Cost, 0)}
		for j, fleet := range c.Fleets[1:] {
			cost := fleet.Outcomes[i].Cost
			row = append(row, fmt.Sprintf("%s (%+.0f)", report.Number(cost, 0), cost-c.Fleets[j].Outcomes[i].Cost))
		}
		worth.Add(row...)
	}
	return []report.Table{table, worth}
}

// Notes say which policies cannot be told apart, and which cells failed.
func (c Comparison) Notes() []string {
	const namedCells, fewestFailures = 3, 0.05
	var ties, failures []string
	outcomes := byCost(c.Fleets[0])
	for i, o := range outcomes {
		dearer := slices.DeleteFunc(slices.Clone(o.Ties), func(p maintenance.Policy) bool {
			return slices.ContainsFunc(outcomes[:i], func(cheaper maintenance.Outcome) bool { return cheaper.Policy == p })
		})
		if len(dearer) > 0 {
			ties = append(ties, fmt.Sprintf("%s cannot be told apart from %s.", o.Policy, join(dearer)))
		}
		if o.Failures < fewestFailures || o.Policy == maintenance.Oracle { // its failures are the queue's
			continue
		}
		var cells []string
		for _, cell := range o.FailedCells[:min(len(o.FailedCells), namedCells)] {
			cells = append(cells, fmt.Sprintf("%s (%s)", cell.Cell, report.Percent(cell.Failures/o.Failures, 0)))
		}
		if more := len(o.FailedCells) - namedCells; more > 0 {
			cells = append(cells, fmt.Sprintf("and %d more", more))
		}
		failures = append(failures, fmt.Sprintf("Failures under %s come from %s.", o.Policy, strings.Join(cells, ", ")))
	}
	var notes []string
	if fleet := c.Fleets[0]; len(fleet.Verdicts) > 0 {
		for _, v := range fleet.Verdicts[1:] {
			notes = append(notes, policyVerdict(v, fleet.Cells))
		}
		notes = append(notes, c.cheapest())
	} else if c.Saw != "" {
		notes = append(notes, "The models saw "+c.Saw+".")
	}
	notes = slices.Concat(notes, ties, failures)
	if len(c.Fleets) > 1 && slices.ContainsFunc(outcomes, func(o maintenance.Outcome) bool { return o.Settings != nil }) {
		notes = append(notes, "The rules are set afresh for each hangar. More slots let them cut it finer, which can cost more on cells that they have not seen.")
	}
	return notes
}

// Sheets have the outcomes, the failures by cell and the models' scores.
func (c Comparison) Sheets() []data.Sheet {
	policies := data.Sheet{Name: "policies", Header: []string{"slots", "policy", "cost", "regret", "regret_p05", "regret_p95", "replacements", "failures", "life_used", "ties"}}
	failures := data.Sheet{Name: "failures", Header: []string{"slots", "policy", "cell", "failures"}}
	for _, fleet := range c.Fleets {
		for _, o := range fleet.Outcomes {
			slots, policy := fleet.Simulation.Slots, string(o.Policy)
			policies.Rows = append(policies.Rows, []any{slots, policy, o.Cost, o.Regret, o.RegretLow, o.RegretHigh, o.Replacements, o.Failures, o.LifeUsed, join(o.Ties)})
			for _, cell := range o.FailedCells {
				failures.Rows = append(failures.Rows, []any{slots, policy, cell.Cell, cell.Failures})
			}
		}
	}
	return slices.Concat([]data.Sheet{policies, failures}, c.trialSheets(), c.Accuracy.Sheets())
}

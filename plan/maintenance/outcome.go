package maintenance

import (
	"cmp"
	"slices"

	"github.com/voltplan/voltplan/notice"
)

// Comparison is what each policy cost one fleet.
type Comparison struct {
	Simulation Simulation
	Outcomes   []Outcome // the oracle's first
	Cells      int       // the different cells that were drawn
	Warnings   []string  // the messages of Notices
	Notices    notice.List
	// Verdicts start with that on [EndToEnd] against [TwoStage], if both took part.
	Verdicts []Verdict
}

// Outcome is what a policy cost. Counts and costs are means over the runs.
type Outcome struct {
	Policy       Policy
	Cost         float64
	Replacements float64 // in time
	Failures     float64
	Tests        float64
	LifeUsed     float64 // the mean share of a battery's life that was flown
	// Regret is Cost over the oracle's, less one. Its 90% interval comes from
	// resampling the cells as well as the runs.
	Regret, RegretLow, RegretHigh float64
	// Ties are the policies from which this one cannot be told apart: the 90%
	// interval of their difference includes zero.
	Ties []Policy
	// FailedCells are the cells that failed, the worst first.
	FailedCells []CellFailures
	// Wasted is the share of the replacements in time that threw away each
	// share of life, in steps of 2%.
	Wasted []float64
	// Settings are a rule's age or margin in days, or health, for each fold.
	Settings []float64
	// Batteries are the policy's costs, for each pair of fold and test cell.
	Batteries []Battery

	resampled []float64 // its regret in each replicate of the bootstrap
}

// CellFailures is how often one cell failed in a run, on average.
type CellFailures struct {
	Cell     string
	Failures float64
}

// Preferred is the day that the policy would pick on each morning of the
// battery's life if the hangar were empty, or [Postponed].
func (b Battery) Preferred() []int {
	days := make([]int, len(b.Costs))
	for age, costs := range b.Costs {
		days[age] = dayOf(favourite(costs), len(costs)-1)
	}
	return days
}

// Best is the cheapest outcome but for the oracle's, if there is another.
func (c *Comparison) Best() Outcome {
	return slices.MinFunc(c.Outcomes[min(1, len(c.Outcomes)-1):], func(a, b Outcome) int { return cmp.Compare(a.Cost, b.Cost) })
}

func (t *Tally) add(other Tally) {
	t.Replaced += other.Replaced
	t.Failed += other.Failed
	t.Days += other.Days
	t.Tests += other.Tests
	t.LifeUsed += other.LifeUsed
}

func total(runs []Run) (sum Tally) {
	for _, run := range runs {
		for _, tally := range run.Tallies {
			sum.add(tally)
		}
	}
	return sum
}

func (s Simulation) cost(t Tally) float64 {
	return s.Replacement*float64(t.Replaced) + s.Failure*float64(t.Failed) + s.TestCost*float64(t.Tests)
}

// summarise fills in the outcomes from each policy's runs.
func (c *Comparison) summarise(pairs []pair, runs [][]Run) {
	var names []string
	cellOf := make([]int, len(pairs))
	var lifeDays float64
	for i, p := range pairs {
		cellOf[i] = slices.Index(names, p.cell.Cell)
		if cellOf[i] < 0 {
			cellOf[i], names = len(names), append(names, p.cell.Cell)
		}
		lifeDays += float64(c.Simulation.DaysLeft(p.cell.Life)+1) / float64(len(pairs))
	}
	c.Cells = len(names)
	for i := range c.Outcomes {
		o, sum, count := &c.Outcomes[i], total(runs[i]), float64(len(runs[i]))
		o.Cost, o.Replacements, o.Failures = c.Simulation.cost(sum)/count, float64(sum.Replaced)/count, float64(sum.Failed)/count
		o.LifeUsed, o.Tests = sum.LifeUsed/float64(sum.Replaced+sum.Failed), float64(sum.Tests)/count
		o.Regret = o.Cost/c.Outcomes[0].Cost - 1
		o.FailedCells, o.Wasted = failedCells(runs[i], names, cellOf), wasted(runs[i], sum.Replaced)
	}
	c.bootstrap(runs, cellOf)
	if need := float64(c.Simulation.Aircraft) / lifeDays; need > float64(c.Simulation.Slots) {
		c.Notices.Addf("hangar-too-small", "", "the fleet needs %.2f replacements a day and the hangar takes %d, so even the oracle fails: raise `Slots`, or lower `Aircraft` or `PerDay`", need, c.Simulation.Slots)
	}
}

func failedCells(runs []Run, names []string, cellOf []int) []CellFailures {
	cells := make([]CellFailures, len(names))
	for _, run := range runs {
		for battery, tally := range run.Tallies {
			cell := &cells[cellOf[battery]]
			cell.Cell, cell.Failures = names[cellOf[battery]], cell.Failures+float64(tally.Failed)/float64(len(runs))
		}
	}
	cells = slices.DeleteFunc(cells, func(cell CellFailures) bool { return cell.Failures == 0 })
	slices.SortStableFunc(cells, func(a, b CellFailures) int { return cmp.Compare(b.Failures, a.Failures) })
	return cells
}

func wasted(runs []Run, replaced int) []float64 {
	shares := make([]float64, wasteBins)
	for _, run := range runs {
		for bin, count := range run.Wasted {
			shares[bin] += float64(count) / float64(max(replaced, 1))
		}
	}
	return shares
}

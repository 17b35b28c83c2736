package voltplan

import (
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/plan/maintenance"
	"github.com/voltplan/voltplan/train"
)

// Routine says how a comparison's fleet is tested and planned.
type Routine struct {
	// TestEvery, unless zero, hides all readings but one every so many cycles.
	TestEvery int
	// Testing is "fixed", the default, or "planned": the policies that price risk
	// then ask for their tests, and for fewer than TestEvery gives unless a TestCost
	// says what one is worth.
	Testing  string
	TestCost *float64
	// ReplanEvery is the days for which a plan's jobs are fixed; zero for 1.
	ReplanEvery int
}

// apply hides the readings of the folds' cells that the routine does not take.
func (o Routine) apply(folds []train.Fold) (maintenance.Routine, error) {
	routine := maintenance.Routine{TestCost: o.TestCost, ReplanEvery: o.ReplanEvery}
	switch {
	case !slices.Contains([]string{"", "fixed", "planned"}, o.Testing):
		return routine, notice.Invalidf("`Testing` %s: want fixed or planned", o.Testing)
	case o.TestEvery < 0, o.Testing == "planned" && o.TestEvery == 0:
		return routine, notice.Invalidf("`TestEvery` is %d: want the cycles between the tests that the models learn from", o.TestEvery)
	case o.TestEvery == 0:
		return routine, nil
	}
	whole := map[string]features.History{}
	for i := range folds {
		for _, cells := range []*[]features.Cell{&folds[i].Train, &folds[i].Test, &folds[i].Whole} {
			*cells = slices.Clone(*cells)
			for j, cell := range *cells {
				if len(cell.Cycles) > len(whole[cell.Cell].Cycles) {
					whole[cell.Cell] = cell.History
				}
				(*cells)[j].History = cell.Every(o.TestEvery)
			}
		}
	}
	if o.Testing == "planned" {
		routine.Whole = whole
	}
	return routine, nil
}

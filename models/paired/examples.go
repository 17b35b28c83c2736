package paired

import (
	"math"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/network"
)

const (
	momentsPerCell = 96  // are drawn from a life,
	lateShare      = 0.1 // with a density of 1/(the share of it that is left + this)
)

// moment is a cell at one of its rows.
type moment struct {
	cell int
	row  []float64 // encoded
	// left is the cycles after the last news or, if it is censored, the least.
	left     float64
	censored bool
	unit     unit
}

func (m moment) level() float64 { return m.unit.level(m.left) }

// moments samples a cell's rows ever more densely toward the end,
// where the decisions are made. Sparse rows repeat, so every failure weighs the
// same. A censored cell weighs less by what it lacks of a typical life.
func (p *Predictor) moments(index int, cell features.Cell, limit float64) (moments []moment) {
	if len(cell.Cycles) == 0 || cell.LastCycle() < cell.Cycles[0] {
		return nil
	}
	span := float64(cell.LastCycle() - cell.Cycles[0])
	count := momentsPerCell
	if !cell.Failed {
		count = int(math.Ceil(momentsPerCell * min((cell.Life+1)/p.Trends.Life, 1)))
	}
	cycles := make([]int, count)
	for i := range cycles {
		share := 1 - (float64(i)+0.5)/float64(count)
		left := span * share // a censored cell's end is nothing special
		if cell.Failed {
			last := unit(lateShare * cell.Life)
			left = last.cycles(share * last.level(span))
		}
		cycles[i] = cell.LastCycle() - int(math.Round(left))
	}
	for i, row := range p.Encode(cell.History, cycles) {
		m := moment{cell: index, row: row, left: cell.Life - float64(cycles[i]) + row[atWaited], censored: !cell.Failed, unit: p.unitOf(row)}
		if limit > 0 && m.left > limit+row[atWaited] {
			m.left, m.censored = limit+row[atWaited], true
		}
		if !math.IsNaN(m.left) {
			moments = append(moments, m)
		}
	}
	return moments
}

// examples has one for each moment, with the target of the predictor's kind.
func (p *Predictor) examples(moments []moment, job family.Job) []network.Example {
	examples := make([]network.Example, len(moments))
	for i, m := range moments {
		examples[i] = network.Example{Input: p.example(m.row), Target: network.MixtureTarget(m.level()-p.origin(m.row), m.censored)}
		if p.Kind == EndToEnd {
			examples[i].Target = p.decisionTarget(job.Stakes, m)
		}
	}
	return examples
}

// ensembleSize is the most members, each of which has a part of the cells held out.
const ensembleSize = 8

// kinOf says which cells are held out together.
func kinOf(cells []features.Cell) (kin []string, parts int) {
	kin = family.Kin(cells)
	if family.FailedKin(cells) < family.LeastFailures { // as twins that ran to failure may be
		kin = family.Names(cells)
	}
	return kin, min(len(slices.Compact(slices.Sorted(slices.Values(kin)))), ensembleSize)
}

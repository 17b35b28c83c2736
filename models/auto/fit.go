package auto

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/features"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/internal/calibrate"
	"github.com/voltplan/voltplan/models/internal/regress"
	"github.com/voltplan/voltplan/models/internal/trend"
)

const offsetShare = 0.1 // of a typical life: the ensemble's Offset

const (
	rowBudget     = 5000 // rows to fit on, spread over the cells,
	leastCellRows = 8    // each of which gives at least this many
	mostCellRows  = 80   // and at most this many
	innerFolds    = 10
	smallSet      = 24 // up to this many cells, each is a fold of its own
	// Of more than largeSet failures, a greater share can be spared.
	largeSet, largeSetFolds = 250, 3
)

// autoFit is the state of fitting an auto model.
type autoFit struct {
	ensemble *Ensemble
	cells    []features.Cell
	seed     uint64
	rows     []autoRow
	inputs   [][]float64 // of each row
	fold     []int       // of each row
	cellFold []int
	folds    int
	// lives are equally likely values of each cell's life: one if it failed,
	// several if it is censored, and none until those are first estimated.
	lives [][]float64
}

// autoRow is a moment in a cell's life.
type autoRow struct {
	cell   int
	anchor float64 // the cycle of the last news
	weight float64
	last   bool // the cell's last row
}

// fitRegressions fits every candidate with each fold of cells held out in turn,
// blends those that predict the held-out cells best, and calibrates on their
// errors. It returns the held-out blend of each row.
func (f *autoFit) fitRegressions(ctx context.Context, out *family.Fitted, progress func(done, total int)) ([]blend, error) {
	candidates := f.candidates()
	if err := f.estimateCensored(ctx, candidates); err != nil {
		return nil, err
	}
	if err := f.crossFit(ctx, candidates, lastRound, progress); err != nil {
		return nil, err
	}
	chosen := f.choose(candidates)
	blends := f.blends(chosen)
	f.calibrate(blends)
	allowForBatches(&f.ensemble.Errors)
	for i, c := range chosen {
		f.ensemble.Members[i].Kernel, f.ensemble.Members[i].Forest = c.member.Kernel, c.finalForest(f)
	}
	out.Notes = append(out.Notes, f.notes(len(candidates), blends)...)
	return blends, ctx.Err()
}

func newAutoFit(job family.Job) *autoFit {
	cells := job.Cells
	trends := trend.Of(job)
	f := &autoFit{
		ensemble: &Ensemble{Trends: trends, Offset: offsetShare * trends.Life, Prior: age.NewSurvival(cells)},
		cells:    cells, seed: job.Seed, folds: innerFolds, lives: make([][]float64, len(cells)),
	}
	kin := family.Kin(cells)
	if family.FailedKin(cells) < family.LeastFailures { // as twins that ran to failure may be
		kin = family.Names(cells)
	}
	if groups := len(slices.Compact(slices.Sorted(slices.Values(kin)))); groups <= smallSet {
		f.folds = groups
	} else if family.FailedKin(cells) > largeSet {
		f.folds = largeSetFolds
	}
	f.cellFold = family.Deal(cells, kin, f.folds, f.random(0))
	for i, cell := range cells {
		if cell.Failed {
			f.lives[i] = []float64{cell.Life}
		}
		f.addRows(i, f.cellFold[i])
	}
	return f
}

func (f *autoFit) random(stream int) *rand.Rand { return rand.New(rand.NewPCG(f.seed, uint64(stream))) }

// addRows samples a cell's rows, more densely toward the end, where the
// decisions are made. Every cell weighs the same, less what it lacks of a life.
func (f *autoFit) addRows(index, fold int) {
	cell := f.cells[index]
	alive := cell.Cycles[:cell.RowAt(cell.LastCycle())+1]
	cycles := alive
	if most := min(max(rowBudget/len(f.cells), leastCellRows), mostCellRows); len(alive) > most {
		cycles = nil
		for i := range most {
			left := 1 - float64(i)/float64(most-1)
			cycles = append(cycles, alive[int(math.Round((1-(left+2*left*left)/3)*float64(len(alive)-1)))])
		}
		cycles = slices.Compact(cycles)
	}
	weight := 1 / float64(len(cycles))
	if !cell.Failed {
		weight *= min((cell.Life+1)/f.ensemble.Trends.Life, 1)
	}
	for i, input := range f.ensemble.Trends.Encode(cell.History, cycles) {
		if anchor := input[trend.Anchor]; !math.IsNaN(anchor) {
			f.rows = append(f.rows, autoRow{cell: index, anchor: anchor, weight: weight, last: i == len(cycles)-1})
			f.inputs, f.fold = append(f.inputs, input), append(f.fold, fold)
		}
	}
}

// sample returns what the members are fitted to: the expected log life of each
// row, counted from its anchor or from birth.
func (f *autoFit) sample(fromBirth bool) regress.Sample {
	s := regress.Sample{Targets: make([]float64, len(f.rows)), Weights: make([]float64, len(f.rows)), Fold: f.fold, Folds: f.folds}
	for i, row := range f.rows {
		lives, origin := f.lives[row.cell], row.anchor
		if fromBirth {
			origin = 0
		}
		for _, life := range lives {
			s.Targets[i] += f.ensemble.Log(life-origin) / float64(len(lives))
			s.Weights[i] = row.weight
		}
	}
	return s
}

// blend is the ensemble's held-out prediction for a row.
type blend struct{ mean, dissent float64 }

func (f *autoFit) blends(chosen []*candidate) []blend {
	blends := make([]blend, len(f.rows))
	opinions := make([]float64, len(chosen))
	for row := range blends {
		for i, c := range chosen {
			opinions[i] = c.heldOut[row]
		}
		blends[row].mean, blends[row].dissent = f.ensemble.Blend(opinions, nil)
	}
	return blends
}

// calibrate fits the ensemble's errors to the held-out blends.
func (f *autoFit) calibrate(blends []blend) {
	e := f.ensemble
	var observations []calibrate.Observation
	for i, row := range f.rows {
		lives := f.lives[row.cell]
		for _, life := range lives {
			observations = append(observations, calibrate.Observation{
				Mean: blends[i].mean, Dissent: blends[i].dissent, Truth: e.Log(life - row.anchor), Weight: row.weight / float64(len(lives)),
			})
		}
	}
	e.Errors = calibrate.Fit(observations, e.Log(0), e.Log(e.Trends.Life/2), family.FailedKin(f.cells))
}

func (f *autoFit) notes(candidates int, blends []blend) []string {
	var errorSum, weight float64
	for i, row := range f.rows {
		if cell := f.cells[row.cell]; cell.Failed {
			errorSum += row.weight * math.Abs(math.Exp(blends[i].mean)-f.ensemble.Offset-(cell.Life-row.anchor))
			weight += row.weight
		}
	}
	notes := []string{fmt.Sprintf("auto chose %d of %d candidates by %d-fold cross-validation inside the training cells, where their blend was off by %.1f cycles on average. Their weights early and late in life:",
		len(f.ensemble.Members), candidates, f.folds, errorSum/weight)}
	for _, m := range f.ensemble.Members {
		notes = append(notes, fmt.Sprintf("  %3.0f%% %3.0f%%  %s", 100*m.Early, 100*m.Late, m.Name))
	}
	return append(notes, fmt.Sprintf("Its errors are calibrated on the held-out cells: Student's t with %.1f degrees of freedom in the lower tail.", f.ensemble.Errors.Freedom[0]))
}

// allowForBatches widens the errors of young batteries. The held-out cells came
// from the batches that the regressions learned from, but the next battery may
// not, and until its own readings tell, its forecast rests on theirs.
func allowForBatches(e *Errors) {
	const wider = 1.5 // when new; at end of life it is 1
	e.LogScale[0] += math.Log(wider) / 2
	e.LogScale[1] += math.Log(wider) / 2
}

package train

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/internal/predictor"
	"github.com/voltplan/voltplan/internal/regress"
)

// learner is a way of fitting that auto tries on each view of the inputs.
type learner struct {
	name      string
	centres   int
	sharpness float64
	penalties []float64 // none for a forest
}

var learners = []learner{
	{name: "linear regression", penalties: []float64{1e-4}},
	{name: "smooth kernel regression", centres: 160, sharpness: 0.25, penalties: []float64{3e-4, 3e-5}},
	{name: "local kernel regression", centres: 160, sharpness: 0.7, penalties: []float64{3e-4}},
	{name: "random trees"},
}

// Trees in a forest: fewer are enough to judge it.
const trialTrees, finalTrees = 16, 64

// candidate is a possible member of the ensemble.
type candidate struct {
	member  predictor.Member
	family  *family
	penalty int       // its index among the learner's
	heldOut []float64 // its opinion of each row, when fitted without the row's fold
}

// family is the candidates of one learner on one view, which share most work.
type family struct {
	learner
	stream     int // of random numbers
	scores     [][]float64
	basis      *regress.KernelBasis
	solvers    []*regress.KernelSolver // for the present weights
	candidates []*candidate
}

func (f *autoFit) candidates() []*candidate {
	var all []*candidate
	for _, view := range f.ensemble.Trends.Views() {
		scale := regress.NewScale(f.inputs, view.Inputs)
		scores := make([][]float64, len(f.inputs))
		for i, input := range f.inputs {
			scores[i] = scale.Scores(input)
		}
		for _, l := range learners {
			fam := &family{learner: l, stream: 100 + len(all), scores: scores}
			add := func(penalty int, fromBirth bool, detail string) {
				member := predictor.Member{Name: fmt.Sprintf("%s on %s%s", l.name, view.Name, detail), FromBirth: fromBirth, Scale: scale}
				fam.candidates = append(fam.candidates, &candidate{member: member, family: fam, penalty: penalty})
			}
			for i, penalty := range l.penalties {
				add(i, false, fmt.Sprintf(" (life left, penalty %g)", penalty))
				add(i, true, fmt.Sprintf(" (whole life, penalty %g)", penalty))
			}
			if fam.isForest() {
				add(0, false, " (life left)")
			}
			all = append(all, fam.candidates...)
		}
	}
	return all
}

func (l learner) isForest() bool { return len(l.penalties) == 0 }

// crossFit gives each candidate its held-out opinions, for the present lives.
func (f *autoFit) crossFit(ctx context.Context, candidates []*candidate, progress func(done, total int)) error {
	var families []*family
	for _, c := range candidates {
		if c == c.family.candidates[0] {
			families = append(families, c.family)
		}
	}
	var done atomic.Int64
	_, err := parallel.Map(ctx, len(families), func(i int) (struct{}, error) {
		defer func() { progress(int(done.Add(1)), len(families)) }()
		if fam := families[len(families)-1-i]; fam.isForest() { // the slowest come last, so start there
			return struct{}{}, f.crossFitForest(ctx, fam)
		}
		return struct{}{}, f.crossFitKernels(families[len(families)-1-i])
	})
	return err
}

func (f *autoFit) crossFitKernels(fam *family) (err error) {
	if fam.basis == nil {
		fam.basis = regress.NewKernelBasis(fam.scores, fam.centres, fam.sharpness, f.random(fam.stream))
	}
	if fam.solvers == nil {
		if fam.solvers, err = fam.basis.Solvers(f.sample(false), fam.penalties...); err != nil {
			return err
		}
	}
	for _, c := range fam.candidates {
		var outputs []float64
		c.member.Kernel, outputs = fam.solvers[c.penalty].Fit(f.sample(c.member.FromBirth))
		f.setOpinions(c, outputs)
	}
	return nil
}

func (f *autoFit) crossFitForest(ctx context.Context, fam *family) error {
	sample, rng := f.sample(false), f.random(fam.stream)
	outputs := make([]float64, len(f.rows))
	for fold := range f.folds {
		if err := ctx.Err(); err != nil {
			return err
		}
		forest := regress.FitForest(fam.scores, sample, fold, trialTrees, rng)
		for row, scores := range fam.scores {
			if f.fold[row] == fold {
				outputs[row] = forest.Predict(scores)
			}
		}
	}
	f.setOpinions(fam.candidates[0], outputs)
	return nil
}

func (f *autoFit) setOpinions(c *candidate, outputs []float64) {
	for i, row := range f.rows {
		outputs[i] = f.ensemble.Opinion(c.member, outputs[i], row.anchor)
	}
	c.heldOut = outputs
}

// finalForest is the candidate's forest on all cells, or nil if it is a kernel.
func (c *candidate) finalForest(f *autoFit) regress.Forest {
	if !c.family.isForest() {
		return nil
	}
	return regress.FitForest(c.family.scores, f.sample(false), -1, finalTrees, f.random(c.family.stream))
}

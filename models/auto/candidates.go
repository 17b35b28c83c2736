package auto

import (
	"context"
	"fmt"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/internal/regress"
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
	member  Member
	group   *group
	penalty int       // its index among the learner's
	heldOut []float64 // its opinion of each row, when fitted without the row's fold
}

// group is the candidates of one learner on one view, which share most work.
type group struct {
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
			g := &group{learner: l, stream: 100 + len(all), scores: scores}
			add := func(penalty int, fromBirth bool, detail string) {
				member := Member{Name: fmt.Sprintf("%s on %s%s", l.name, view.Name, detail), FromBirth: fromBirth, Scale: scale}
				g.candidates = append(g.candidates, &candidate{member: member, group: g, penalty: penalty})
			}
			for i, penalty := range l.penalties {
				add(i, false, fmt.Sprintf(" (life left, penalty %g)", penalty))
				add(i, true, fmt.Sprintf(" (whole life, penalty %g)", penalty))
			}
			if g.isForest() {
				add(0, false, " (life left)")
			}
			all = append(all, g.candidates...)
		}
	}
	return all
}

func (l learner) isForest() bool { return len(l.penalties) == 0 }

// Whether a cross-fit is the last, after which the kernels' large matrices can go.
const moreRounds, lastRound = false, true

// crossFit gives each candidate its held-out opinions, for the present lives.
func (f *autoFit) crossFit(ctx context.Context, candidates []*candidate, last bool, progress func(done, total int)) error {
	var groups []*group
	for _, c := range candidates {
		if c == c.group.candidates[0] {
			groups = append(groups, c.group)
		}
	}
	_, err := parallel.MapProgress(ctx, len(groups), progress, func(i int) (struct{}, error) {
		g := groups[len(groups)-1-i] // the slowest come last, so start there
		if g.isForest() {
			return struct{}{}, f.crossFitForest(ctx, g)
		}
		err := f.crossFitKernels(g)
		if last {
			g.basis, g.solvers = nil, nil
		}
		return struct{}{}, err
	})
	return err
}

func (f *autoFit) crossFitKernels(g *group) (err error) {
	if g.basis == nil {
		g.basis = regress.NewKernelBasis(g.scores, g.centres, g.sharpness, f.random(g.stream))
	}
	if g.solvers == nil {
		if g.solvers, err = g.basis.Solvers(f.sample(false), g.penalties...); err != nil {
			return err
		}
	}
	for _, c := range g.candidates {
		var outputs []float64
		c.member.Kernel, outputs = g.solvers[c.penalty].Fit(f.sample(c.member.FromBirth))
		f.setOpinions(c, outputs)
	}
	return nil
}

func (f *autoFit) crossFitForest(ctx context.Context, g *group) error {
	sample, rng := f.sample(false), f.random(g.stream)
	outputs := make([]float64, len(f.rows))
	for fold := range f.folds {
		if err := ctx.Err(); err != nil {
			return err
		}
		forest := regress.FitForest(g.scores, sample, fold, trialTrees, rng)
		for row, scores := range g.scores {
			if f.fold[row] == fold {
				outputs[row] = forest.Predict(scores)
			}
		}
	}
	f.setOpinions(g.candidates[0], outputs)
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
	if !c.group.isForest() {
		return nil
	}
	return regress.FitForest(c.group.scores, f.sample(false), -1, finalTrees, f.random(c.group.stream))
}

package paired

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/voltplan/voltplan/internal/parallel"
	"github.com/voltplan/voltplan/models/age"
	"github.com/voltplan/voltplan/models/family"
	"github.com/voltplan/voltplan/models/internal/trend"
	"github.com/voltplan/voltplan/models/network"
	"github.com/voltplan/voltplan/notice"
)

const (
	// pairedStream keeps these draws apart from others of the same seed. Both
	// kinds use it, and so hold out the same cells.
	pairedStream = 0x70616972
	lagsInLife   = 40 // of a typical length
	// The weights decay by decayFailures over the number of failures, as under a
	// fixed prior, which counts for less the more there is to learn from.
	decayFailures = 40
	// warmShare of the steps of a loss that is not convex are taken under SPO+.
	// Alone it has no slope where the due point is far too late.
	warmShare = 0.3
)

// fitting is the state of a [Family.Fit].
type fitting struct {
	*Predictor
	job      family.Job
	settings family.Network
	moments  []moment
	examples []network.Example // of each moment
	heldBy   []int             // the member that does not see each cell
}

// Fit implements [family.Family].
func (Family) Fit(ctx context.Context, job family.Job) (out family.Fitted, err error) {
	f := &fitting{job: job}
	if f.settings, err = settle(job.Kind, job.Network); err != nil {
		return out, err
	}
	if err := f.prepare(); err != nil {
		return out, err
	}
	kin, members := kinOf(job.Cells)
	f.heldBy = family.Deal(job.Cells, kin, members, rand.New(rand.NewPCG(job.Seed, pairedStream)))
	f.Members, err = parallel.MapProgress(ctx, members, job.Progress, func(i int) (Member, error) { return f.member(ctx, i) })
	if errors.Is(err, network.ErrDiverged) {
		return out, fmt.Errorf("%w: try a `Rate` below %g", err, f.settings.Rate)
	} else if err != nil {
		return out, err
	}
	miss := f.calibrate()
	return family.Fitted{Predictor: f.Predictor, Notes: []string{
		fmt.Sprintf("%s averages %d %s networks on %d inputs, trained %s.", job.Kind, members, f.settings.Backbone, len(f.Gains), f.goal()),
		fmt.Sprintf("Each is calibrated on the cells that it did not see, where it was off by %.1f cycles on average late in life.", miss),
	}}, nil
}

func (f *fitting) goal() string {
	switch {
	case f.Kind == TwoStage:
		return "on the likelihood of the life left"
	case f.job.Loss != nil:
		return fmt.Sprintf("on the decision, with a custom loss and %s pricing", f.job.Stakes.Pricing)
	}
	return fmt.Sprintf("on the decision, with the %s loss and %s pricing", f.settings.Loss, f.job.Stakes.Pricing)
}

// prepare sets the inputs and the examples.
func (f *fitting) prepare() error {
	f.Predictor = &Predictor{Kind: f.job.Kind, Inputs: Inputs{Trends: trend.Of(f.job), Steps: 1}, Prior: age.NewSurvival(f.job.Cells)}
	if f.settings.Backbone == LSTM {
		f.Steps, f.Lag = sequenceSteps, cmp.Or(f.settings.Lag, int(math.Ceil(f.Trends.Life/lagsInLife)))
	}
	var rows [][]float64
	failures := 0
	for i, cell := range f.job.Cells {
		moments := f.Predictor.moments(i, cell, f.job.Cap)
		if slices.ContainsFunc(moments, func(m moment) bool { return !m.censored }) {
			failures++
		}
		for _, m := range moments {
			f.moments, rows = append(f.moments, m), append(rows, m.row)
		}
	}
	if failures < family.LeastFailures {
		return notice.Invalidf("too few cells have a row from before their end of life to train a network")
	}
	f.fit(rows)
	if len(f.Gains) == 0 {
		return notice.Invalidf("nothing varies within the training cells' lives, so a network has nothing to learn from")
	}
	f.examples = f.Predictor.examples(f.moments, f.job)
	return nil
}

// member trains one network on the cells that are not its to hold out. Those
// play no part, not even in when it stops, so its errors on them are honest.
func (f *fitting) member(ctx context.Context, index int) (m Member, err error) {
	var seen []network.Example
	for i, example := range f.examples {
		if f.heldBy[f.moments[i].cell] != index {
			seen = append(seen, example)
		}
	}
	for i, cell := range f.job.Cells {
		if f.heldBy[i] == index {
			m.HeldOut = append(m.HeldOut, cell.Cell)
		}
	}
	if len(seen) == 0 {
		return m, notice.Invalidf("too few cells have a row from before their end of life to train a network")
	}
	rng := rand.New(rand.NewPCG(f.job.Seed, pairedStream+1+uint64(index)))
	n, err := network.New(shapeOf(f.settings, len(f.Gains), max(f.settings.Components*network.OutputsPerComponent, 1)), rng)
	if err != nil {
		return m, err
	}
	stages, err := f.stages()
	if err != nil {
		return m, err
	}
	for _, s := range stages {
		if n, err = f.descend(ctx, n, s, seen, rng); err != nil {
			return m, err
		}
	}
	m.Network = *n
	return m, nil
}

// stage is a run of steps under one loss.
type stage struct {
	loss     network.BatchLoss
	from, to int
}

func (f *fitting) stages() ([]stage, error) {
	n := f.settings
	if f.Kind == TwoStage {
		return []stage{{network.Loss(network.MixtureLoss).Batched(), 0, n.Steps}}, nil
	}
	loss, err := decisionLoss(n.Loss, f.job.Loss, n.Batch)
	if err != nil || n.Loss == SPOPlus && f.job.Loss == nil {
		return []stage{{loss, 0, n.Steps}}, err
	}
	convex, err := decisionLoss(SPOPlus, nil, n.Batch)
	warm := int(warmShare * float64(n.Steps))
	return []stage{{convex, 0, warm}, {loss, warm, n.Steps}}, err
}

// descend takes a stage's steps, at a rate that falls to zero by the last of all.
func (f *fitting) descend(ctx context.Context, n *network.Network, s stage, examples []network.Example, rng *rand.Rand) (*network.Network, error) {
	trainer, err := network.NewBatchTrainer(n, s.loss, network.Adam, f.settings.Batch, rng)
	if err != nil {
		return nil, err
	}
	trainer.Decay = decayFailures / float64(max(family.FailedKin(f.job.Cells), family.TrustedFailures))
	batch := make([]network.Example, f.settings.Batch)
	for step := s.from; step < s.to; step++ {
		for i := range batch {
			batch[i] = examples[rng.IntN(len(examples))]
		}
		_, err := trainer.Step(batch, f.settings.Rate*(1-float64(step)/float64(f.settings.Steps)))
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return trainer.Network(), nil
}
